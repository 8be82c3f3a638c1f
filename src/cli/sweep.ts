// `solve --out`, and the two commands that Slurm runs for it: `task` and `gather`.
import { join } from "node:path";
import { prepareOutputs } from "../acoustics/model/outputs.js";
import { compareResults } from "../acoustics/results/mesh-check.js";
import { checkResultSize } from "../acoustics/solve.js";
import type { Workload } from "../acoustics/sweep.js";
import type { BackendOptions } from "../backends/backend.js";
import { withBackend } from "../backends/open.js";
import { counted } from "../base/text.js";
import type { Result } from "../case/result.js";
import { formatNumber } from "../mesh/describe.js";
import { removeLeftovers, shown } from "../node/disk.js";
import { type Collected, collect, frequenciesInWords } from "../node/sweep/collect.js";
import { adoptFolder, checkFolder, openRun, type Run, suitedToFolder } from "../node/sweep/folder.js";
import { type About, type Settings, settlePieces } from "../node/sweep/pieces.js";
import { markOutdated, publish } from "../node/sweep/publish.js";
import {
  type ActiveRun,
  activate,
  hasConverged,
  isInterpolated,
  lackingIn,
  type ReadyRun,
  type Solver,
  type StoreOptions,
  solverOf,
  storeIn,
} from "../node/sweep/store.js";
import { withSurfaces } from "../output/chunks.js";
import { sofaWarnings } from "../output/sofa.js";
import type { Given } from "./solve.js";
import { announce, printResult, say, sayFolder, type Voice, warn } from "./summary.js";
import { duration, interruptible, withProgress } from "./terminal.js";

export interface ResultFlags extends BackendOptions, Settings, Voice {
  surface?: boolean;
  report?: boolean;
  /** Warnings that are printed already. */
  told?: string[];
}

type Options = StoreOptions & Omit<ResultFlags, "backend">;

const STOPPED = "Stopped. What was solved is saved, and the same command goes on from there.";

/** The run of a case in a folder that is free for it. Nothing is written yet. */
export async function runOf({ name, input, job, atOrderZero }: Given, folder: string): Promise<ReadyRun> {
  const run = await suitedToFolder({ folder, name, input, ...job }, atOrderZero);
  checkFolder(run);
  return run;
}

/** The frequencies to solve. Tells what is there already, and what is damaged. */
export function surveyed(run: Run, wanted: number[], options: Settings & Voice, solver: Solver): number[] {
  const { frequencies, damaged } = lackingIn(run, wanted, options, solver);
  const all = new Set(wanted).size;
  if (damaged.length > 0)
    warn([
      `${shown(run.folder)}: damaged or of another case, and so solved again: ${frequenciesInWords(damaged)}.`,
    ]);
  if (frequencies.length < all) {
    const saved = `${all - frequencies.length} of ${counted(all, "frequency", "frequencies")}`;
    say(options, `${shown(run.folder)} holds ${saved} already.`);
  }
  return frequencies;
}

/** Undefined if nothing is left to solve. Throws if it cannot fit. */
async function planned(run: ActiveRun, wanted: number[], options: Options): Promise<Workload | undefined> {
  const frequencies = surveyed(run, wanted, options, solverOf(options.backend));
  if (frequencies.length === 0) return undefined;
  const workload = await withProgress(() => run.sweep.workload(frequencies));
  announce({ ...run, frequencies }, workload.peak, options);
  return workload;
}

/** Off a terminal, as in a log, a line tells of each frequency that is solved. */
async function solveAndSave(run: ActiveRun, workload: Workload, options: Options): Promise<void> {
  markOutdated(run.folder);
  let saved = 0;
  const onSaved = (about: About): void => {
    const mark = hasConverged(about) ? "" : ", NOT CONVERGED";
    const count = run.interpolate ? `solve ${++saved}` : `${++saved} of ${workload.frequencies.length}`;
    const line = `Saved ${formatNumber(about.frequency, 7)} Hz (${count})${mark}.`;
    if (!process.stderr.isTTY && !isInterpolated(about)) process.stderr.write(`${line}\n`);
    if (mark) process.exitCode = 1;
  };
  await interruptible(STOPPED, (signal) =>
    withProgress((onProgress) =>
      run.sweep.run(workload, storeIn(run, { ...options, onSaved }), { signal, onProgress }),
    ),
  );
}

