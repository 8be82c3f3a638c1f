// Which method is the faster. Costs are nanoseconds of one thread; only their ratios matter.
import { InputError } from "../base/errors.js";
import type { OperatorOptions, System } from "./operator.js";

/** A dense entry: to integrate, to store in new memory, and to use in a product with one vector or with each more. */
const DENSE = { integrate: 14, store: 10, read: 0.6, multiply: 0.3 };
/** An item of a multipole term: to prepare and to use, on a usual mesh. The start is not shared among threads. */
const MULTIPOLE = { start: 3e8, serial: 3000, prepare: 12_000, multiply: 800 };
/** Below this tolerance the rounding of float32 expansions shows. */
const LEAST_MULTIPOLE_TOLERANCE = 1e-5;

/** How a system will be used. */
export interface Use {
  vectors: number;
  products: number;
}

export function denseCost({ rows, columns, terms }: System, { vectors, products }: Use): number {
  const entries = terms.reduce((sum, { targets, sources }) => sum + targets.count * sources.count, 0);
  const product = DENSE.read + DENSE.multiply * (vectors - 1);
  return entries * DENSE.integrate + rows * columns * (products * product + (products > 1 ? DENSE.store : 0));
}

/** A guess that needs none of the method's code. */
function multipoleCost({ terms }: System, { vectors, products }: Use, threads: number): number {
  const items = terms.reduce((sum, { targets, sources }) => sum + targets.count + sources.count, 0);
  const serial = MULTIPOLE.start + items * MULTIPOLE.serial;
  return threads * serial + items * (MULTIPOLE.prepare + products * vectors * MULTIPOLE.multiply);
}

/** Whether the multipole method is likely to be the faster on SIMD threads, and gives what the options ask. */
export function multipolePays(system: System, use: Use, options: OperatorOptions, threads: number): boolean {
  const { tolerance = 1, integrator = "auto" } = options;
  if (tolerance < LEAST_MULTIPOLE_TOLERANCE || integrator !== "auto") return false;
  return multipoleCost(system, use, threads) < denseCost(system, use);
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
