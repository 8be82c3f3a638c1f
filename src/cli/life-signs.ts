// Where no bar can be drawn, as in a log, a long job prints a line now and then. A thread of its own prints it, so
// that it also comes in the middle of a long step, such as the factorisation of a matrix.
import { host } from "../base/host.js";

/** The pauses between lines double, from the first to the longest. */
const FIRST_PAUSE_MS = 3000;
const LONGEST_PAUSE_MS = 20_000;
const LINE_BYTES = 500;

// The shared block starts with these words, in int32. The line follows, and whoever holds LOCK may touch it.
const LOCK = 0;
const STOPPED = 1;
const LENGTH = 2;
const LINE_AT_BYTE = 12;

/** This is what the thread runs. It is text, so that no bundler has to find or can rewrite it. */
const PRINTER = `({ block, descriptor, due, pause }) => {
  const words = new Int32Array(block, 0, 3);
  for (let wait = due - Date.now(); Atomics.wait(words, ${STOPPED}, 0, Math.max(0, wait)) === "timed-out"; wait = pause) {
    while (Atomics.compareExchange(words, ${LOCK}, 0, 1) !== 0);
    const line = Buffer.from(new Uint8Array(block, ${LINE_AT_BYTE}, words[${LENGTH}]));
    Atomics.store(words, ${LOCK}, 0);
    const seconds = Math.round(process.uptime());
    const time = seconds < 60 ? seconds + " s" : Math.floor(seconds / 60) + " min " + (seconds % 60) + " s";
    try {
      require("node:fs").writeSync(descriptor, "After " + time + ": " + line + "\\n");
    } catch {
      // A pipe that is full or closed does without the line.
    }
    pause = Math.min(2 * pause, ${LONGEST_PAUSE_MS});
  }
}`;

export class LifeSigns {
  private readonly block = new SharedArrayBuffer(LINE_AT_BYTE + LINE_BYTES);
  private readonly words = new Int32Array(this.block, 0, 3);
  private readonly due: number;
  private stopThread?: () => Promise<unknown>;

  constructor(
    private readonly descriptor: number,
    private readonly pause: number = FIRST_PAUSE_MS,
  ) {
    // Earlier steps may have been silent too, so the first pause counts from the start of the process.
    this.due = Date.now() + Math.max(pause / 3, pause - 1000 * process.uptime());
    this.set("still at work");
  }

  /** Starts the thread, if it has not started. That costs 20 ms of a processor, which a short job should be spared. */
  start(): void {
    const { block, descriptor, due, pause } = this;
    this.stopThread ??= host.startThread(PRINTER, { block, descriptor, due, pause });
  }

  /** Sets the text of the lines to come. */
  set(line: string): void {
    if (Atomics.compareExchange(this.words, LOCK, 0, 1) !== 0) return;
    const room = new Uint8Array(this.block, LINE_AT_BYTE);
    const bytes = Buffer.from(line).subarray(0, LINE_BYTES);
    room.set(bytes);
    this.words[LENGTH] = bytes.length;
    Atomics.store(this.words, LOCK, 0);
  }

  async stop(): Promise<void> {
    Atomics.store(this.words, STOPPED, 1);
    Atomics.notify(this.words, STOPPED);
    await this.stopThread?.();
  }
}
