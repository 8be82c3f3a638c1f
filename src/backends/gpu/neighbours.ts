// One Gauss rule runs on every entry of a block. This file picks it, and lists the pairs too near for it.
import type { Ladder } from "../../integrals/ladder.js";
import { triangleRule } from "../../integrals/rules.js";
import { BoxTree, boxesOf } from "../../mesh/box-tree.js";
import { withRoom } from "../../mesh/growing.js";
import { boundsOf, sequence } from "../../mesh/measure.js";
import type { Term } from "../term.js";

export interface FarRule {
  rule: number;
  /** For each source, the distance within which the rule fails; 0 if no target is that near. */
  reaches: Float64Array;
}

export interface Neighbours extends FarRule {
  /** The targets within reach of source j, ascending, run from `starts[j]` to `starts[j + 1]`. */
  starts: Uint32Array;
  targets: Uint32Array;
}

/** Even when a rule is forced, a point this near is placed in the panel's frame in float64. */
const LEAST_RADII = 1.5;

export function pointCount(rule: number): number {
  return triangleRule(rule).points.length / 3;
}

/** The rule of least cost, where listing a pair costs as much as `pairCost` Gauss points on the device. */
export function chooseFarRule({ targets, sources }: Term, ladder: Ladder, pairCost: number): FarRule {
  const { low, high } = boundsOf(targets.centres);
  const box = Float64Array.of(...low, ...high);
  const width = Math.hypot(...high.map((value, axis) => value - low[axis]));
  const options = Array.from({ length: ladder.precision.rules }, (_, rule) => ({
    rule,
    reaches: new Float64Array(sources.count),
    cost: pointCount(rule) * targets.count * sources.count,
  }));
  for (let source = 0; source < sources.count; source++) {
    const radius = sources.radii[source];
    const ruleReaches = ladder.reaches(radius);
    const least = Math.max(ladder.seriesReach(radius), LEAST_RADII * radius);
    const gap = Math.sqrt(squaredGap(box, 0, sources.centres, source));
    for (const option of options) {
      const reach = Math.max(least, ruleReaches[option.rule] * radius);
      if (reach <= gap) continue;
      option.reaches[source] = Math.min(reach, 2 * (gap + width + radius));
      // As if the targets were a sheet of panels like this one.
      option.cost += pairCost * Math.min(targets.count, (Math.PI * reach * reach) / sources.areas[source]);
    }
  }
  return options.reduce((best, option) => (option.cost < best.cost ? option : best));
}

/** Undefined if there are more than `most` pairs. */
export function findNeighbours(term: Term, far: FarRule, most: number): Neighbours | undefined {
  const { centres, count } = term.sources;
  const starts = new Uint32Array(count + 1);
  let targets = new Uint32Array(0);
  let tree: BoxTree | undefined;
  let source = 0;
  let end = 0;
  const isNear = (boxes: Float64Array, at: number) =>
    squaredGap(boxes, at, centres, source) < far.reaches[source] ** 2;
  const list = (target: number) => {
    targets[end++] = target;
  };
  for (; source < count; starts[++source] = end) {
    if (far.reaches[source] === 0) continue;
    tree ??= new BoxTree(boxesOf(term.targets.centres, sequence(term.targets.count), 1, () => 0));
    targets = withRoom(targets, end + term.targets.count);
    tree.search(isNear, list);
    if (end > most) return undefined;
    targets.subarray(starts[source], end).sort();
  }
  return { ...far, starts, targets: targets.subarray(0, end) };
}

function squaredGap(boxes: Float64Array, at: number, points: Float64Array, point: number): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const value = points[3 * point + axis];
    const gap = Math.max(boxes[at + axis] - value, value - boxes[at + 3 + axis], 0);
    sum += gap * gap;
  }
  return sum;
}
