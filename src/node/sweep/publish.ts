// Writes the tables, pictures and report of a result into a folder.
import { appendFileSync, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { checkpoint, portion } from "../../base/progress.js";
import type { OperatorOptions } from "../../operators/operator.js";
import type { Chunks } from "../../output/chunks.js";
import { outputFiles } from "../../output/files.js";
import { makeFolder, namesIn, onDisk, readText, removeLeftovers, shown, WORK, writeWhole } from "../disk.js";
import type { Collected } from "./collect.js";
import { INDEX, type Run } from "./folder.js";
import { fingerprint } from "./physics.js";
import type { ReadyRun } from "./store.js";

/** The files written so far, one a line. Those that a later result does not have are removed, and no others. */
const WRITTEN = join(WORK, "written");
/** The fingerprint of what was asked for, once all of it is written. */
const COMPLETE = join(WORK, "complete");

/** Not every result has these. Nothing else is ever removed, whatever the list says. */
const OCCASIONAL =
  /^((points|far-field|surface)\.csv|hrtf\.sofa|report\.html|paraview\/[a-z-]+(\.pvd|\/[\d.e+-]+Hz\.vtu))$/;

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
  onDisk(folder, () => rmSync(join(folder, COMPLETE), { force: true }));
}

/** Throws an InputError unless the folder is new, empty, or holds earlier results and no sweep. */
export function checkResultsFolder(folder: string): void {
  const names = namesIn(folder);
  if (names.length === 0 || (existsSync(join(folder, WRITTEN)) && !names.includes(INDEX))) return;
  const holds = names.includes(INDEX) ? "a sweep and its own results" : `"${shown(names[0])}"`;
  throw new InputError(
    `${shown(folder)}: it holds ${holds}. Nothing was changed. Give --out a new or empty folder.`,
  );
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
  options: OperatorOptions & { out: string; surface?: boolean; report?: boolean },
): Promise<void> {
  const { out, surface, report } = options;
  const list = join(out, WRITTEN);
  const earlier = readText(list)?.split("\n") ?? [];
  markOutdated(out);
  onDisk(out, () => makeFolder(join(out, WORK)));
  removeLeftovers(out);
  const files = new Set<string>();
  const write = (name: string, chunks: Chunks): void => {
    onDisk(list, () => appendFileSync(list, `\n${name}`));
    writeWhole(out, name, chunks);
    files.add(name);
  };
  const share = report ? 0.6 : 1;
  const expected = 10 + 3 * collected.frequencies.length;
  for (const { name, chunks } of outputFiles(collected, { surface, title: run.input.title })) {
    await checkpoint(options, "writing", (share * files.size) / expected);
    write(name, chunks);
  }
  if (report)
    write("report.html", [await reportOf(run, collected, { ...options, ...portion(options, share, 1) })]);
  for (const name of earlier.filter((each) => OCCASIONAL.test(each) && !files.has(each)))
    onDisk(join(out, name), () => rmSync(join(out, name), { force: true }));
  writeWhole(out, WRITTEN, [[...files].join("\n")]);
  if (!collected.result.missing) writeWhole(out, COMPLETE, [requestOf(run, surface)]);
}
