// Which points lie near which elements.
import { NEAR_RADII } from "../integrals/element-rules.js";
import { BoxTree, boxesOf } from "../mesh/box-tree.js";
import { withRoom } from "../mesh/growing.js";
import { sequence } from "../mesh/measure.js";
import type { Points } from "../mesh/panels.js";
import type { Elements } from "./elements.js";
import { elementCentres } from "./space.js";

/** The targets near source j, ascending, run from `starts[j]` to `starts[j + 1]`. */
export interface NearList {
  starts: Uint32Array;
  targets: Uint32Array;
}

/** The squared distance from point `point` to the box whose six bounds start at `at`. */
export function squaredGap(boxes: Float64Array, at: number, points: Float64Array, point: number): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const value = points[3 * point + axis];
    const gap = Math.max(boxes[at + axis] - value, value - boxes[at + 3 + axis], 0);
    sum += gap * gap;
  }
  return sum;
}

/** The points within `reaches[j]` of each of the `centres`; undefined if there are more than `most` pairs. */
export function pointsWithin(
  points: Points,
  { centres, reaches }: { centres: Float64Array; reaches: Float64Array },
  most = Infinity,
): NearList | undefined {
  const starts = new Uint32Array(reaches.length + 1);
  let targets = new Uint32Array(0);
  let tree: BoxTree | undefined;
  let source = 0;
  let end = 0;
  const isNear = (boxes: Float64Array, at: number): boolean =>
    squaredGap(boxes, at, centres, source) < reaches[source] * reaches[source];
  const list = (target: number): void => {
    targets[end++] = target;
  };
  for (; source < reaches.length; starts[++source] = end) {
    if (reaches[source] === 0) continue;
    tree ??= new BoxTree(boxesOf(points.centres, sequence(points.count), 1, () => 0));
    targets = withRoom(targets, end + points.count);
    tree.search(isNear, list);
    if (end > most) return undefined;
    targets.subarray(starts[source], end).sort();
  }
  return { starts, targets: targets.subarray(0, end) };
}

/**
 * The squared distance from an element's centre within which a point is near it. Every back end compares it with
 * x² + y² + z² in float64, summed in that order, so that all agree on each pair to the last bit.
 */
export function squaredNearReach(radius: number): number {
  return NEAR_RADII * radius * (NEAR_RADII * radius);
}

/** The pairs that the far rule leaves out. */
export function nearListOf(elements: Elements, points: Points): NearList {
  const reaches = elements.radii.map((radius) => NEAR_RADII * radius);
  return pointsWithin(points, { centres: elementCentres(elements), reaches }) as NearList;
}
