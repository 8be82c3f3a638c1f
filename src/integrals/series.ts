// The analytic panel integrals of Gumerov and Duraiswami (2021). Each term of e^{ikr} = Σ c_q rᵠ,
// c_q = (ik)ᵠ/q!, is integrated exactly, edge by edge. docs/method.md derives this arrangement.
import { ComputationError } from "../base/errors.js";
import type { Complex } from "../linalg/complex.js";
import { type Edge, fillPrimitives } from "./primitives.js";
import { GRAD_L, GRAD_M, L, type LocalPoint, M } from "./sums.js";

const MOST_TERMS = 400;

/**
 * The number of terms p after which the series errs by less than `tolerance`, for |k|r ≤ x on the panel. The
 * remainder of ∇∇G, relative to 1/r³, is below Σ_{q≥p} q² xᵠ/q!, which is under twice its first term.
 */
export function seriesTerms(x: number, tolerance: number): number {
  let p = 1;
  for (let term = x; 2 * p * p * term > tolerance || (p < 2 * x + 2 && x > 0); term *= x / p) {
    if (++p > MOST_TERMS) {
      throw new ComputationError(
        `The series cannot reach k·r = ${x.toPrecision(3)}. Use the "auto" integrator.`,
      );
    }
  }
  return p;
}

const I = new Float64Array(MOST_TERMS + 4);
const D = new Float64Array(MOST_TERMS + 4);
const edge: Edge = { x0: 0, x1: 0, y: 0, z: 0 };

/** Adds to `sums` the integrals over the polygon with corners x₀, y₀, x₁, y₁, …; negated if it runs clockwise. */
export function addSeries(
  polygon: Float64Array,
  point: LocalPoint,
  { k, tolerance }: { k: Complex; tolerance: number },
  sums: Float64Array,
): void {
  // Lengths are in units of the farthest corner's distance, so that no power of r overflows.
  let farthest2 = 0;
  for (let at = 0; at < polygon.length; at += 2) {
    farthest2 = Math.max(farthest2, (polygon[at] - point.x) ** 2 + (polygon[at + 1] - point.y) ** 2);
  }
  const unit = Math.sqrt(farthest2 + point.h * point.h);
  const kRe = k[0] * unit;
  const kIm = k[1] * unit;
  const k2Re = kRe * kRe - kIm * kIm;
  const k2Im = 2 * kRe * kIm;
  const terms = seriesTerms(Math.sqrt(kRe * kRe + kIm * kIm), tolerance * Math.exp(-Math.abs(kIm)));
  const s = Math.sign(point.h);
  const y = Math.abs(point.h) / unit;
  const f = 1 / (4 * Math.PI);

  for (let at = 0; at < polygon.length; at += 2) {
    const next = (at + 2) % polygon.length;
    const alongX = polygon[next] - polygon[at];
    const alongY = polygon[next + 1] - polygon[at + 1];
    const l = Math.sqrt(alongX * alongX + alongY * alongY);
    if (l === 0) continue;
    const mx = alongY / l;
    const my = -alongX / l;
    const toX = (point.x - polygon[at]) / unit;
    const toY = (point.y - polygon[at + 1]) / unit;
    const z = mx * toX + my * toY;
    edge.x0 = my * toX - mx * toY;
    edge.x1 = edge.x0 + l / unit;
    edge.y = y;
    edge.z = z;

    let HyRe = fillPrimitives(edge, terms, I, D);
    let HyIm = 0;
    let HRe = -D[1];
    let HIm = 0;
    let URe = I[2];
    let UIm = 0;
    let QRe = -I[0];
    let QIm = 0;
    for (let q = 1, cRe = 1, cIm = 0; q < terms; q++) {
      const rotated = -(cRe * kIm + cIm * kRe) / q;
      cIm = (cRe * kRe - cIm * kIm) / q;
      cRe = rotated;
      HRe -= (cRe * D[q + 1]) / (q + 1);
      HIm -= (cIm * D[q + 1]) / (q + 1);
      HyRe -= cRe * y * D[q - 1];
      HyIm -= cIm * y * D[q - 1];
      URe += cRe * I[q + 2];
      UIm += cIm * I[q + 2];
      QRe += cRe * (q - 1) * I[q];
      QIm += cIm * (q - 1) * I[q];
    }

    sums[L] += f * unit * HRe;
    sums[L + 1] += f * unit * HIm;
    sums[M] -= f * s * HyRe;
    sums[M + 1] -= f * s * HyIm;
    sums[GRAD_L] -= f * mx * URe;
    sums[GRAD_L + 1] -= f * mx * UIm;
    sums[GRAD_L + 2] -= f * my * URe;
    sums[GRAD_L + 3] -= f * my * UIm;
    sums[GRAD_L + 4] += f * s * HyRe;
    sums[GRAD_L + 5] += f * s * HyIm;
    const g = f / unit;
    sums[GRAD_M] += g * s * y * mx * QRe;
    sums[GRAD_M + 1] += g * s * y * mx * QIm;
    sums[GRAD_M + 2] += g * s * y * my * QRe;
    sums[GRAD_M + 3] += g * s * y * my * QIm;
    sums[GRAD_M + 4] += g * (k2Re * HRe - k2Im * HIm - z * QRe);
    sums[GRAD_M + 5] += g * (k2Re * HIm + k2Im * HRe - z * QIm);
  }
}
