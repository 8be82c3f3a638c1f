// How much memory a job may take, and what its user is told when that is not enough.
import { sizeInWords } from "./bytes.js";
import { InputError } from "./errors.js";
import { host } from "./host.js";

export interface MemoryOptions {
  /** The bytes that the job may take. By default it may take what the machine, container or batch job has free. */
  memory?: number;
}

/** An open back end is one. What it keeps idle counts as taken, as it does in the system's own figure. */
type Budget = MemoryOptions & { readonly idleBytes?: number };

const PAGE = 2 ** 16;
/** With fewer addresses than this left, V8 would soon end the process. */
const LEAST_ADDRESSES = 2 ** 27;

export const HEAP_CURE = "NODE_OPTIONS=--max-old-space-size=MEBIBYTES gives Node a larger heap.";

export function checkMemoryOption({ memory }: MemoryOptions): void {
  if (memory === undefined || (typeof memory === "number" && memory > 0)) return;
  throw new InputError(
    `memory must be a number of bytes above 0, such as 8 * 2 ** 30, but is ${String(memory)}.`,
  );
}

/** Gives the bytes that a job may still take. A user's own figure replaces the system's, be it more or less. */
export function freeMemory({ memory, idleBytes = 0 }: Budget): number {
  return memory === undefined ? host.memory().bytes : memory - idleBytes;
}

/** Words a refusal: `what` needs `bytes`, and `room` are to be had. It names the limit that stands in the way. */
export function shortage(
  budget: Budget,
  what: string,
  bytes: number,
  room: number,
  cure: string,
): InputError {
  const limit = budget.memory === undefined ? `are free ${host.memory().place}` : "are allowed";
  const override =
    budget.memory === undefined ? " If there is more, give it as --memory, or as the option memory." : "";
  return new InputError(
    `${what} needs about ${sizeInWords(bytes)}, and ${sizeInWords(room)} ${limit}. ${cure}${override}`,
  );
}

/** Throws an InputError unless `bytes` more can be taken. */
export function requireMemory(budget: Budget, what: string, bytes: number, cure: string): void {
  const room = freeMemory(budget);
  if (bytes > room) throw shortage(budget, what, bytes, room, cure);
}

/** Throws an InputError unless `bytes` of ordinary objects, which live in JavaScript's heap, can be kept. */
export function requireHeap(budget: Budget, what: string, bytes: number, cure: string): void {
  // Any heap holds this much, and asking for its size takes milliseconds.
  if (bytes < 2 ** 22) return;
  const heap = host.heapLimit();
  if (!(bytes <= 0.75 * heap)) {
    throw new InputError(
      `${what} would need about ${sizeInWords(bytes)}, which is too much for JavaScript's heap of ${sizeInWords(heap)}. ${cure} ${HEAP_CURE}`,
    );
  }
  requireMemory(budget, what, bytes, cure);
}

/** Makes a shared WebAssembly memory that can grow to 4 GiB, or to half of the addresses that are left. @internal */
export function newSharedMemory(): WebAssembly.Memory {
  const maximum = Math.max(1, Math.min(2 ** 16, Math.floor(host.addresses() / 2 / PAGE)));
  try {
    const memory = new WebAssembly.Memory({ initial: 1, maximum, shared: true });
    if (host.addresses() >= LEAST_ADDRESSES) return memory;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new InputError(
    "Out of addresses: WebAssembly reserves up to 10 GiB of them for each 4 GiB of memory, and the system refused. " +
      "Raise `ulimit -v`, or set NODE_OPTIONS=--disable-wasm-trap-handler, with which Node reserves only what it can use.",
  );
}

/** These are the words of V8, SpiderMonkey and JavaScriptCore. A short invalid length would be a fault of ours. */
const EXHAUSTED =
  /allocation failed|failed to allocate|out of memory|invalid string length|string longer than|array length: \d{10}/i;

/** Gives an InputError with a cure in place of a failed allocation, and any other error as it is. */
export function explainExhaustion(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof InputError || !EXHAUSTED.test(error.message))
    return error;
  return new InputError(
    `Out of memory (${error.message}). Use a coarser mesh, a symmetry plane or fewer field points, or give the job more memory.`,
    { cause: error },
  );
}
