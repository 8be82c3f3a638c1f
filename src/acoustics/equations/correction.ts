// A better solution for one more solve with the same matrix, from which the error is estimated.
//
// Collocation makes the residual vanish at the nodes alone. At the nodes of the next order it does not, and its nearest
// polynomial on each element is what Galerkin's method would have made vanish. Solving with that as the right side
// gives the step towards Galerkin's solution, and a resonance magnifies the step just as it magnifies the error.
// What is left of the residual goes to defects.ts.

import { portion } from "../../base/progress.js";
import { abs, type Complex, scale } from "../../linalg/complex.js";
import { addScaled, type ComplexArray, entry, norm } from "../../linalg/complex-array.js";
import { applyOnce } from "../../operators/apply.js";
import { addConstant, splitModes, wholeProduct, withDerived } from "../../operators/parts.js";
import { type SystemOptions, solveWith } from "../../operators/solve.js";
import { restrict } from "../../operators/subspace.js";
import { nodesPerElement } from "../../space/basis.js";
import { geometryOf } from "../../space/elements.js";
import { lowerOrder, raiseOrder } from "../../space/projection.js";
import { widthOf } from "../../space/space.js";
import { type BoundaryValues, valuesOf } from "./boundary-values.js";
import { constantModesOf } from "./constant-modes.js";
import { crosstalkOf } from "./crosstalk.js";
import { defectsOf } from "./defects.js";
import type { Discretisations, Level } from "./discretisation.js";
import type { Equations } from "./iterate.js";
import { leakingBodies } from "./leaks.js";
import { narrowed, type Problem, problemAt } from "./problem.js";
import { columnsOf, jumpsOf, rightSidesOf, rowsOf, termsOf, vibrationLoads } from "./system.js";
import { derivedOf, viscousJumps } from "./wall-losses.js";

/**
 * The correction is wanted to a digit or two. But a resonance magnifies a small part of its right side, so what is left
 * of that must also be small beside the solution's own right side, by the second number. A large correction tells
 * of a large error in any case, so it needs no more than the third, over the gain of the solution.
 */
const RESIDUAL = 3e-3;
const RESIDUAL_OF_WHOLE = 2e-5;
const FINEST_RESIDUAL = 1e-3;
/** The residual's integrals may err by this share of the accuracy that is asked for, but by no more than the next number. */
const TOLERANCE_SHARE = 0.02;
const LARGEST_TOLERANCE = 1e-3;

/** No kernel integrates a density of a higher degree. */
const HIGHEST_ORDER = 3;

/** Flat panels of order 0 are left on their facets if that hides less than this share of the accuracy, and than 1%. */
const HIDDEN_SHARE = 0.2;

export interface Correction {
  /** A corrected solution is of the next order. */
  level: Level;
  /** One for each field. */
  values: BoundaryValues[];
}

/**
 * Whether the residual is taken on the curved surface, which shows the error of flat panels too and takes three times
 * as long. A panel misses bend²/2 of its radius of curvature, and a phase of k times its sag.
 */
function needsCurves(problem: Problem, gain: number): boolean {
  const { model, discretisation, waves } = problem;
  if (discretisation.level.order > 0 || !model.mesh.bulges) return discretisation.level.order > 0;
  const { bends, radii } = discretisation.keep("geometry", () => geometryOf(model.mesh));
  const k = Math.max(...waves.map((wave) => abs(wave.k)));
  const missed = bends.reduce((most, bend, at) => Math.max(most, bend * (bend / 2 + (k * radii[at]) / 3)), 0);
  return missed * gain > Math.min(HIDDEN_SHARE * (model.accuracy ?? 0), 0.01);
}

