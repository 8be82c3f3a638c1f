// The range that the colours span, and round numbers to label it with.
import { formatNumber } from "../../mesh/describe.js";
import { levelUnit } from "../../output/report/charts.js";
import type { Outcome } from "../../output/report/data.js";
import type { MapName } from "./colours.js";

export interface Scale {
  quantity: MapName;
  label: string;
  low: number;
  high: number;
  ticks: number[];
  /** In Pa. Fields reach the device in this unit, which keeps them within the range of half floats. */
  unit: number;
  /** The level of that amplitude. */
  unitLevel: number;
  /** −1 where phases are shown for e^{+iωt}. */
  phaseSign: number;
}

const SAMPLES = 20_000;
const NARROWEST_DB = 6;
const WIDEST_DB = 60;

/** 1, 2 or 5 times a power of ten, and no less than `least`. */
export function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least * (1 - 1e-9)) ?? 10);
}

export function ticksOf(low: number, high: number, most: number): number[] {
  if (!(high > low)) return [low];
  const step = roundStep((high - low) / most);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from(
    { length: Math.floor(high / step + 1e-9) - first + 1 },
    (_, index) => (first + index) * step,
  );
}

export function tickLabel(value: number): string {
  const size = Math.abs(value);
  const text =
    size > 0 && (size < 1e-4 || size >= 1e7)
      ? Number(value.toPrecision(6)).toExponential()
      : formatNumber(value, 9);
  return text.replaceAll("-", "−");
}

export const hertz = (frequency: number): string => `${formatNumber(frequency, 6)} Hz`;
export const degrees = (angle: number): string => `${tickLabel(Number(angle.toFixed(2)))}°`;

const ANGLE_STEPS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 45, 60, 90];

/** Returns at most about `most` angles, at a step that divides a half turn. */
export function angleTicks(low: number, high: number, most: number): number[] {
  const step = ANGLE_STEPS.find((each) => each * most > high - low) ?? 180;
  const first = Math.ceil(low / step - 1e-6);
  return Array.from({ length: Math.floor(high / step + 1e-6) - first + 1 }, (_, at) => (first + at) * step);
}

/** Thousands are written with a k, as on every audio plot. */
export function hertzLabel(frequency: number): string {
  return frequency >= 1000 ? `${tickLabel(frequency / 1000)}k` : tickLabel(frequency);
}

/** Whether the frequencies are more evenly spaced on a logarithmic axis. */
export function isLogarithmic(frequencies: number[]): boolean {
  const [first, middle, last] = [0, frequencies.length >> 1, frequencies.length - 1].map(
    (index) => frequencies[index],
  );
  return (
    frequencies.length > 2 && last >= 5 * first && middle < (Math.sqrt(first * last) + (first + last) / 2) / 2
  );
}

export function logTicks(low: number, high: number): number[] {
  const factors = high > 1000 * low ? [1] : [1, 2, 5];
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power++)
    ticks.push(...factors.map((factor) => factor * 10 ** power));
  return ticks.filter((tick) => tick >= low && tick <= high);
}

/** A function from a fraction to the amplitude that so many of a field's values lie below. */
function quantiles(field: Float32Array): (fraction: number) => number {
  const sizes: number[] = [];
  const stride = 2 * Math.ceil(field.length / 2 / SAMPLES);
  for (let at = 0; at < field.length; at += stride) {
    const size = Math.hypot(field[at], field[at + 1]);
    if (size > 0 && Number.isFinite(size)) sizes.push(size);
  }
  const sorted = Float64Array.from(sizes).sort();
  return (fraction) => sorted[Math.floor(fraction * (sorted.length - 1))];
}

/** Quantiles, not extremes, set the range: a point source or a null would otherwise take all of it. */
export function scaleOf(
  quantity: MapName,
  fields: { surface?: Float32Array; slice?: Float32Array },
  { referencePressure, timeConvention }: Pick<Outcome, "referencePressure" | "timeConvention">,
): Scale {
  const [surface, slice] = [fields.surface, fields.slice].map((field) =>
    quantiles(field ?? new Float32Array(0)),
  );
  const top = Math.max(slice(0.995) || 0, surface(slice(0) ? 0.9 : 1) || 0) || 1;
  const levelOf = (amplitude: number): number => 20 * Math.log10(amplitude / Math.SQRT2 / referencePressure);
  const common = {
    quantity,
    unit: top,
    unitLevel: levelOf(top),
    phaseSign: timeConvention === "+iwt" ? -1 : 1,
  };
  if (quantity === "phase")
    return { ...common, label: "Phase (°)", low: -180, high: 180, ticks: [-180, -90, 0, 90, 180] };
  if (quantity === "wave") {
    const high = Number(Math.min(top, Math.max(2.5 * slice(0.5), slice(0.92)) || top).toPrecision(2));
    return { ...common, label: "Pressure (Pa)", low: -high, high, ticks: ticksOf(-high, high, 6) };
  }
  const high = Math.ceil(levelOf(top));
  const span = high - Math.floor(levelOf(Math.min(slice(0.01) || top, surface(0.05) || top)));
  const low = high - Math.min(WIDEST_DB, Math.max(NARROWEST_DB, span));
  return {
    ...common,
    label: `Level (${levelUnit(referencePressure)})`,
    low,
    high,
    ticks: ticksOf(low, high, 6),
  };
}
