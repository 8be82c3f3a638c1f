// A plane with "facing" is a baffle: solid lies behind it, and the mesh may be sunk in that. The panels are parted
// where they cross the plane, and new ones close the mouths.
import { InputError } from "../../base/errors.js";
import { type Assignment, isPassage } from "../../case/conditions.js";
import { namesLike } from "../../case/names.js";
import { vectorAt } from "../../linalg/vector3.js";
import { cornerAt, edgeAt } from "../../mesh/curved/cubic.js";
import { withVerticesMoved } from "../../mesh/curved/inherit.js";
import { cutEdges } from "../../mesh/cut.js";
import { formatPoint } from "../../mesh/describe.js";
import { nextSide } from "../../mesh/edges.js";
import { sequence } from "../../mesh/measure.js";
import { type Mesh, panelCount } from "../../mesh/mesh.js";
import type { Derived } from "../../mesh/subdivide.js";
import { mirrorLabel } from "./mirrors.js";
import type { Mirror } from "./model.js";

/** A vertex this share of an edge away from where the edge crosses the plane is moved there, lest a sliver be cut off. */
const SLIVER = 0.02;

/** The plane that has parts of the mesh behind it, if any has. */
export function baffleOf({ vertices }: Mesh, mirrors: Mirror[]): Mirror | undefined {
  const sunk = mirrors.flatMap((mirror, index) => {
    const { axis, at, side, facing } = mirror;
    const behind = facing ? vertices.findIndex((value, i) => i % 3 === axis && side * (value - at) < 0) : -1;
    return behind < 0 ? [] : [{ mirror, index, behind }];
  });
  for (const [count, { mirror, index, behind }] of sunk.entries()) {
    if (count === 0 && mirror.sign > 0 && !mirror.symmetry) continue;
    const rule =
      count > 0
        ? `one plane, and it is behind ${mirrorLabel(sunk[0].mirror)} too`
        : 'a rigid plane without "symmetry"';
    throw new InputError(
      `planes[${index}].facing: the mesh reaches ${formatPoint(vectorAt(vertices, Math.floor(behind / 3)))}, behind ${mirrorLabel(mirror)}. ` +
        `It can be sunk only behind ${rule}.`,
    );
  }
  return sunk[0]?.mirror;
}

/** The mesh with an empty group for the mouths, which a case may then name. */
export function withMouthGroup(mesh: Mesh): Mesh {
  let name = "mouth";
  while (
    namesLike(
      name,
      mesh.groups.map((group) => group.name),
    ).length > 0
  )
    name = `added ${name}`;
  return { ...mesh, groups: [...mesh.groups, { name }] };
}

/** The last group is that of the mouths, and has no panels yet. Their `origins` mean nothing. */
export async function sink(
  given: Mesh,
  { baffle, mirrors, assignments }: { baffle: Mirror; mirrors: Mirror[]; assignments: Assignment[] },
): Promise<Derived> {
  const { withMouths } = await import("../../mesh/mouth.js");
  const parted = partedAt(given, baffle);
  const mesh = withMouths(withLevelRims(parted.mesh, baffle), {
    plane: baffle,
    others: mirrors.filter((mirror) => mirror !== baffle),
    isWall: assignments.map(({ thin, medium, condition }) => !thin && !medium && !isPassage(condition)),
    group: given.groups.length - 1,
  });
  const origins = new Uint32Array(panelCount(mesh));
  origins.set(parted.origins);
  return { mesh, origins };
}

function partedAt(given: Mesh, { axis, at }: Mirror): Derived {
  const { triangles } = given;
  const vertices = given.vertices.slice();
  const height = (vertex: number): number => vertices[3 * vertex + axis] - at;
  let moved = false;
  for (let side = 0; side < triangles.length; side++) {
    const [near, far] = [triangles[side], triangles[nextSide(side)]].sort(
      (a, b) => Math.abs(height(a)) - Math.abs(height(b)),
    );
    const share = height(near) / (height(near) - height(far));
    if (!(share > 0 && share < SLIVER)) continue;
    vertices[3 * near + axis] = at;
    moved = true;
  }
  const mesh = moved ? withVerticesMoved(given, vertices) : given;
  const cut = cutEdges(mesh, (from, to) =>
    height(from) * height(to) < 0 ? height(from) / (height(from) - height(to)) : undefined,
  );
  for (const [, , middle] of cut?.cuts ?? []) (cut as Derived).mesh.vertices[3 * middle + axis] = at;
  return cut ?? { mesh, origins: sequence(panelCount(mesh)) };
}

/** The curve of an edge that lies in the plane must not leave it. */
function withLevelRims(mesh: Mesh, { axis, at }: Mirror): Mesh {
  if (!mesh.bulges) return mesh;
  const bulges = mesh.bulges.slice();
  const lies = (corner: number): boolean => mesh.vertices[3 * mesh.triangles[corner] + axis] === at;
  for (let side = 0; side < mesh.triangles.length; side++) {
    if (!lies(side)) continue;
    bulges[cornerAt(side) + axis] = 0;
    if (lies(nextSide(side))) bulges[edgeAt(side) + axis] = bulges[edgeAt(side) + 3 + axis] = 0;
  }
  return { ...mesh, bulges };
}
