import type { MemoryOptions } from "../base/memory.js";
import type { Control } from "../base/progress.js";
import type { IntegrationOptions } from "../integrals/options.js";
import type { ComplexArray } from "../linalg/complex-array.js";
import type { TermSum } from "./term.js";
import type { Pool } from "./wasm/pool.js";

export const BACKEND_NAMES = ["gpu", "wasm", "js"] as const;

export type BackendName = (typeof BACKEND_NAMES)[number];

export interface BackendOptions extends MemoryOptions {
  /** Default "auto": "wasm", and a hardware GPU for the matrices that it measures faster on. */
  backend?: BackendName | "auto";
  /** Threads of "wasm", the caller's included. Default: all that the machine, container or batch job has. */
  threads?: number;
}

/** Seconds spent so far, by phase. A device is drained before its clock stops. */
export interface Timings {
  compile: number;
  upload: number;
  kernel: number;
  readback: number;
}

/** A dense complex matrix, kept wherever its back end computes. */
export interface DenseMatrix {
  readonly rows: number;
  readonly columns: number;
  /**
   * The products with several vectors, in one pass over the matrix. `precisely` keeps the vectors and the sums in
   * float64, whatever the entries are, and is slower.
   */
  multiply(vectors: readonly ComplexArray[], precisely?: boolean): Promise<ComplexArray[]>;
  /** `count` rows from `first` on, row by row. */
  readRows(first: number, count: number): Promise<ComplexArray>;
  dispose(): void;
}

/** Threads that run the WebAssembly kernels. */
export interface Threads extends Pick<Backend, "assemble"> {
  readonly threads: number;
  /** Memory that they keep from earlier work and will use again. */
  readonly idleBytes: number;
  /** A pool whose memory has a free block of `bytes`. */
  poolWithRoom(bytes: number): Pool;
}

/** The times of a device. Their unit is the time in which the SIMD threads together assemble one entry. */
export interface Pace {
  /** To assemble the smallest matrix, and each entry. */
  start: number;
  integrate: number;
  /** To multiply by the smallest matrix, and by each entry. */
  wait: number;
  read: number;
}

/** A hardware GPU that may take dense matrices over from the threads. */
export interface Accelerator {
  pace: Pace;
  /** Gives its back end, once a plan has chosen it. */
  take(): Pick<Backend, "assemble">;
}

/** Calls on one back end must not overlap: await each before the next. */
export interface Backend {
  readonly name: BackendName;
  /** What computes, for people: "2 SIMD threads", or the name of a GPU. */
  readonly device: string;
  /** Whether that is a GPU imitated on the CPU, whose speed means nothing. */
  readonly software: boolean;
  /** Bytes of one stored complex entry: 8 in float32, 16 in float64. */
  readonly entryBytes: number;
  /** The tolerance of the integrals where the caller sets none. */
  readonly defaultTolerance: number;
  /** Memory that it keeps from earlier matrices and will use again. */
  readonly idleBytes?: number;
  /** The bytes that its user allows the job, if that was said. `freeMemory` reads it. */
  memory?: number;
  readonly timings: Timings;
  /** Whether the multipole method may take the place of its dense matrices. That method runs on `simd`. */
  readonly multipoles: boolean;
  /** The threads of the CPU that it computes on. */
  readonly threads: number;
  /** The WebAssembly threads, for work that only they can do. They open when first asked for, and close with this. */
  simd(): Promise<Threads>;
  assemble(sum: TermSum, options?: IntegrationOptions & Control): Promise<DenseMatrix>;
  /** Only "auto" has this. It opens and measures a hardware GPU when first called, if there is one. */
  accelerator?(): Promise<Accelerator | undefined>;
  /** Why it goes by its name now, if that can change after it is opened. */
  readonly reason?: string;
  /** Stops every thread and releases the device. */
  close(): Promise<void>;
}

export function noTimings(): Timings {
  return { compile: 0, upload: 0, kernel: 0, readback: 0 };
}

/** Does `work`, and books its time under `phase`. */
export async function timed<T>(
  timings: Timings,
  phase: keyof Timings,
  work: () => T | Promise<T>,
): Promise<T> {
  const start = performance.now();
  const result = await work();
  timings[phase] += (performance.now() - start) / 1000;
  return result;
}
