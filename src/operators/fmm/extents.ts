import { InputError } from "../../base/errors.js";
import { NEAR_RADII } from "../../integrals/element-rules.js";
import type { Vector3 } from "../../linalg/vector3.js";
import type { Points } from "../../mesh/panels.js";
import { cornersOf, elementCentres, isElements, type Space, widthOf } from "../../space/space.js";

export interface Bounds {
  low: Vector3;
  high: Vector3;
}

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

function boundsOf(...lists: Float64Array[]): Bounds {
  const low: Vector3 = [Infinity, Infinity, Infinity];
  const high: Vector3 = [-Infinity, -Infinity, -Infinity];
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let most = -Infinity;
    for (const points of lists) {
      for (let at = axis; at < points.length; at += 3) {
        least = Math.min(least, points[at]);
        most = Math.max(most, points[at]);
      }
    }
    if (!(most - least < 1e18 && Math.abs(least) < 1e18))
      throw new InputError("A coordinate is not finite, or points lie over 1e18 apart.");
    low[axis] = least;
    high[axis] = most;
  }
  return { low, high };
}

export function extentsOfPoints({ centres }: Points): Extents {
  return { ...boundsOf(centres), centres, width: 1, nearRadii: 0 };
}

export function extentsOf(space: Space): Extents {
  const [centres, corners] = [elementCentres(space), cornersOf(space)];
  const nearRadii = isElements(space) ? NEAR_RADII : 0;
  return {
    ...boundsOf(centres, corners),
    centres,
    corners,
    radii: space.radii,
    width: widthOf(space),
    nearRadii,
  };
}
