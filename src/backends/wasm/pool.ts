import { ComputationError } from "../../base/errors.js";
import { host } from "../../base/host.js";
import { type Control, checkpoint, checkpointDue } from "../../base/progress.js";
import { Heap } from "./heap.js";
import { SCRATCH_BYTES } from "./layout.js";

// The control block, in int32. Tasks are numbered through all jobs, and a thread claims one by moving NEXT on.
// A job's description cannot change while a claimed task is unfinished, so threads may join at any moment.
const NEXT = 0;
const LIMIT = 16;
const DONE = 32;
const FIRST = 48;
const KERNEL = 49;
const ARGUMENT_COUNT = 50;
const PAGES = 51;
const FAILED = 52;
const ARGUMENTS_AT_BYTE = 256;
const MOST_ARGUMENTS = 32;

/** What each further thread runs. It is text, so that no bundler has to find or can rewrite it. */
const WORKER = `({ module, memory, block, thread, scratch }) => {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const kernels = Object.values(exports);
  exports.useScratch(scratch);
  const control = new Int32Array(block);
  const values = new Float64Array(block, ${ARGUMENTS_AT_BYTE});
  let pages = 0;
  for (;;) {
    const ticket = Atomics.load(control, ${NEXT});
    if (ticket === Atomics.load(control, ${LIMIT})) {
      Atomics.wait(control, ${LIMIT}, ticket);
    } else if (Atomics.compareExchange(control, ${NEXT}, ticket, (ticket + 1) | 0) === ticket) {
      // Brings this thread's idea of the memory's size up to date.
      if (pages !== control[${PAGES}]) pages = memory.grow(0);
      try {
        const task = (ticket - control[${FIRST}]) | 0;
        kernels[control[${KERNEL}]](task, thread, ...values.subarray(0, control[${ARGUMENT_COUNT}]));
      } catch {
        Atomics.store(control, ${FAILED}, 1);
      }
      Atomics.add(control, ${DONE}, 1);
      Atomics.notify(control, ${DONE});
    }
  }
}`;

export interface Job extends Control {
  /** The name of a function (task, thread, …args) that kernels/wasm/index.ts exports. */
  kernel: string;
  tasks: number;
  args: readonly number[];
  /** Shown with the progress. */
  stage?: string;
}

type Kernel = (task: number, thread: number, ...args: number[]) => void;

/** Threads that share one memory and work through numbered tasks. The caller is thread 0. */
export class Pool {
  readonly heap = new Heap();
  private readonly kernels: Record<string, Kernel>;
  private readonly control: Int32Array;
  private readonly values: Float64Array;
  private readonly scratch: number;
  private readonly stops: (() => Promise<unknown>)[] = [];

  /** @internal */
  constructor(
    private readonly module: WebAssembly.Module,
    readonly threads: number,
  ) {
    const { memory } = this.heap;
    this.kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as Record<string, Kernel>;
    this.scratch = this.heap.allocate(threads * SCRATCH_BYTES);
    (this.kernels.useScratch as (address: number) => void)(this.scratch);
    const block = new (threads > 1 ? SharedArrayBuffer : ArrayBuffer)(ARGUMENTS_AT_BYTE + 8 * MOST_ARGUMENTS);
    this.control = new Int32Array(block);
    this.values = new Float64Array(block, ARGUMENTS_AT_BYTE);
  }

  /** Starts threads until there are `count`, or all that the pool may have. Jobs do not wait for them. */
  startThreads(count: number): void {
    while (this.stops.length + 1 < Math.min(count, this.threads)) {
      const { module, heap, control, stops } = this;
      const thread = stops.length + 1;
      const scratch = this.scratch + thread * SCRATCH_BYTES;
      stops.push(
        host.startThread(WORKER, { module, memory: heap.memory, block: control.buffer, thread, scratch }),
      );
    }
  }

  async run(job: Job): Promise<void> {
    const { control } = this;
    const { tasks, args, stage = "computing" } = job;
    const kernel = this.kernels[job.kernel];
    if (control[DONE] !== control[LIMIT])
      throw new Error("A back end was called before its last call had ended.");
    this.startThreads(tasks);
    const first = control[LIMIT];
    const limit = (first + tasks) | 0;
    this.values.set(args);
    control[FIRST] = first;
    control[KERNEL] = Object.keys(this.kernels).indexOf(job.kernel);
    control[ARGUMENT_COUNT] = args.length;
    control[PAGES] = this.heap.memory.buffer.byteLength / 2 ** 16;
    control[FAILED] = 0;
    Atomics.store(control, LIMIT, limit);
    Atomics.notify(control, LIMIT);
    try {
      for (let ticket = this.claim(limit); ticket !== limit; ticket = this.claim(limit)) {
        const task = (ticket - first) | 0;
        try {
          kernel(task, 0, ...args);
        } finally {
          Atomics.add(control, DONE, 1);
        }
        if (checkpointDue()) await checkpoint(job, stage, task / tasks);
      }
    } finally {
      // After an abort or a trap, strike off the tasks that nobody has begun.
      Atomics.add(control, DONE, (limit - Atomics.exchange(control, NEXT, limit)) | 0);
      this.awaitTasks(limit);
    }
    if (control[FAILED]) throw new ComputationError(`The kernel ${job.kernel} failed on another thread.`);
  }

  async close(): Promise<void> {
    await Promise.all(this.stops.splice(0).map((stop) => stop()));
  }

  /** The number of a task that is now this thread's, or `limit`. */
  private claim(limit: number): number {
    for (;;) {
      const ticket = Atomics.load(this.control, NEXT);
      if (
        ticket === limit ||
        Atomics.compareExchange(this.control, NEXT, ticket, (ticket + 1) | 0) === ticket
      )
        return ticket;
    }
  }

  private awaitTasks(limit: number): void {
    for (
      let done = Atomics.load(this.control, DONE);
      done !== limit;
      done = Atomics.load(this.control, DONE)
    ) {
      // A page's own thread may not block. It spins, for at most one task.
      if (typeof document === "undefined") Atomics.wait(this.control, DONE, done);
    }
  }
}
