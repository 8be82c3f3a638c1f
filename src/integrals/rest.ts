// What is left of the Green function's series once its singular terms 1/r, r and r³ are taken out. It is smooth, and
// depends on the distance alone, so one table of cubics serves every near pair at a wavenumber.
import { abs, add, type Complex, expI, multiply, scale } from "../linalg/complex.js";

/** Below this |k|r the closed form would cancel, and the series is summed instead, up to the next power. */
const SERIES_PHASE = 2;
const HIGHEST_POWER = 26;
/** A cubic spans this much of |k|r, and then errs by 1e-7. */
const SPAN_PHASE = 1 / 8;

/** c_q = (ik)^q/q! */
export function seriesCoefficients(k: Complex): Complex[] {
  const terms: Complex[] = [[1, 0]];
  for (let q = 1; q <= HIGHEST_POWER; q++) terms.push(scale(multiply(terms[q - 1], [-k[1], k[0]]), 1 / q));
  return terms;
}

/** G = e^{ikr}/r, F₁ = −G′/r and F₂ = −F₁′/r, each without the terms q = 0, 2 and 4 of G = Σ c_q r^{q−1}. */
function restAt(k: Complex, c: Complex[], r: number): number[] {
  const sums = [0, 0, 0, 0, 0, 0];
  const addTerm = (q: number, sign: number): void => {
    const factors = [r ** (q - 1), (1 - q) * r ** (q - 3), (q - 1) * (q - 3) * r ** (q - 5)];
    for (let at = 0; at < 6; at++) sums[at] += sign * c[q][at & 1] * factors[at >> 1];
  };
  if (abs(k) * r < SERIES_PHASE) {
    for (let q = HIGHEST_POWER; q > 0; q--) if (q !== 2 && q !== 4) addTerm(q, 1);
    return sums;
  }
  const G = scale(expI(scale(k, r)), 1 / r);
  const F1 = scale(multiply(G, [1 / r - c[1][0], -c[1][1]]), 1 / r);
  const F2 = scale(add(scale(F1, 3), scale(multiply(G, c[2]), 2)), 1 / (r * r));
  for (const q of [0, 2, 4]) addTerm(q, -1);
  return [...G, ...F1, ...F2].map((value, at) => value + sums[at]);
}

export interface RestTable {
  /** The spans in a unit of length. */
  rate: number;
  /** For each span and each power of t, which runs from 0 to 1 in it: the complex coefficients of G, F₁ and F₂. */
  cubics: Float64Array;
}

/** Chebyshev's four points in a span. */
const KNOTS = [1, 3, 5, 7].map((odd) => (1 - Math.cos((odd * Math.PI) / 8)) / 2);

/** A table for distances up to `farthest`. */
export function restTable(k: Complex, farthest: number): RestTable {
  const c = seriesCoefficients(k);
  const spans = Math.max(1, Math.ceil((abs(k) * farthest) / SPAN_PHASE));
  const cubics = new Float64Array(24 * spans);
  for (const knot of KNOTS) {
    const [u, v, w] = KNOTS.filter((other) => other !== knot);
    const lagrange = [-u * v * w, u * v + v * w + w * u, -u - v - w, 1].map(
      (part) => part / ((knot - u) * (knot - v) * (knot - w)),
    );
    for (let span = 0; span < spans; span++) {
      const values = restAt(k, c, ((span + knot) * farthest) / spans);
      for (let at = 0; at < 24; at++) cubics[24 * span + at] += lagrange[Math.floor(at / 6)] * values[at % 6];
    }
  }
  return { rate: spans / farthest, cubics };
}
