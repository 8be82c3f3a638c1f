// The numbers that are plotted of a head. They are worked out in the page, for whichever direction is picked.
import type { HeadPlane, Section } from "../../hrtf/directions.js";
import { impulseResponses, impulseWarnings } from "../../hrtf/impulse.js";
import {
  broadbandLevelDifference,
  levelDifferences,
  levelsOf,
  lowTimeDifference,
  PHASE_LIMIT,
  timeDifferences,
} from "../../hrtf/interaural.js";
import type { Spectra } from "../../hrtf/spectra.js";
import type { AngleMap, Head } from "../../output/report/data.js";
import { type Curve, curveOf } from "./chart-options.js";
import { hertz } from "./scale.js";

export type Cue = "HRTF" | "ITD" | "ILD";

const AZIMUTH = "Azimuth, positive to the left";
const ANGLE_LABELS: Record<HeadPlane, string> = {
  horizontal: AZIMUTH,
  median: "0° in front, 90° above, 180° behind",
};
const MICROSECONDS = 1e6;
/** Unless the case gives a rate, a response is drawn at this one, or with this many samples to its shortest period. */
const USUAL_RATE = 48_000;
const MOST_SAMPLES = 16;

/** Returns the spectra of the ears for one point. A row of −1 has no values. */
function earsAt({ ears, frequencies, re, im }: Head, row: number): Spectra {
  const size = ears.length * frequencies.length;
  const part = (values: Float32Array): Float64Array =>
    row < 0
      ? new Float64Array(size).fill(Number.NaN)
      : Float64Array.from(values.subarray(row * size, (row + 1) * size));
  return { frequencies, re: part(re), im: part(im) };
}

const earNames = ({ ears }: Head): string[] =>
  ears.map(({ name }) => (name === "left" ? "Left ear" : "Right ear"));

interface Reading {
  unit: string;
  series: string[];
  /** It gives each series at every frequency. */
  read(ears: Spectra): number[][];
  /** This one figure stands for many frequencies. */
  summary?: { label: string; read(ears: Spectra): number };
}

function readingOf(head: Head, cue: Cue): Reading {
  const { frequencies, longestDelay } = head;
  const upTo = (limit: number): string => hertz(frequencies.findLast((each) => each <= limit) ?? limit);
  if (cue === "HRTF")
    return {
      unit: "dB",
      series: earNames(head),
      read: (ears) => head.ears.map((_, ear) => levelsOf(ears, ear)),
    };
  if (cue === "ILD") {
    return {
      ...{ unit: "dB", series: ["Left less right"], read: (ears) => [levelDifferences(ears)] },
      summary: { label: `White noise up to ${upTo(Infinity)}`, read: broadbandLevelDifference },
    };
  }
  return {
    ...{ unit: "µs", series: ["Lead of the left ear, by phase"] },
    read: (ears) => [timeDifferences(ears, longestDelay).map((delay) => MICROSECONDS * delay)],
    summary: {
      label: `Mean up to ${upTo(PHASE_LIMIT)}`,
      read: (ears) => MICROSECONDS * lowTimeDifference(ears, longestDelay),
    },
  };
}

export function againstFrequency(head: Head, cue: Cue, row: number): Curve {
  const { unit, series, read } = readingOf(head, cue);
  return curveOf({ name: cue, unit, series }, head.frequencies, read(earsAt(head, row)));
}

export function againstAzimuth(head: Head, cue: Cue, { angles, rows }: Section, frequency: number): Curve {
  const { unit, series, read, summary } = readingOf(head, cue);
  const bin = head.frequencies.indexOf(frequency);
  const spectra = rows.map((row) => earsAt(head, row));
  const values = spectra.map((ears) => read(ears).map((line) => line[bin]));
  const lines = series.map((_, line) => values.map((each) => each[line]));
  const at = hertz(frequency);
  const labels = summary ? [`At ${at}`] : series.map((label) => `${label} at ${at}`);
  if (summary && head.frequencies.length > 1) {
    labels.push(summary.label);
    lines.push(spectra.map(summary.read));
  }
  return curveOf({ name: cue, unit, series: labels, across: { name: AZIMUTH, unit: "°" } }, angles, lines);
}

/** Time is zero when the sound would pass the centre, were there no head. */
export function impulseCurve(head: Head, row: number): Curve & { rate: number; warnings: string[] } {
  const highest = head.frequencies[head.frequencies.length - 1];
  const rate = head.samplingRate ?? Math.max(2 * highest, Math.min(USUAL_RATE, MOST_SAMPLES * highest));
  const { length, delay, samples } = impulseResponses(earsAt(head, row), rate);
  const curve = curveOf(
    {
      name: "Impulse response",
      unit: "",
      span: "size",
      series: earNames(head),
      across: { name: "Time", unit: "ms" },
    },
    Array.from({ length }, (_, sample) => (1000 * (sample - delay)) / rate),
    head.ears.map((_, ear) => samples.subarray(ear * length, (ear + 1) * length)),
  );
  // The end of the sweep is no fault of a picture, so only the warnings of the file's default rate are passed on.
  return { ...curve, rate, warnings: impulseWarnings(head.frequencies, 2 * highest) };
}

/** Returns a map for each ear. The maps of one head share their colours. */
export function planeMaps(head: Head, plane: HeadPlane, { angles, rows }: Section): AngleMap[] {
  const { frequencies, re, im } = head;
  const highest =
    10 * Math.log10(re.reduce((most, real, at) => Math.max(most, real ** 2 + im[at] ** 2 || 0), 0));
  const spectra = rows.map((row) => earsAt(head, row));
  return earNames(head).map((name, ear) => {
    const columns = spectra.map((ears) => levelsOf(ears, ear));
    return {
      name: `${name.toLowerCase()}, ${plane} plane`,
      ...{
        label: "HRTF (dB)",
        angleLabel: ANGLE_LABELS[plane],
        angles: Float32Array.from(angles),
        frequencies,
      },
      highest,
      levels: Float32Array.from(frequencies.flatMap((_, bin) => columns.map((levels) => levels[bin]))),
    };
  });
}
