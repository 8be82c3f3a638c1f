import { addProducts, type ComplexArray } from "../linalg/complex-array.js";
import type { System } from "./operator.js";

/** Adds the products of a system's diagonals with `vectors` to `products`, in float64. */
export function addDiagonals(
  system: System,
  vectors: readonly ComplexArray[],
  products: ComplexArray[],
): void {
  for (const { row, column, values } of system.diagonals ?? []) {
    for (const [v, x] of vectors.entries())
      addProducts(products[v].subarray(2 * row), values, x.subarray(2 * column));
  }
}
