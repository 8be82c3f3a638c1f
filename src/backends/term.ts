import type { Complex } from "../linalg/complex.js";
import type { ComplexArray } from "../linalg/complex-array.js";
import type { Panels, Points } from "../mesh/panels.js";

export const OPERATOR_NAMES = ["L", "M", "Lp", "Mp"] as const;

/** Single layer, double layer, and their normal derivatives L′ and M′. */
export type OperatorName = (typeof OPERATOR_NAMES)[number];

/**
 * A weighted sum of the four operators, from panels j to points i:
 *
 *     Tᵢⱼ = valueᵢ (Lᵢⱼ weights.Lⱼ + Mᵢⱼ weights.Mⱼ) + slopeᵢ (L′ᵢⱼ weights.Lpⱼ + M′ᵢⱼ weights.Mpⱼ)
 *
 * A point in the plane of a panel gets principal values: jumps are not included.
 */
export interface Term {
  k: Complex;
  targets: Points;
  sources: Panels;
  /**
   * One weight for each source; an absent operator costs nothing. Passing the same array for L and Lp,
   * and for M and Mp, tells the multipole method that one expansion serves both.
   */
  weights: Partial<Record<OperatorName, ComplexArray>>;
  /** One factor for each target; 1 if absent. */
  value?: ComplexArray;
  slope?: ComplexArray;
  /** Where the block starts in the matrix; 0 if absent. */
  row?: number;
  column?: number;
  /** The block is Tᵀ: its rows are the sources, and its columns the targets. */
  transposed?: boolean;
  /** The Green function is multiplied by e^{−ik·delay}, which keeps a far field finite in a lossy medium. */
  delay?: number;
}

/** A matrix as a sum of blocks, which may overlap. */
export interface TermSum {
  rows: number;
  columns: number;
  terms: Term[];
}
