// A Mesh2HRTF project on the command line. Its reader is loaded only when one is given.
import { existsSync, statSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../base/errors.js";
import type { Project } from "../hrtf/mesh2hrtf/project.js";

/** A folder can be nothing else. NC.inp would otherwise pass for an Abaqus mesh. */
export function isProject(path: string): boolean {
  return existsSync(path) && (statSync(path).isDirectory() || basename(path) === "NC.inp");
}

export async function readProject(
  path: string,
  { units, frequency }: { units?: string; frequency?: number[] },
): Promise<Project> {
  const project = await (await import("../hrtf/mesh2hrtf/project.js")).readMesh2Hrtf(path);
  if (units)
    throw new InputError("--units is for a mesh file. The files of a Mesh2HRTF project are in metres.");
  return frequency ? { ...project, case: { ...project.case, frequencies: frequency } } : project;
}
