import type { Complex } from "../linalg/complex.js";
import type { TriangleRule } from "./rules.js";
import { GRAD_L, GRAD_M, L, type LocalPoint, M } from "./sums.js";

/**
 * Adds to `sums` the integrals over a triangle x₀, y₀, … y₂ by a Gauss rule; negated if it runs clockwise.
 * With d the vector to the point, F₁ = −G′/r and F₂ = −F₁′/r:
 *
 *     L = ∫ G      M = h ∫ F₁      ∇L = −∫ d F₁      ∇M = ∫ (n F₁ − h d F₂)
 */
export function addQuadrature(
  triangle: Float64Array,
  point: LocalPoint,
  { points }: TriangleRule,
  { k, delay }: { k: Complex; delay: number },
  sums: Float64Array,
): void {
  const ax = triangle[2] - triangle[0];
  const ay = triangle[3] - triangle[1];
  const bx = triangle[4] - triangle[0];
  const by = triangle[5] - triangle[1];
  const x = point.x - triangle[0] - (ax + bx) / 3;
  const y = point.y - triangle[1] - (ay + by) / 3;
  const h = point.h;
  const factor = (ax * by - ay * bx) / (8 * Math.PI);
  const kRe = k[0];
  const kIm = k[1];
  const k2Re = kRe * kRe - kIm * kIm;
  const k2Im = 2 * kRe * kIm;

  for (let at = 0; at < points.length; at += 3) {
    const dx = x - points[at] * ax - points[at + 1] * bx;
    const dy = y - points[at] * ay - points[at + 1] * by;
    const r = Math.sqrt(dx * dx + dy * dy + h * h);
    const inverse = 1 / r;
    const path = r - delay;
    const size = factor * points[at + 2] * inverse * (kIm === 0 ? 1 : Math.exp(-kIm * path));
    const GRe = size * Math.cos(kRe * path);
    const GIm = size * Math.sin(kRe * path);
    // F₁ = G (1/r − ik) / r,  F₂ = (3F₁ − k²G) / r²
    const F1Re = (GRe * (inverse + kIm) + GIm * kRe) * inverse;
    const F1Im = (GIm * (inverse + kIm) - GRe * kRe) * inverse;
    const hF2Re = (3 * F1Re - k2Re * GRe + k2Im * GIm) * h * inverse * inverse;
    const hF2Im = (3 * F1Im - k2Re * GIm - k2Im * GRe) * h * inverse * inverse;
    sums[L] += GRe;
    sums[L + 1] += GIm;
    sums[M] += h * F1Re;
    sums[M + 1] += h * F1Im;
    sums[GRAD_L] -= dx * F1Re;
    sums[GRAD_L + 1] -= dx * F1Im;
    sums[GRAD_L + 2] -= dy * F1Re;
    sums[GRAD_L + 3] -= dy * F1Im;
    sums[GRAD_L + 4] -= h * F1Re;
    sums[GRAD_L + 5] -= h * F1Im;
    sums[GRAD_M] -= dx * hF2Re;
    sums[GRAD_M + 1] -= dx * hF2Im;
    sums[GRAD_M + 2] -= dy * hF2Re;
    sums[GRAD_M + 3] -= dy * hF2Im;
    sums[GRAD_M + 4] += F1Re - h * hF2Re;
    sums[GRAD_M + 5] += F1Im - h * hF2Im;
  }
}
