import { InputError } from "../base/errors.js";
import { abs, type Complex, type ComplexLike, checkedComplex } from "../linalg/complex.js";

/** Points or directions: a list of them, or their coordinates end to end. */
export type Coordinates = ArrayLike<number> | readonly ArrayLike<number>[];

export function flatten(points: Coordinates, dimension: number): ArrayLike<number> {
  const nested = typeof points[0] === "object" ? (points as readonly (readonly number[])[]) : undefined;
  if (nested ? nested.some((point) => point.length !== dimension) : points.length % dimension !== 0) {
    throw new InputError(`Each point or direction needs ${dimension} coordinates.`);
  }
  const flat = nested ? nested.flatMap((point) => Array.from(point)) : (points as ArrayLike<number>);
  for (let i = 0; i < flat.length; i++) {
    if (!Number.isFinite(flat[i])) {
      throw new InputError(
        `Point ${Math.floor(i / dimension)} has the coordinate ${flat[i]}: give finite numbers.`,
      );
    }
  }
  return flat;
}

export function positive(name: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw new InputError(`${name} must be a positive number, not ${value}.`);
}

export function wholeNumber(name: string, value: number, least: number): number {
  if (Number.isInteger(value) && value >= least) return value;
  throw new InputError(`${name} must be a whole number from ${least} up, not ${value}.`);
}

export function nonZero(name: string, value: ComplexLike): Complex {
  const z = checkedComplex(value, name);
  if (abs(z) > 1e-30) return z;
  throw new InputError(`${name} must not be zero here: for the limit, give a small value such as 1e-8.`);
}

export function unitVector(name: string, vector: readonly number[], dimension: number): number[] {
  const size = Math.hypot(...vector);
  if (vector.length === dimension && Number.isFinite(size) && size > 0)
    return Array.from(vector, (x) => x / size);
  throw new InputError(`${name} must be ${dimension} finite numbers, not all zero.`);
}
