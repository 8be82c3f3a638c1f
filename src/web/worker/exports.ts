// The files of a solved case: the same that `solve --out` writes.

import type { SurfaceSolution } from "../../acoustics/equations/surface.js";
import { InputError } from "../../base/errors.js";
import type { Control } from "../../base/progress.js";
import { labelsOf } from "../../case/entries.js";
import type { Entry, Result } from "../../case/result.js";
import { batched, type Chunks } from "../../output/chunks.js";
import { crossoverFiles, fileNamesOf } from "../../output/crossover.js";
import { surfaceReaders } from "../../output/elements.js";
import { type OutputFile, outputFiles } from "../../output/files.js";
import { CASE_FOLDER } from "../workbench/project.js";
import { archive, caseFiles, type Download, type Packed } from "./packing.js";
import { solvedCase } from "./session.js";

/** An FRD file is that of the axis. It and the ZMA file are of one source, and "speaker" has those of all. */
export type Export = "json" | "report" | "all" | "frd" | "zma" | "speaker" | "sofa";

const blobOf = (chunks: Chunks): Blob => new Blob([...batched(chunks)] as BlobPart[]);

async function pack(files: Iterable<OutputFile>): Promise<Packed> {
  const packed: Packed = [];
  for (const { name, chunks } of files)
    packed.push([name, new Uint8Array(await blobOf(chunks).arrayBuffer())]);
  return packed;
}

function crossoverFile(result: Result, kind: "frd" | "zma", source: number): Download {
  const name = fileNamesOf(labelsOf(result))[source] ?? "speaker";
  const path = kind === "frd" ? `speaker/hor/${name} 0.frd` : `speaker/${name}.zma`;
  const file = [...crossoverFiles(result)].find((each) => each.name === path);
  if (!file) throw new InputError("No fluid reaches the loudspeaker's axis. Check its front and its centre.");
  return { name: `${name}.${kind}`, content: blobOf(file.chunks) };
}

export async function exportResults(
  { what, source }: { what: Export; source: number },
  control: Control,
): Promise<Download> {
  const { project, run, options } = await solvedCase(control);
  const { name, job, frequencies } = run;
  const report = async (): Promise<Blob> =>
    blobOf([await (await import("../../output/report/index.js")).reportPage(run, options)]);
  if (what === "report") return { name: `${name}-report.html`, content: await report() };

  const results: Entry[] = [];
  const solutions = new Map<number, SurfaceSolution>();
  for (const frequency of frequencies) {
    for (const entry of await run.entriesAt(frequency)) results.push(entry);
    solutions.set(frequency, await run.solutionAt(frequency));
  }
  const missing = job.frequencies.filter((frequency) => !solutions.has(frequency));
  const result = { ...run.summary, ...(missing.length > 0 && { missing }), results };
  if (what === "frd" || what === "zma") return crossoverFile(result, what, source);
  if (what === "speaker") return archive(`${name}-speaker`, await pack(crossoverFiles(result)));
  const files = outputFiles(
    {
      result,
      ...surfaceReaders(
        job.model,
        (entry) => (solutions.get(entry.frequency) as SurfaceSolution).fields[entry.source],
      ),
    },
    { title: run.input.title, sofa: run.input.sofa },
  );
  if (what === "json") {
    const [json] = files;
    return { name: `${name}-result.json`, content: blobOf(json.chunks) };
  }
  if (what === "sofa") {
    for (const file of files)
      if (file.name === "hrtf.sofa") return { name: `${name}.sofa`, content: blobOf(file.chunks) };
    throw new InputError("None of the case's points lies outside the head.");
  }
  return archive(`${name}-results`, [
    ...(await pack(files)),
    ["report.html", new Uint8Array(await (await report()).arrayBuffer())],
    ...(await caseFiles(project)).map(([path, content]): Packed[0] => [CASE_FOLDER + path, content]),
  ]);
}
