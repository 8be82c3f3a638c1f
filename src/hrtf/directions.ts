// Directions from the centre of a head, in SOFA's axes: the nose is at +x, the left ear at +y and the top at +z.
import { inner, length, unit, type Vector3 } from "../linalg/vector3.js";

/** Both are in degrees. The azimuth runs from −180° to 180°, and is positive to the left. */
export interface Direction {
  azimuth: number;
  elevation: number;
}

const DEGREE = Math.PI / 180;

export function directionOf([x, y, z]: Vector3): Direction {
  return { azimuth: Math.atan2(y, x) / DEGREE, elevation: Math.atan2(z, Math.hypot(x, y)) / DEGREE };
}

export function vectorOf({ azimuth, elevation }: Direction): Vector3 {
  const across = Math.cos(elevation * DEGREE);
  return [
    across * Math.cos(azimuth * DEGREE),
    across * Math.sin(azimuth * DEGREE),
    Math.sin(elevation * DEGREE),
  ];
}

/** Returns the index of the unit vector that is nearest to `wanted`. */
export function nearestTo(wanted: Vector3, units: Vector3[]): number {
  let [best, most] = [0, Number.NEGATIVE_INFINITY];
  for (let index = 0; index < units.length; index++) {
    const cosine = inner(units[index], wanted);
    if (cosine > most) [best, most] = [index, cosine];
  }
  return best;
}

/** A step in distance by this factor parts two shells. */
const SHELL_STEP = 1.1;

/** Returns the indices of the places at each distance. The shell with the most of them comes first. */
export function shellsOf(places: Vector3[]): number[][] {
  const radii = places.map(length);
  const order = [...radii.keys()].filter((at) => radii[at] > 0).sort((a, b) => radii[a] - radii[b]);
  const shells: number[][] = [];
  for (const [rank, at] of order.entries()) {
    if (rank === 0 || radii[at] > SHELL_STEP * radii[order[rank - 1]]) shells.push([]);
    shells[shells.length - 1].push(at);
  }
  return shells.sort((a, b) => b.length - a.length);
}

/** An angle in a plane runs from the front towards the axis `towards`, for one turn from `first` degrees. */
const PLANES = {
  horizontal: { towards: 1, normal: 2, first: -180 },
  median: { towards: 2, normal: 1, first: -90 },
} as const;

export type HeadPlane = keyof typeof PLANES;

/** These points stand for a plane, by ascending angle. A row of −1 marks a stretch that has none. */
export interface Section {
  angles: number[];
  rows: number[];
  /** The number of different points, and the most degrees by which one misses the plane. */
  count: number;
  offset: number;
}

/** A point stands for a plane up to this many degrees from it. */
export const WIDEST_OFFSET = 10;
/** A step is a gap if it is wider than this many degrees, and than this many usual steps. */
const GAP = { degrees: 30, steps: 2.5 };

/** Returns the angle of a vector in a plane. */
export function angleIn(plane: HeadPlane, vector: Vector3): number {
  const { towards, first } = PLANES[plane];
  const angle = Number((Math.atan2(vector[towards], vector[0]) / DEGREE).toFixed(3)) + 0;
  return angle < first ? angle + 360 : angle;
}

/**
 * Walks round a plane and takes the nearest of the places at each degree, so a grid need not be regular. Each point
 * stands at its own angle, and no value is made up between them.
 */
export function sectionOf(plane: HeadPlane, places: Vector3[], among: number[]): Section {
  const { towards, normal, first } = PLANES[plane];
  const offsetOf = (row: number): number => Math.asin(Math.abs(unit(places[row])[normal])) / DEGREE;
  const close = among.filter((row) => offsetOf(row) <= WIDEST_OFFSET);
  const units = close.map((row) => unit(places[row]));
  const taken = new Map<number, number>();
  for (let angle = 0; angle < 360 && close.length > 0; angle++) {
    const wanted: Vector3 = [Math.cos(angle * DEGREE), 0, 0];
    wanted[towards] = Math.sin(angle * DEGREE);
    const row = close[nearestTo(wanted, units)];
    taken.set(angleIn(plane, places[row]), row);
  }
  const stops = [...taken].sort(([a], [b]) => a - b);
  const found = { count: stops.length, offset: Math.max(0, ...stops.map(([, row]) => offsetOf(row))) };
  if (stops.length < 2) return { ...found, angles: [...taken.keys()], rows: [...taken.values()] };
  const steps = stops.slice(1).map(([angle], at) => angle - stops[at][0]);
  const widest = Math.max(GAP.degrees, GAP.steps * steps.sort((a, b) => a - b)[(steps.length - 1) >> 1]);
  const [[low, lowest], [high, highest]] = [stops[0], stops[stops.length - 1]];
  // A whole circle is closed over its seam.
  if (low + 360 - high <= widest) {
    if (low > first) stops.unshift([high - 360, highest]);
    if (high < first + 360) stops.push([low + 360, lowest]);
  }
  const parted = stops.flatMap(([angle, row], at) => {
    const before = stops[at - 1]?.[0] ?? angle;
    return [...(angle - before > widest ? [[(angle + before) / 2, -1]] : []), [angle, row]];
  });
  return { ...found, angles: parted.map(([angle]) => angle), rows: parted.map(([, row]) => row) };
}
