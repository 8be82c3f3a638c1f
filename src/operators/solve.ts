import type { ComplexArray } from "../linalg/complex-array.js";
import { gmres, type Solved } from "../linalg/gmres.js";
import type { Operator, OperatorOptions } from "./operator.js";
import { prolong, restrict } from "./subspace.js";

export interface SystemOptions extends OperatorOptions {
  /** The relative residual at which GMRES stops. */
  residual?: number;
  maxIterations?: number;
}

/** Well below the error of the discretisation, and well above float32 rounding. */
export const DEFAULT_RESIDUAL = 1e-5;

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
  // Only a stored matrix has a product in float64, which cures any stall that rounding causes.
  const stalled = [...solutions.keys()].filter((at) => solutions[at].stalled && solutions[at].residual < 1);
  if (stalled.length > 0 && (await operator.makeDense({ signal }))) {
    const again = await gmres(
      operator,
      stalled.map((at) => sides[at]),
      { residual, maxIterations, signal },
    );
    for (const [index, at] of stalled.entries()) solutions[at] = again[index];
  }
  return subspace ? solutions.map((solved) => ({ ...solved, x: prolong(subspace, solved.x) })) : solutions;
}
