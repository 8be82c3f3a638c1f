import type { Backend, DenseMatrix } from "../backends/backend.js";
import type { TermSum } from "../backends/term.js";
import type { Control } from "../base/progress.js";
import type { IntegrationOptions } from "../integrals/options.js";
import type { LinearMap, Product } from "../linalg/gmres.js";
import type { FmmPlan } from "./fmm/index.js";
import type { Trees } from "./fmm/trees.js";
import type { NearCache } from "./near.js";
import type { Parts } from "./parts.js";
import type { Subspace } from "./subspace.js";

export type Method = "dense" | "fmm";

/**
 * The whole matrix of a discretised boundary equation, or of the map from surface values to a field: the sum of
 * terms, which back ends integrate, and of parts that are given as numbers.
 */
export interface System extends TermSum, Parts {
  /** If it is given, the square system is solved on this subspace. */
  subspace?: Subspace;
}

/** What one solve leaves for the next. */
export interface OperatorCache {
  near: NearCache;
  /** The frequencies of the job, which share the cost of opening a GPU. */
  frequencies?: number;
  /** A solve is estimated before it is built, and taking a large system apart is worth doing only once. */
  lastPlan?: FmmPlan;
  /** The multipole method puts them here when it is first used. */
  trees?: Trees;
}

export interface OperatorOptions extends IntegrationOptions, Control {
  backend: Backend;
  /** Default "auto": the faster one that fits in memory. */
  method?: Method | "auto";
  cache?: OperatorCache;
  /** The bytes that the caller needs while it holds the operator. */
  reserved?: number;
}

/** The terms of a system, made ready for products by either method. */
export interface TermOperator {
  readonly method: Method;
  /** This holds their entries, if the method is "dense". */
  readonly matrix?: DenseMatrix;
  apply: Product;
  dispose(): void;
}

/** An approximate inverse of a system, which holds memory until it is disposed of. */
export interface Inverse {
  apply: Product;
  dispose(): void;
}

/** A whole system, made ready to be solved. */
export interface Operator extends LinearMap {
  readonly method: Method;
  /** If it has one, it maps the vectors of this subspace. */
  readonly subspace?: Subspace;
  /** Changes from multipoles to a dense matrix, if the method is free and that fits. Tells whether it did. */
  makeDense(control: Control): Promise<boolean>;
  dispose(): void;
}
