// The integrand at one Gauss point. A point s is measured from an anchor near it, and a target by its
// `offset` D/σ and 1/σ, where R = |D| and σ is R or the size of the anchor's neighbourhood. The host has taken
// e^{ikR}/σ out in float64, so float32 sees only r − R and r/σ, however far the target is.
import { product, unitPhase } from "./elementary.js";
import type { Pair, Quad } from "./types.js";

/** The unit vector e from the point to the target, and σ/r. */
export function direction(offset: Quad, point: Quad): Quad {
  const x = offset[0] - point[0] * offset[3];
  const y = offset[1] - point[1] * offset[3];
  const z = offset[2] - point[2] * offset[3];
  const inverse = 1 / Math.sqrt(x * x + y * y + z * z);
  return [x * inverse, y * inverse, z * inverse, inverse];
}

/** e^{ik(r − R)} σ/r, with r − R = s·(s − 2D) / (r + R). `ratios` are σ/r and R/σ. */
export function wave(offset: Quad, point: Quad, ratios: Pair, k: Quad): Pair {
  const along =
    point[0] * (point[0] * offset[3] - 2 * offset[0]) +
    point[1] * (point[1] * offset[3] - 2 * offset[1]) +
    point[2] * (point[2] * offset[3] - 2 * offset[2]);
  const path = (along * ratios[0]) / (1 + ratios[0] * ratios[1]);
  const phase = unitPhase(k[0] * path);
  let size = ratios[0];
  if (k[1] !== 0) size *= Math.exp(-k[1] * path);
  return [size * phase[0], size * phase[1]];
}

/**
 * The weighted sum of the four kernels, over G. `angles` are α = e·n, β = e·nᵢ, ν = n·nᵢ and 1/r; `values` weigh
 * L and M, `slopes` L′ and M′; `k` holds k and k². With g = ik − 1/r the kernels are
 *
 *     1      −gα      gβ      g (3αβ − ν)/r + k²αβ
 */
export function layers(angles: Quad, values: Quad, slopes: Quad, k: Quad): Pair {
  const both = angles[0] * angles[1];
  const bend = (3 * both - angles[2]) * angles[3];
  const first = product(
    -k[1] - angles[3],
    k[0],
    slopes[0] * angles[1] - values[2] * angles[0] + slopes[2] * bend,
    slopes[1] * angles[1] - values[3] * angles[0] + slopes[3] * bend,
  );
  const second = product(k[2], k[3], slopes[2], slopes[3]);
  return [values[0] + first[0] + both * second[0], values[1] + first[1] + both * second[1]];
}

export function inner(a: Quad, b: Quad): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** Two complex numbers, each times re + i·im. */
export function scaled(pair: Quad, re: number, im: number): Quad {
  const first = product(pair[0], pair[1], re, im);
  const second = product(pair[2], pair[3], re, im);
  return [first[0], first[1], second[0], second[1]];
}
