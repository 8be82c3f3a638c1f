import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** What a whole process took. */
export interface Usage {
  seconds: number;
  cpuSeconds: number;
  peakMiB: number;
}

export function inScratchFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "helmbem-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs a command in `folder` under GNU time, with its standard output in stdout.txt there. */
export function runProcess(command: readonly string[], folder: string): Usage & { stderr: string } {
  const output = openSync(join(folder, "stdout.txt"), "w");
  const start = performance.now();
  const { status, error, stderr } = spawnSync("time", ["-o", "usage.txt", "-f", "%U %S %M", ...command], {
    cwd: folder,
    stdio: ["ignore", output, "pipe"],
    encoding: "utf8",
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(output);
  if (error) throw new Error(`Peak memory is read with GNU time (Debian's package "time"): ${error.message}`);
  if (status !== 0) throw new Error(`${command.join(" ")} ended with status ${status}.\n${stderr}`);
  const [user, system, kibibytes] = readFileSync(join(folder, "usage.txt"), "utf8").split(" ").map(Number);
  return { seconds, cpuSeconds: user + system, peakMiB: kibibytes / 1024, stderr };
}

/** Of `count` runs, the one whose time is the median. */
export function medianRun<Run extends { seconds: number }>(count: number, run: () => Run): Run {
  return Array.from({ length: count }, run).sort((a, b) => a.seconds - b.seconds)[count >> 1];
}
