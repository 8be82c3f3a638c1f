// The one cost model: which method, and which solver, is the faster. Costs are nanoseconds of one thread, measured on
// one processor; only their ratios matter. What is not shared among threads counts once for each of them.
import type { Backend, Pace } from "../backends/backend.js";
import { InputError } from "../base/errors.js";
import { USUAL_STEPS } from "../linalg/gmres.js";
import type { OperatorOptions, System } from "./operator.js";

/** A dense entry: to integrate, to store in new memory, and to use in a product with one vector or with each more. */
const DENSE = { integrate: 14, store: 10, read: 0.6, multiply: 0.3 };
/** The same in plain JavaScript. */
const SCALAR_PRODUCT = 2.5;
/**
 * An item of a multipole term: to prepare and to use, on a usual mesh. The start is not shared among threads. A single
 * product has the smaller start, since it keeps nothing and is as a rule one of many.
 */
const MULTIPOLE = { start: 3e8, startOnce: 4e7, serial: 3000, prepare: 12_000, multiply: 800 };
/** LU: to start, to copy an entry, to take one product from an entry, and to use an entry in a solve. */
const FACTORS = { start: 5e6, copy: 12, eliminate: 0.26, substitute: 0.4 };
/** An unknown of the block preconditioner: to cluster and copy, to gather and integrate for each term, and to factorise. */
const BLOCKS = { start: 2e7, serial: 20_000, gather: 8000, integrate: 15_000, factorise: 15_000 };
/** A step of GMRES: for an unknown, in JavaScript, and for an entry of a sparse part. */
const STEP = { unknown: 100, sparse: 1.5 };
/** Refinement takes this many solves with the factors, and as many products. */
const DIRECT_STEPS = 2;
/** The nanoseconds on the clock that are allowed for loading a GPU's driver, compiling its shaders and measuring it. */
const DEVICE_OPENING = 2e9;
/** Below this tolerance the rounding of float32 expansions shows. */
const LEAST_MULTIPOLE_TOLERANCE = 1e-5;

/** How a system will be used. */
export interface Use {
  vectors: number;
  products: number;
}

/** A product with the terms of a system costs `first` for one vector, and `more` for each further one. */
export interface ProductCost {
  first: number;
  more: number;
}

export function denseProductCost({ rows, columns }: System, backend?: Backend): ProductCost {
  const [first, more] =
    backend?.name === "js" ? [SCALAR_PRODUCT, SCALAR_PRODUCT] : [DENSE.read, DENSE.multiply];
  return { first: rows * columns * first, more: rows * columns * more };
}

function productsCost({ first, more }: ProductCost, { vectors, products }: Use): number {
  return products * (first + more * (vectors - 1));
}

/** Of `products` steps of GMRES. */
export function iterationCost(
  { rows, sparse = [] }: System,
  product: ProductCost,
  use: Use,
  threads: number,
): number {
  const entries = sparse.reduce((sum, { values }) => sum + values.length / 2, 0);
  const rest = threads * STEP.unknown * rows + STEP.sparse * entries;
  return productsCost(product, use) + rest * use.products * use.vectors;
}

/** Of factorising a stored system, and solving with the factors. */
export function directCost(system: System, product: ProductCost, vectors: number, threads: number): number {
  const { rows, subspace } = system;
  const size = subspace?.size ?? rows;
  const copied = rows ** 2 + (subspace ? (subspace.values.length * (rows + size)) / 4 : 0);
  return (
    threads * (FACTORS.start + FACTORS.copy * copied) +
    size ** 2 * ((FACTORS.eliminate * size) / 3 + FACTORS.substitute * DIRECT_STEPS * vectors) +
    iterationCost(system, product, { vectors, products: DIRECT_STEPS }, threads)
  );
}

/** Of preparing the block preconditioner, and of the steps that it leaves. It halves those beyond the usual number. */
export function blocksCost(system: System, product: ProductCost, use: Use, threads: number): number {
  const { rows } = system;
  const terms = entriesOf(system) / rows ** 2;
  const products = Math.min(use.products, (use.products + USUAL_STEPS) / 2);
  const serial = BLOCKS.serial + terms * BLOCKS.gather;
  return (
    threads * (BLOCKS.start + rows * serial) +
    rows * (terms * BLOCKS.integrate + BLOCKS.factorise) +
    iterationCost(system, product, { ...use, products }, threads)
  );
}

function entriesOf({ terms }: System): number {
  return terms.reduce((sum, { targets, sources }) => sum + targets.count * sources.count, 0);
}

/** Of assembling a dense matrix on SIMD threads and using it. Factors may take the place of more than one product. */
export function denseCost(system: System, use: Use, threads = 1): number {
  const { rows, columns } = system;
  const entries = entriesOf(system);
  const product = denseProductCost(system);
  const using = productsCost(product, use);
  if (use.products === 1) return entries * DENSE.integrate + using;
  const solving = Math.min(using, directCost(system, product, use.vectors, threads));
  return entries * DENSE.integrate + rows * columns * DENSE.store + solving;
}

/** Whether a job that `cost`s so much on the threads could end sooner for opening a GPU. */
export function deviceMayPay(cost: number, threads: number): boolean {
  return cost > 2 * threads * DEVICE_OPENING;
}

/** Of a product on a device, where each vector reads the matrix anew. */
export function deviceProductCost({ rows, columns }: System, { wait, read }: Pace): ProductCost {
  const more = DENSE.integrate * rows * columns * read;
  return { first: DENSE.integrate * wait + more, more };
}

/** Of assembling a dense matrix on a device, and using it. */
export function deviceCost(system: System, use: Use, pace: Pace): number {
  const assembly = system.terms.length * pace.start + entriesOf(system) * pace.integrate;
  return DENSE.integrate * assembly + productsCost(deviceProductCost(system, pace), use);
}

/** A guess that needs none of the method's code. */
function multipoleCost({ terms }: System, { vectors, products }: Use, threads: number): number {
  const items = terms.reduce((sum, { targets, sources }) => sum + targets.count + sources.count, 0);
  const serial = (products > 1 ? MULTIPOLE.start : MULTIPOLE.startOnce) + items * MULTIPOLE.serial;
  return threads * serial + items * (MULTIPOLE.prepare + products * vectors * MULTIPOLE.multiply);
}

/** Whether the multipole method is likely to be the faster on SIMD threads, and gives what the options ask. */
export function multipolePays(system: System, use: Use, options: OperatorOptions, threads: number): boolean {
  const { tolerance = 1, integrator = "auto" } = options;
  if (tolerance < LEAST_MULTIPOLE_TOLERANCE || integrator !== "auto") return false;
  return multipoleCost(system, use, threads) < denseCost(system, use, threads);
}

export function checkMethod({ method = "auto", backend }: OperatorOptions): void {
  if (!["auto", "dense", "fmm"].includes(method))
    throw new InputError(`The method must be auto, dense or fmm, but is "${method}".`);
  if (method === "fmm" && !backend.multipoles) {
    throw new InputError(
      `The method fmm runs on the wasm back end, not on ${backend.name}. Choose the back end wasm or auto, or the method dense.`,
    );
  }
}
