import type { Threads } from "../backends/backend.js";
import { isOverElements } from "../backends/term.js";
import { freeMemory, shortage } from "../base/memory.js";
import { type Control, portion } from "../base/progress.js";
import { BASIS_BYTES } from "../linalg/gmres.js";
import { checkMethod, denseCost, multipolePays, type Use } from "./choice.js";
import { denseOperator } from "./dense.js";
import type { FmmPlan } from "./fmm/index.js";
import { nearBytes, withNearParts } from "./near.js";
import type { Method, Operator, OperatorOptions, System } from "./operator.js";
import { wholeProduct } from "./parts.js";
import { prolong, restrict } from "./subspace.js";

export interface Plan {
  method: Method;
  /** The peak memory of the process, estimated. */
  bytes: number;
}

/** `vectors` counts the right sides, and `modes` the constant modes that the system is still to get. */
type PlanOptions = OperatorOptions & { vectors?: number; modes?: number };

const PROCESS_BYTES = 64 * 2 ** 20;
const THREAD_BYTES = 8 * 2 ** 20;
/** Geometry, weights and work vectors. */
const UNKNOWN_BYTES = 1500;
const USUAL_ITERATIONS = 40;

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
  backend: Threads,
): Promise<FmmPlan> {
  const { FmmPlan } = await import("./fmm/index.js");
  const wanted = { ...use, backend, tolerance: options.tolerance, integrator: options.integrator };
  const { cache = { lastPlan: undefined } } = options;
  const last = cache.lastPlan;
  if (last && areEqual([last.options, last.system.terms], [wanted, system.terms])) return last;
  cache.lastPlan = new FmmPlan(system, wanted);
  return cache.lastPlan;
}

async function choose(
  system: System,
  options: PlanOptions,
): Promise<Plan & { build(control: Control): Promise<Operator> }> {
  checkMethod(options);
  const { backend, method = "auto", vectors = 1, modes = 0, reserved = 0 } = options;
  const { rows, columns } = system;
  const use = { vectors, products: USUAL_ITERATIONS / 2 };
  const { threads } = backend;
  const common =
    PROCESS_BYTES +
    reserved +
    threads * THREAD_BYTES +
    rows * (UNKNOWN_BYTES + 16 * modes) +
    nearBytes(system, options.cache?.near) +
    Math.min(BASIS_BYTES, 16 * rows * vectors * USUAL_ITERATIONS);
  const dense = {
    method: "dense" as const,
    bytes: common + rows * columns * backend.entryBytes,
    build: (control: Control) => denseOperator(system, { ...options, ...control }),
  };
  const denseRoom = freeMemory(backend) + (backend.idleBytes ?? 0);
  const mayBeDense = method !== "fmm" && dense.bytes <= denseRoom;
  const contested = method === "auto" && backend.name === "wasm";
  if (mayBeDense && !(contested && multipolePays(system, use, options, threads))) return dense;

  const simd = backend.multipoles ? await backend.simd() : undefined;
  if (method === "dense" || !simd) {
    const cure = `Use the method fmm${simd ? "" : " on the wasm back end"}, a coarser mesh or a symmetry plane.`;
    throw shortage(backend, `A dense matrix of ${rows} unknowns`, dense.bytes, denseRoom, cure);
  }
  const plan = await planMultipoles(system, use, options, simd);
  const least = common + plan.bytes;
  const room = freeMemory(backend) + simd.idleBytes;
  if (mayBeDense && (least > room || plan.cost > denseCost(system, use))) return dense;
  if (least > room) {
    const cure = "Use a coarser mesh, a symmetry plane or a larger tolerance.";
    throw shortage(backend, `The fast multipole method on ${rows} unknowns`, least, room, cure);
  }
  const basisBytes = Math.min(plan.basisBytes, 0.9 * (room - least));
  return {
    method: "fmm",
    bytes: least + basisBytes,
    build(control) {
      if (options.cache) options.cache.lastPlan = undefined;
      return plan.build(basisBytes, control);
    },
  };
}

/** Chooses the method for a system with `vectors` right sides. Throws an InputError if none fits in memory. */
export async function planOperator(system: System, options: PlanOptions): Promise<Plan> {
  const { method, bytes } = await choose(system, options);
  return { method, bytes };
}

export async function buildOperator(system: System, options: PlanOptions): Promise<Operator> {
  const { build } = await choose(system, options);
  const share = system.terms.some(isOverElements) ? 0.3 : 0;
  const whole = await withNearParts(system, { ...options, ...portion(options, 0, share) });
  const operator = await build(portion(options, share, 1));
  const apply = wholeProduct(whole, operator.apply);
  const { subspace } = system;
  return {
    ...operator,
    subspace,
    apply: subspace
      ? async (vectors) =>
          (await apply(vectors.map((y) => prolong(subspace, y)))).map((r) => restrict(subspace, r))
      : apply,
    preconditioner: async () => (await import("./preconditioner.js")).nearFieldInverse(whole, options),
  };
}
