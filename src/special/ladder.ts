import type { Complex } from "../linalg/complex.js";
import { type ComplexArray, entry, setEntry } from "../linalg/complex-array.js";
import { startCylindrical, startSpherical } from "./hankel-start.js";
import { type Wide, wide, wideDifference } from "./wide.js";

/** Jₙ and Hₙ⁽¹⁾ in two dimensions, jₙ and hₙ⁽¹⁾ in three. */
export type Dimension = 2 | 3;

/**
 * A Bessel or Hankel function at one argument, for the orders 0 to `order`, in a form that cannot overflow:
 * fₙ(z) = valuesₙ · 2^exponentsₙ and z·fₙ′(z) = slopesₙ · 2^exponentsₙ.
 */
export interface Ladder {
  order: number;
  values: ComplexArray;
  slopes: ComplexArray;
  exponents: Int32Array;
}

export function createLadder(order: number): Ladder {
  return {
    order,
    values: new Float64Array(2 * order + 2),
    slopes: new Float64Array(2 * order + 2),
    exponents: new Int32Array(order + 1),
  };
}

export function valueAt(ladder: Ladder, n: number): Wide {
  return wide(entry(ladder.values, n), ladder.exponents[n]);
}

export function slopeAt(ladder: Ladder, n: number): Wide {
  return wide(entry(ladder.slopes, n), ladder.exponents[n]);
}

/** Fills `out` with the Hankel function of the first kind, for |z| ≥ 1e-100. Allocates only if Im z < 0. */
export function hankelLadder(dimension: Dimension, z: Complex, out: Ladder): Ladder {
  if (z[1] >= 0) return climb(dimension, z[0], z[1], out);
  // Below the real axis the recurrence is unstable for H⁽¹⁾ = 2J − H⁽²⁾, but not for H⁽²⁾(z) = conj H⁽¹⁾(conj z).
  const bessel = besselLadder(dimension, z, createLadder(out.order));
  conjugateLadder(climb(dimension, z[0], -z[1], out));
  for (let n = 0; n <= out.order; n++) {
    bessel.exponents[n]++;
    const value = wideDifference(valueAt(bessel, n), valueAt(out, n));
    const slope = wideDifference(slopeAt(bessel, n), slopeAt(out, n));
    const factor = 2 ** (slope.exponent - value.exponent);
    setEntry(out.values, n, value.value);
    setEntry(out.slopes, n, [slope.value[0] * factor, slope.value[1] * factor]);
    out.exponents[n] = value.exponent;
  }
  return out;
}

const start = new Float64Array(4);
const RESCALE_BITS = 64;
const RESCALE = 2 ** RESCALE_BITS;

/** The upward recurrence z fₙ₊₁ = (2n + dimension − 2) fₙ − z fₙ₋₁, which is stable for H⁽¹⁾ where Im z ≥ 0. */
function climb(dimension: Dimension, x: number, y: number, out: Ladder): Ladder {
  const { values, slopes, exponents } = out;
  (dimension === 2 ? startCylindrical : startSpherical)(x, y, start);
  let exponent = -Math.floor(y / Math.LN2);
  const decay = Math.exp(-y - exponent * Math.LN2);
  const ur = x / (x * x + y * y);
  const ui = -y / (x * x + y * y);
  let hr = decay * start[0];
  let hi = decay * start[1];
  let nextR = decay * start[2];
  let nextI = decay * start[3];
  for (let n = 0; n <= out.order; n++) {
    while (Math.abs(hr) + Math.abs(hi) > RESCALE) {
      hr /= RESCALE;
      hi /= RESCALE;
      nextR /= RESCALE;
      nextI /= RESCALE;
      exponent += RESCALE_BITS;
    }
    values[2 * n] = hr;
    values[2 * n + 1] = hi;
    slopes[2 * n] = n * hr - (x * nextR - y * nextI);
    slopes[2 * n + 1] = n * hi - (x * nextI + y * nextR);
    exponents[n] = exponent;
    const afterR = (2 * n + dimension) * (ur * nextR - ui * nextI) - hr;
    const afterI = (2 * n + dimension) * (ur * nextI + ui * nextR) - hi;
    hr = nextR;
    hi = nextI;
    nextR = afterR;
    nextI = afterI;
  }
  return out;
}

/**
 * Fills `out` with the Bessel function of the first kind, for |z| ≥ 1e-100, in order + |z| steps and with no
 * allocation. The downward recurrence gives t = z·Jₙ₊₁/Jₙ, and the Wronskian with Hₙ then gives Jₙ itself.
 */
export function besselLadder(dimension: Dimension, z: Complex, out: Ladder): Ladder {
  const x = z[0];
  const y = Math.abs(z[1]);
  const { values, slopes, exponents } = climb(dimension, x, y, out);
  const size = Math.hypot(x, y);
  // z (J H′ − J′ H) is 2i/π in two dimensions and i/z in three.
  const wr = dimension === 2 ? 0 : y / size / size;
  const wi = dimension === 2 ? 2 / Math.PI : x / size / size;
  const squareR = x * x - y * y;
  const squareI = 2 * x * y;
  let tr = 0;
  let ti = 0;
  for (let n = Math.ceil(Math.max(out.order, size) + 8 * Math.cbrt(size)) + 12; n >= 0; n--) {
    // At a zero of Jₙ the denominator may round to nothing; any tiny number then serves.
    const dr = 2 * n + dimension - tr || 1e-30;
    const d2 = dr * dr + ti * ti;
    tr = (squareR * dr - squareI * ti) / d2;
    ti = (squareI * dr + squareR * ti) / d2;
    if (n > out.order) continue;
    const er = slopes[2 * n] - ((n - tr) * values[2 * n] + ti * values[2 * n + 1]);
    const ei = slopes[2 * n + 1] - ((n - tr) * values[2 * n + 1] - ti * values[2 * n]);
    const jr = (wr * er + wi * ei) / (er * er + ei * ei);
    const ji = y === 0 ? 0 : (wi * er - wr * ei) / (er * er + ei * ei);
    values[2 * n] = jr;
    values[2 * n + 1] = ji;
    slopes[2 * n] = (n - tr) * jr + ti * ji;
    slopes[2 * n + 1] = (n - tr) * ji - ti * jr;
    exponents[n] = -exponents[n];
  }
  return z[1] < 0 ? conjugateLadder(out) : out;
}

function conjugateLadder(ladder: Ladder): Ladder {
  for (let n = 0; n <= ladder.order; n++) {
    ladder.values[2 * n + 1] *= -1;
    ladder.slopes[2 * n + 1] *= -1;
  }
  return ladder;
}
