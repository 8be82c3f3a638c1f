// A whole case. A sweep calls the same steps one by one:
// prepare → estimateFrequency → solveFrequency → evaluate → collectResult.
import type { BackendName, BackendOptions } from "../backends/backend.js";
import { withBackend } from "../backends/open.js";
import { InputError } from "../base/errors.js";
import { host } from "../base/host.js";
import { type Control, checkpoint, portion } from "../base/progress.js";
import { counted } from "../base/text.js";
import type { Case } from "../case/case.js";
import { type Overrides, withOverrides } from "../case/overrides.js";
import type { Entry, Result, SourceLabel } from "../case/result.js";
import type { IntegrationOptions } from "../integrals/options.js";
import { type Vector3, vectorAt } from "../linalg/vector3.js";
import { formatNumber } from "../mesh/describe.js";
import { panelCount } from "../mesh/mesh.js";
import type { Method } from "../operators/operator.js";
import type { SystemOptions } from "../operators/solve.js";
import { estimateFrequency, solveFrequency } from "./equations/surface.js";
import { type FileOptions, type Job, prepare } from "./model/prepare.js";
import { type EvaluateOptions, evaluate } from "./results/evaluate.js";
import { compareResults } from "./results/mesh-check.js";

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

/** A complex number in a result is a small array, and has a level beside it. */
const VALUE_BYTES = 100;
const FREQUENCIES_NAMED = 6;

/**
 * Solves every frequency and source of a case. Bad input rejects with an InputError before any work. An entry that
 * does not converge is marked and warned of, and the rest go on. No thread or device stays open.
 */
export async function solve(input: Case, options: SolveOptions = {}): Promise<Result> {
  options.signal?.throwIfAborted();
  const given = withOverrides(input, options);
  const job = await prepare(given, options);
  const finer = options.check ? await prepare(given, { ...options, finer: true }) : undefined;
  return withBackend(options, async (backend, reason) => {
    if (!finer) return solveJob(job, { ...options, backend }, reason);
    await refuseIfTooLarge(finer, { ...options, backend });
    const part = (from: number, to: number) => ({ ...options, backend, ...portion(options, from, to) });
    const result = await solveJob(job, part(0, 0.1), reason);
    const again = await solveJob(finer, { ...part(0.1, 1), surface: false });
    return { ...result, check: compareResults(result, again) };
  });
}

async function refuseIfTooLarge({ model, frequencies }: Job, options: SystemOptions): Promise<void> {
  const highest = frequencies.reduce((a, b) => Math.max(a, b));
  await estimateFrequency(model, highest, options);
}

/** `solve`, for a prepared case on an open back end. */
export async function solveJob(
  job: Job,
  options: SystemOptions & EvaluateOptions,
  reason?: string,
): Promise<Result> {
  const { model, frequencies, outputs } = job;
  checkResultSize(job, options.surface);
  if (frequencies.length > 1) await refuseIfTooLarge(job, options);
  const evaluating = Math.min(
    0.9,
    0.02 + outputs.regions.length / (outputs.regions.length + 2 * model.roles.length),
  );
  const entries: Entry[] = [];
  for (const [index, frequency] of frequencies.entries()) {
    const [start, middle, end] = [0, 1 - evaluating, 1].map((part) => (index + part) / frequencies.length);
    await checkpoint(options, "preparing", start);
    const solution = await solveFrequency(model, frequency, {
      ...options,
      ...portion(options, start, middle),
    });
    for (const entry of await evaluate(model, solution, outputs, {
      ...options,
      ...portion(options, middle, end),
    }))
      entries.push(entry);
  }
  options.onProgress?.({ stage: "done", fraction: 1 });
  return collectResult(job, entries, {
    backend: options.backend.name,
    device: options.backend.device,
    reason,
  });
}

/** Throws an InputError if all the entries of a case would not fit in memory together. */
export function checkResultSize({ model, frequencies, outputs }: Job, surface = false): void {
  const directions = outputs.backscatter ? 1 : outputs.directions.coordinates.length / 3;
  const each = 10 + outputs.regions.length + directions + (surface ? 2 * model.roles.length : 0);
  const entries = frequencies.length * Math.max(1, model.sources.length);
  const bytes = VALUE_BYTES * each * entries;
  // A JavaScript heap ends near 4 GiB, however much the machine has.
  if (bytes <= Math.min(host.memory(), 3 * 2 ** 30)) return;
  throw new InputError(
    `The result, ${counted(entries, "entry", "entries")} of ${counted(each, "value")}, would need about ${formatNumber(bytes / 2 ** 30, 2)} GiB of memory. ` +
      `Ask for fewer points, frequencies or sources at a time${surface ? ", or leave the surface values out" : ""}.`,
  );
}

/** Puts entries, in the order of the case, into a result. */
export function collectResult({ model, outputs, warnings }: Job, results: Entry[], engine: Engine): Result {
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
    timeConvention: model.timeConvention,
    referencePressure: outputs.referencePressure,
    sources: model.sources.map(({ amplitude, region, images, ...label }): SourceLabel => label),
    positions: triples(outputs.points.coordinates),
    pointSets: outputs.points.sets,
    directions: outputs.backscatter ? [] : triples(outputs.directions.coordinates),
    directionSets: outputs.backscatter ? [] : outputs.directions.sets,
    ...(model.headCentre && { headCentre: model.headCentre }),
    results,
  };
}

const NOT_CONVERGED =
  "the solve did not converge, so those entries are not to be trusted. A resonance of a lossless enclosure, or slivers in the mesh, can cause that.";

/** Each different warning once, with the frequencies that it holds for. */
export function entryWarnings(entries: Entry[]): string[] {
  const found = new Map<string, Set<number>>();
  for (const { frequency, converged, warnings = [] } of entries) {
    for (const text of converged ? warnings : [NOT_CONVERGED, ...warnings])
      found.set(text, (found.get(text) ?? new Set<number>()).add(frequency));
  }
  return [...found].map(([text, frequencies]) => {
    const named = [...frequencies].slice(0, FREQUENCIES_NAMED).map((frequency) => formatNumber(frequency, 6));
    const more = frequencies.size > named.length ? ` and ${frequencies.size - named.length} more` : "";
    return `At ${named.join(", ")} Hz${more}, ${text[0].toLowerCase()}${text.slice(1)}`;
  });
}
