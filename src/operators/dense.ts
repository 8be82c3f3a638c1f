import type { Backend } from "../backends/backend.js";
import type { TermSum } from "../backends/term.js";
import type { OperatorOptions, TermOperator } from "./operator.js";

/** The terms as one stored matrix, which stays with its back end. */
export async function denseOperator(
  sum: TermSum,
  on: Pick<Backend, "assemble">,
  options: Omit<OperatorOptions, "backend">,
): Promise<TermOperator> {
  const matrix = await on.assemble(sum, options);
  return {
    method: "dense",
    matrix,
    apply: (vectors) => matrix.multiply(vectors),
    dispose: () => matrix.dispose(),
  };
}
