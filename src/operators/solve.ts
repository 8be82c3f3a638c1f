import { portion } from "../base/progress.js";
import type { ComplexArray } from "../linalg/complex-array.js";
import { gmres, type LinearMap, MAX_ITERATIONS, type Solved } from "../linalg/gmres.js";
import type { Method, OperatorOptions, System } from "./operator.js";
import { buildOperator } from "./plan.js";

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

/** Builds the operator once, and solves for all right sides together. GMRES sees it through `adapt`. */
export async function solveSystem(
  system: System,
  rightSides: readonly ComplexArray[],
  options: SystemOptions,
  adapt: (operator: LinearMap) => LinearMap = (operator) => operator,
): Promise<{ method: Method; solutions: Solved[] }> {
  const { residual = DEFAULT_RESIDUAL, maxIterations } = options;
  const operator = await buildOperator(system, {
    ...options,
    ...portion(options, 0, 0.6),
    vectors: rightSides.length,
  });
  try {
    const solutions = await gmres(adapt(operator), rightSides, {
      residual,
      maxIterations,
      ...portion(options, 0.6, 1),
    });
    return { method: operator.method, solutions };
  } finally {
    operator.dispose();
  }
}
