import { minus, plus, times, type Vector3, vectorAt } from "../linalg/vector3.js";
import { withVerticesMoved } from "../mesh/curved/inherit.js";
import { type Fitted, fitMesh } from "../mesh/fit.js";
import type { FileMesh } from "../mesh/formats/format.js";
import { type LoadedMesh, openMesh, prepareMesh, trustedUnit } from "../mesh/load.js";
import { withMaterials } from "../mesh/materials.js";
import { sequence } from "../mesh/measure.js";
import { type Mesh, panelCount } from "../mesh/mesh.js";
import { withPicks } from "../mesh/picks.js";
import { repairMesh } from "../mesh/repair.js";
import { sizeWarning } from "../mesh/resolution.js";
import { box, cylinder, disc, flatSphere, sphere, spheroid } from "../mesh/shapes.js";
import { smoothed } from "../mesh/smoothing.js";
import { metresPer, scaleMesh } from "../mesh/units.js";
import type { Boundary, Case, MeshSpec, Plane, Shape, Source } from "./case.js";
import { isPassage } from "./conditions.js";
import { boundaryOf } from "./groups.js";
import { isMesh } from "./schema/mesh.js";
import { imprinted, sharedWallsOf } from "./shared-walls.js";
import type { Reading } from "./spectrum.js";

/**
 * The mesh of a case, in metres, repaired and smoothed, and the refinement that the case asks for. The rest of the case
 * tells which materials become groups, and which planes cut the body. A `refusal` tells of rims that nearly fit.
 */
export async function loadCaseMesh(
  given: Case["mesh"],
  reading: Reading,
  { planes = [], boundary, hrtf, drivers = [], regions, domain, order, accuracy }: Partial<Case> = {},
): Promise<{
  mesh: LoadedMesh;
  maxEdge: MeshSpec["maxEdge"];
  /** It has 1 for each panel that lets sound through, but is shared with a rigid body. */
  backed?: Uint8Array;
  refusal?: string;
}> {
  const spec: MeshSpec =
    typeof given === "string" ? { file: given } : isMesh(given) ? { data: given } : given;
  const { units, maxEdge, picks } = spec;
  if ("shape" in spec) {
    const staysFlat = order === 0 && accuracy === false && maxEdge === undefined && drivers.length === 0;
    const mesh = withPicks(
      scaleMesh(moved(shapeMesh(spec, staysFlat), spec.centre), metresPer(units ?? "m")),
      picks,
    );
    return {
      mesh: { ...mesh, origins: sequence(panelCount(mesh)), panelsInFile: panelCount(mesh), warnings: [] },
      maxEdge,
    };
  }
  const read: FileMesh =
    "file" in spec ? await openMesh(spec.file, (path) => reading.readFile(path)) : inMemory(spec.data);
  const { file, origins } = await imprinted(read, { boundary, regions, planes }, units ?? read.units ?? "m");
  const walls = sharedWallsOf(file, { boundary, regions, domain });
  // Only the boundary conditions tell a cavity from a body within a body.
  const repaired = prepareMesh(file, "file" in spec ? spec.file : "mesh", { units, keepNested: true, walls });
  const keys = [...Object.keys(boundary ?? {}), ...wordsIn(hrtf), ...drivers.flatMap(({ groups }) => groups)];
  const named = withPicks(withMaterials(repaired, keys), picks);
  const cuts = planes.map(({ axis, at = 0 }) => ({ axis: "xyz".indexOf(axis), at }));
  const entries: Boundary[] = [];
  const mayEnd = (group: number): boolean => {
    entries[group] ??= boundaryOf({ boundary }, named.groups, named.groups[group]);
    return entries[group].thin === true || isPassage(entries[group]);
  };
  const fitted = fitMesh(named, { planes: cuts, mayEnd, tolerance: spec.stitch });
  // A surface does not run on smoothly into its image in a baffle.
  const mirrors = cuts.filter((_, index) => !planes[index].facing);
  const mesh = await smoothed(afterFitting(named, fitted), spec.smooth, mirrors);
  const size = sizeWarning(mesh, units ?? trustedUnit(file));
  reading.warnings.push(...mesh.warnings, ...(size ? [size] : []));
  const backed =
    walls.backed.size > 0
      ? Uint8Array.from(mesh.origins, (panel) => Number(walls.backed.has(panel)))
      : undefined;
  const traced = origins && {
    origins: mesh.origins.map((panel) => origins[panel]),
    panelsInFile: panelCount(read),
    materials: read.materials,
  };
  return { mesh: { ...mesh, ...traced }, maxEdge, backed, refusal: fitted.refusal };
}

