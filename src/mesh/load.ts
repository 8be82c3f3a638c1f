import { InputError } from "../base/errors.js";
import { host } from "../base/host.js";
import { printable } from "../base/text.js";
import { readMesh } from "./files.js";
import type { FileMesh } from "./formats/format.js";
import type { Materials } from "./materials.js";
import { type Mesh, panelCount } from "./mesh.js";
import { type RepairOptions, repairMesh } from "./repair.js";
import { metresPer, scaleMesh, type Unit } from "./units.js";

export { readMesh };

export interface LoadOptions {
  /** The unit of length of the file. The default is the one that it states, or else "m". */
  units?: Unit;
  /** The folder or URL that a relative path starts from. */
  base?: string;
}

export interface LoadedMesh extends Mesh {
  /** For each panel, the triangle of the file that it came from, polygons being split in place. */
  origins: Uint32Array;
  /** The number of those triangles. */
  panelsInFile: number;
  /** By the triangles of the file, where it has materials as well as groups. */
  materials?: Materials;
  /** What was repaired, assumed or left out. */
  warnings: string[];
}

/** Reads a mesh file, scales it to metres and repairs it. */
export async function loadMesh(path: string, { units, base }: LoadOptions = {}): Promise<LoadedMesh> {
  metresPer(units ?? "m");
  return prepareMesh(await openMesh(path, (each) => host.readFile(each, base)), path, { units });
}

/** `readMesh` of the file at `path`, and of any that it refers to. */
export async function openMesh(
  path: string,
  readFile: (path: string) => Promise<Uint8Array>,
): Promise<FileMesh> {
  return readMesh(await readFile(path), path, { readFile });
}

/** The unit that a file states, unless that is the metre, which programs write when they know no better. */
export function trustedUnit({ units }: Pick<FileMesh, "units">): Unit | undefined {
  return units === "m" ? undefined : units;
}

/** What to tell the user if the unit `given` overrides the one that the file states. */
export function unitWarnings(file: Pick<FileMesh, "units">, given?: Unit): string[] {
  if (!given || !trustedUnit(file) || given === file.units) return [];
  return [`The file states that its unit is "${file.units}", but it was read in "${given}", as asked.`];
}

/** Scales and repairs what `readMesh` gave for the file `name`. `units` overrides those of the file. */
export function prepareMesh(
  file: FileMesh,
  name: string,
  options: RepairOptions & { units?: Unit } = {},
): LoadedMesh {
  const { units, warnings, materials, ...given } = file;
  const scale = metresPer(options.units ?? units ?? "m");
  try {
    const { mesh, origins, repairs } = repairMesh(scaleMesh(given, scale), options);
    return {
      ...mesh,
      ...(materials && { materials }),
      origins,
      panelsInFile: panelCount(file),
      warnings: [...warnings, ...unitWarnings(file, options.units), ...repairs],
    };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${printable(name, 400)}: ${error.message}`) : error;
  }
}
