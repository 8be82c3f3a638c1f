// Every file that shows a result, but for the report.

import type { SofaOptions } from "../case/case.js";
import { labelsOf } from "../case/entries.js";
import type { Entry } from "../case/result.js";
import { type Chunks, type LazyResult, type Solved, withSurfaces } from "./chunks.js";
import { crossoverFiles } from "./crossover.js";
import { driversCsv, entriesCsv, farFieldCsv, pointsCsv, spinoramaCsv, surfaceCsv } from "./csv.js";
import { elementsGrid, farFieldGrid, latticeOf, pointsGrid, surfaceGrid } from "./grids.js";
import { jsonChunks } from "./json.js";
import { sofaChunks } from "./sofa.js";
import { type Grid, pvdChunks, vtuChunks } from "./vtu.js";

export interface OutputFile {
  /** A relative path, with forward slashes. A user's text enters it only through `fileNamesOf`. */
  name: string;
  chunks: Chunks;
}

export interface OutputOptions {
  /** Whether result.json holds the values of every panel, and surface.csv is written. */
  surface?: boolean;
  title?: string;
  sofa?: SofaOptions;
}

/** A file's content is made as it is read, so a caller that takes one at a time holds one frequency at most. */
export function* outputFiles(
  solved: Solved,
  { surface, title, sofa }: OutputOptions = {},
): Generator<OutputFile> {
  const { result } = solved;
  const [first] = result.results;
  yield { name: "result.json", chunks: jsonChunks(surface ? withSurfaces(solved) : result) };
  yield* tableFiles(result);
  if (surface) yield { name: "surface.csv", chunks: surfaceCsv(solved) };
  if (first.hrtf?.some(Boolean)) yield { name: "hrtf.sofa", chunks: sofaChunks(result, { ...sofa, title }) };
  yield* crossoverFiles(result);
  yield* paraViewFiles(solved);
}

/** These tables need only the result. */
export function* tableFiles(result: LazyResult): Generator<OutputFile> {
  const [first] = result.results;
  yield { name: "results.csv", chunks: entriesCsv(result) };
  if (first.points.length > 0) yield { name: "points.csv", chunks: pointsCsv(result) };
  if (first.farField.length > 0) yield { name: "far-field.csv", chunks: farFieldCsv(result) };
  if (first.driver) yield { name: "drivers.csv", chunks: driversCsv(result) };
  if (first.spinorama) yield { name: "spinorama.csv", chunks: spinoramaCsv(result) };
}

/** The entries of each different frequency. */
function* byFrequency(entries: Iterable<Entry>, sources: number): Generator<Entry[]> {
  const seen = new Set<number>();
  let group: Entry[] = [];
  for (const entry of entries) {
    if (seen.has(entry.frequency) || group.push(entry) < sources) continue;
    seen.add(entry.frequency);
    yield group;
    group = [];
  }
}

function* paraViewFiles(solved: Solved): Generator<OutputFile> {
  const { result } = solved;
  const kinds = new Map<string, (entries: Entry[]) => Grid | undefined>();
  kinds.set("surface", (entries) => surfaceGrid(solved, entries));
  kinds.set("elements", (entries) => elementsGrid(solved, entries));
  if (result.positions.length > 0) {
    const lattice = latticeOf(result.positions, result.pointSets);
    kinds.set("points", (entries) => pointsGrid(result, lattice, entries));
  }
  if (result.directions.length > 0) {
    const lattice = latticeOf(result.directions, result.directionSets);
    kinds.set("far-field", (entries) => farFieldGrid(result, lattice, entries));
  }
  const steps = new Map<string, { time: number; file: string }[]>();
  for (const entries of byFrequency(result.results, labelsOf(result).length)) {
    for (const [kind, gridOf] of kinds) {
      const grid = gridOf(entries);
      if (!grid) continue;
      const step = { time: entries[0].frequency, file: `${kind}/${entries[0].frequency}Hz.vtu` };
      if (!steps.get(kind)?.push(step)) steps.set(kind, [step]);
      yield { name: `paraview/${step.file}`, chunks: vtuChunks(grid) };
    }
  }
  for (const [kind, files] of steps) yield { name: `paraview/${kind}.pvd`, chunks: pvdChunks(files) };
}
