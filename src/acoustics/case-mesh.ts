import type { Vector3 } from "../linalg/vector3.js";
import { readMesh } from "../mesh/files.js";
import { type LoadedMesh, prepareMesh } from "../mesh/load.js";
import { sequence } from "../mesh/measure.js";
import { type Mesh, panelCount } from "../mesh/mesh.js";
import { sizeWarning } from "../mesh/resolution.js";
import { box, cylinder, disc, sphere, spheroid } from "../mesh/shapes.js";
import { metresPer, scaleMesh } from "../mesh/units.js";
import type { Case, MeshSpec, Shape } from "./case.js";
import { isMesh } from "./schema.js";
import type { Reading } from "./spectrum.js";

/** The mesh of a case, in metres and repaired, and the refinement that the case asks for. */
export async function loadCaseMesh(
  given: Case["mesh"],
  reading: Reading,
): Promise<{ mesh: LoadedMesh; maxEdge: MeshSpec["maxEdge"] }> {
  const spec: MeshSpec =
    typeof given === "string" ? { file: given } : isMesh(given) ? { data: given } : given;
  const { units, maxEdge } = spec;
  const scale = metresPer(units ?? "m");
  if ("shape" in spec) {
    const mesh = scaleMesh(moved(shapeMesh(spec), spec.centre), scale);
    return {
      mesh: { ...mesh, origins: sequence(panelCount(mesh)), panelsInFile: panelCount(mesh), warnings: [] },
      maxEdge,
    };
  }
  const mesh =
    "file" in spec
      ? prepareMesh(await readMesh(await reading.readFile(spec.file), spec.file), spec.file, scale)
      : prepareMesh({ ...spec.data, warnings: [] }, "mesh", scale);
  const size = sizeWarning(mesh, units);
  reading.warnings.push(...mesh.warnings, ...(size ? [size] : []));
  return { mesh, maxEdge };
}

function shapeMesh(spec: Shape): Mesh {
  switch (spec.shape) {
    case "sphere":
      return sphere(spec.radius ?? 1, spec.level ?? 3);
    case "spheroid":
      return spheroid(spec.semiLength, spec.radius, spec.edge);
    case "cylinder":
      return cylinder(spec.radius, spec.length, spec.edge);
    case "box":
      return box(spec.size, spec.divisions ?? [1, 1, 1]);
    case "disc":
      return disc(spec.radius, spec.rings);
  }
}

function moved(mesh: Mesh, offset?: Readonly<Vector3>): Mesh {
  return offset ? { ...mesh, vertices: mesh.vertices.map((value, at) => value + offset[at % 3]) } : mesh;
}