function collected(run: ActiveRun): Promise<Collected> {
  return withProgress((onProgress) => collect(run, { onProgress }));
}

function inMemory({ result }: Collected): Result {
  return { ...result, results: [...result.results] };
}

/** Writes the results if there is a folder for them, and prints them. */
export async function deliver(
  run: ReadyRun,
  found: Collected,
  options: Options & { out?: string },
): Promise<void> {
  const { out, json, surface, told = [] } = options;
  if (out === run.folder) {
    const kept = settlePieces(out);
    warn(
      kept.map(
        (path) => `${shown(path)} holds what the locked file beside it should. The next run moves it there.`,
      ),
    );
  }
  if (out) await withProgress((onProgress) => publish(run, found, { ...options, out, warn, onProgress }));
  await printResult(json && surface ? withSurfaces(found) : found.result, options, found.mesh);
  if (found.result.missing) process.exitCode = 1;
  if (!out) return;
  warn(
    sofaWarnings(found.result, found.frequencies, run.input.sofa).filter(
      (warning) => !told.includes(warning),
    ),
  );
  sayFolder(options, out);
}

/** The finer mesh of --check is a sweep too, in a folder within the first. */
export async function solveInFolder(given: Given, flags: ResultFlags & { out: string }): Promise<void> {
  const runs = [await runOf(given, flags.out)];
  if (given.finer) {
    checkResultSize(given.job, { memory: flags.memory });
    runs.push(await runOf(given.finer, join(flags.out, "finer")));
  }
  const [run] = runs;
  // While the files are written, the entries of the first frequency are held beside those in hand.
  checkResultSize(
    { ...run, frequencies: [run.frequencies[0], run.frequencies[0]] },
    { memory: flags.memory },
  );
  const doubts = sofaWarnings(run.model, run.frequencies, run.input.sofa);
  warn(doubts);
  await withBackend(flags, async (backend, reason) => {
    const options = { ...flags, backend, reason, told: [...(flags.told ?? []), ...doubts] };
    const active = runs.map((each) => activate(each, options));
    const workloads = [];
    for (const each of active) workloads.push(await planned(each, each.frequencies, options));
    const results: Collected[] = [];
    for (const [index, each] of active.entries()) {
      const workload = workloads[index];
      adoptFolder(each);
      if (workload) await solveAndSave(each, workload, options);
      results.push(await collected(each));
    }
    const [found, finer] = results;
    if (finer) found.result.check = compareResults(inMemory(found), inMemory(finer));
    if (flags.backend && flags.backend !== "auto" && flags.backend !== found.result.backend)
      warn([
        `What ${found.result.backend} solved earlier is kept. For a run on ${flags.backend} alone, give --out another folder.`,
      ]);
    await deliver(run, found, options);
  });
}

/** Works on a saved run, with its outputs made ready and a back end open. */
export async function withSavedRun(
  run: Run,
  flags: ResultFlags,
  work: (run: ActiveRun, options: Options) => Promise<void>,
): Promise<void> {
  const ready = { ...run, outputs: prepareOutputs(run.model, run.input) };
  await withBackend(flags, (backend, reason) => {
    const options = { ...flags, backend, reason };
    return work(activate(ready, options), options);
  });
}

export async function runTask(folder: string, frequencies: number[], flags: ResultFlags): Promise<void> {
  await withSavedRun(openRun(folder), flags, async (run, options) => {
    removeLeftovers(folder);
    const workload = await planned(run, frequencies, options);
    if (workload) await solveAndSave(run, workload, options);
    say(options, `Done in ${duration(performance.now() / 1000)}.`);
  });
}

export async function runGather(folder: string, flags: ResultFlags): Promise<void> {
  await withSavedRun(openRun(folder), flags, async (run, options) =>
    deliver(run, await collected(run), { ...options, out: folder }),
  );
}
