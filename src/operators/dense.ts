import type { TermSum } from "../backends/term.js";
import type { Operator, OperatorOptions } from "./operator.js";

/** The terms as one stored matrix, which stays with its back end. */
export async function denseOperator(sum: TermSum, options: OperatorOptions): Promise<Operator> {
  const matrix = await options.backend.assemble(sum, options);
  return { method: "dense", apply: (vectors) => matrix.multiply(vectors), dispose: () => matrix.dispose() };
}
