import type { Progress } from "../base/progress.js";
import { formatNumber } from "../mesh/describe.js";
import { checkHeap } from "../node/machine/heap.js";
import { LifeSigns } from "./life-signs.js";

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
/** A process that is younger than this is spared the cost of being watched. */
const SHORT_JOB_MS = 1000;

/** "42 s", "3 min 20 s" or "2 h 5 min". */
export function duration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** Gives such words as "40% 300 Hz, solving, 12 s left". */
function progressInWords({ stage, fraction, frequency }: Progress, elapsed: number): string {
  const at = frequency === undefined ? "" : `${formatNumber(frequency, 7)} Hz, `;
  const left = elapsed > 2 && fraction > 0 ? `, ${duration((elapsed * (1 - fraction)) / fraction)} left` : "";
  return `${Math.floor(100 * fraction)}% ${at}${stage}${left}`;
}

/**
 * Does `work`, and shows its progress on standard error: on a terminal as a bar, which is wiped however the work ends,
 * and elsewhere as a line now and then. Work that may go on for long before it first yields must say that it `blocks`.
 */
export async function withProgress<T>(
  work: (onProgress: (progress: Progress) => void) => Promise<T>,
  { blocks = false } = {},
): Promise<T> {
  const { stderr } = process;
  const start = performance.now();
  const signs = stderr.isTTY ? undefined : new LifeSigns(stderr.fd);
  const timer = setTimeout(() => signs?.start(), Math.max(REDRAW_MS, SHORT_JOB_MS - start)).unref();
  if (blocks || start > 2 * SHORT_JOB_MS) signs?.start();
  let [shownAt, reached, drawn] = [start, 0, false];
  const update = (progress: Progress): void => {
    const now = performance.now();
    reached = Math.min(1, Math.max(reached, progress.fraction || 0));
    if (now - shownAt < REDRAW_MS) return;
    shownAt = now;
    if (now > SHORT_JOB_MS) checkHeap();
    const words = progressInWords({ ...progress, fraction: reached }, (now - start) / 1000);
    signs?.set(words);
    if (signs) return;
    const bar = "█".repeat(Math.round(BAR_WIDTH * reached)).padEnd(BAR_WIDTH, "░");
    stderr.write(`\r${`${bar} ${words}`.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
    drawn = true;
  };
  try {
    return await work(update);
  } finally {
    clearTimeout(timer);
    if (drawn) stderr.write("\r\x1b[K");
    await signs?.stop();
  }
}

const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Ctrl-C aborts `work`. When that has tidied up, `farewell` is printed and the process dies of the same signal. */
export async function interruptible(
  farewell: string,
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const controller = new AbortController();
  const stopListening = (): void => {
    for (const name of STOP_SIGNALS) process.off(name, stop);
  };
  function stop(name: NodeJS.Signals): void {
    stopListening();
    controller.abort(name);
  }
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    await work(controller.signal);
  } catch (error) {
    if (!controller.signal.aborted) throw error;
    process.stderr.write(`${farewell}\n`);
  } finally {
    stopListening();
  }
  if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason);
}

/** Prints rows under a header, in aligned columns. Columns of numbers are aligned right. */
export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  const columns = header.map((title, column) => ({
    width: rows.reduce((width, row) => Math.max(width, row[column].length), title.length),
    numeric: rows.every((row) => /^([-−+≥]? ?[\d.][^ ]*( \S+)?|[-–]?)$/.test(row[column])),
  }));
  for (const row of [header, columns.map(({ width }) => "─".repeat(width)), ...rows]) {
    const cells = columns.map(({ width, numeric }, column) =>
      numeric ? row[column].padStart(width) : row[column].padEnd(width),
    );
    console.log(cells.join("  ").trimEnd());
  }
}
