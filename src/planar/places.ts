// The "points" and the directions of a plane case. They are those of a 3D case, in the plane z = 0.

import { InputError } from "../base/errors.js";
import type { DirectionSet, PointSet } from "../case/case.js";
import { type Expanded, expandDirections, expandPoints } from "../case/point-sets.js";
import type { Vector3 } from "../linalg/vector3.js";
import type { Point } from "./polygon.js";

/** Unit vectors at `from` to `to` degrees, anticlockwise from +x. Default: a whole circle. */
export interface PlanarArc {
  type: "arc";
  name?: string;
  from?: number;
  to?: number;
  count: number;
}

export type PlanarPointSet =
  | { type: "line"; name?: string; from: Point; to: Point; count: number }
  /** A grid over the parallelogram with a corner at `origin` and sides `u` and `v`; u runs fastest. */
  | { type: "plane"; name?: string; origin: Point; u: Point; v: Point; count: readonly [number, number] }
  | (PlanarArc & { centre?: Point; radius: number });

export type PlanarPoints = PlanarPointSet | readonly (Point | PlanarPointSet)[];

type Item = Point | PlanarPointSet | PlanarArc;

export function inSpace([x, y]: Point): Vector3 {
  return [x, y, 0];
}

function lifted(given: Item | readonly Item[]): Vector3 | PointSet | DirectionSet {
  if (Array.isArray(given))
    return (typeof given[0] === "number" ? [...given, 0] : given.map(lifted)) as Vector3;
  const lift = ([key, value]: [string, unknown]) =>
    Array.isArray(value) && key !== "count" ? [key, [...value, 0]] : [key, value];
  return Object.fromEntries(Object.entries(given).map(lift));
}

export interface Places {
  points: Point[];
  sets: Expanded["sets"];
}

function flattened({ coordinates, sets }: Expanded): Places {
  const point = (_: unknown, i: number): Point => [coordinates[3 * i], coordinates[3 * i + 1]];
  return { points: Array.from({ length: coordinates.length / 3 }, point), sets };
}

export function listPoints(given: PlanarPoints = []): Places {
  return flattened(expandPoints(lifted(given), "points"));
}

export function listDirections(given: Item | readonly Item[], place: string): Places {
  const isZero = (item: unknown): boolean => Array.isArray(item) && item[0] === 0 && item[1] === 0;
  if (isZero(given) || (Array.isArray(given) && given.some(isZero))) {
    throw new InputError(`${place}: [0, 0] is no direction. Give a vector that is not zero.`);
  }
  return flattened(expandDirections(lifted(given), place));
}
