// Lists, lines, planes, arcs and spheres become flat arrays of points.
import { InputError } from "../base/errors.js";
import { cross, inner, length, minus, plus, times, unit, type Vector3 } from "../linalg/vector3.js";
import type { Arc, DirectionSet, Globe, PointSet } from "./case.js";
import { excess } from "./limits.js";
import type { SetLayout } from "./result.js";

type Item = Readonly<Vector3> | PointSet | DirectionSet;

const GLOBE_STEP = 10;

export interface Expanded {
  /** It holds x, y and z of each point. */
  coordinates: Float64Array;
  sets: SetLayout[];
}

/** A recipe is a set before its points are made. */
interface Recipe extends Pick<SetLayout, "count" | "shape"> {
  pointAt(index: number): Vector3;
  angleAt?(index: number): number;
}

export function isTriple(item: unknown): item is Readonly<Vector3> {
  return Array.isArray(item) && typeof item[0] === "number";
}

/** Successive single points form one list. */
export function expandPoints(given: Item | readonly Item[], place: string): Expanded {
  const listed = Array.isArray(given) && !isTriple(given);
  const items = (listed ? given : [given]) as readonly Item[];
  const recipes = items.map((item, index) => recipeOf(item, listed ? `${place}[${index}]` : place));
  const total = recipes.reduce((sum, { count }) => sum + count, 0);
  const fault = excess(place === "points" ? place : "farField", total);
  if (fault) throw new InputError(`${place}: ${fault}`);
  const coordinates = new Float64Array(3 * total);
  const sets: SetLayout[] = [];
  let first = 0;
  recipes.forEach(({ count, shape, pointAt, angleAt }, index) => {
    for (let i = 0; i < count; i++) coordinates.set(pointAt(i), 3 * (first + i));
    const item = items[index];
    const last = sets.at(-1);
    if (!isTriple(item)) {
      const angles = angleAt && Array.from({ length: count }, (_, i) => angleAt(i));
      const { type, name } = item;
      sets.push({
        type,
        ...(name && { name }),
        first,
        count,
        ...(shape && { shape }),
        ...(angles && { angles }),
      });
    } else if (last?.type === "list") last.count++;
    else sets.push({ type: "list", first, count });
    first += count;
  });
  return { coordinates, sets };
}

/** Returns the number of directions that a vector or a set stands for, without making them. */
export function countDirections(given: readonly number[] | Arc | Globe): number {
  if (!("type" in given)) return 1;
  if (given.type === "arc") return given.count;
  const bands = Math.round(180 / (given.step ?? GLOBE_STEP));
  return 2 * bands * (bands - 1) + 2;
}

/** This does as `expandPoints`, and gives every vector unit length. */
export function expandDirections(given: Item | readonly Item[], place: string): Expanded {
  if (isTriple(given)) return expandPoints(directionOf(given, place), place);
  if (!Array.isArray(given)) return expandPoints(given, place);
  return expandPoints(
    given.map((item, index) => (isTriple(item) ? directionOf(item, `${place}[${index}]`) : item)),
    place,
  );
}

function directionOf(vector: Readonly<Vector3>, place: string): Vector3 {
  const size = length(vector);
  if (size === 0)
    throw new InputError(`${place}: [0, 0, 0] is no direction. Give a vector that is not zero.`);
  return [vector[0] / size, vector[1] / size, vector[2] / size];
}

function fraction(index: number, count: number): number {
  return count > 1 ? index / (count - 1) : 0;
}

function recipeOf(item: Item, place: string): Recipe {
  if (isTriple(item)) return { count: 1, pointAt: () => [...item] };
  if (item.type === "list") return { count: item.points.length, pointAt: (i) => [...item.points[i]] };
  if (item.type === "line") {
    const { from, to, count } = item;
    return {
      count,
      pointAt: (i) => plus(times(from, 1 - fraction(i, count)), times(to, fraction(i, count))),
    };
  }
  if (item.type === "plane") {
    const [across, along] = item.count;
    const pointAt = (i: number): Vector3 =>
      plus(
        item.origin,
        plus(
          times(item.u, fraction(i % across, across)),
          times(item.v, fraction(Math.floor(i / across), along)),
        ),
      );
    return { count: across * along, shape: [across, along], pointAt };
  }
  const recipe = item.type === "arc" ? arcRecipe(item, place) : globeRecipe(item, place);
  if (!("radius" in item)) return recipe;
  return { ...recipe, pointAt: (i) => plus(item.centre ?? [0, 0, 0], times(recipe.pointAt(i), item.radius)) };
}

/** The values are exact at multiples of 90°, so that a point meant to lie in a plane does. */
function cosineAndSine(degrees: number): [number, number] {
  const radians = (degrees * Math.PI) / 180;
  const exact = (value: number): number => (degrees % 90 === 0 ? Math.round(value) + 0 : value);
  return [exact(Math.cos(radians)), exact(Math.sin(radians))];
}

function arcRecipe({ axis = [0, 0, 1], start, from = 0, to, count }: Arc, place: string): Recipe {
  const normal = directionOf(axis, `${place}.axis`);
  const guide = start
    ? directionOf(start, `${place}.start`)
    : ((Math.abs(normal[0]) > 0.999 ? [0, 1, 0] : [1, 0, 0]) as Vector3);
  const across = minus(guide, times(normal, inner(guide, normal)));
  if (length(across) < 1e-9)
    throw new InputError(`${place}: "start" lies along "axis". Give a direction across it.`);
  const u = unit(across);
  const v = cross(normal, u);
  const angleAt = (i: number): number =>
    from + (to === undefined ? (360 * i) / count : ((to - from) * i) / Math.max(1, count - 1));
  const pointAt = (i: number): Vector3 => {
    const [cosine, sine] = cosineAndSine(angleAt(i));
    return plus(times(u, cosine), times(v, sine));
  };
  return { count, pointAt, angleAt };
}

function globeRecipe(globe: Globe, place: string): Recipe {
  const { step = GLOBE_STEP } = globe;
  const bands = Math.round(180 / step);
  if (Math.abs(bands * step - 180) > 1e-3)
    throw new InputError(`${place}.step: it must divide 180°, as 2, 5 or 10 do.`);
  const [azimuths, rings] = [2 * bands, bands - 1];
  const pointAt = (i: number): Vector3 => {
    const ring = Math.floor((i - 1) / azimuths);
    const [across, z] = cosineAndSine(((ring + 1) * 180) / bands - 90);
    const [x, y] = cosineAndSine(((i - 1 - ring * azimuths) * 180) / bands);
    return [across * x + 0, across * y + 0, z];
  };
  return { count: countDirections(globe), shape: [azimuths, rings], pointAt };
}
