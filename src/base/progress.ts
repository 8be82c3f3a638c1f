export interface Progress {
  /** What is being done, in a few words: "assembling", "solving". */
  stage: string;
  /** The part of the whole call that is done, from 0 to 1. */
  fraction: number;
  /** The frequency that is being solved, in Hz, while a sweep is at one. */
  frequency?: number;
}

/** Taken by every long computation. An aborted one rejects with the signal's reason. */
export interface Control {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** The control of a step that spans `from` to `to` of its caller's work. */
export function portion(control: Control, from: number, to: number): Control {
  const { signal, onProgress } = control;
  return {
    signal,
    onProgress:
      onProgress &&
      ((progress) => onProgress({ ...progress, fraction: from + (to - from) * progress.fraction })),
  };
}

const BREATH_MS = 40;
let lastBreath = 0;

/** Whether the event loop has waited long enough that a loop should call `checkpoint`. */
export function checkpointDue(): boolean {
  return performance.now() - lastBreath > BREATH_MS;
}

/** Reports progress, lets timers and signal handlers run now and then, and throws if aborted. */
export async function checkpoint(control: Control, stage: string, fraction: number): Promise<void> {
  control.onProgress?.({ stage, fraction });
  if (checkpointDue()) {
    await nextTurn();
    lastBreath = performance.now();
  }
  control.signal?.throwIfAborted();
}

/** A turn of the event loop without the millisecond or more that a timer costs. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") {
      setImmediate(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}