/** Parts that were stitched together get one winding and one curve along their seam, which the stitching speaks for. */
function afterFitting(given: LoadedMesh, { mesh, origins, warnings }: Fitted): LoadedMesh {
  const told = { ...given, warnings: [...given.warnings, ...warnings] };
  if (!origins) return { ...told, vertices: mesh.vertices };
  const whole = repairMesh(mesh, { keepNested: true });
  return {
    ...told,
    bulges: undefined,
    ...whole.mesh,
    origins: whole.origins.map((panel) => given.origins[origins[panel]]),
  };
}

/** A mesh from `readMesh` keeps the unit that its file states. */
function inMemory(mesh: Mesh & Partial<FileMesh>): FileMesh {
  return { ...mesh, materials: undefined, warnings: [] };
}

/** The strings anywhere in a part of a case. */
function wordsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(wordsIn) : [];
}

/** If it `staysFlat`, nothing will ask for its curved surface. */
function shapeMesh(spec: Shape, staysFlat: boolean): Mesh {
  switch (spec.shape) {
    case "sphere":
      return (staysFlat ? flatSphere : sphere)(spec.radius ?? 1, spec.level ?? 3);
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

/**
 * `finer` is a mesh with each panel split in four. If the case's mesh is a round shape, the new vertices move onto
 * it, so that a check sees the error of the flat panels too. They stay where they would pass a source or a plane.
 * The curved surface stays where it is in either case.
 */
export function rounded(finer: Mesh, { mesh: spec, sources = [], planes = [] }: Case): Mesh {
  if (typeof spec === "string" || !("shape" in spec) || spec.shape === "box") return finer;
  const scale = metresPer(spec.units ?? "m");
  const centre = times(spec.centre ?? [0, 0, 0], scale);
  const radius = spec.radius ?? 1;
  const straight = spec.shape === "cylinder" || spec.shape === "disc";
  const semiAxes = times(
    [spec.shape === "spheroid" ? spec.semiLength : radius, radius, straight ? Infinity : radius],
    scale,
  );
  // 1 on the round surface.
  const reach = (point: Readonly<Vector3>): number =>
    Math.hypot(...minus(point, centre).map((value, axis) => value / semiAxes[axis]));
  const isPassed = (source: Source): boolean =>
    source.type === "together"
      ? source.sources.some(isPassed)
      : source.type !== "plane" && reach(source.position) > 0.75 && reach(source.position) < 1 - 1e-9;
  const cuts = ({ axis, at = 0 }: Plane): boolean => {
    const index = "xyz".indexOf(axis);
    return Number.isFinite(semiAxes[index]) && Math.abs(at - centre[index]) < semiAxes[index] * (1 - 1e-9);
  };
  if (sources.some(isPassed) || planes.some(cuts)) return finer;
  const { triangles } = finer;
  const vertices = finer.vertices.slice();
  const corner = (child: number): Vector3 => vectorAt(finer.vertices, triangles[3 * child]);
  for (let child = 0; child < panelCount(finer); child++) {
    const side = child % 4;
    const ends = side < 3 ? [corner(child), corner(child - side + ((side + 1) % 3))] : [];
    if (ends.length === 0 || ends.some((end) => Math.abs(reach(end) - 1) > 1e-9)) continue;
    const middle = times(plus(ends[0], ends[1]), 0.5);
    for (let axis = 0; axis < (straight ? 2 : 3); axis++)
      vertices[3 * triangles[3 * child + 1] + axis] =
        centre[axis] + (middle[axis] - centre[axis]) / reach(middle);
  }
  return withVerticesMoved(finer, vertices);
}
