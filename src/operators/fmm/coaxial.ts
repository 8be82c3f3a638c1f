// Tables that move an expansion along its axis: fₙ Yₙᵐ at r + d ẑ is Σₗ Cᵐₗₙ jₗ Yₗᵐ at r, with f = j or h.
// A shift commutes with ∂z and with ∂x + i ∂y, which gives recurrences in n and in m (Chew, 1992; Gumerov and
// Duraiswami, 2004). They run for l ≥ n; the rest is Cₙₗ = (−1)ˡ⁺ⁿ Cₗₙ.
import { abs, type Complex, scale } from "../../linalg/complex.js";
import { besselLadder, createLadder, hankelLadder } from "../../special/ladder.js";
import { logScales } from "./scales.js";

/** Multipole to multipole, multipole to local, and local to local. */
export type Move = "m2m" | "m2l" | "l2l";

export interface Shift {
  move: Move;
  k: Complex;
  distance: number;
  sourceSide: number;
  targetSide: number;
}

export function coaxialBytes(order: number): number {
  return (4 * (order + 1) * (order + 2) * (2 * order + 3)) / 3;
}

/** ∂z Fₙᵐ/k = aₙ₋₁ Fₙ₋₁ᵐ − aₙ Fₙ₊₁ᵐ */
function axial(n: number, m: number): number {
  return Math.sqrt(Math.max(0, ((n + 1) ** 2 - m * m) / ((2 * n + 1) * (2 * n + 3))));
}

/** The factor of Fₙ₊₁ᵐ⁺¹ in −(∂x + i ∂y) Fₙᵐ/k. That of Fₙ₋₁ᵐ⁺¹ is the same with n − 1 and −m − 1. */
function sectorial(n: number, m: number): number {
  return Math.sqrt(((n + m + 1) * (n + m + 2)) / ((2 * n + 1) * (2 * n + 3)));
}

/** Writes the factors between the degree n and those from n on, both ways. The block would have its degree 0 at `start`. */
// biome-ignore format: the arguments form groups
function writeDegree(
  out: Float32Array, start: number, size: number, n: number, order: number,
  numbers: Float64Array, factors: Float64Array, least: number,
): void {
  for (let at = 2 * n; at < 2 * order + 2; at++) {
    const l = at >> 1;
    const up = numbers[at] * factors[n * (order + 1) + l];
    const down = numbers[at] * factors[l * (order + 1) + n];
    out[start + 2 * (n * size + l) + (at & 1)] = Math.abs(up) < least ? 0 : up;
    out[start + 2 * (l * size + n) + (at & 1)] = Math.abs(down) < least ? 0 : down;
  }
}

/** The numbers of the degree n + 1, from those of the two before it. */
// biome-ignore format: the arguments form groups
function climb(
  next: Float64Array, current: Float64Array, before: Float64Array,
  a: Float64Array, n: number, top: number, back: number, above: number, below: number,
): void {
  const inverse = 1 / a[n];
  for (let at = 2 * n + 2; at < 2 * (top - n); at++) {
    const l = at >> 1;
    next[at] = (back * before[at] - above * a[l] * current[at + 2] + below * a[l - 1] * current[at - 2]) * inverse;
  }
}

/**
 * For each m, a block of (order − m + 1)² complex factors: a row for each degree read, a column for each written.
 * To stay within float64, the recurrences run on Cₗₙ κˡ⁺ⁿ for h and on Cₗₙ κⁿ⁻ˡ for j, with κ ≤ 1 near |k|H.
 */
export function writeCoaxial(out: Float32Array, order: number, shift: Shift): void {
  const { move, k, distance, sourceSide, targetSide } = shift;
  const across = move === "m2l";
  const side = Math.max(sourceSide, targetSide);
  const logKappa = Math.min(0, Math.log((abs(k) * side) / 16));
  const squared = Math.exp(2 * logKappa);
  const [above, below] = across ? [1, squared] : [squared, 1];
  const sign = across ? 1 : -1;
  const top = 2 * order;

  const z = scale(k, Math.max(distance, 1e-12 * side));
  const { values, exponents } = (across ? hankelLadder : besselLadder)(3, z, createLadder(top));
  const [leadRe, leadIm] = across ? scale([-k[1], k[0]], 0.25 / Math.PI) : [1, 0];
  const rows = [0, 1, 2, 3].map(() => new Float64Array(2 * top + 4));
  let [diagonal, before, current, next] = rows;
  for (let l = 0; l <= top; l++) {
    const size =
      (l % 2 ? -1 : 1) * Math.sqrt(2 * l + 1) * Math.exp(exponents[l] * Math.LN2 + sign * l * logKappa);
    diagonal[2 * l] = size * (leadRe * values[2 * l] - leadIm * values[2 * l + 1]);
    diagonal[2 * l + 1] = size * (leadRe * values[2 * l + 1] + leadIm * values[2 * l]);
  }

  // What turns the number for (l, n), l ≥ n, into the factor from degree `read` to degree `written`.
  const [from, to] = [sourceSide, targetSide].map((each) => logScales(abs(k) * each, order));
  const factors = new Float64Array((order + 1) ** 2);
  for (let read = 0, at = 0; read <= order; read++) {
    for (let written = 0; written <= order; written++) {
      const kappas = across ? -(read + written) : Math.abs(read - written);
      const scales =
        (move === "l2l" ? -from[read] : from[read]) + (move === "m2m" ? -to[written] : to[written]);
      factors[at++] =
        (written < read && (read + written) % 2 ? -1 : 1) * Math.exp(kappas * logKappa + scales);
    }
  }
  const least = 1e-24 * (across ? 1 / side : 1);

  const a = new Float64Array(top + 1);
  for (let m = 0, block = 0; m <= order; m++) {
    const size = order - m + 1;
    for (let l = 0; l <= top; l++) a[l] = axial(l, m);
    current.set(diagonal);
    before.fill(0);
    for (let n = m; n <= order; n++) {
      writeDegree(out, block - 2 * m * (size + 1), size, n, order, current, factors, least);
      climb(next, current, before, a, n, top, n > m ? squared * a[n - 1] : 0, above, below);
      const spare = before;
      before = current;
      current = next;
      next = spare;
    }
    for (let at = 2 * m + 2; at < 2 * (top - m); at++) {
      const l = at >> 1;
      const sum =
        above * sectorial(l, -m - 1) * diagonal[at + 2] + below * sectorial(l - 1, m) * diagonal[at - 2];
      next[at] = sum / sectorial(m, m);
    }
    [diagonal, next] = [next, diagonal];
    block += 2 * size * size;
  }
}
