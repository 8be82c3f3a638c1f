// The axes and the lines of a plot.
import type uPlot from "uplot";
import type { Chart, Span } from "../../output/report/data.js";
import type { Size } from "./canvas.js";
import { font, INK, SERIES } from "./colours.js";
import { angleTicks, hertzLabel, isLogarithmic, logTicks, tickLabel, ticksOf } from "./scale.js";

/** A flat curve is not blown up until its rounding shows. */
const NARROWEST_DB = 1;
/** CTA-2034 plots this many decibels. */
const SPINORAMA_DB = 50;

const RANGES: Record<Span, (low: number, high: number) => uPlot.Range.MinMax> = {
  level(low, high) {
    const margin = Math.max(0.08 * (high - low), (NARROWEST_DB - high + low) / 2);
    return [low - margin, high + margin];
  },
  size: (low, high) => [Math.min(0, 1.08 * low), Math.max(0, 1.08 * high) || 1],
  phase: () => [-180, 180],
  spinorama(_, high) {
    const top = 10 * Math.ceil((high + 1) / 10);
    return [top - SPINORAMA_DB, top];
  },
  index: () => [-10, SPINORAMA_DB - 10],
};

/** A chart with its numbers. Its lines run against frequency, unless `across` names another quantity. */
export interface Curve extends Chart {
  across?: { name: string; unit: string };
  data: [number[], ...(number | null)[][]];
}

/** A value that is not finite leaves a gap. */
export function curveOf(
  chart: Omit<Curve, "data">,
  places: number[],
  lines: ArrayLike<number | null>[],
): Curve {
  const gapped = lines.map((line) => Array.from(line, (value) => (Number.isFinite(value) ? value : null)));
  return { ...chart, data: [places, ...gapped] };
}

export const acrossOf = ({ across }: Curve): NonNullable<Curve["across"]> =>
  across ?? { name: "Frequency", unit: "Hz" };

export function isOnTheRight({ right }: Chart, line: number): boolean {
  return right !== undefined && line >= right.first;
}

/** Returns the pixels between which a phase passes ±180°. A line across them would look like a steep slope. */
function wrapsOf(plot: uPlot, series: number): uPlot.Series.Gaps {
  const [places, phases] = [plot.data[0], plot.data[series]];
  const pixel = (at: number): number => plot.valToPos(places[at], "x", true);
  return Array.from(places, (_, at) => at).flatMap(
    (at): uPlot.Series.Gaps =>
      at > 0 && Math.abs((phases[at] ?? 0) - (phases[at - 1] ?? 0)) > 180
        ? [[Math.floor(pixel(at - 1)) - 1, Math.ceil(pixel(at)) + 1]]
        : [],
  );
}

export const DASHES = [5, 3];

export function optionsOf(chart: Curve, size: Size): uPlot.Options {
  const {
    label: name = chart.name,
    unit,
    series,
    span = "level",
    right,
    data: [places],
  } = chart;
  const across = acrossOf(chart);
  const logarithmic = !chart.across && isLogarithmic(places);
  const evenTicks = across.unit === "°" ? angleTicks : ticksOf;
  const rule = { stroke: INK.rule, width: 1 };
  const axis: uPlot.Axis = {
    stroke: INK.faint,
    font: font(11),
    labelFont: font(12),
    labelSize: 20,
    grid: rule,
    ticks: { ...rule, size: 4 },
    values: (_, ticks) => ticks.map(tickLabel),
    filter: (_, ticks) => ticks,
  };
  const scale = (kind: Span): uPlot.Scale => ({ range: (_, low, high) => RANGES[kind](low, high) });
  const upright = (kind: Span, label: string): uPlot.Axis => ({
    ...axis,
    label,
    size: 46,
    ...(kind === "phase" && { splits: [-180, -90, 0, 90, 180] }),
    ...((kind === "spinorama" || kind === "index") && {
      splits: (_, __, low, high) => ticksOf(low, high, 5),
    }),
  });
  return {
    ...size,
    legend: { show: false },
    cursor: { y: false, drag: { x: false } },
    padding: [10, right ? 0 : 20, 0, 0],
    scales: {
      x: { time: false, distr: logarithmic ? 3 : 1, range: (_, low, high) => [low, high] },
      y: scale(span),
      ...(right && { right: scale(right.span) }),
    },
    axes: [
      {
        ...axis,
        label: `${across.name} (${across.unit})`,
        size: 26,
        values: (_, ticks) => ticks.map(chart.across ? tickLabel : hertzLabel),
        splits: (_, __, low, high) =>
          logarithmic ? logTicks(low, high) : evenTicks(low, high, size.width / 70),
      },
      upright(span, unit && size.height > 220 ? `${name} (${unit})` : unit || name),
      ...(right
        ? [{ ...upright(right.span, right.label), scale: "right", side: 1, size: 40, grid: { show: false } }]
        : []),
    ],
    series: [
      {},
      ...series.map((_, line) => ({
        stroke: SERIES[line],
        width: 1.75,
        points: {
          show: places.length * series.length <= 120 && places.length <= 40,
          size: 5,
          fill: SERIES[line],
        },
        ...(isOnTheRight(chart, line) && {
          scale: "right",
          width: 1.25,
          dash: DASHES.map((dash) => dash * devicePixelRatio),
          ...(right?.span === "phase" && {
            gaps: ((plot, index, _, __, gaps) =>
              [...gaps, ...wrapsOf(plot, index)].sort(([a], [b]) => a - b)) as uPlot.Series.GapsRefiner,
          }),
        }),
      })),
    ],
  };
}
