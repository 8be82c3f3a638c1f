// The error of a Gauss rule on the Helmholtz kernels, for a panel of radius ρ at a distance r from its centroid.
//
// About the centroid, the Taylor series of the roughest kernel, ∇∇G, is majorised by that of
// e^{xt} / (1 − ut)³, with x = |k|ρ and u = ρ/r. Its terms of degree q are powers of linear functions that
// stay within 1 at the corners: real ones from the wave, complex ones from 1/r. A rule errs on those by at
// most κ_q, and on a product of both kinds by the geometric mean of the two. A density of degree m raises the
// degree of every term by m.
import type { TriangleRule } from "./rules.js";

/** Degrees past the first inexact one that are summed. Within the limits on x and u the rest is negligible. */
const DEGREES = 14;
const LARGEST_U = 2 / 3;
/** Each further degree of a density counts this much: on a mesh that resolves it, the higher parts are the smaller. */
const DENSITY_DECAY = 0.1;

interface ErrorConstants {
  real: Float64Array;
  complex: Float64Array;
}

/** Raises `worst[q]` to the rule's error on tᵠ, for the linear function t with the given corner values. */
function recordErrors(rule: TriangleRule, corners: number[][], worst: Float64Array): void {
  const re = new Float64Array(worst.length);
  const im = new Float64Array(worst.length);
  // The exact mean is 2 h_q / ((q + 1)(q + 2)), h_q being the complete symmetric polynomial of the corners.
  re[0] = 1;
  for (const [tRe, tIm] of corners) {
    for (let q = 1; q < worst.length; q++) {
      re[q] += tRe * re[q - 1] - tIm * im[q - 1];
      im[q] += tRe * im[q - 1] + tIm * re[q - 1];
    }
  }
  for (let q = 0; q < worst.length; q++) {
    re[q] *= 2 / ((q + 1) * (q + 2));
    im[q] *= 2 / ((q + 1) * (q + 2));
  }
  const { points } = rule;
  const [t0, t1, t2] = corners;
  for (let at = 0; at < points.length; at += 3) {
    const tRe = points[at] * (t1[0] - t0[0]) + points[at + 1] * (t2[0] - t0[0]);
    const tIm = points[at] * (t1[1] - t0[1]) + points[at + 1] * (t2[1] - t0[1]);
    for (let q = 0, powerRe = points[at + 2], powerIm = 0; q < worst.length; q++) {
      re[q] -= powerRe;
      im[q] -= powerIm;
      const next = powerRe * tRe - powerIm * tIm;
      powerIm = powerRe * tIm + powerIm * tRe;
      powerRe = next;
    }
  }
  for (let q = 0; q < worst.length; q++) worst[q] = Math.max(worst[q], Math.sqrt(re[q] ** 2 + im[q] ** 2));
}

/** Corner values that add up to 0, at the extremes of the real and of the complex linear functions. */
const REAL_CORNERS = [
  [
    [1, 0],
    [-1, 0],
    [0, 0],
  ],
  [
    [1, 0],
    [-0.5, 0],
    [-0.5, 0],
  ],
];
const COMPLEX_CORNERS = [
  [1, 0],
  [-0.5, Math.sqrt(0.75)],
  [-0.5, -Math.sqrt(0.75)],
];

const constants = new Map<TriangleRule, ErrorConstants>();

function errorConstants(rule: TriangleRule): ErrorConstants {
  const known = constants.get(rule);
  if (known) return known;
  const real = new Float64Array(rule.degree + 1 + DEGREES);
  for (const [a, b, c] of REAL_CORNERS) {
    for (const corners of [
      [a, b, c],
      [b, c, a],
      [c, a, b],
    ])
      recordErrors(rule, corners, real);
  }
  const complex = real.slice();
  recordErrors(rule, COMPLEX_CORNERS, complex);
  const found = { real, complex };
  constants.set(rule, found);
  return found;
}

/** The bound as a polynomial in u, lowest power first. */
function boundCoefficients(rule: TriangleRule, x: number, order: number): Float64Array {
  const { real, complex } = errorConstants(rule);
  const coefficients = new Float64Array(real.length);
  for (let degree = rule.degree + 1; degree < real.length; degree++) {
    const wave = x * (real[degree] / complex[degree]) ** (1 / degree);
    for (let m = 0, q = degree; m <= order && q >= 0; m++, q--) {
      for (let j = 0, term = complex[degree] * DENSITY_DECAY ** m; j <= q; j++, term *= wave / j) {
        coefficients[q - j] += (term * (q - j + 1) * (q - j + 2)) / 2;
      }
    }
  }
  return coefficients;
}

/**
 * The distance from a panel's centroid, in radii, beyond which a rule errs by less than `tolerance`, relative to
 * the size of the kernel there, for densities of degree `order`. Infinite if the panel is too large for it: x = |k|ρ.
 */
export function ruleReach(rule: TriangleRule, x: number, tolerance: number, order = 0): number {
  if (x > (rule.degree + 1) / 2) return Number.POSITIVE_INFINITY;
  return reachOf(boundCoefficients(rule, x, order), tolerance);
}

function reachOf(coefficients: Float64Array, tolerance: number): number {
  if (coefficients[0] >= tolerance) return Number.POSITIVE_INFINITY;
  // The bound is convex in u, so Newton's method falls onto the root from above.
  let u = LARGEST_U;
  for (let step = u; step > 1e-3 * u; u -= step) {
    let bound = 0;
    let slope = 0;
    for (let power = coefficients.length - 1; power >= 0; power--) {
      slope = slope * u + bound;
      bound = bound * u + coefficients[power];
    }
    step = Math.max(0, (bound - tolerance) / slope);
  }
  return 1 / u;
}

const MOST_TABLES = 256;
const tables = new Map<string, Map<number, Float64Array>>();

/**
 * The reaches that have been found under some settings, by their step of |k|ρ. They hold for any wavenumber, so all the
 * frequencies of a sweep share them.
 */
export function reachTable(...settings: (string | number)[]): Map<number, Float64Array> {
  const key = settings.join();
  const table = tables.get(key) ?? new Map<number, Float64Array>();
  if (tables.size >= MOST_TABLES) tables.clear();
  tables.set(key, table);
  return table;
}
