import type { ComplexArray } from "../linalg/complex-array.js";
import { gmres, MAX_ITERATIONS, type Solved } from "../linalg/gmres.js";
import type { Operator, OperatorOptions } from "./operator.js";
import { prolong, restrict } from "./subspace.js";

export interface SystemOptions extends OperatorOptions {
  /** The relative residual at which GMRES stops. */
  residual?: number;
  maxIterations?: number;
}

/** Well below the error of the discretisation, and well above float32 rounding. */
export const DEFAULT_RESIDUAL = 1e-5;

/** What a float32 product leaves of a residual, over the size of the vector. */
export const ROUNDING = 1e-6;
const LARGEST_ROUNDED_RESIDUAL = 3e-2;

/**
 * Whether a solve missed its goal only because its solution, of that `size`, is too large for float32 to leave less
 * than `left` of the right side. A goal that the caller has set is never excused.
 */
export function stalledByRounding(
  { converged, iterations, residual }: Solved,
  { left, size }: { left: number; size: number },
  asked: Pick<SystemOptions, "residual" | "maxIterations">,
): boolean {
  const stalled = !converged && iterations < (asked.maxIterations ?? MAX_ITERATIONS);
  return (
    stalled && asked.residual === undefined && residual <= LARGEST_ROUNDED_RESIDUAL && left <= ROUNDING * size
  );
}

/** Solves for all right sides together. They and the solutions are those of the whole system, even on a subspace. */
export async function solveWith(
  operator: Operator,
  rightSides: readonly ComplexArray[],
  options: SystemOptions,
): Promise<Solved[]> {
  const { residual = DEFAULT_RESIDUAL, maxIterations, signal, onProgress } = options;
  const { subspace } = operator;
  const sides = subspace ? rightSides.map((b) => restrict(subspace, b)) : rightSides;
  const solutions = await gmres(operator, sides, { residual, maxIterations, signal, onProgress });
  return subspace ? solutions.map((solved) => ({ ...solved, x: prolong(subspace, solved.x) })) : solutions;
}
