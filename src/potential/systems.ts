// The boundary operators of a potential problem, acting on real vectors.
import { ComputationError } from "../base/errors.js";
import { portion } from "../base/progress.js";
import type { Complex } from "../linalg/complex.js";
import { type ComplexArray, complexArray, fromReals, norm, realParts } from "../linalg/complex-array.js";
import { gmres } from "../linalg/gmres.js";
import { formatNumber } from "../mesh/describe.js";
import { applyOnce } from "../operators/apply.js";
import type { OperatorOptions, System } from "../operators/operator.js";
import { buildOperator } from "../operators/plan.js";
import { stalledByRounding } from "../operators/solve.js";
import type { Boundary } from "./boundary.js";
import { meansOf } from "./constants.js";
import { type Sample, tested } from "./galerkin.js";

/** L, M − s/2 and L′ − s/2. L′ is taken as the adjoint of M, which converges an order faster on a curved surface. */
export function systemsOf({ panels, side }: Boundary, k: Complex, samples: Sample[]) {
  const { count, areas } = panels;
  const ones = complexArray(count, [1, 0]);
  const shape = { rows: count, columns: count };
  const diagonals = [{ row: 0, column: 0, values: complexArray(count, [-side / 2, 0]) }];
  const term = { k, sources: panels };
  const transposed = {
    ...term,
    transposed: true,
    value: fromReals(areas),
    weights: { M: fromReals(areas.map((area) => 1 / area)) },
  };
  return {
    single: { ...shape, terms: tested(samples, { ...term, weights: { L: ones } }) },
    double: { ...shape, terms: tested(samples, { ...term, weights: { M: ones } }), diagonals },
    adjoint: { ...shape, terms: tested(samples, transposed), diagonals },
  };
}

/** Where the system is `floating`, the mean of the unknown is added to it, which removes its null space. */
export async function invert(
  system: System,
  right: Float64Array,
  options: OperatorOptions & { residual?: number; floating: Boundary | false },
) {
  const { residual = 1e-6, floating } = options;
  const operator = await buildOperator(system, { ...options, ...portion(options, 0, 0.6) });
  const apply = async (vectors: readonly ComplexArray[]) => {
    const products = await operator.apply(vectors);
    if (!floating) return products;
    const means = meansOf(floating, (panel) => vectors[0][2 * panel]);
    floating.parts.forEach((part, panel) => {
      products[0][2 * panel] += means.get(part) ?? 0;
    });
    return products;
  };
  const map = { apply, preconditioner: operator.preconditioner };
  const [solved] = await gmres(map, [fromReals(right)], { residual, ...portion(options, 0.6, 1) }).finally(
    () => operator.dispose(),
  );
  const sizes = { left: solved.residual * norm(right), size: norm(solved.x) };
  if (solved.converged || stalledByRounding(solved, sizes, options))
    return { x: realParts(solved.x), iterations: solved.iterations };
  throw new ComputationError(
    `GMRES stopped at a residual of ${formatNumber(solved.residual, 2)} after ${solved.iterations} iterations. ` +
      "Look for slivers or coincident panels in the mesh, or raise `residual`.",
  );
}

export async function times(
  system: System,
  x: Float64Array,
  options: OperatorOptions,
): Promise<Float64Array> {
  return realParts((await applyOnce(system, [fromReals(x)], options))[0]);
}
