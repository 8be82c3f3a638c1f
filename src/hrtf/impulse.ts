// Impulse responses from spectra, at any sampling rate.
import { formatNumber } from "../mesh/describe.js";
import { gapsOf, resampled, type Spectra, seriesFor } from "./spectra.js";

export interface ImpulseResponses {
  samplingRate: number;
  /** The number of samples in each response. */
  length: number;
  /** This many samples come before time zero, at which the sound would pass the centre of the head. */
  delay: number;
  /** It holds one channel after another. */
  samples: Float64Array;
}

/** A sweep that ends below half the rate fades out over this share of its band, since a sharp end would ring. */
const FADE = 0.1;
/** A head's response lasts some 2.5 ms, so a wider step in hertz folds its end onto its start. */
const WIDEST_STEP = 400;
const SLACK = 1e-6;

/** Tells whether a series lacks a bin below half the sampling rate. */
function endsEarly(series: number[], samplingRate: number): boolean {
  const highest = series[series.length - 1];
  return highest + highest / series.length < (samplingRate / 2) * (1 - SLACK);
}

/** Returns the weight of each bin up to half the rate, its mirror image included. */
function weightsOf(series: number[], samplingRate: number): number[] {
  const [nyquist, highest] = [samplingRate / 2, series[series.length - 1]];
  const firstAbsent = highest + highest / series.length;
  const fades = endsEarly(series, samplingRate);
  return series
    .filter((frequency) => frequency < nyquist * (1 + SLACK))
    .map((frequency) => {
      if (frequency > nyquist * (1 - SLACK)) return 1;
      const room = fades ? (firstAbsent - frequency) / (firstAbsent - (1 - FADE) * highest) : 1;
      return 1 - Math.cos(Math.PI * Math.min(1, room));
    });
}

/**
 * Samples one period of h(t) = (Δ/rate) Σ H_k e^{2πikΔt}, with H_{−k} = H_k* and H_0 = |H_1|. The rate need be no
 * multiple of the step Δ, and is by default twice the highest frequency. Sound reaches the nearer ear before the
 * centre, so a quarter of the period is put before time zero.
 */
export function impulseResponses(spectra: Spectra, rate?: number): ImpulseResponses {
  const { frequencies, re, im } = resampled(spectra, seriesFor(spectra.frequencies));
  const bins = frequencies.length;
  const step = frequencies[bins - 1] / bins;
  const samplingRate = rate ?? 2 * frequencies[bins - 1];
  const length = Math.max(1, Math.round(samplingRate / step));
  const delay = Math.floor(length / 4);
  const weights = weightsOf(frequencies, samplingRate);
  const [cosines, sines] = [0, 1].map(() => new Float64Array(weights.length));
  const channels = re.length / bins;
  const samples = new Float64Array(channels * length);
  for (let n = 0; n < length; n++) {
    for (let k = 0; k < weights.length; k++) {
      const angle = (2 * Math.PI * (k + 1) * step * (n - delay)) / samplingRate;
      cosines[k] = weights[k] * Math.cos(angle);
      sines[k] = weights[k] * Math.sin(angle);
    }
    for (let channel = 0, first = 0; channel < channels; channel++, first += bins) {
      let sum = Math.sqrt(re[first] ** 2 + im[first] ** 2);
      for (let k = 0; k < weights.length; k++) sum += re[first + k] * cosines[k] - im[first + k] * sines[k];
      samples[channel * length + n] = (sum * step) / samplingRate;
    }
  }
  return { samplingRate, length, delay, samples };
}

/** Tells what impulse responses at this rate lack, given the ascending frequencies that they are made from. */
export function impulseWarnings(frequencies: number[], samplingRate: number): string[] {
  const gaps = gapsOf(frequencies).filter((gap, at) => frequencies[at] - gap < samplingRate / 2);
  const widest = gaps.reduce((a, b) => Math.max(a, b));
  const highest = formatNumber(frequencies[frequencies.length - 1], 6);
  return [
    endsEarly(seriesFor(frequencies), samplingRate) &&
      `The impulse responses hold nothing above ${highest} Hz, and fade out over the last tenth below it. For the whole band, solve up to ${samplingRate / 2} Hz.`,
    widest > WIDEST_STEP &&
      `The frequencies, from 0 Hz on, lie up to ${formatNumber(widest, 4)} Hz apart, which is too far for the impulse responses of a head. Solve every 100 or 150 Hz.`,
  ].filter((warning) => warning !== false);
}
