// What is plotted of a loudspeaker. Phases are for the time factor e^{+iωt}, as in its FRD and ZMA files.
import type { Job } from "../../acoustics/model/prepare.js";
import { decibels } from "../../case/entries.js";
import type { Circles, Spinorama } from "../../case/loudspeaker.js";
import type { Entry } from "../../case/result.js";
import { abs, type Complex } from "../../linalg/complex.js";
import type { Chart, Polar } from "./data.js";

type Value = number | null | undefined;

/** A chart, and how the values of its series are read from an entry. */
export type Curves = Chart & { read(entry: Entry): Value[] };

export const CIRCLES = ["horizontal", "vertical"] as const;

/** A positive angle of each circle lies this way. */
export const TOWARDS: Circles<string> = { horizontal: "right", vertical: "up" };

const SPINORAMA: Record<keyof Spinorama, string> = {
  onAxis: "On axis",
  listeningWindow: "Listening window",
  earlyReflections: "Early reflections",
  soundPower: "Sound power",
  inRoom: "In-room",
  soundPowerDI: "Sound power DI",
  earlyReflectionsDI: "Early reflections DI",
};

const PHASE = { label: "Phase (°)", unit: "°", span: "phase", first: 1 } as const;
const MOST_SERIES = 6;

function levelOf(pressure: Complex | null | undefined, referencePressure: number): Value {
  return pressure && decibels(abs(pressure) / Math.SQRT2 / referencePressure);
}

export function loudspeakerCurves(
  { model, outputs }: Pick<Job, "model" | "outputs">,
  levelUnit: string,
): Curves[] {
  const { drivers = [], timeConvention } = model;
  const { angles = [], ports = [] } = outputs.speaker?.summary ?? {};
  const engineers = (z: Complex): Complex => (timeConvention === "+iwt" ? z : [z[0], -z[1]]);
  const phaseOf = (z: Complex | null | undefined): Value =>
    z && (180 / Math.PI) * Math.atan2(engineers(z)[1], z[0]);
  const namesOf = (items: { name: string }[]): string[] =>
    items.slice(0, MOST_SERIES).map(({ name }) => name);
  const ofSpeaker: Curves[] = [
    {
      ...{ card: "Spinorama", name: "Level at 1 m", unit: levelUnit, span: "spinorama" },
      series: Object.values(SPINORAMA),
      right: { label: "Directivity index (dB)", unit: "dB", span: "index", first: 5 },
      read: ({ spinorama }) => Object.keys(SPINORAMA).map((key) => spinorama?.[key as keyof Spinorama]),
    },
    {
      ...{ name: "On axis at 1 m", unit: levelUnit, series: ["Level", "Phase"], right: PHASE },
      read({ polars }) {
        const pressure = polars?.horizontal[angles.indexOf(0)];
        return [levelOf(pressure, outputs.referencePressure), phaseOf(pressure)];
      },
    },
    {
      ...{ name: "Beamwidth at −6 dB", unit: "°", span: "size", series: ["Horizontal", "Vertical"] },
      read: ({ beamwidth }) => CIRCLES.map((circle) => beamwidth?.[circle]),
    },
  ];
  const ofDrivers: Curves[] = [
    {
      ...{ card: "Impedance", name: "Electrical", label: "Impedance", unit: "Ω", span: "size" },
      ...{ series: ["Magnitude", "Phase"], right: PHASE },
      read: ({ driver }) => [driver?.impedance && abs(driver.impedance), phaseOf(driver?.impedance)],
    },
    {
      ...{
        card: "Impedance",
        name: "Throat",
        label: "Throat impedance",
        unit: "ρc",
        span: "size",
        series: ["Resistance", "Reactance"],
      },
      read: ({ driver }) => (driver ? engineers(driver.throatImpedance) : []),
    },
    {
      ...{ card: "Motion", name: "Excursion", unit: "mm, peak", span: "size", series: namesOf(drivers) },
      read: ({ driver }) => driver?.excursions.map((excursion) => 1000 * abs(excursion)) ?? [],
    },
  ];
  const ofPorts: Curves = {
    ...{ card: "Motion", name: "Air in the port", unit: "m/s, peak", span: "size", series: namesOf(ports) },
    read: ({ portSpeeds }) => portSpeeds ?? [],
  };
  return [
    ...(outputs.speaker ? ofSpeaker : []),
    ...(drivers.length > 0 ? ofDrivers : []),
    ...(ports.length > 0 ? [ofPorts] : []),
  ];
}

/** Returns the level at each of the speaker's angles, or NaN where there is no fluid. */
export function circleLevels(
  { polars }: Entry,
  referencePressure: number,
): Circles<Float32Array> | undefined {
  const levelsOf = (pressures: (Complex | null)[]): Float32Array =>
    Float32Array.from(pressures, (pressure) =>
      pressure ? (levelOf(pressure, referencePressure) ?? Number.NEGATIVE_INFINITY) : Number.NaN,
    );
  return polars && { horizontal: levelsOf(polars.horizontal), vertical: levelsOf(polars.vertical) };
}

/** Returns the two polars of a loudspeaker, normalised to its axis. */
export function normalisedPolars({ speaker, referencePressure }: Job["outputs"], entry: Entry): Polar[] {
  const circles = circleLevels(entry, referencePressure);
  if (!speaker || !circles) return [];
  const { angles } = speaker.summary;
  return CIRCLES.map((circle) => ({
    name: `${circle}, normalised`,
    label: "Level relative to the axis (dB)",
    axes: ["front", TOWARDS[circle]],
    normalised: true,
    angles: Float32Array.from(angles),
    levels: circles[circle].map((level) => level - circles[circle][angles.indexOf(0)]),
  }));
}
