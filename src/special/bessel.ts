// Bessel and Hankel functions of complex argument, for all orders from 0 up. Each function fills `values`, and
// `derivatives` if given, as far as `values` reaches, and returns `values`. What float64 cannot hold becomes 0 or
// infinite; ladder.ts has the scaled form. A Hankel function is accurate relative to its modulus.
import type { Complex } from "../linalg/complex.js";
import type { ComplexArray } from "../linalg/complex-array.js";
import { besselLadder, createLadder, type Dimension, hankelLadder, type Ladder } from "./ladder.js";
import { shift } from "./wide.js";

/** jₙ(z). */
export function sphericalBessel(z: Complex, values: ComplexArray, derivatives?: ComplexArray): ComplexArray {
  return bessel(3, z, values, derivatives);
}

/** hₙ⁽¹⁾(z). */
export function sphericalHankel(z: Complex, values: ComplexArray, derivatives?: ComplexArray): ComplexArray {
  return unscale(hankelLadder(3, z, scratchFor(values)), z, values, derivatives);
}

/** Jₙ(z). */
export function cylindricalBessel(
  z: Complex,
  values: ComplexArray,
  derivatives?: ComplexArray,
): ComplexArray {
  return bessel(2, z, values, derivatives);
}

/** Hₙ⁽¹⁾(z), cut along the negative real axis. */
export function cylindricalHankel(
  z: Complex,
  values: ComplexArray,
  derivatives?: ComplexArray,
): ComplexArray {
  return unscale(hankelLadder(2, z, scratchFor(values)), z, values, derivatives);
}

function bessel(dimension: Dimension, z: Complex, values: ComplexArray, derivatives?: ComplexArray) {
  if (Math.abs(z[0]) + Math.abs(z[1]) > 1e-100) {
    return unscale(besselLadder(dimension, z, scratchFor(values)), z, values, derivatives);
  }
  values.fill(0)[0] = 1;
  derivatives?.fill(0).fill(1 / dimension, 2, 3);
  return values;
}

let scratch: Ladder | undefined;

function scratchFor(values: ComplexArray): Ladder {
  const order = values.length / 2 - 1;
  if (!scratch || scratch.exponents.length <= order) scratch = createLadder(order);
  scratch.order = order;
  return scratch;
}

function unscale(ladder: Ladder, z: Complex, values: ComplexArray, derivatives?: ComplexArray) {
  const { slopes, exponents } = ladder;
  const ur = z[0] / (z[0] * z[0] + z[1] * z[1]);
  const ui = -z[1] / (z[0] * z[0] + z[1] * z[1]);
  for (let n = 0; n <= ladder.order; n++) {
    values[2 * n] = shift(ladder.values[2 * n], exponents[n]);
    values[2 * n + 1] = shift(ladder.values[2 * n + 1], exponents[n]);
    if (!derivatives) continue;
    derivatives[2 * n] = shift(slopes[2 * n] * ur - slopes[2 * n + 1] * ui, exponents[n]);
    derivatives[2 * n + 1] = shift(slopes[2 * n] * ui + slopes[2 * n + 1] * ur, exponents[n]);
  }
  return values;
}
