// A whole case, solved in memory: prepare → Sweep → collectResult.

import type { BackendName, BackendOptions } from "../backends/backend.js";
import { withBackend } from "../backends/open.js";
import { type Control, portion } from "../base/progress.js";
import type { CaseInput } from "../case/case.js";
import { entryWarnings, type ResultSizeOptions, requireRoomForEntries } from "../case/entries.js";
import type { FileOptions } from "../case/files.js";
import { type Overrides, withOverrides } from "../case/overrides.js";
import type { Entry, Result, SourceLabel } from "../case/result.js";
import type { IntegrationOptions } from "../integrals/options.js";
import { type Vector3, vectorAt } from "../linalg/vector3.js";
import { panelCount } from "../mesh/mesh.js";
import type { Method } from "../operators/operator.js";
import { fieldsOf } from "./equations/problem.js";
import type { SurfaceSolution } from "./equations/surface.js";
import { type Job, prepare } from "./model/prepare.js";
import { compareResults } from "./results/mesh-check.js";
import { Sweep, type SweepOptions } from "./sweep.js";

export interface SolveOptions extends BackendOptions, IntegrationOptions, FileOptions, Control, Overrides {
  /** Default "auto": the faster one that fits in memory. */
  method?: Method | "auto";
  /** Whether each entry carries the pressure and the velocity of every panel. */
  surface?: boolean;
  /** The relative residual at which GMRES stops. Default 1e-5, or less where the case needs it. */
  residual?: number;
  maxIterations?: number;
  /** Whether to solve again with each panel split in four, and report how far each output moved. */
  check?: boolean;
}

/** What computed, as a result names it. */
export type Engine = Pick<Result, "device" | "reason"> & { backend: BackendName };

/**
 * Solves every frequency and source of a case. Bad input rejects with an InputError before any work. An entry that
 * does not converge is marked and warned of, and the rest go on. No thread or device stays open.
 */
export async function solve(input: CaseInput, options: SolveOptions = {}): Promise<Result> {
  options.signal?.throwIfAborted();
  const given = withOverrides(input, options);
  const job = await prepare(given, options);
  const finer = options.check ? await prepare(given, { ...options, finer: true }) : undefined;
  return withBackend(options, async (backend, reason) => {
    if (!finer) return solveJob(job, { ...options, backend }, reason);
    const finerSweep = new Sweep(finer, { ...options, backend, surface: false });
    await finerSweep.estimateHighest();
    const result = await solveJob(job, { ...options, backend, ...portion(options, 0, 0.1) }, reason);
    return { ...result, check: compareResults(result, await resultOf(finerSweep, portion(options, 0.1, 1))) };
  });
}

/** This is `solve`, for a prepared case on an open back end. */
export function solveJob(job: Job, options: SweepOptions & Control, reason?: string): Promise<Result> {
  return resultOf(new Sweep(job, options), options, reason);
}

/** Solves every frequency of a sweep, and keeps only the entries. `reason` tells why its back end was taken. */
export async function resultOf(
  sweep: Sweep,
  control: Control,
  reason?: string,
  onSolution?: (solution: SurfaceSolution) => void,
): Promise<Result> {
  const { job, options } = sweep;
  const { frequencies } = job;
  checkResultSize(job, { surface: options.surface, memory: options.backend.memory });
  if (frequencies.length > 1) await sweep.estimateHighest();
  const found = new Map<number, Entry[]>();
  await sweep.run(
    { frequencies },
    {
      keep(solution) {
        const { frequency } = solution;
        onSolution?.(solution);
        return (entries) => found.set(frequency, entries);
      },
    },
    control,
  );
  control.onProgress?.({ stage: "done", fraction: 1 });
  // A frequency that is listed twice is solved once, but a caller may change one of its entries and not the other.
  const seen = new Set<number>();
  const entries = frequencies.flatMap((frequency) => {
    const own = found.get(frequency) ?? [];
    if (seen.has(frequency)) return structuredClone(own);
    seen.add(frequency);
    return own;
  });
  return collectResult(job, entries, {
    backend: options.backend.name,
    device: options.backend.device,
    reason: options.backend.reason ?? reason,
  });
}

/** Throws an InputError if all the entries of a case would not fit in memory together. */
export function checkResultSize({ model, frequencies, outputs }: Job, options: ResultSizeOptions): void {
  const directions = outputs.backscatter ? 1 : outputs.directions.coordinates.length / 3;
  const each =
    10 +
    outputs.regions.length +
    (outputs.speaker?.shares.length ?? 0) +
    directions +
    (options.surface ? 2 * model.roles.length : 0);
  requireRoomForEntries(frequencies.length * fieldsOf(model).length, each, options);
}

/** Puts entries, in the order of the case, into a result. */
export function collectResult(
  { model, outputs, warnings, tables = [] }: Job,
  results: Entry[],
  engine: Engine,
): Result {
  const triples = (flat: Float64Array): Vector3[] =>
    Array.from({ length: flat.length / 3 }, (_, index) => vectorAt(flat, index));
  const { backend, device, reason } = engine;
  return {
    format: 1,
    panels: panelCount(model.mesh),
    backend,
    ...(device && { device }),
    ...(reason && { reason }),
    warnings: [...warnings, ...outputs.warnings, ...entryWarnings(results)],
    ...(tables.length > 0 && { tables }),
    timeConvention: model.timeConvention,
    referencePressure: outputs.referencePressure,
    sources: model.sources.map(({ amplitude, region, images, curvedImages, ...label }): SourceLabel => label),
    positions: triples(outputs.points.coordinates),
    pointSets: outputs.points.sets,
    directions: outputs.backscatter ? [] : triples(outputs.directions.coordinates),
    directionSets: outputs.backscatter ? [] : outputs.directions.sets,
    ...(model.headCentre && { headCentre: model.headCentre }),
    ...(model.drivers && { drivers: model.drivers.map(({ groups, pieces, ...summary }) => summary) }),
    ...(outputs.speaker && { speaker: outputs.speaker.summary }),
    results,
  };
}
