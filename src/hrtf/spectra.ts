// Head-related transfer functions over frequency, as signal processing has them: with the time factor e^{+iωt}.
import type { Entry, Result } from "../case/result.js";

/** The value of a channel at `frequencies[bin]` lies at `channel · frequencies.length + bin`. */
export interface Spectra {
  /** They ascend, and none is 0 Hz. */
  frequencies: number[];
  re: Float64Array;
  im: Float64Array;
}

/** Channel `row · ears + ear` belongs to the result's point `points[row]`. Points inside the head are left out. */
export interface HeadSpectra extends Spectra {
  points: number[];
  ears: number;
}

/** Frequencies that were typed with a few decimals still form a series, to this share of a step. */
const STEP_SLACK = 1e-4;

export function ascending(frequencies: Iterable<number>): number[] {
  return [...new Set(frequencies)].sort((a, b) => a - b);
}

/** Tells whether ascending frequencies are f, 2f, 3f and so on: the bins of a discrete Fourier transform. */
export function isSeries(frequencies: number[]): boolean {
  const step = frequencies[frequencies.length - 1] / frequencies.length;
  return frequencies.length > 1 && frequencies.every((f, at) => Math.abs(f / step - at - 1) < STEP_SLACK);
}

/** Gathers the `hrtf` of every entry. */
export function headSpectra(
  result: Pick<Result, "sources" | "timeConvention"> & {
    results: Iterable<Pick<Entry, "frequency" | "source" | "hrtf">>;
  },
): HeadSpectra {
  const frequencies = ascending(Array.from(result.results, ({ frequency }) => frequency));
  const [{ hrtf = [] }] = result.results;
  const points = hrtf.flatMap((ratio, point) => (ratio ? [point] : []));
  const [ears, bins] = [result.sources.length, frequencies.length];
  const [re, im] = [0, 1].map(() => new Float64Array(points.length * ears * bins));
  const sign = result.timeConvention === "+iwt" ? 1 : -1;
  for (const entry of result.results) {
    const bin = frequencies.indexOf(entry.frequency);
    for (const [row, point] of points.entries()) {
      const [real, imaginary] = entry.hrtf?.[point] ?? [Number.NaN, Number.NaN];
      const at = (row * ears + entry.source) * bins + bin;
      re[at] = real;
      im[at] = sign * imaginary;
    }
  }
  return { frequencies, points, ears, re, im };
}

/** The steps from 0 Hz to the first frequency, and from each to the next. */
export function gapsOf(frequencies: number[]): number[] {
  return frequencies.map((frequency, at) => frequency - (frequencies[at - 1] ?? 0));
}

/** Returns the series f, 2f … that ends at the highest of these frequencies, and whose step is their usual one. */
export function seriesFor(frequencies: number[]): number[] {
  if (isSeries(frequencies)) return frequencies;
  const highest = frequencies[frequencies.length - 1];
  const usual = gapsOf(frequencies).sort((a, b) => a - b)[(frequencies.length - 1) >> 1];
  // A cluster of close frequencies must not make the series endless.
  const count = Math.min(Math.round(highest / usual), 16 * frequencies.length);
  return Array.from({ length: count }, (_, at) => (highest * (at + 1)) / count);
}

/**
 * Returns the spectra at other frequencies, none above the highest. Magnitude and phase are interpolated, since the
 * two parts of a delay would cancel. At 0 Hz the phase is zero, and the magnitude is that of the lowest frequency.
 */
export function resampled(spectra: Spectra, wanted: number[]): Spectra {
  const { frequencies } = spectra;
  if (wanted === frequencies) return spectra;
  const bins = frequencies.length;
  const gaps = gapsOf(frequencies);
  const uppers = wanted.map((f) => frequencies.findIndex((each, bin) => each >= f || bin === bins - 1));
  const channels = spectra.re.length / bins;
  const [re, im] = [0, 1].map(() => new Float64Array(channels * wanted.length));
  const [sizes, phases] = [0, 1].map(() => new Float64Array(bins + 1));
  for (let channel = 0; channel < channels; channel++) {
    for (let bin = 0, at = channel * bins; bin < bins; bin++, at++) {
      // Of the phases that differ by whole turns, the one is taken that keeps the delay so far.
      const expected = bin === 0 ? 0 : (phases[bin] * frequencies[bin]) / frequencies[bin - 1];
      const phase = Math.atan2(spectra.im[at], spectra.re[at]);
      phases[bin + 1] = phase + 2 * Math.PI * Math.round((expected - phase) / (2 * Math.PI));
      sizes[bin + 1] = Math.hypot(spectra.re[at], spectra.im[at]);
    }
    sizes[0] = sizes[1];
    for (const [index, bin] of uppers.entries()) {
      const back = (frequencies[bin] - wanted[index]) / gaps[bin];
      const size = sizes[bin + 1] + back * (sizes[bin] - sizes[bin + 1]);
      const phase = phases[bin + 1] + back * (phases[bin] - phases[bin + 1]);
      re[channel * wanted.length + index] = size * Math.cos(phase);
      im[channel * wanted.length + index] = size * Math.sin(phase);
    }
  }
  return { frequencies: wanted, re, im };
}
