// Writes the tables, pictures and report of a result into a folder.
import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { checkpoint, portion } from "../../base/progress.js";
import type { OperatorOptions } from "../../operators/operator.js";
import { outputFiles } from "../../output/files.js";
import { namesIn, readText, remove, shown, WORK, writeWhole } from "../disk.js";
import { checkResultsFolder, ResultWriter } from "../results.js";
import type { Collected } from "./collect.js";
import { INDEX, type Run } from "./folder.js";
import { fingerprint } from "./physics.js";
import type { ReadyRun } from "./store.js";

/** The fingerprint of what was asked for, once all of it is written. */
const COMPLETE = join(WORK, "complete");

function requestOf({ input, frequencies }: Run, surface = false): string {
  return fingerprint([input, frequencies, surface]);
}

/** Whether the run's folder shows the whole of it as it is now asked for; by default with or without surface values. */
export function isPublished(run: Run, surfaces: boolean[] = [false, true]): boolean {
  const complete = readText(join(run.folder, COMPLETE));
  return (
    surfaces.some((surface) => complete === requestOf(run, surface)) &&
    namesIn(run.folder).includes("result.json")
  );
}

/** Notes that the results in a folder are no longer those of its pieces. */
export function markOutdated(folder: string): void {
  remove(join(folder, COMPLETE));
}

/** Throws an InputError unless the folder is new, empty, or holds earlier results and no sweep. */
export function checkFieldFolder(folder: string): void {
  if (namesIn(folder).includes(INDEX)) {
    throw new InputError(
      `${shown(folder)}: it holds a sweep and its own results. Nothing was changed. Give --out a new or empty folder.`,
    );
  }
  checkResultsFolder(folder, (name) => !name.startsWith("shapes."));
}

async function reportOf(run: ReadyRun, collected: Collected, options: OperatorOptions): Promise<string> {
  const { reportPage } = await import("../../output/report/index.js");
  const { results, ...summary } = collected.result;
  return reportPage(
    {
      ...{ name: run.name, input: run.input, job: run, summary, frequencies: collected.frequencies },
      entriesAt: async (frequency) => collected.entriesAt(frequency),
      solutionAt: async (frequency) => collected.solutionAt(frequency),
    },
    options,
  );
}

export async function publish(
  run: ReadyRun,
  collected: Collected,
  options: OperatorOptions & {
    out: string;
    surface?: boolean;
    report?: boolean;
    warn(warnings: string[]): void;
  },
): Promise<void> {
  const { out, surface, report } = options;
  markOutdated(out);
  const writer = new ResultWriter(out, options.warn);
  const share = report ? 0.6 : 1;
  const expected = 10 + 3 * collected.frequencies.length;
  for (const { name, chunks } of outputFiles(collected, {
    surface,
    title: run.input.title,
    sofa: run.input.sofa,
  })) {
    await checkpoint(options, "writing", (share * writer.count) / expected);
    writer.write(name, chunks);
  }
  if (report)
    writer.write("report.html", [
      await reportOf(run, collected, { ...options, ...portion(options, share, 1) }),
    ]);
  writer.finish();
  if (!collected.result.missing) writeWhole(out, COMPLETE, [requestOf(run, surface)]);
}
