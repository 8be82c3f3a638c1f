import type { Backend } from "../backends/backend.js";
import type { TermSum } from "../backends/term.js";
import type { Control } from "../base/progress.js";
import type { IntegrationOptions } from "../integrals/options.js";
import type { ComplexArray } from "../linalg/complex-array.js";
import type { LinearMap } from "../linalg/gmres.js";

export type Method = "dense" | "fmm";

/** Entries (row + i, column + i): the jumps of the layer potentials. */
export interface Diagonal {
  row: number;
  column: number;
  values: ComplexArray;
}

/** A discretised boundary equation, or the map from surface values to a field. */
export interface System extends TermSum {
  diagonals?: Diagonal[];
}

export interface OperatorOptions extends IntegrationOptions, Control {
  backend: Backend;
  /** Default "auto": the faster one that fits in memory. */
  method?: Method | "auto";
}

/** A system made ready for products, by either method. */
export interface Operator extends LinearMap {
  readonly method: Method;
  dispose(): void;
}
