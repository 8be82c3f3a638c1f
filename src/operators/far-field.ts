import type { Term } from "../backends/term.js";
import { abs, type Complex, expI, scale } from "../linalg/complex.js";
import { type ComplexArray, complexArray, setEntry } from "../linalg/complex-array.js";
import { inner, length, plus, times, unit, type Vector3, vectorAt } from "../linalg/vector3.js";
import { boundsOf } from "../mesh/measure.js";
import { boundsOfSpace, type Space } from "../space/space.js";
import { applyOnce } from "./apply.js";
import type { OperatorOptions } from "./operator.js";

/** Single and double layers on a space, whose densities are the entries of a vector from `column` on. */
export interface Layer {
  sources: Space;
  weights: Pick<Term["weights"], "L" | "M">;
  column?: number;
}

/** At this many radii, times √(1 + ka), the approach to the limit and float64 rounding both leave under 1e-6. */
const REMOTENESS = 1e7;

function enclosingBall(layers: readonly Layer[]): { centre: Vector3; radius: number } {
  const { low, high } = boundsOf(
    Float64Array.from(layers.flatMap(({ sources }) => Object.values(boundsOfSpace(sources)).flat())),
  );
  return { centre: times(plus(low, high), 0.5), radius: length(plus(high, times(low, -1))) / 2 };
}

/**
 * For each vector and direction, the f with which the layers' field tends to f·e^{ikr}/r, r being measured
 * from the origin. It is their field very far away, so the kernels of every back end serve as they are.
 */
export async function farField(
  k: Complex,
  layers: readonly Layer[],
  directions: Float64Array,
  vectors: readonly ComplexArray[],
  options: OperatorOptions,
): Promise<ComplexArray[]> {
  const count = directions.length / 3;
  if (layers.length === 0 || vectors.length === 0) return vectors.map(() => complexArray(count));
  const { centre, radius } = enclosingBall(layers);
  const delay = REMOTENESS * radius * Math.sqrt(1 + abs(k) * radius);
  const centres = new Float64Array(3 * count);
  const value = complexArray(count);
  for (let i = 0; i < count; i++) {
    const direction = unit(vectorAt(directions, i));
    centres.set(plus(centre, times(direction, delay)), 3 * i);
    setEntry(value, i, scale(expI(scale(k, -inner(direction, centre))), delay));
  }
  const targets = { count, centres };
  const terms = layers.map((layer) => ({ ...layer, k, targets, value, delay }));
  return applyOnce({ rows: count, columns: vectors[0].length / 2, terms }, vectors, options);
}
