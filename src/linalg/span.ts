import { type Complex, scale } from "./complex.js";
import { addScaled, type ComplexArray, dot, norm } from "./complex-array.js";

export interface Span {
  /** Orthonormal. */
  basis: ComplexArray[];
  /** Vector j is Σₘ coefficients[m][j] · basis[m], plus the small rests[j]. */
  coefficients: Complex[][];
  rests: ComplexArray[];
}

/**
 * A basis that gives every vector to within `tolerance` of its norm, by pivoted Gram–Schmidt; undefined if
 * that takes more than `most` vectors.
 */
export function spanOf(vectors: readonly ComplexArray[], tolerance: number, most: number): Span | undefined {
  const norms = vectors.map((vector) => norm(vector) || 1);
  const rests = vectors.map((vector) => vector.slice());
  const span: Span = { basis: [], coefficients: [], rests };
  for (;;) {
    const left = rests.map((rest, j) => norm(rest) / norms[j]);
    const pivot = left.reduce((best, size, j) => (size > left[best] ? j : best), 0);
    if (left[pivot] <= tolerance) return span;
    if (span.basis.length >= most) return undefined;
    const direction = new Float64Array(rests[pivot].length);
    addScaled(direction, [1 / (left[pivot] * norms[pivot]), 0], rests[pivot]);
    span.basis.push(direction);
    span.coefficients.push(
      rests.map((rest) => {
        const coefficient = dot(direction, rest);
        addScaled(rest, scale(coefficient, -1), direction);
        return coefficient;
      }),
    );
  }
}
