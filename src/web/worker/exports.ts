// The files of a solved case: the same that `solve --out` writes.

import type { SurfaceSolution } from "../../acoustics/equations/surface.js";
import type { Control } from "../../base/progress.js";
import type { Entry } from "../../case/result.js";
import { batched, type Chunks } from "../../output/chunks.js";
import { surfaceReaders } from "../../output/elements.js";
import { outputFiles } from "../../output/files.js";
import { archive, type Download } from "./files.js";
import { solvedCase } from "./session.js";

export type Export = "json" | "report" | "all";

const blobOf = (chunks: Chunks): Blob => new Blob([...batched(chunks)] as BlobPart[]);

export async function exportResults(what: Export, control: Control): Promise<Download> {
  const { run, options } = await solvedCase(control);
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
  const files = outputFiles(
    {
      result: { ...run.summary, ...(missing.length > 0 && { missing }), results },
      ...surfaceReaders(
        job.model,
        ({ frequency, source }) => (solutions.get(frequency) as SurfaceSolution).fields[source],
      ),
    },
    { title: run.input.title },
  );
  const packed: [string, Uint8Array][] = [];
  for (const file of files) {
    const content = blobOf(file.chunks);
    if (what === "json" && file.name === "result.json") return { name: `${name}-result.json`, content };
    packed.push([file.name, new Uint8Array(await content.arrayBuffer())]);
  }
  packed.push(["report.html", new Uint8Array(await (await report()).arrayBuffer())]);
  return archive(`${name}-results`, packed);
}
