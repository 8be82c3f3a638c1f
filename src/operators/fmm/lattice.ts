// The grid on which the boxes of several trees lie, so that moves between them recur.
import type { Vector3 } from "../../linalg/vector3.js";
import type { Bounds } from "../../mesh/measure.js";
import { type Space, widthOf } from "../../space/space.js";

/** Typical panels that fill one face of a box of unit side. */
const FACE_PANELS = 28;

export interface Lattice {
  origin: Vector3;
  /** The side of a box of level 0. That of level l is 2⁻ˡ times as long. */
  unit: number;
  /** The box of this level at the origin holds all the sources. */
  rootLevel: number;
}

/** A lattice whose leaves suit the elements of some spaces, each of which has its `bounds`. */
export function latticeFor(spaces: Space[], bounds: Bounds[]): Lattice {
  let [logArea, count] = [0, 0];
  for (const { areas } of spaces) {
    for (let j = 0; j < areas.length; j++) logArea += Math.log(areas[j]);
    count += areas.length;
  }
  const unit = Math.sqrt(FACE_PANELS * Math.sqrt(widthOf(spaces[0])) * Math.exp(logArea / count));
  const low = [0, 1, 2].map((axis) => Math.min(...bounds.map((each) => each.low[axis])));
  const extents = low.map(
    (start, axis) => (Math.max(...bounds.map(({ high }) => high[axis])) - start) / unit,
  );
  const rootLevel = -Math.ceil(Math.log2(Math.max(...extents)));
  // A plate or a rod a third of the way through the root is near the middle of its boxes on every level.
  const origin = low.map(
    (start, axis) => start - unit * Math.max(0, 2 ** -rootLevel / 3 - extents[axis] / 2),
  );
  return { origin: origin as Vector3, unit, rootLevel };
}

/** The box that holds the sources, doubled until it holds `bounds` too. */
export function rootFor({ low, high }: Bounds, lattice: Lattice): { centre: Vector3; level: number } {
  const { origin, unit, rootLevel } = lattice;
  const centre = origin.map(() => 2 ** -rootLevel / 2) as Vector3;
  const beyond = (end: Vector3, axis: number): number => (end[axis] - origin[axis]) / unit - centre[axis];
  for (let level = rootLevel; ; level--) {
    const half = 2 ** -level / 2;
    const excess = centre.map((_, axis) => [-beyond(low, axis), beyond(high, axis)]);
    if (Math.max(...excess.flat()) <= half) return { centre, level };
    for (const [axis, [below, above]] of excess.entries()) centre[axis] += below > above ? -half : half;
  }
}
