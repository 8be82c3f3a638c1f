import type { Backend } from "../backends/backend.js";
import type { WasmBackend } from "../backends/wasm/index.js";
import { freeMemory, shortage } from "../base/memory.js";
import { BASIS_BYTES } from "../linalg/gmres.js";
import { checkMethod, denseCost, multipoleBackend, multipolePays, type Use } from "./choice.js";
import { denseOperator } from "./dense.js";
import type { FmmPlan } from "./fmm/index.js";
import type { Method, Operator, OperatorOptions, System } from "./operator.js";

export interface Plan {
  method: Method;
  /** The peak memory of the process, estimated. */
  bytes: number;
}

type PlanOptions = OperatorOptions & { vectors?: number };

const PROCESS_BYTES = 64 * 2 ** 20;
const THREAD_BYTES = 8 * 2 ** 20;
/** Geometry, weights and work vectors. */
const UNKNOWN_BYTES = 1500;
const USUAL_ITERATIONS = 40;

/** A solve is estimated before it is built, and taking a large system apart is worth doing only once. */
const lastPlans = new WeakMap<Backend, FmmPlan>();

function areEqual(a: unknown, b: unknown): boolean {
  if (a === b || typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  if (a instanceof Float64Array && b instanceof Float64Array) {
    for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
    return a.length === b.length;
  }
  const entries = Object.entries(a);
  return (
    entries.length === Object.keys(b).length &&
    entries.every(([key, value]) => areEqual(value, Reflect.get(b, key)))
  );
}

async function planMultipoles(
  system: System,
  use: Use,
  options: PlanOptions,
  backend: WasmBackend,
): Promise<FmmPlan> {
  const { FmmPlan } = await import("./fmm/index.js");
  const wanted = { ...use, backend, tolerance: options.tolerance, integrator: options.integrator };
  const last = lastPlans.get(options.backend);
  if (last && areEqual([last.options, last.system], [wanted, system])) return last;
  lastPlans.delete(options.backend);
  const plan = new FmmPlan(system, wanted);
  lastPlans.set(options.backend, plan);
  return plan;
}

async function choose(system: System, options: PlanOptions): Promise<Plan & { build(): Promise<Operator> }> {
  checkMethod(options);
  const { backend, method = "auto", vectors = 1 } = options;
  const { rows, columns } = system;
  const use = { vectors, products: USUAL_ITERATIONS / 2 };
  const threads = backend.name === "wasm" ? (backend as WasmBackend).threads : 1;
  const common =
    PROCESS_BYTES +
    threads * THREAD_BYTES +
    rows * UNKNOWN_BYTES +
    Math.min(BASIS_BYTES, 16 * rows * vectors * USUAL_ITERATIONS);
  const dense = {
    method: "dense" as const,
    bytes: common + rows * columns * backend.entryBytes,
    build: () => denseOperator(system, options),
  };
  const denseRoom = freeMemory(backend) + (backend.idleBytes ?? 0);
  const mayBeDense = method !== "fmm" && dense.bytes <= denseRoom;
  const contested = method === "auto" && backend.name === "wasm";
  if (mayBeDense && !(contested && multipolePays(system, use, options, threads))) return dense;

  const simd = await multipoleBackend(backend);
  if (method === "dense" || !simd) {
    const cure = `Use the method fmm${simd ? "" : " on the wasm back end"}, a coarser mesh or a symmetry plane.`;
    throw shortage(backend, `A dense matrix of ${rows} unknowns`, dense.bytes, denseRoom, cure);
  }
  const plan = await planMultipoles(system, use, options, simd);
  const least = common + plan.bytes;
  const room = freeMemory(simd) + simd.idleBytes;
  if (mayBeDense && (least > room || plan.cost > denseCost(system, use))) return dense;
  if (least > room) {
    const cure = "Use a coarser mesh, a symmetry plane or a larger tolerance.";
    throw shortage(backend, `The fast multipole method on ${rows} unknowns`, least, room, cure);
  }
  const basisBytes = Math.min(plan.basisBytes, 0.9 * (room - least));
  return {
    method: "fmm",
    bytes: least + basisBytes,
    build() {
      lastPlans.delete(backend);
      return plan.build(basisBytes, options);
    },
  };
}

/** Chooses the method for a system with `vectors` right sides. Throws an InputError if none fits in memory. */
export async function planOperator(system: System, options: PlanOptions): Promise<Plan> {
  const { method, bytes } = await choose(system, options);
  return { method, bytes };
}

export async function buildOperator(system: System, options: PlanOptions): Promise<Operator> {
  const operator = await (await choose(system, options)).build();
  return {
    ...operator,
    preconditioner: async () => (await import("./preconditioner.js")).nearFieldInverse(system, options),
  };
}
