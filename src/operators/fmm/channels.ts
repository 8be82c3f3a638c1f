// Far from its sources a term is a sum of one or two channels, each of the form
//     (aᵢ + bᵢ n·∇) ∘ G ∘ (aⱼ + bⱼ n·∇), integrated over whichever side has the panels.
import type { Term } from "../../backends/term.js";
import { type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import type { Points } from "../../mesh/panels.js";
import type { Space } from "../../space/space.js";

/** The factors a of an item's value and b of its normal derivative; zero if absent. */
export interface Factors {
  value?: ComplexArray;
  slope?: ComplexArray;
}

/** The rows of a term, or its columns. */
export interface Side {
  points: Points;
  /** Present on the side of the sources. */
  space?: Space;
  /** Where it starts in the system. */
  offset: number;
  /** One for each channel. */
  factors: Factors[];
}

function same(a?: ComplexArray, b?: ComplexArray): boolean {
  return a === b || (!!a && !!b && a.every((value, at) => value === b[at]));
}

export function sidesOf(term: Term): { rows: Side; columns: Side } {
  const { targets, sources, weights, row = 0, column = 0, transposed } = term;
  const ones = (): ComplexArray => complexArray(targets.count, [1, 0]);
  const value = (weights.L || weights.M) && (term.value ?? ones());
  const slope = (weights.Lp || weights.Mp) && (term.slope ?? ones());
  const forValue = { value: weights.L, slope: weights.M };
  const forSlope = { value: weights.Lp, slope: weights.Mp };
  const single = !value || !slope || (same(weights.L, weights.Lp) && same(weights.M, weights.Mp));
  const ofTargets = { points: targets, factors: single ? [{ value, slope }] : [{ value }, { slope }] };
  const ofSources = {
    points: sources,
    space: sources,
    factors: single ? [value ? forValue : forSlope] : [forValue, forSlope],
  };
  const [rows, columns] = transposed ? [ofSources, ofTargets] : [ofTargets, ofSources];
  return { rows: { ...rows, offset: row }, columns: { ...columns, offset: column } };
}

/** The largest |b/a| of a side, a length: how much its derivatives count. */
export function leverOf({ factors }: Side): number {
  let squared = 0;
  for (const { value, slope } of factors) {
    for (let at = 0; slope && at < slope.length; at += 2) {
      const b = slope[at] ** 2 + slope[at + 1] ** 2;
      if (b > 0) squared = Math.max(squared, b / (value ? value[at] ** 2 + value[at + 1] ** 2 : 0));
    }
  }
  return Math.sqrt(squared);
}
