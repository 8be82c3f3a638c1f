import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { mieError, sphereCase } from "../../src/benchmark/sphere.js";
import type { Result } from "../../src/case/result.js";
import type { ComplexArray } from "../../src/linalg/complex-array.js";
import { sphere } from "../../src/mesh/shapes.js";
import { inScratchFolder, runProcess, type Usage } from "./process.js";

/** A solve of the rigid unit icosphere as a whole process, from its start to the surface values on disk. */
export interface SphereRun extends Usage {
  panels: number;
  iterations: number;
  residual: number;
  /** Against the Mie series. */
  error: number;
}

export interface OwnRun extends SphereRun {
  /** What the command said it would need. */
  estimatedMiB: number;
}

/** The built command; HELMBEM_DIST names another build. */
export const CLI: string = resolve(process.env.HELMBEM_DIST ?? "dist", "cli.js");

/** Constant panels and no estimate, which is all that the first release could do. */
export const CONSTANT_PANELS: readonly string[] = ["--order", "0", "--accuracy", "false"];

export interface CaseRun extends Usage {
  result: Result;
  stderr: string;
}

/** Solves a case as a whole process, from its start to the surface values on disk. It throws unless that converges. */
export function runCase(input: object, flags: readonly string[], cli: string = CLI): CaseRun {
  return inScratchFolder((folder) => {
    writeFileSync(join(folder, "case.json"), JSON.stringify(input));
    const usage = runProcess(
      [process.execPath, cli, "solve", "case.json", "--json", "--surface", ...flags],
      folder,
    );
    const result: Result = JSON.parse(readFileSync(join(folder, "stdout.txt"), "utf8"));
    if (result.results.some(({ converged }) => !converged))
      throw new Error(`A solve did not converge.\n${usage.stderr}`);
    return { ...usage, result };
  });
}

export function surfacePressure({ result }: CaseRun): ComplexArray {
  return Float64Array.from((result.results[0].surface?.pressure ?? []).flatMap((p) => p ?? []));
}

export function runHelmbem(level: number, ka: number, flags: readonly string[]): OwnRun {
  const run = runCase(sphereCase({ shape: "sphere", radius: 1, level }, ka), flags);
  const { result, stderr, ...usage } = run;
  const [{ iterations, residual }] = result.results;
  const error = mieError(sphere(1, level), ka, surfacePressure(run));
  const [, size, unit] = /about ([\d.]+) ([MG])iB of memory/.exec(stderr) ?? [];
  const estimatedMiB = Number(size) * (unit === "G" ? 1024 : 1);
  return { ...usage, panels: result.panels, iterations, residual, error, estimatedMiB };
}

/** The cells of a run in a table. */
export function cellsOf(run: SphereRun): Record<string, string | number> {
  return {
    panels: run.panels,
    "wall s": Number(run.seconds.toFixed(2)),
    "CPU s": Number(run.cpuSeconds.toFixed(2)),
    "peak MiB": Math.round(run.peakMiB),
    iterations: run.iterations,
    residual: run.residual.toExponential(0),
    "error %": Number((100 * run.error).toFixed(3)),
  };
}
