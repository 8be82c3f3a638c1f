import { addDiagonals } from "./diagonals.js";
import type { Operator, OperatorOptions, System } from "./operator.js";

/** The system as one stored matrix, which stays with its back end. */
export async function denseOperator(system: System, options: OperatorOptions): Promise<Operator> {
  const matrix = await options.backend.assemble(system, options);
  return {
    method: "dense",
    async apply(vectors) {
      const products = await matrix.multiply(vectors);
      addDiagonals(system, vectors, products);
      return products;
    },
    dispose: () => matrix.dispose(),
  };
}
