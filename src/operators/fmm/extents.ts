import { InputError } from "../../base/errors.js";
import { NEAR_RADII } from "../../integrals/element-rules.js";
import type { Vector3 } from "../../linalg/vector3.js";
import { type Bounds, boundsOf } from "../../mesh/measure.js";
import type { Points } from "../../mesh/panels.js";
import { cornersOf, elementCentres, isElements, type Space, widthOf } from "../../space/space.js";

/** What a tree needs to know of the pieces that it sorts, which are points, panels or elements. */
export interface Extents extends Bounds {
  centres: Float64Array;
  /** The number of items on each piece. The nodes of an element have the same extent, and so stay together. */
  width: number;
  /** Points have neither of these. */
  corners?: Float64Array;
  radii?: Float64Array;
  /** The back ends leave out points within this many radii of a piece's centre. */
  nearRadii: number;
}

function around(...lists: Float64Array[]): Bounds {
  const all = lists.map(boundsOf);
  const low = [0, 1, 2].map((axis) => Math.min(...all.map((each) => each.low[axis]))) as Vector3;
  const high = [0, 1, 2].map((axis) => Math.max(...all.map((each) => each.high[axis]))) as Vector3;
  const inRange = low.every((start, axis) => high[axis] - start < 1e18 && Math.abs(start) < 1e18);
  if (!inRange || lists.some((list) => list.includes(Number.NaN)))
    throw new InputError("A coordinate is not finite, or points lie over 1e18 apart.");
  return { low, high };
}

export function extentsOfPoints({ centres }: Points): Extents {
  return { ...around(centres), centres, width: 1, nearRadii: 0 };
}

export function extentsOf(space: Space): Extents {
  const [centres, corners] = [elementCentres(space), cornersOf(space)];
  const nearRadii = isElements(space) ? NEAR_RADII : 0;
  return {
    ...around(centres, corners),
    centres,
    corners,
    radii: space.radii,
    width: widthOf(space),
    nearRadii,
  };
}
