// The boundary operators of a potential problem, acting on real vectors.
import { ComputationError } from "../base/errors.js";
import { portion } from "../base/progress.js";
import type { Complex } from "../linalg/complex.js";
import { complexArray, fromReals, realParts } from "../linalg/complex-array.js";
import { formatNumber } from "../mesh/describe.js";
import { applyOnce } from "../operators/apply.js";
import type { OperatorOptions, System } from "../operators/operator.js";
import type { RankOne } from "../operators/parts.js";
import { buildOperator } from "../operators/plan.js";
import { DEFAULT_RESIDUAL, solveWith } from "../operators/solve.js";
import { type Boundary, UNBOUNDED } from "./boundary.js";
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

/** Adds to each equation of a bounded part the mean of the unknown over it, which removes the null space. */
function meanTerms({ panels, parts }: Boundary): RankOne[] {
  const members = new Map<number, number[]>();
  for (const [panel, part] of parts.entries()) {
    if (part === UNBOUNDED) continue;
    const own = members.get(part) ?? [];
    own.push(panel);
    members.set(part, own);
  }
  return [...members.values()].map((own) => {
    const areas = own.map((panel) => panels.areas[panel]);
    const rows = Uint32Array.from(own);
    return { rows, columns: rows, weights: fromReals(areas, 1 / areas.reduce((sum, area) => sum + area)) };
  });
}

/** A system that is `floating` fixes its unknown only up to a constant on each bounded part of that boundary. */
export async function invert(
  system: System,
  right: Float64Array,
  options: OperatorOptions & { residual?: number; floating: Boundary | false },
): Promise<{ x: Float64Array; iterations: number }> {
  const { residual = 1e-6, floating } = options;
  const needed = options.residual ?? DEFAULT_RESIDUAL;
  const whole = floating ? { ...system, rankOne: meanTerms(floating) } : system;
  const operator = await buildOperator(whole, { ...options, ...portion(options, 0, 0.6) });
  try {
    const [solved] = await solveWith(operator, [fromReals(right)], {
      ...options,
      residual,
      needed,
      ...portion(options, 0.6, 1),
    });
    if (solved.residual <= needed) return { x: realParts(solved.x), iterations: solved.iterations };
    const cure =
      solved.stalled && operator.method === "fmm"
        ? "The float32 sums of the multipole method leave no less. Take the method dense"
        : "Look for slivers or coincident panels in the mesh";
    throw new ComputationError(
      `GMRES stopped at a residual of ${formatNumber(solved.residual, 2)} after ${solved.iterations} iterations. ` +
        `${cure}, or raise \`residual\`.`,
    );
  } finally {
    operator.dispose();
  }
}

export async function times(
  system: System,
  x: Float64Array,
  options: OperatorOptions,
): Promise<Float64Array> {
  return realParts((await applyOnce(system, [fromReals(x)], options))[0]);
}