/** `solutions` are the unknowns of the equations' fields. */
export async function correct(
  spaces: Discretisations,
  equations: Equations,
  solutions: ComplexArray[],
  options: SystemOptions,
): Promise<Correction> {
  const { problem, operator } = equations;
  const { frequency, chosen, coefficients, couplings, discretisation } = problem;
  const { level, space } = discretisation;
  // A resonance makes the solution this much larger than its right side, and magnifies every error alike.
  const gain = solutions.reduce(
    (most, x, at) => Math.max(most, norm(x) / (2 * norm(equations.rightSides[at])) || 0),
    1,
  );
  const curved = needsCurves(problem, gain);
  const trial = {
    ...problemAt(spaces.at({ ...level, curved }), frequency, chosen),
    coefficients,
    couplings,
  };
  const modes =
    trial.discretisation === discretisation
      ? equations.modes
      : await constantModesOf(trial, { ...options, onProgress: undefined });
  const finer = spaces.at({ ...level, order: level.order + 1, curved });
  const [width, fineWidth] = [widthOf(space), widthOf(finer.space)];
  const test: Problem = {
    ...problemAt(finer, frequency, chosen),
    coefficients,
    couplings: new Float64Array(finer.layout.unknowns).map(
      (_, row) => couplings[width * Math.floor(row / fineWidth)],
    ),
  };

  const split = solutions.map((x) => splitModes(x, modes));
  const rests = split.map(({ rest }) => withDerived(rest, derivedOf(trial.discretisation, true)));
  const allowed = Math.min(TOLERANCE_SHARE * (spaces.model.accuracy ?? 0), LARGEST_TOLERANCE);
  // In steps of an octave, the tolerances of a sweep are few, and so are the tables and moments that are kept for them.
  const eased = allowed / 2 ** Math.round(Math.log2(gain));
  const tolerance = Math.max(options.tolerance ?? options.backend.defaultTolerance, eased);
  const control = { ...options, ...portion(options, 0, 0.7), tolerance };
  const terms = finer.layout.regions.flatMap((_, region) => {
    const rows = rowsOf(test, region);
    return columnsOf(trial, region).flatMap((columns) => termsOf(trial, region, rows, columns));
  });
  const layers = await applyOnce(
    { rows: finer.layout.unknowns, columns: rests[0].length / 2, terms },
    rests,
    control,
  );
  const products = await wholeProduct(
    { diagonals: jumpsOf(test), sparse: viscousJumps(test) },
    async () => layers,
  )(rests.map((x) => raiseOrder(level.order, x)));
  const loads = await vibrationLoads(test, { ...control, onProgress: undefined }, trial);
  const details: ComplexArray[] = [];
  const residuals = rightSidesOf(test, loads).map((fine, index) => {
    addScaled(fine, [-1, 0], products[index]);
    for (const [mode, { product }] of modes.entries())
      addScaled(fine, scale(split[index].means[mode], -1), raiseOrder(level.order, product));
    const defects = defectsOf(problem, solutions[index], fine, finer.space.areas);
    const residual = lowerOrder(level.order, fine);
    addScaled(residual, [1, 0], defects.load);
    details.push(defects.details);
    return residual;
  });

  const crosstalk =
    level.order === HIGHEST_ORDER
      ? undefined
      : await crosstalkOf(trial, test, details, { ...control, onProgress: undefined });
  for (const [index, residual] of residuals.entries()) {
    if (crosstalk) addScaled(residual, [-1, 0], crosstalk[index]);
    dropLeaks(problem, residual);
  }

  const sizeOf = (b: ComplexArray): number => norm(operator.subspace ? restrict(operator.subspace, b) : b);
  const goals = residuals.map(
    (r, index) => (RESIDUAL_OF_WHOLE * sizeOf(equations.rightSides[index])) / sizeOf(r) || 1,
  );
  const steps = await solveWith(operator, residuals, {
    ...options,
    ...portion(options, 0.7, 1),
    residual: Math.min(RESIDUAL, Math.max(FINEST_RESIDUAL / gain, Math.min(...goals))),
  });
  const values = steps.map(({ x }, index) => {
    addScaled(x, [1, 0], solutions[index]);
    if (level.order === HIGHEST_ORDER) return valuesOf(narrowed(problem, [index]), x);
    addScaled(details[index], [1, 0], raiseOrder(level.order, x));
    return valuesOf(narrowed(test, [index]), details[index]);
  });
  return { level: level.order === HIGHEST_ORDER ? level : finer.level, values };
}

/** The net flow out of a gas body is exact at order 0, so what the finer nodes find of it is their own error. */
function dropLeaks(problem: Problem, residual: ComplexArray): void {
  const { model, discretisation } = problem;
  for (const body of leakingBodies(problem)) {
    for (const { back, gradient, offset, indices, space } of discretisation.layout.regions[
      model.bodies[body].inside
    ].blocks) {
      if (!(back && gradient)) continue;
      const area = space.areas.reduce((sum, each) => sum + each);
      const mean: Complex = [0, 0];
      for (const [at, share] of space.areas.entries())
        for (const part of [0, 1]) mean[part] -= (share / area) * entry(residual, offset + at)[part];
      addConstant(
        residual,
        indices.map((_, at) => offset + at),
        mean,
      );
    }
  }
}

/** A tile of the product at the finer nodes, and what each of their unknowns takes. Both are fitted to measured peaks. */
const TILE_BYTES = 32 * 2 ** 20;
const FINER_UNKNOWN_BYTES = 2000;

/** The memory that a correction needs beside the operator, if the model asks for one. */
export function correctionBytes({ model, discretisation: { layout, level } }: Problem): number {
  if (model.accuracy === undefined) return 0;
  const finer = (layout.unknowns * nodesPerElement(level.order + 1)) / nodesPerElement(level.order);
  return Math.min(TILE_BYTES, 8 * finer * layout.unknowns) + FINER_UNKNOWN_BYTES * finer;
}
