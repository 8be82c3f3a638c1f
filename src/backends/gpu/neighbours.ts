// One Gauss rule runs on every entry of a block. This file picks it, and lists the pairs too near for it.

import type { PanelQuadrature } from "../../integrals/panel-rules.js";
import { triangleRule } from "../../integrals/rules.js";
import { boundsOf } from "../../mesh/measure.js";
import type { Panels } from "../../mesh/panels.js";
import { type NearList, pointsWithin, squaredGap } from "../../space/near.js";
import type { Term } from "../term.js";

export interface FarRule {
  rule: number;
  /** For each source, the distance within which the rule fails; 0 if no target is that near. */
  reaches: Float64Array;
}

export type Neighbours = FarRule & NearList;

/** Even when a rule is forced, a point this near is placed in the panel's frame in float64. */
const LEAST_RADII = 1.5;

export function pointCount(rule: number): number {
  return triangleRule(rule).points.length / 3;
}

/** The rule of least cost, where listing a pair costs as much as `pairCost` Gauss points on the device. */
export function chooseFarRule(
  { targets, sources }: Term<Panels>,
  quadrature: PanelQuadrature,
  pairCost: number,
): FarRule {
  const { low, high } = boundsOf(targets.centres);
  const box = Float64Array.of(...low, ...high);
  const width = Math.hypot(...high.map((value, axis) => value - low[axis]));
  const options = Array.from({ length: quadrature.precision.rules }, (_, rule) => ({
    rule,
    reaches: new Float64Array(sources.count),
    cost: pointCount(rule) * targets.count * sources.count,
  }));
  for (let source = 0; source < sources.count; source++) {
    const radius = sources.radii[source];
    const ruleReaches = quadrature.reaches(radius);
    const least = Math.max(quadrature.seriesReach(radius), LEAST_RADII * radius);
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
export function findNeighbours(term: Term<Panels>, far: FarRule, most: number): Neighbours | undefined {
  const list = pointsWithin(term.targets, { centres: term.sources.centres, reaches: far.reaches }, most);
  return list && { ...far, ...list };
}
