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

/**
 * Solves for all right sides together. They and the solutions are those of the whole system, even on a subspace.
 * Multipoles that stall above the residual that is `needed` give way to a dense matrix, where they may.
 */
export async function solveWith(
  operator: Operator,
  rightSides: readonly ComplexArray[],
  options: SystemOptions & { needed?: number },
): Promise<Solved[]> {
  const { residual = DEFAULT_RESIDUAL, needed = Infinity, maxIterations, signal, onProgress } = options;
  const { subspace } = operator;
  const sides = subspace ? rightSides.map((b) => restrict(subspace, b)) : rightSides;
  const solutions = await gmres(operator, sides, { residual, maxIterations, signal, onProgress });
  const stalled = (): number[] =>
    [...solutions.keys()].filter((at) => solutions[at].stalled && solutions[at].residual > needed);
  const again = async (goal: number): Promise<void> => {
    const indices = stalled();
    const found = await gmres(
      operator,
      indices.map((at) => sides[at]),
      { residual: goal, maxIterations, signal },
    );
    for (const [index, at] of indices.entries())
      solutions[at] = { ...found[index], iterations: solutions[at].iterations + found[index].iterations };
  };
  // Averaging may reach what is needed, though it could not reach the goal.
  if (residual < needed) await again(needed);
  // Only a stored matrix has a product in float64, which cures any stall that rounding causes.
  if (stalled().length > 0 && (await operator.makeDense({ signal }))) await again(residual);
  return subspace ? solutions.map((solved) => ({ ...solved, x: prolong(subspace, solved.x) })) : solutions;
}
