import type { Backend, Threads } from "../backends/backend.js";
import { isOverElements } from "../backends/term.js";
import { freeMemory, shortage } from "../base/memory.js";
import { portion } from "../base/progress.js";
import { BASIS_BYTES, USUAL_STEPS } from "../linalg/gmres.js";
import {
  checkMethod,
  denseCost,
  denseProductCost,
  deviceCost,
  deviceMayPay,
  deviceProductCost,
  multipolePays,
  type Use,
} from "./choice.js";
import { denseOperator } from "./dense.js";
import type { FmmPlan } from "./fmm/index.js";
import { nearBytes, withNearParts } from "./near.js";
import type { Method, Operator, OperatorOptions, System } from "./operator.js";
import { SparseStore } from "./sparse-store.js";
import { inverseBytes, type Recipe, WholeOperator } from "./whole.js";

export interface Plan {
  method: Method;
  /** The peak memory of the process, estimated. */
  bytes: number;
}

interface PlanOptions extends OperatorOptions {
  /** The right sides of a solve. */
  vectors?: number;
  /** The constant modes that the system is still to get. */
  modes?: number;
}

const PROCESS_BYTES = 64 * 2 ** 20;
const THREAD_BYTES = 8 * 2 ** 20;
/** Geometry, weights and work vectors. */
const UNKNOWN_BYTES = 1500;
/** No GPU tells its memory, and a matrix that spills to the host is slow. So "auto" gives it none larger than this. */
const DEVICE_BYTES = 2 ** 32;
/** The vectors of a usual search space. */
const KEPT_VECTORS = 3 * USUAL_STEPS;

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
  cache.lastPlan = new FmmPlan(system, wanted, options.cache);
  return cache.lastPlan;
}

/** The memory that a solve takes by either method. */
function commonBytes(
  system: System,
  { backend, cache, vectors = 1, modes = 0, reserved = 0 }: PlanOptions,
): number {
  const { rows } = system;
  return (
    PROCESS_BYTES +
    reserved +
    backend.threads * THREAD_BYTES +
    rows * (UNKNOWN_BYTES + 16 * modes) +
    nearBytes(system, cache?.near) +
    Math.min(BASIS_BYTES, 16 * rows * vectors * KEPT_VECTORS)
  );
}

function roomOf(backend: Backend): number {
  return freeMemory(backend) + (backend.idleBytes ?? 0);
}

function denseRecipe(system: System, options: PlanOptions): Recipe {
  return {
    product: denseProductCost(system, options.backend),
    build: (control) => denseOperator(system, options.backend, { ...options, ...control }),
  };
}

/** `cost` is that of the whole solve on the threads. */
type Choice = Plan & Recipe & { cost: number };

/** The faster method on the back end itself. */
async function chooseMethod(system: System, options: PlanOptions): Promise<Choice> {
  checkMethod(options);
  const { backend, method = "auto", vectors = 1 } = options;
  const { rows, columns } = system;
  const use = { vectors, products: USUAL_STEPS };
  const { threads } = backend;
  const common = commonBytes(system, options);
  const denseBytes = common + rows * columns * backend.entryBytes;
  const denseRoom = roomOf(backend);
  // A solve does without an inverse where there is no room for one, so none is a reason to refuse.
  const dense = {
    method: "dense" as const,
    bytes: Math.min(denseRoom, denseBytes + inverseBytes(system, use, threads, true)),
    cost: denseCost(system, use, threads),
    ...denseRecipe(system, options),
  };
  const mayBeDense = method !== "fmm" && denseBytes <= denseRoom;
  const contested = method === "auto" && backend.multipoles;
  if (mayBeDense && !(contested && multipolePays(system, use, options, threads))) return dense;

  const simd = backend.multipoles ? await backend.simd() : undefined;
  if (method === "dense" || !simd) {
    const cure = `Use the method fmm${simd ? "" : " on the wasm back end"}, a coarser mesh or a symmetry plane.`;
    throw shortage(backend, `A dense matrix of ${rows} unknowns`, denseBytes, denseRoom, cure);
  }
  const plan = await planMultipoles(system, use, options, simd);
  const least = common + plan.bytes;
  const room = freeMemory(backend) + simd.idleBytes;
  if (mayBeDense && (least > room || plan.cost > dense.cost)) return dense;
  if (least > room) {
    const cure = "Use a coarser mesh, a symmetry plane or a larger tolerance.";
    throw shortage(backend, `The fast multipole method on ${rows} unknowns`, least, room, cure);
  }
  const basisBytes = Math.min(plan.basisBytes, 0.9 * (room - least));
  return {
    method: "fmm",
    bytes: Math.min(room, least + basisBytes + inverseBytes(system, use, threads, false)),
    cost: plan.cost,
    product: plan.product,
    build(control) {
      if (options.cache) options.cache.lastPlan = undefined;
      return plan.build(basisBytes, control);
    },
  };
}

/** The choice of the threads, or a dense matrix on a GPU if the back end offers one and that measures faster. */
async function choose(system: System, options: PlanOptions): Promise<Plan & Recipe> {
  const { backend, method, vectors = 1, cache } = options;
  const onThreads = await chooseMethod(system, options);
  const matrixBytes = system.rows * system.columns * backend.entryBytes;
  const bytes = commonBytes(system, options) + matrixBytes;
  const mayPay = deviceMayPay(onThreads.cost * (cache?.frequencies ?? 1), backend.threads);
  if (method === "fmm" || !mayPay || matrixBytes > DEVICE_BYTES || bytes > roomOf(backend)) return onThreads;
  const accelerator = await backend.accelerator?.();
  const use = { vectors, products: USUAL_STEPS };
  if (!accelerator || deviceCost(system, use, accelerator.pace) >= onThreads.cost) return onThreads;
  const device = accelerator.take();
  return {
    method: "dense",
    bytes,
    product: deviceProductCost(system, accelerator.pace),
    build: (control) => denseOperator(system, device, { ...options, ...control }),
  };
}

/** Chooses the method for a system with `vectors` right sides. Throws an InputError if none fits in memory. */
export async function planOperator(system: System, options: PlanOptions): Promise<Plan> {
  const { method, bytes } = await choose(system, options);
  return { method, bytes };
}

export async function buildOperator(system: System, options: PlanOptions): Promise<Operator> {
  const { backend, method = "auto" } = options;
  const recipe = await choose(system, options);
  const share = system.terms.some(isOverElements) ? 0.3 : 0;
  const fallback = (): Recipe | undefined => {
    const bytes = commonBytes(system, options) + system.rows * system.columns * backend.entryBytes;
    const fits = bytes <= roomOf(backend);
    return method === "auto" && fits ? denseRecipe(system, { ...options, onProgress: undefined }) : undefined;
  };
  const store = new SparseStore(await backend.simd());
  try {
    const whole = await withNearParts(system, { ...options, ...portion(options, 0, share) }, store);
    const operator = new WholeOperator(whole, store, options, fallback);
    await operator.follow(recipe, portion(options, share, 1));
    return operator;
  } catch (error) {
    store.dispose();
    throw error;
  }
}
