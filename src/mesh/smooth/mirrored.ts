import { edgesOf, nextSide, panelOf } from "../edges.js";
import type { Mesh } from "../mesh.js";
import { mirrorTolerance } from "../topology.js";
import { openSides } from "../weld.js";

/** The plane where coordinate `axis` (0, 1 or 2) equals `at`. */
export interface MirrorPlane {
  axis: number;
  at: number;
}

/** The sides along which a mesh has been cut by the plane: the open ones in it, of panels that are not. */
export function cutSides(mesh: Mesh, { axis, at }: MirrorPlane): number[] {
  const { vertices, triangles } = mesh;
  const tolerance = mirrorTolerance(mesh);
  const isIn = (side: number): boolean => Math.abs(vertices[3 * triangles[side] + axis] - at) <= tolerance;
  return openSides(edgesOf(triangles, vertices.length / 3)).filter(
    (side) => isIn(side) && isIn(nextSide(side)) && !isIn(nextSide(nextSide(side))),
  );
}

/** The mesh followed by its image, joined along the cut. A mesh that the plane does not cut comes back as it is. */
export function joinedToImage(mesh: Mesh, plane: MirrorPlane): Mesh {
  const cut = cutSides(mesh, plane);
  if (cut.length === 0) return mesh;
  const { axis, at } = plane;
  const count = mesh.vertices.length / 3;
  const vertices = new Float64Array(6 * count);
  vertices.set(mesh.vertices);
  vertices.set(
    mesh.vertices.map((value, i) => (i % 3 === axis ? 2 * at - value : value)),
    3 * count,
  );
  const images = new Uint32Array(count).map((_, vertex) => count + vertex);
  for (const side of cut) {
    for (const vertex of [mesh.triangles[side], mesh.triangles[nextSide(side)]]) {
      images[vertex] = vertex;
      vertices[3 * vertex + axis] = at;
    }
  }
  const triangles = new Uint32Array(2 * mesh.triangles.length);
  triangles.set(mesh.triangles);
  // A mirror reverses the winding; swapping two corners restores it.
  for (let side = 0; side < mesh.triangles.length; side++)
    triangles[mesh.triangles.length + side] =
      images[mesh.triangles[3 * panelOf(side) + ((3 - (side % 3)) % 3)]];
  const panelGroups = new Uint32Array(2 * mesh.panelGroups.length);
  panelGroups.set(mesh.panelGroups);
  panelGroups.set(mesh.panelGroups, mesh.panelGroups.length);
  return { vertices, triangles, panelGroups, groups: mesh.groups };
}
