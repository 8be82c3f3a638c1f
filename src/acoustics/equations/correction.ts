// A better solution for one more solve with the same matrix, from which the error is estimated.
//
// Collocation makes the residual vanish at the nodes alone. At the nodes of the next order it does not, and its nearest
// polynomial on each element is what Galerkin's method would have made vanish. Solving with that as the right side
// gives the step towards Galerkin's solution, and a resonance magnifies the step just as it magnifies the error.

import { portion } from "../../base/progress.js";
import { abs, add, type Complex, conjugate, multiply, scale, subtract } from "../../linalg/complex.js";
import { addScaled, type ComplexArray, entry, norm, setEntry } from "../../linalg/complex-array.js";
import { applyOnce } from "../../operators/apply.js";
import { addConstant, splitModes, wholeProduct } from "../../operators/parts.js";
import { type SystemOptions, solveWith } from "../../operators/solve.js";
import { restrict } from "../../operators/subspace.js";
import { nodesPerElement } from "../../space/basis.js";
import { lowerOrder, raiseOrder } from "../../space/projection.js";
import { widthOf } from "../../space/space.js";
import { type BoundaryValues, valuesOf } from "./boundary-values.js";
import { constantModesOf } from "./constant-modes.js";
import type { Discretisations, Level } from "./discretisation.js";
import type { Equations } from "./iterate.js";
import { leakingBodies } from "./leaks.js";
import { type Problem, problemAt } from "./problem.js";
import { columnsOf, jumpsOf, rightSidesOf, rowsOf, termsOf, vibrationLoad } from "./system.js";

/**
 * The correction is wanted to a digit or two. But a resonance magnifies a small part of its right side, so what is left
 * of that must also be small beside the solution's own right side, by the second number.
 */
const RESIDUAL = 3e-3;
const RESIDUAL_OF_WHOLE = 2e-5;
/** The d of `addSheetDefects`, over the order plus one and times the element's width. It is fitted to the rigid disc. */
const SHEET_STIFFNESS = 1;

/** The level of a corrected solution. Flat panels move onto the curved surface, so that their error shows too. */
export function correctedLevel({ model }: Discretisations, level: Level): Level {
  return level.order === 0 && model.mesh.bulges ? { ...level, curved: true } : level;
}

/** The corrected values for each of `solutions`, the unknowns of the equations' fields. */
export async function correct(
  spaces: Discretisations,
  equations: Equations,
  solutions: ComplexArray[],
  options: SystemOptions,
): Promise<BoundaryValues[]> {
  const { problem, operator } = equations;
  const { frequency, chosen, coefficients, couplings, discretisation } = problem;
  const { level, space } = discretisation;
  const trial = {
    ...problemAt(spaces.at(correctedLevel(spaces, level)), frequency, chosen),
    coefficients,
    couplings,
  };
  const modes =
    trial.discretisation === discretisation
      ? equations.modes
      : await constantModesOf(trial, { ...options, onProgress: undefined });
  const finer = spaces.at({ ...level, order: level.order + 1 });
  const [width, fineWidth] = [widthOf(space), widthOf(finer.space)];
  const test: Problem = {
    ...problemAt(finer, frequency, chosen),
    coefficients,
    couplings: new Float64Array(finer.space.count).map(
      (_, node) => couplings[width * Math.floor(node / fineWidth)],
    ),
  };

  const split = solutions.map((x) => splitModes(x, modes));
  const rests = split.map(({ rest }) => rest);
  const control = { ...options, ...portion(options, 0, 0.7) };
  const terms = finer.layout.regions.flatMap((_, region) => {
    const rows = rowsOf(test, region);
    return columnsOf(trial, region).flatMap((columns) => termsOf(trial, region, rows, columns));
  });
  const layers = await applyOnce(
    { rows: finer.layout.unknowns, columns: discretisation.layout.unknowns, terms },
    rests,
    control,
  );
  const products = await wholeProduct(
    { diagonals: jumpsOf(test) },
    async () => layers,
  )(rests.map((x) => raiseOrder(level.order, x)));
  const load = await vibrationLoad(test, { ...options, onProgress: undefined }, trial);
  const residuals = rightSidesOf(test, load).map((b, index) => {
    addScaled(b, [-1, 0], products[index]);
    const residual = lowerOrder(level.order, b);
    for (const [mode, { product }] of modes.entries())
      addScaled(residual, scale(split[index].means[mode], -1), product);
    dropLeaks(problem, residual);
    addSheetDefects(problem, { x: solutions[index], fine: b, areas: finer.space.areas }, residual);
    return residual;
  });

  const sizeOf = (b: ComplexArray): number => norm(operator.subspace ? restrict(operator.subspace, b) : b);
  const goals = residuals.map(
    (r, index) => (RESIDUAL_OF_WHOLE * sizeOf(equations.rightSides[index])) / sizeOf(r) || 1,
  );
  const steps = await solveWith(operator, residuals, {
    ...options,
    ...portion(options, 0.7, 1),
    residual: Math.min(RESIDUAL, ...goals),
  });
  return steps.map(({ x }, index) => {
    addScaled(x, [1, 0], solutions[index]);
    return valuesOf(trial, x);
  });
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

/**
 * A continuous jump is Galerkin's already, and errs by what its polynomials cannot follow, mostly at rims and creases.
 * The `fine` residual r on an element holds an energy ∫ r²/d, d being the size of M′ on waves as short as the element
 * can carry. The sheet is too stiff by that much, so a load that does this work on the jump's variation is added.
 */
function addSheetDefects(
  { discretisation, coefficients }: Problem,
  { x, fine, areas }: { x: ComplexArray; fine: ComplexArray; areas: Float64Array },
  residual: ComplexArray,
): void {
  const { space, level, layout, subspace } = discretisation;
  if (!subspace) return;
  const [width, fineWidth] = [widthOf(space), nodesPerElement(level.order + 1)];
  for (const { indices, families, offset } of layout.regions.flatMap(({ blocks }) => blocks)) {
    for (let at = 0; at < indices.length; at += width) {
      if (layout.families[families[at]].part !== "odd") continue;
      const { slope, mu } = coefficients[families[at]].front;
      const element = indices[at] / width;
      const weights = space.areas.subarray(indices[at], indices[at] + width);
      const area = weights.reduce((sum, weight) => sum + weight);
      const d = (abs(slope) * abs(mu) * SHEET_STIFFNESS * (level.order + 1) * space.radii[element]) / area;
      if (d === 0) continue;
      let [energy, size, mean]: [Complex, number, Complex] = [[0, 0], 0, [0, 0]];
      for (let node = 0; node < fineWidth; node++) {
        const r = entry(fine, ((offset + at) / width) * fineWidth + node);
        energy = add(energy, scale(multiply(r, r), areas[element * fineWidth + node] / d));
        size += areas[element * fineWidth + node] * (abs(r) / d) ** 2;
      }
      for (const [node, weight] of weights.entries())
        mean = add(mean, scale(entry(x, offset + at + node), weight / area));
      const variation = Array.from(weights, (_, node) => subtract(entry(x, offset + at + node), mean));
      for (const [node, weight] of weights.entries()) size += weight * abs(variation[node]) ** 2;
      for (const [node, part] of variation.entries()) {
        const load = scale(multiply(energy, conjugate(part)), 1 / (size || 1));
        setEntry(residual, offset + at + node, add(entry(residual, offset + at + node), load));
      }
    }
  }
}
