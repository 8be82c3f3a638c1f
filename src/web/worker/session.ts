// Solves a case and keeps its surface solutions, from which any picture or file then follows.

import { fieldsOf } from "../../acoustics/equations/problem.js";
import type { SurfaceSolution } from "../../acoustics/equations/surface.js";
import { type Job, prepare } from "../../acoustics/model/prepare.js";
import { checkResultSize, collectResult } from "../../acoustics/solve.js";
import { Sweep } from "../../acoustics/sweep.js";
import { type OpenedBackend, openBackend, withBackend } from "../../backends/open.js";
import { sizeInWords } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import { explainExhaustion, freeMemory } from "../../base/memory.js";
import type { Control } from "../../base/progress.js";
import type { Entry } from "../../case/result.js";
import { formatNumber } from "../../mesh/describe.js";
import type { Method } from "../../operators/operator.js";
import { Tally } from "../../output/accuracy.js";
import { plotterOf } from "../../output/report/charts.js";
import type { Outcome, Picture, Report } from "../../output/report/data.js";
import type { Facets } from "../../output/report/facets.js";
import { factsOf, type Run } from "../../output/report/facts.js";
import { gatherAcross } from "../../output/report/gather.js";
import { picturesOf } from "../../output/report/pictures.js";
import { sceneOf } from "../../output/report/scene.js";
import type { Cut } from "../../output/report/slice.js";
import { sofaWarnings } from "../../output/sofa.js";
import { nodesPerElement } from "../../space/basis.js";
import type { Project } from "../workbench/project.js";
import { type Engine, optionsFor } from "./engine.js";
import { readerOf } from "./files.js";
import type { Reporting } from "./main.js";

export interface Order {
  project: Project;
  engine: Engine;
  method: Method | "auto";
}

export type Solved = Outcome &
  Pick<Report, "facts" | "warnings" | "remarks"> & {
    /** These tell what the SOFA file lacks, and are shown once that is saved. */
    sofaWarnings: string[];
  };

/** The response as far as it is known, while an interpolated sweep goes on. It is that of the first source. */
export type Draft = Pick<Outcome, "charts" | "samples"> & { solves: number };

type Steps = Map<number, { solution: SurfaceSolution; entries: Entry[] }>;

/** A pressure and a velocity, in float64. */
const PANEL_BYTES = 32;

/** A worker solves one case. */
let kept: { project: Project; run: Run; facets: Facets; engine: Engine } | undefined;
let drawing: Promise<OpenedBackend> | undefined;

export async function solve({ project, engine, method }: Order, control: Reporting): Promise<Solved> {
  const job = await prepare(project.input, { readFile: readerOf(project) });
  checkRoom(job);
  const steps: Steps = new Map();
  let failure: string | undefined;
  const used = await withBackend(optionsFor(engine), async (backend, reason) => {
    await solveInto(steps, new Sweep(job, { backend, method }), control).catch((error) => {
      // What is solved is kept, whether the user or a later frequency ended the sweep.
      if (steps.size === 0) throw error;
      if (!control.signal?.aborted) failure = (explainExhaustion(error) as Error).message;
    });
    return { backend: backend.name, device: backend.device, reason: backend.reason ?? reason };
  });
  const frequencies = job.frequencies.filter((frequency) => steps.has(frequency));
  const stepAt = (frequency: number) => steps.get(frequency) as NonNullable<ReturnType<Steps["get"]>>;
  const entries = frequencies.flatMap((frequency) => stepAt(frequency).entries);
  const { results, ...summary } = collectResult(job, entries, used);
  if (frequencies.length < job.frequencies.length)
    summary.warnings.unshift(
      `${failure ? "Failed" : "Cancelled"} after ${frequencies.length} of ${job.frequencies.length} frequencies.${failure ? ` ${failure}` : ""}`,
    );
  const run: Run = {
    ...{ name: project.name, input: project.input, job, summary, frequencies },
    entriesAt: async (frequency) => stepAt(frequency).entries,
    solutionAt: async (frequency) => stepAt(frequency).solution,
  };
  const tally = new Tally();
  for (const entry of results) tally.add(entry);
  const { scene, facets } = sceneOf(job.model, job.outputs.points, { order: tally.highestOrder });
  kept = { project, run, facets, engine };
  const ascending = [...steps.keys()].sort((a, b) => a - b);
  const { sampleOf, ...plotted } = plotterOf(job);
  return {
    ...{ scene, ...plotted, frequencies: ascending },
    ...(await gatherAcross(run, ascending)),
    sources: stepAt(ascending[0]).entries.map(({ source }) => source),
    samples: ascending.flatMap((frequency) => stepAt(frequency).entries.map(sampleOf)),
    facts: factsOf(run, ascending, new Set(results.map((entry) => entry.method)), tally),
    remarks: tally.remarks(job.model.mesh),
    warnings: summary.warnings,
    sofaWarnings: sofaWarnings(summary, ascending, project.input.sofa),
    referencePressure: summary.referencePressure,
    timeConvention: summary.timeConvention,
  };
}

function checkRoom(job: Job): void {
  const { model, frequencies } = job;
  checkResultSize(job, {});
  // A solution above order 0 has its nodes too, and the estimate's solution has those of the next order.
  const order = typeof model.order === "number" ? model.order : 0;
  const values =
    1 + (order && nodesPerElement(order)) + (model.accuracy === undefined ? 0 : nodesPerElement(order + 1));
  const bytes = PANEL_BYTES * values * model.roles.length * fieldsOf(model).length * frequencies.length;
  if (bytes <= freeMemory({}) / 2) return;
  throw new InputError(
    `The solutions of this sweep would take ${sizeInWords(bytes)}, which is more than a page can keep. ` +
      "Ask for fewer frequencies or sources, or export the case and solve it on the command line with --out.",
  );
}

async function solveInto(
  steps: Steps,
  sweep: Sweep,
  { signal, onProgress, onPiece }: Reporting,
): Promise<void> {
  const { frequencies } = sweep.job;
  const { charts, sampleOf } = plotterOf(sweep.job);
  if (frequencies.length > 1) await sweep.estimateHighest();
  await sweep.run(
    { frequencies },
    {
      keep: (solution) => (entries) =>
        steps.set(solution.frequency, { solution: sweep.shown(solution), entries }),
      draft(fitted) {
        const samples = [...fitted, ...[...steps.values()].flatMap(({ entries }) => entries)]
          .filter(({ source }) => source === 0)
          .sort((a, b) => a.frequency - b.frequency)
          .map(sampleOf);
        onPiece?.({ charts, samples, solves: steps.size } satisfies Draft);
      },
    },
    {
      signal,
      onProgress: ({ stage, fraction, frequency }) =>
        onProgress?.({ stage: frequency ? `${formatNumber(frequency, 6)} Hz: ${stage}` : stage, fraction }),
    },
  );
}

/** The solved case, and a back end to evaluate it on: a new one, since the solver's held on to its matrix's memory. */
export async function solvedCase(control: Control) {
  if (!kept) throw new Error("Nothing has been solved.");
  drawing ??= openBackend({ backend: kept.engine === "wasm" ? "wasm" : "auto" });
  return { ...kept, options: { ...control, backend: (await drawing).backend } };
}

export async function picture(
  { frequency, source, cut }: { frequency: number; source: number; cut: Cut },
  control: Control,
): Promise<Picture> {
  const { run, facets, options } = await solvedCase(control);
  const [solution, entries] = [await run.solutionAt(frequency), await run.entriesAt(frequency)];
  return (await picturesOf({ ...run, solution, entries, sources: [source], facets, cut }, options))[0];
}
