// The contour primitives of Gumerov and Duraiswami (2021), appendix A, as definite integrals along an edge:
//
//     i_m = ∫ rᵐ dx        k_m = z ∫ rᵐ / (x² + z²) dx        r² = x² + a²,  a² = y² + z²
//
// The paper's antiderivatives cancel for x < 0 and are 0/0 in line with the edge; these forms are neither.
import { InputError } from "../base/errors.js";

/** An edge as a point sees it. */
export interface Edge {
  /** Its ends, measured along it from the foot of the point; x0 < x1. */
  x0: number;
  x1: number;
  /** The point's height above the panel's plane, not negative. */
  y: number;
  /** The point's distance outward from the edge's line, in that plane. */
  z: number;
}

/** Keeps z·i₋₁ at its limit 0, rather than 0·∞, for a point on the edge itself. */
const LEAST_A2 = 1e-100;

/**
 * Fills `I[q + 3]` with i_q for −3 ≤ q ≤ `highest` (but for i₋₂, which the series does not use), and `D[q]` with
 * k_q − yᵠk₀ for 0 ≤ q ≤ `highest`. Returns w = k₀ − y k₋₁, the edge's share of the solid angle.
 */
export function fillPrimitives(edge: Edge, highest: number, I: Float64Array, D: Float64Array): number {
  const { x0, x1, y, z } = edge;
  const l = x1 - x0;
  const a2 = Math.max(y * y + z * z, LEAST_A2);
  const r0 = Math.sqrt(x0 * x0 + a2);
  const r1 = Math.sqrt(x1 * x1 + a2);
  if (x0 * x1 > 0) {
    I[0] = (l * (x1 + x0)) / (r0 * r1 * (x1 * r0 + x0 * r1));
    I[2] = Math.abs(Math.log((r1 + Math.abs(x1)) / (r0 + Math.abs(x0))));
  } else {
    I[0] = (x1 / r1 - x0 / r0) / a2;
    I[2] = Math.log(((r1 + x1) * (r0 - x0)) / a2);
  }
  const w = Math.atan2(z * x1, a2 + y * r1) - Math.atan2(z * x0, a2 + y * r0);
  I[1] = 0;
  I[3] = l;
  D[0] = 0;
  D[1] = z * I[2] - y * w;
  for (let q = 1, end0 = x0 * r0, end1 = x1 * r1; q <= highest; q++, end0 *= r0, end1 *= r1) {
    I[q + 3] = (end1 - end0 + q * a2 * I[q + 1]) / (q + 1); // eq 25
    if (q >= 2) D[q] = z * I[q + 1] + y * y * D[q - 2]; // eq 32
  }
  return w;
}

function primitivesOf(name: string, m: number, least: number, edge: Edge): [Float64Array, Float64Array] {
  const { x0, x1, y, z } = edge;
  if (!Number.isInteger(m) || m < least)
    throw new InputError(`${name}: m must be an integer from ${least} up.`);
  if (![x0, x1, y, z].every(Number.isFinite) || x0 >= x1 || y < 0) {
    throw new InputError(`${name}: the edge needs finite x0 < x1, y ≥ 0 and z.`);
  }
  if (m < 0 && y === 0 && z === 0 && x0 * x1 <= 0) {
    throw new InputError(`${name}: the integral diverges, since the point lies on the edge.`);
  }
  const I = new Float64Array(m + 7);
  const D = new Float64Array(m + 7);
  fillPrimitives(edge, m, I, D);
  return [I, D];
}

/** [atan(t/a)] / a between t₀ and t₁, which tends to [−1/t] as a vanishes. */
function arctangentOver(a: number, t0: number, t1: number): number {
  return a === 0 ? 1 / t0 - 1 / t1 : Math.atan2(a * (t1 - t0), a * a + t0 * t1) / a;
}

/** i_m = ∫ rᵐ dx along the edge, for m ≥ −3. */
export function primitiveI(m: number, edge: Edge): number {
  const [I] = primitivesOf("primitiveI", m, -3, edge);
  return m === -2 ? arctangentOver(Math.hypot(edge.y, edge.z), edge.x0, edge.x1) : I[m + 3];
}

/** k_m = z ∫ rᵐ / (x² + z²) dx along the edge, for m ≥ −1. It is 0 for z = 0 (eq 20). */
export function primitiveK(m: number, edge: Edge): number {
  const [I, D] = primitivesOf("primitiveK", m, -1, edge);
  const { x0, x1, y, z } = edge;
  if (z === 0) return 0;
  if (m >= 0) return D[m] + y ** m * z * arctangentOver(Math.abs(z), x0, x1);
  if (y === 0) return z * I[0];
  // eq 34, with [x/r] = a² i₋₃
  const product = (x0 * x1) / (Math.hypot(x0, y, z) * Math.hypot(x1, y, z));
  return Math.atan2(y * z * (y * y + z * z) * I[0], z * z + y * y * product) / y;
}
