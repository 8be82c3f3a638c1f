import { InputError } from "../base/errors.js";
import { host } from "../base/host.js";
import { printable } from "../base/text.js";
import { readMesh } from "./files.js";
import type { FileMesh } from "./formats/format.js";
import { type Mesh, panelCount } from "./mesh.js";
import { type RepairOptions, repairMesh } from "./repair.js";
import { metresPer, scaleMesh, type Unit } from "./units.js";

export { readMesh };

export interface LoadOptions {
  /** The unit of length of the file. The default is "m". */
  units?: Unit;
  /** The folder or URL that a relative path starts from. */
  base?: string;
}

export interface LoadedMesh extends Mesh {
  /** For each panel, the triangle of the file that it came from, polygons being split in place. */
  origins: Uint32Array;
  /** The number of those triangles. */
  panelsInFile: number;
  /** What was repaired, assumed or left out. */
  warnings: string[];
}

/** Reads an STL, OBJ, PLY, OFF, Gmsh or Nastran file, scales it to metres and repairs it. */
export async function loadMesh(path: string, { units = "m", base }: LoadOptions = {}): Promise<LoadedMesh> {
  const scale = metresPer(units);
  return prepareMesh(await readMesh(await host.readFile(path, base), path), path, scale);
}

/** Scales and repairs what `readMesh` gave for the file `name`. */
export function prepareMesh(file: FileMesh, name: string, scale = 1, options?: RepairOptions): LoadedMesh {
  try {
    const { mesh, origins, repairs } = repairMesh(scaleMesh(file, scale), options);
    return { ...mesh, origins, panelsInFile: panelCount(file), warnings: [...file.warnings, ...repairs] };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${printable(name, 400)}: ${error.message}`) : error;
  }
}
