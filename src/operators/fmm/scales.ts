// The wave functions of a box of side H are Rₙᵐ = jₙ(kr) Yₙᵐ/sₙ and Oₙᵐ = (ik/4π) sₙ hₙ(kr) Yₙᵐ, with real
// harmonics of unit mean square, so that G(x − y) = Σ Oₙᵐ(x) Rₙᵐ(y). The scale sₙ follows jₙ(kH). It keeps both
// in the range of float32 from the Laplace limit, where they become solid harmonics, to many wavelengths.
import { abs, type Complex, divide, multiply, scale } from "../../linalg/complex.js";
import * as at from "./layout.js";

/** τ = sₙ₊₁/sₙ, for a box with this |k|H. */
function ratio(phase: number, n: number): number {
  return Math.min(1, phase / (2 * n + 3));
}

/** ln sₙ up to `order`. */
export function logScales(phase: number, order: number): Float64Array {
  const logs = new Float64Array(order + 1);
  for (let n = 0; n < order; n++) logs[n + 1] = logs[n] + Math.log(ratio(phase, n));
  return logs;
}

/** The record of a level, as layout.ts describes it. */
export function writeLevel(out: Float32Array, k: Complex, side: number, delay: number): void {
  const doubles = new Float64Array(out.buffer, out.byteOffset, 3);
  doubles.set(k, at.LEVEL_K / 8);
  doubles[at.LEVEL_DELAY / 8] = delay;
  const phase = scale(k, side);
  out[at.LEVEL_INVERSE_SIDE / 4] = 1 / side;
  out.set(abs(phase) < 1e-6 ? [0, 0] : multiply(phase, phase), at.LEVEL_PHASE_SQUARED / 4);
  let lead: Complex = [1, 0];
  for (let n = 0; n <= at.MOST_ORDER; n++) {
    const tau = ratio(abs(phase), n);
    const numbers = [...lead, ...divide([tau, 0], k), ...scale(k, abs(phase) < 1e-6 ? 0 : tau)];
    out.set(numbers, (at.LEVEL_DEGREES + n * at.LEVEL_DEGREE_BYTES) / 4);
    lead = scale(multiply(lead, phase), 1 / ((2 * n + 3) * tau));
  }
}

const RECURRENCE_PITCH = 2 * (at.MOST_ORDER + 2);
export const RECURRENCE_BYTES: number = 4 * RECURRENCE_PITCH * (at.MOST_ORDER + 1);

/** For each m: Qₘᵐ, then α and β of Qₙᵐ = α z Qₙ₋₁ᵐ − β r² Qₙ₋₂ᵐ from n = m + 1 on. */
export function writeRecurrence(out: Float32Array): void {
  for (let m = 0, start = Math.SQRT2; m <= at.MOST_ORDER; m++) {
    if (m > 0) start *= Math.sqrt(1 + 0.5 / m);
    out[m * RECURRENCE_PITCH] = m > 0 ? start : 1;
    for (let n = m + 1, before = Infinity; n <= at.MOST_ORDER + 1; n++) {
      const alpha = Math.sqrt((4 * n * n - 1) / (n * n - m * m));
      out[m * RECURRENCE_PITCH + 2 * (n - m)] = alpha;
      out[m * RECURRENCE_PITCH + 2 * (n - m) + 1] = alpha / before;
      before = alpha;
    }
  }
}
