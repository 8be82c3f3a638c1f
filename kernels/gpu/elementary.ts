// A device's own sin, cos, atan2 and log may err by 1e-4. These are good to float32 on every device.
import type { Pair } from "./types.js";

/** e^{iφ}, by Taylor's series on [−π/2, π/2]. */
export function unitPhase(phase: number): Pair {
  const halfTurns = Math.floor(phase / Math.PI + 0.5);
  const turns = Math.floor(0.5 * halfTurns);
  const sign = 1 - 2 * (halfTurns - 2 * turns);
  const x = phase - halfTurns * Math.PI;
  const t = x * x;
  const cosineTail = 1 / 40320 + t * (-1 / 3628800 + t * (1 / 479001600));
  const sineTail = 1 / 362880 - t * (1 / 39916800);
  const cosine = 1 + t * (-0.5 + t * (1 / 24 + t * (-1 / 720 + t * cosineTail)));
  const sine = x + x * t * (-1 / 6 + t * (1 / 120 + t * (-1 / 5040 + t * sineTail)));
  return [sign * cosine, sign * sine];
}

/** x + x·t/3 + x·t²/5 + …: artanh x for t = x², arctan x for t = −x². Enough for |x| ≤ tan(π/8). */
export function oddSeries(x: number, t: number): number {
  const tail = 1 / 9 + t * (1 / 11 + t * (1 / 13 + t * (1 / 15)));
  return x + x * t * (1 / 3 + t * (1 / 5 + t * (1 / 7 + t * tail)));
}

/** atan2(rise, run) for run > 0. */
export function arctangent(rise: number, run: number): number {
  const height = Math.abs(rise);
  const ratio = Math.min(height, run) / Math.max(height, run);
  const x = ratio > 0.4142 ? (ratio - 1) / (ratio + 1) : ratio;
  const rest = oddSeries(x, -x * x);
  const angle = ratio > 0.4142 ? 0.25 * Math.PI + rest : rest;
  const unsigned = height > run ? 0.5 * Math.PI - angle : angle;
  return rise < 0 ? -unsigned : unsigned;
}

/** ln x for x ≥ 1. The device's log2 only picks the power of two, which is taken out exactly. */
export function logarithm(x: number): number {
  const exponent = Math.floor(Math.log2(x) + 0.5);
  let mantissa = x;
  let bits = exponent;
  let factor = 0.5;
  for (let bit = 0; bit < 7; bit++) {
    const higher = Math.floor(0.5 * bits);
    mantissa = bits > 2 * higher ? mantissa * factor : mantissa;
    bits = higher;
    factor *= factor;
  }
  const u = (mantissa - 1) / (mantissa + 1);
  return exponent * Math.LN2 + 2 * oddSeries(u, u * u);
}

/** The complex product (a + ib)(c + id). */
export function product(a: number, b: number, c: number, d: number): Pair {
  return [a * c - b * d, a * d + b * c];
}
