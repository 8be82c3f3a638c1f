// The worker's end of a Channel. Calls run one after another, since those on one back end must not overlap.
import { ComputationError, InputError } from "../../base/errors.js";
import type { Control, Progress } from "../../base/progress.js";
import { benchmark, validate } from "./checks.js";
import { examine } from "./examine.js";
import { exportResults } from "./exports.js";
import { open, openExample } from "./files.js";
import { packCase } from "./packing.js";
import { picture, solve } from "./session.js";

const TASKS = { open, openExample, packCase, examine, solve, picture, exportResults, validate, benchmark };

export type Tasks = typeof TASKS;

/** Without a task, the call of that number is to stop. */
export interface Call {
  id: number;
  task?: keyof Tasks;
  argument?: unknown;
}

/** A task may send pieces of its answer ahead. */
export type Reporting = Control & { onPiece?(piece: unknown): void };

export type Reply = { id: number } & (
  | { progress: Progress }
  | { piece: unknown }
  | { value: unknown }
  | { error: string }
);

const PROGRESS_MS = 80;

const controllers = new Map<number, AbortController>();
let queue = Promise.resolve();

const reply: (message: Reply) => void = (message) => postMessage(message);

function wording(error: unknown): string {
  if (error instanceof InputError || error instanceof ComputationError) return error.message;
  return `The work failed unexpectedly (${error}). If the case is large, the page may have run out of memory.`;
}

async function run({ id, task, argument }: Required<Call>, signal: AbortSignal): Promise<void> {
  let told = 0;
  const onProgress = (progress: Progress): void => {
    if (performance.now() - told < PROGRESS_MS) return;
    told = performance.now();
    reply({ id, progress });
  };
  const onPiece = (piece: unknown): void => reply({ id, piece });
  try {
    signal.throwIfAborted();
    const work = TASKS[task] as (argument: unknown, control: Reporting) => Promise<unknown>;
    reply({ id, value: await work(argument, { signal, onProgress, onPiece }) });
  } catch (error) {
    reply({ id, error: wording(error) });
  }
  controllers.delete(id);
}

self.onmessage = ({ data: { id, task, argument } }: MessageEvent<Call>) => {
  if (!task) return controllers.get(id)?.abort();
  const controller = new AbortController();
  controllers.set(id, controller);
  queue = queue.then(() => run({ id, task, argument }, controller.signal));
};
