import { type Edges, nextSide } from "../edges.js";
import { squaredDistance } from "../measure.js";
import { type Mesh, panelCount } from "../mesh.js";
import { blendCentre, cornerAt, edgeAt, withBulges } from "./cubic.js";

/** Two panels that part by less than this fraction of their common edge differ by rounding alone. */
const ROUNDING = 1e-3;

/**
 * Makes the panels round each edge and vertex agree on it. The most curved of them has its way, so that a flat panel
 * follows a curved neighbour. `gaps` has one side of each edge at which they were further apart than rounding explains.
 */
export function sealBulges(mesh: Mesh, { ring }: Edges): { mesh: Mesh; gaps: number[] } {
  const { vertices, triangles, bulges } = mesh;
  if (!bulges) return { mesh, gaps: [] };
  const changes = new Float64Array(bulges.length);
  const size = (at: number): number => bulges[at] ** 2 + bulges[at + 1] ** 2 + bulges[at + 2] ** 2;
  const follow = (at: number, leader: number): number => {
    for (let axis = 0; axis < 3; axis++) changes[at + axis] = bulges[leader + axis] - bulges[at + axis];
    return changes[at] ** 2 + changes[at + 1] ** 2 + changes[at + 2] ** 2;
  };
  const corners = new Int32Array(vertices.length / 3).fill(-1);
  for (let side = 0; side < triangles.length; side++) {
    const leader = corners[triangles[side]];
    if (leader < 0 || size(cornerAt(side)) > size(cornerAt(leader))) corners[triangles[side]] = side;
  }
  const bow = (side: number): number => size(edgeAt(side)) + size(edgeAt(side) + 3);
  const gaps: number[] = [];
  for (let last = 0; last < ring.length; last++) {
    if (ring[last] > last) continue;
    let leader = last;
    for (let side = ring[last]; side !== last; side = ring[side]) if (bow(side) > bow(leader)) leader = side;
    let gap = 0;
    let side = last;
    do {
      const turned = triangles[side] === triangles[leader] ? 0 : 3;
      gap = Math.max(
        gap,
        follow(cornerAt(side), cornerAt(corners[triangles[side]])),
        follow(edgeAt(side), edgeAt(leader) + turned),
        follow(edgeAt(side) + 3, edgeAt(leader) + 3 - turned),
      );
      side = ring[side];
    } while (side !== last);
    if (gap > ROUNDING ** 2 * squaredDistance(vertices, triangles[last], triangles[nextSide(last)]))
      gaps.push(last);
  }
  for (let panel = 0; panel < panelCount(mesh); panel++) blendCentre(changes, panel);
  for (let at = 0; at < changes.length; at++) changes[at] += bulges[at];
  return { mesh: withBulges(mesh, changes), gaps };
}
