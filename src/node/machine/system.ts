// Every question that is put to the operating system about its resources. Tests answer them with a stand-in.
import { readFileSync } from "node:fs";
import os from "node:os";

export interface System {
  readonly platform: string;
  readonly env: Record<string, string | undefined>;
  /** Gives the text of a file, or "" if it cannot be read. */
  read(path: string): string;
  /** Gives what a program prints, or "" if it fails. */
  run(program: string): string;
  freeMemory(): number;
  totalMemory(): number;
  /** Gives the limit of memory that Node itself knows of, or 0. */
  constrainedMemory(): number;
  /** Gives the bytes that this process holds. */
  residentMemory(): number;
  /** Gives the processors that this process may run on, whatever its quota of time on them. */
  processors(): number;
  /** Gives milliseconds. */
  now(): number;
}

function orNothing(answer: () => string): string {
  try {
    return answer();
  } catch {
    return "";
  }
}

export const thisSystem: System = {
  platform: process.platform,
  env: process.env,
  read: (path) => orNothing(() => readFileSync(path, "utf8")),
  run: (program) =>
    orNothing(() =>
      process
        .getBuiltinModule("node:child_process")
        .execFileSync(program, { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"], timeout: 2000 }),
    ),
  freeMemory: () => os.freemem(),
  totalMemory: () => os.totalmem(),
  constrainedMemory: () => process.constrainedMemory() || 0,
  residentMemory: () => process.memoryUsage.rss(),
  processors: () => os.availableParallelism(),
  now: () => performance.now(),
};

/** Gives the number that follows `label` at the start of a line, as in the tables of /proc and of vm_stat. */
export function figureIn(text: string, label: string): number | undefined {
  const digits = new RegExp(`^${label}:?[ \\t]+(\\d+)`, "m").exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}
