import type { Progress } from "../base/progress.js";
import { formatNumber } from "../mesh/describe.js";

export interface ProgressBar {
  update(progress: Progress): void;
  /** Wipes the bar, before anything else is printed. A later update draws it again. */
  clear(): void;
}

const BAR_WIDTH = 24;
const REDRAW_MS = 100;

/** "42 s", "3 min 20 s" or "2 h 5 min". */
export function duration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** A bar on standard error with the time left. It draws nothing unless that is a terminal. */
export function progressBar(): ProgressBar {
  const { stderr } = process;
  const start = performance.now();
  let drawnAt = start;
  let visible = false;
  let reached = 0;
  return {
    update({ stage, fraction, frequency }) {
      const now = performance.now();
      reached = Math.min(1, Math.max(reached, fraction || 0));
      if (!stderr.isTTY || now - drawnAt < REDRAW_MS) return;
      const elapsed = (now - start) / 1000;
      const left =
        elapsed > 2 && reached > 0 ? `, ${duration((elapsed * (1 - reached)) / reached)} left` : "";
      const bar = "█".repeat(Math.round(BAR_WIDTH * reached)).padEnd(BAR_WIDTH, "░");
      const at = frequency === undefined ? "" : `${formatNumber(frequency, 7)} Hz, `;
      const line = `${bar} ${Math.floor(100 * reached)}% ${at}${stage}${left}`;
      stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
      drawnAt = now;
      visible = true;
    },
    clear() {
      if (visible) stderr.write("\r\x1b[K");
      visible = false;
    },
  };
}

/** Does `work` under a progress bar, which is wiped however it ends. */
export async function withProgress<T>(work: (onProgress: ProgressBar["update"]) => Promise<T>): Promise<T> {
  const bar = progressBar();
  try {
    return await work(bar.update);
  } finally {
    bar.clear();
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
