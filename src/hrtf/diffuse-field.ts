// Diffuse-field equalisation takes out what all directions have in common, and leaves the directional transfer functions.
import { unit, type Vector3 } from "../linalg/vector3.js";
import { type HeadSpectra, resampled, seriesFor } from "./spectra.js";

/** Solid angles are measured by counting this many even points of the sphere for each direction, within these limits. */
const PROBES = { each: 40, least: 4000, most: 80_000 };
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * Returns each direction's share of the sphere, which is its Voronoi cell, and the `gap`: the largest angle in degrees
 * from anywhere to the nearest direction. A grid of azimuths and elevations crowds at the poles, so a plain mean would not do.
 */
export function solidAngles(places: Vector3[]): { shares: Float64Array; gap: number } {
  const directions = Float64Array.from(places.flatMap(unit));
  const probes = Math.min(PROBES.most, Math.max(PROBES.least, PROBES.each * places.length));
  const shares = new Float64Array(places.length);
  let farthest = 1;
  for (let probe = 0; probe < probes; probe++) {
    const z = 1 - (2 * probe + 1) / probes;
    const x = Math.sqrt(1 - z * z) * Math.cos(GOLDEN_ANGLE * probe);
    const y = Math.sqrt(1 - z * z) * Math.sin(GOLDEN_ANGLE * probe);
    let nearest = 0;
    let cosine = -1;
    for (let at = 0; at < directions.length; at += 3) {
      const each = x * directions[at] + y * directions[at + 1] + z * directions[at + 2];
      if (!(each > cosine)) continue;
      cosine = each;
      nearest = at / 3;
    }
    shares[nearest] += 1 / probes;
    farthest = Math.min(farthest, cosine);
  }
  return { shares, gap: (Math.acos(farthest) * 180) / Math.PI };
}

/** Returns the r.m.s. of |H| over the sphere and the ears at each frequency. `shares` has a weight for each point. */
export function diffuseField({ frequencies, ears, re, im }: HeadSpectra, shares: Float64Array): Float64Array {
  const bins = frequencies.length;
  const power = new Float64Array(bins);
  for (let at = 0; at < re.length; at++)
    power[at % bins] += (shares[Math.floor(at / (ears * bins))] * (re[at] ** 2 + im[at] ** 2)) / ears;
  return power.map(Math.sqrt);
}

/**
 * Returns the phase of the causal filter with these magnitudes and the least delay. If ln|H| = Σ c_n cos nθ, where θ is
 * π at the highest frequency, then that phase is −Σ c_n sin nθ.
 */
function minimumPhase(frequencies: number[], magnitudes: Float64Array): number[] {
  const given = { frequencies, re: magnitudes, im: new Float64Array(magnitudes.length) };
  const { re } = resampled(given, seriesFor(frequencies));
  const logs = [re[0], ...re].map(Math.log);
  const K = re.length;
  const cepstrum = Array.from({ length: K }, (_, n) =>
    logs.reduce(
      (sum, log, k) => sum + ((k % K === 0 ? 1 : 2) * log * Math.cos((Math.PI * n * k) / K)) / K,
      0,
    ),
  );
  const highest = frequencies[frequencies.length - 1];
  return frequencies.map((frequency) =>
    cepstrum.reduce((sum, c, n) => sum - c * Math.sin((Math.PI * n * frequency) / highest), 0),
  );
}

/**
 * Divides the spectra by their diffuse field. `places` has the way from the head's centre to each of their points. One
 * filter of minimum phase serves both ears, so the differences between them stay, and so does causality.
 */
export function equalised(spectra: HeadSpectra, places: Vector3[]): HeadSpectra {
  const gains = diffuseField(spectra, solidAngles(places).shares).map((level) => 1 / level);
  const phases = minimumPhase(spectra.frequencies, gains);
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
    gains.map((gain, bin) => gain * wave(phases[bin])),
  );
  const bins = gains.length;
  const { re, im } = spectra;
  return {
    ...spectra,
    re: re.map((real, at) => real * cosines[at % bins] - im[at] * sines[at % bins]),
    im: re.map((real, at) => real * sines[at % bins] + im[at] * cosines[at % bins]),
  };
}
