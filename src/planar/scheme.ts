import type { Complex } from "../linalg/complex.js";
import type { ComplexArray } from "../linalg/complex-array.js";
import type { Target } from "./elements.js";
import type { Green } from "./green.js";
import type { Mix } from "./kernels.js";
import type { Point } from "./polygon.js";

/** A way to turn a boundary equation into as many linear equations as it has unknowns. */
export interface Scheme {
  size: number;
  /** Whether it can discretise M′. */
  hypersingular: boolean;
  /** The integral of each basis function. */
  integrals: Float64Array;
  /** The matrix of jump·I + mix, row by row. */
  matrix(green: Green, mix: Mix, jump: Complex): ComplexArray;
  /** The right-hand side for these boundary data. */
  test(data: (target: Target) => Complex): ComplexArray;
  potential(green: Green, mix: Mix, density: ComplexArray, points: readonly Point[]): ComplexArray;
}
