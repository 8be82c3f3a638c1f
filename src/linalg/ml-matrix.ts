import { type AbstractMatrix, MatrixColumnSelectionView, WrapperMatrix1D } from "ml-matrix";
import { InputError } from "../base/errors.js";
import type { ComplexArray } from "./complex-array.js";

/** The two parts of a square complex matrix, for ml-matrix's decompositions. They are views: nothing is copied. */
export function toMlMatrix(matrix: {
  size: number;
  data: ComplexArray;
}): Record<"re" | "im", AbstractMatrix> {
  const { size, data } = matrix;
  if (data.length !== 2 * size * size)
    throw new InputError(
      `A complex matrix of size ${size} has ${2 * size * size} numbers, not ${data.length}.`,
    );
  const interleaved = new WrapperMatrix1D(data, { rows: size });
  const part = (first: number): AbstractMatrix =>
    new MatrixColumnSelectionView(
      interleaved,
      Array.from({ length: size }, (_, j) => 2 * j + first),
    );
  return { re: part(0), im: part(1) };
}
