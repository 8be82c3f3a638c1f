// A case and the files that it names. A page sees no folders, so a file is known by its name alone.
import type { Case, MeshSpec } from "../../case/case.js";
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

export function meshSpec({ mesh }: Case): MeshSpec {
  return typeof mesh === "string" ? { file: mesh } : (mesh as MeshSpec);
}

/** A round frequency that a bare mesh resolves with room to spare. */
export function firstFrequency(carries: number, units = "m"): number {
  return Number(((0.6 * carries) / metresPer(units)).toPrecision(1));
}
