import { InputError } from "../base/errors.js";
import { type ComplexArray, complexArray, entry, setEntry } from "../linalg/complex-array.js";
import { vectorAt } from "../linalg/vector3.js";
import { harmonicIndex, sphericalHarmonics } from "../special/legendre.js";
import { type Coordinates, flatten, wholeNumber } from "./arguments.js";

/** The orthonormal Yₗᵐ, with the Condon–Shortley phase and its pole on the z axis. The default m is 0. */
export function sphericalHarmonic(
  options: { order: number; m?: number },
  directions: Coordinates,
): ComplexArray {
  const l = wholeNumber("order", options.order, 0);
  const m = wholeNumber("m", options.m ?? 0, -l);
  if (m > l) throw new InputError(`m must be at most the order, ${l}, not ${m}.`);
  const flat = flatten(directions, 3);
  const all = complexArray((l + 1) ** 2);
  const out = complexArray(flat.length / 3);
  for (let i = 0; i < flat.length / 3; i++) {
    setEntry(out, i, entry(sphericalHarmonics(l, vectorAt(flat, i), all), harmonicIndex(l, m)));
  }
  return out;
}
