// A case and the files that it names. A page sees no folders, so a file is known by its name alone.
import type { Case, MeshSpec, Source } from "../../case/case.js";
import { withSlashes } from "../../case/files.js";
import { metresPer } from "../../mesh/units.js";

export interface Project {
  /** Of the file that it came from, less the extension. */
  name: string;
  /** As far as it has been typed: where a field holds no number, its text stands in the number's place. */
  input: Case;
  files: Map<string, Blob>;
  /** The case as it was last typed in JSON. While that has a fault, `input` is out of date. */
  draft?: { text: string; fault?: string };
  isExample?: boolean;
  /** Of a case made for a bare mesh: the highest frequency that the mesh would carry if it were in metres. */
  carries?: number;
}

/** A bare mesh is given this source, until something of its own makes sound. */
export const FIRST_SOURCE: Source = { type: "plane", direction: [1, 0, 0] };

export const ROUND_Z: Case["farField"] = { type: "arc", count: 72 };

/** An archive of results holds its case in this folder. */
export const CASE_FOLDER = "case/";

export function fileName(path: string): string {
  return withSlashes(path).replace(/^.*\//s, "").normalize();
}

export function withPaths(input: Case, change: (path: string) => string): Case {
  const isPath = (key: string): boolean => key === "mesh" || key === "file" || key === "table";
  return JSON.parse(JSON.stringify(input), (key, value) =>
    isPath(key) && typeof value === "string" ? change(value) : value,
  );
}

export function pathsOf(input: Case): string[] {
  const paths: string[] = [];
  withPaths(input, (path) => String(paths.push(path)));
  return [...new Set(paths)];
}

export function meshSpec({ mesh }: Pick<Case, "mesh">): MeshSpec {
  return typeof mesh === "string" ? { file: mesh } : (mesh as MeshSpec);
}

/** Returns a round frequency that a bare mesh resolves with room to spare, or for a loudspeaker or a head a sweep. */
export function firstFrequencies(
  carries: number,
  input: Pick<Case, "mesh" | "drivers" | "hrtf">,
): Case["frequencies"] {
  const highest = carries / metresPer(meshSpec(input).units ?? "m");
  const round = (frequency: number): number => Number(frequency.toPrecision(1));
  if (input.hrtf) {
    // An impulse response needs the series f, 2f, 3f and so on.
    const to = Math.min(16_000, round(0.6 * highest));
    const from = Math.min(200, to / 5);
    return { from, to, count: Math.round(to / from) };
  }
  if (!input.drivers?.length) return [round(0.6 * highest)];
  const to = Math.min(20_000, round(highest));
  return { from: Math.min(20, round(to / 10)), to, count: 40, spacing: "log" };
}
