import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The built command; HELMBEM_DIST points the tests at another build. */
export const CLI = join(process.env.HELMBEM_DIST ?? join(ROOT, "dist"), "cli.js");

/** Runs the built command to its end: { status, stdout, stderr }. */
export function helmbem(args, options = {}) {
  return spawnSync(process.execPath, [CLI, ...args], { encoding: "utf8", maxBuffer: 2 ** 28, ...options });
}

/** An empty folder that lasts as long as the current test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "helmbem-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
