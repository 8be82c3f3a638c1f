// The differences between two ears. Both are positive for a sound from the left, and NaN where they are not known.
import { gapsOf, type Spectra } from "./spectra.js";

/** The ear follows the phase up to about this frequency, in hertz. */
export const PHASE_LIMIT = 1500;

/** Returns the level of a channel at each frequency, in decibels. */
export function levelsOf({ frequencies, re, im }: Spectra, channel: number): number[] {
  const first = channel * frequencies.length;
  return frequencies.map((_, bin) => 20 * Math.log10(Math.hypot(re[first + bin], im[first + bin])));
}

/** Returns the level of channel 0 less that of channel 1, at each frequency. */
export function levelDifferences(ears: Spectra): number[] {
  const right = levelsOf(ears, 1);
  return levelsOf(ears, 0).map((left, bin) => left - right[bin]);
}

/** Returns the difference in level for white noise over the whole sweep. */
export function broadbandLevelDifference(ears: Spectra): number {
  const gaps = gapsOf(ears.frequencies);
  const [left, right] = [0, 1].map((channel) =>
    levelsOf(ears, channel).reduce((sum, level, bin) => sum + gaps[bin] * 10 ** (level / 10), 0),
  );
  return 10 * Math.log10(left / right);
}

/**
 * Returns the interaural phase delay at each frequency, in seconds. The phase is followed up from 0 Hz, keeping the
 * delay so far. If no delay exceeds `longest`, the first frequency must lie within half a turn of that, and each later
 * one within a turn of the last. Beyond a wider step the whole turns are unknown.
 */
export function timeDifferences({ frequencies, re, im }: Spectra, longest: number): number[] {
  const bins = frequencies.length;
  let [reached, delay] = [0, 0];
  return frequencies.map((frequency, bin) => {
    const turns = (Math.atan2(im[bin], re[bin]) - Math.atan2(im[bins + bin], re[bins + bin])) / (2 * Math.PI);
    if (Number.isNaN(turns) || (frequency - reached) * longest > (reached > 0 ? 1 : 0.5)) return Number.NaN;
    delay = (turns + Math.round(delay * frequency - turns)) / frequency;
    reached = frequency;
    return delay;
  });
}

/** Returns the mean of the time differences up to `PHASE_LIMIT`, each weighed by the step below it. */
export function lowTimeDifference(ears: Spectra, longest: number): number {
  const gaps = gapsOf(ears.frequencies.filter((frequency) => frequency <= PHASE_LIMIT));
  const delays = timeDifferences(ears, longest);
  return gaps.reduce((sum, gap, bin) => sum + gap * delays[bin], 0) / ears.frequencies[gaps.length - 1];
}
