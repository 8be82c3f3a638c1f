import type { ComplexArray } from "../linalg/complex-array.js";
import type { Vector3 } from "../linalg/vector3.js";

/** Fills `values` with the Legendre polynomials P₀(x), P₁(x), …, and returns it. */
export function legendre(x: number, values: Float64Array): Float64Array {
  let before = 0;
  let current = 1;
  for (let l = 0; l < values.length; l++) {
    values[l] = current;
    current = ((2 * l + 1) * x * current - l * before) / (l + 1);
    before = values[l];
  }
  return values;
}

/** Where `normalisedLegendre` puts degree l and order m, for 0 ≤ m ≤ l. */
export function legendreIndex(l: number, m: number): number {
  return (l * (l + 1)) / 2 + m;
}

/**
 * Yₗᵐ(θ, 0) for 0 ≤ m ≤ l ≤ degree: the associated Legendre functions times √((2l+1)(l−m)!/(4π(l+m)!)), with the
 * Condon–Shortley phase. The sine is an argument because the cosine does not determine it well near the poles.
 */
export function normalisedLegendre(
  degree: number,
  cos: number,
  sin: number,
  out: Float64Array = new Float64Array(legendreIndex(degree + 1, 0)),
): Float64Array {
  let diagonal = 1 / Math.sqrt(4 * Math.PI);
  for (let m = 0; m <= degree; m++) {
    if (m > 0) diagonal *= -sin * Math.sqrt(1 + 0.5 / m);
    let before = 0;
    let current = diagonal;
    out[legendreIndex(m, m)] = current;
    for (let l = m + 1; l <= degree; l++) {
      const a = Math.sqrt((4 * l * l - 1) / (l * l - m * m));
      const next = a * (cos * current - before);
      before = current / a;
      current = next;
      out[legendreIndex(l, m)] = current;
    }
  }
  return out;
}

/** Where `sphericalHarmonics` puts Yₗᵐ, for −l ≤ m ≤ l. */
export function harmonicIndex(l: number, m: number): number {
  return l * (l + 1) + m;
}

let scratch: Float64Array | undefined;

/** The orthonormal Yₗᵐ (DLMF 14.30.1) for all l ≤ degree, in a direction of any length. The pole is the z axis. */
export function sphericalHarmonics(
  degree: number,
  direction: Readonly<Vector3>,
  out: ComplexArray = new Float64Array(2 * (degree + 1) ** 2),
): ComplexArray {
  const size = legendreIndex(degree + 1, 0);
  if (!scratch || scratch.length < size) scratch = new Float64Array(size);
  const across = Math.hypot(direction[0], direction[1]);
  const length = Math.hypot(across, direction[2]);
  normalisedLegendre(degree, length ? direction[2] / length : 1, length ? across / length : 0, scratch);
  const phi = Math.atan2(direction[1], direction[0]);
  for (let m = 0; m <= degree; m++) {
    const cos = Math.cos(m * phi);
    const sin = Math.sin(m * phi);
    const parity = m % 2 ? -1 : 1;
    for (let l = m; l <= degree; l++) {
      const value = scratch[legendreIndex(l, m)];
      out[2 * harmonicIndex(l, -m)] = parity * value * cos;
      out[2 * harmonicIndex(l, -m) + 1] = -parity * value * sin;
      out[2 * harmonicIndex(l, m)] = value * cos;
      out[2 * harmonicIndex(l, m) + 1] = value * sin;
    }
  }
  return out;
}
