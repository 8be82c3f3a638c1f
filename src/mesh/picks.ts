// Faces that are picked by a point on them become a group, so that a mesh without groups can still have parts.
import { InputError } from "../base/errors.js";
import { inner, length, minus, type Vector3 } from "../linalg/vector3.js";
import { closestPoint } from "./contains.js";
import { formatNumber, formatPoint } from "./describe.js";
import { edgesOf, panelOf } from "./edges.js";
import { compact } from "./edit.js";
import { areaVector, boundsOf, panelCentre } from "./measure.js";
import { type Mesh, panelCount } from "./mesh.js";

/** A pick takes the panel at a point, and all of its group that can be reached without crossing a crease. */
export interface FacePick {
  /** The faces join the group of this name, which is made if there is none. */
  group: string;
  /** This point is in metres. */
  at: Readonly<Vector3>;
  /** Panels that meet at more than this many degrees form a crease. The default is 30. */
  crease?: number;
  /** Only panels whose centres lie within this many metres of the point are taken, as for a flush driver. */
  radius?: number;
}

export const DEFAULT_CREASE = 30;
/** As shares of the mesh's diagonal: a point may miss the facets by `reach`, and two panels are as near within `tie`. */
const SHARES = { reach: 0.03, tie: 1e-7 };
/** Coordinates of single precision bend a flat face by less than this many degrees. */
const FLAT = 0.05;

/** A later pick takes its faces from an earlier one. A group that is left with none is dropped. */
export function withPicks<T extends Mesh>(mesh: T, picks: readonly FacePick[] = []): T {
  if (picks.length === 0) return mesh;
  const { ring } = edgesOf(mesh.triangles, mesh.vertices.length / 3);
  const { low, high } = boundsOf(mesh.vertices);
  const size = length(minus(high, low));
  const groups = [...mesh.groups];
  const panelGroups = mesh.panelGroups.slice();
  for (const [index, pick] of picks.entries()) {
    const place = `mesh.picks[${index}].at: ${formatPoint(pick.at)}`;
    const distances = new Float64Array(panelCount(mesh)).map((_, panel) =>
      length(minus(closestPoint(mesh, panel, pick.at), pick.at)),
    );
    const least = distances.reduce((a, b) => Math.min(a, b));
    if (least > SHARES.reach * size)
      throw new InputError(
        `${place} lies ${formatNumber(least, 3)} m from the mesh. Give a point on the faces, in metres.`,
      );
    const faces = facesFrom(distances.indexOf(least), pick, mesh, ring);
    if (distances.some((distance, panel) => distance <= least + SHARES.tie * size && !faces.has(panel)))
      throw new InputError(`${place} lies on the border of the faces that it would pick. Move it into them.`);
    const known = groups.findIndex(({ name }) => name === pick.group);
    const group = known < 0 ? groups.push({ name: pick.group }) - 1 : known;
    for (const panel of faces) panelGroups[panel] = group;
  }
  return { ...mesh, ...compact({ ...mesh, groups, panelGroups }) };
}

function facesFrom(seed: number, pick: FacePick, mesh: Mesh, ring: Uint32Array): Set<number> {
  const { at, crease = DEFAULT_CREASE, radius = Number.POSITIVE_INFINITY } = pick;
  const smooth = Math.cos((Math.max(FLAT, crease) * Math.PI) / 180);
  const faces = new Set([seed]);
  for (const panel of faces) {
    const normal = normalOf(mesh, panel);
    for (let side = 3 * panel; side < 3 * panel + 3; side++) {
      const neighbour = panelOf(ring[side]);
      // An edge of three panels or more is a border too.
      if (faces.has(neighbour) || ring[ring[side]] !== side) continue;
      if (
        mesh.panelGroups[neighbour] === mesh.panelGroups[seed] &&
        inner(normal, normalOf(mesh, neighbour)) >= smooth &&
        length(minus(panelCentre(mesh, neighbour), at)) <= radius
      )
        faces.add(neighbour);
    }
  }
  return faces;
}

const scratch = new Float64Array(3);

function normalOf({ vertices, triangles }: Mesh, panel: number): Vector3 {
  const at = 3 * panel;
  const size = areaVector(vertices, triangles[at], triangles[at + 1], triangles[at + 2], scratch);
  return [scratch[0] / size, scratch[1] / size, scratch[2] / size];
}
