import { inheritBulges } from "./curved/inherit.js";
import { type Mesh, panelCount } from "./mesh.js";
import { gather } from "./panels.js";
import type { Derived } from "./subdivide.js";
import { trianglesAt } from "./topology.js";

/** New panels on the same vertices; the i-th takes the group and the origin of the old panel `parents[i]`. */
export function replacePanels(
  { mesh, origins }: Derived,
  triangles: Uint32Array,
  parents: Uint32Array,
): Derived {
  const panelGroups = parents.map((parent) => mesh.panelGroups[parent]);
  return {
    mesh: inheritBulges(mesh, { ...mesh, triangles, panelGroups }, parents),
    origins: parents.map((parent) => origins[parent]),
  };
}

export function dropPanels(derived: Derived, isDropped: (panel: number) => boolean): Derived {
  const all = panelCount(derived.mesh);
  const kept = new Uint32Array(all);
  let count = 0;
  for (let panel = 0; panel < all; panel++) if (!isDropped(panel)) kept[count++] = panel;
  if (count === all) return derived;
  const parents = kept.subarray(0, count);
  return replacePanels(derived, trianglesAt(derived.mesh.triangles, parents), parents);
}

/** The mesh without the vertices and groups that no panel uses. */
export function compact(mesh: Mesh): Mesh {
  const vertices = renumber(mesh.triangles, mesh.vertices.length / 3);
  const groups = renumber(mesh.panelGroups, mesh.groups.length);
  return {
    vertices: vertices ? gather(mesh.vertices, 3, vertices.kept) : mesh.vertices,
    triangles: vertices?.indices ?? mesh.triangles,
    panelGroups: groups?.indices ?? mesh.panelGroups,
    groups: groups ? Array.from(groups.kept, (group) => mesh.groups[group]) : mesh.groups,
    ...(mesh.bulges && { bulges: mesh.bulges }),
  };
}

/** Closes the gaps in the numbers below `count` that `indices` use; undefined if there are none. */
function renumber(
  indices: Uint32Array,
  count: number,
): { kept: Uint32Array; indices: Uint32Array } | undefined {
  const numbers = new Uint32Array(count);
  for (let i = 0; i < indices.length; i++) numbers[indices[i]] = 1;
  const kept = new Uint32Array(count);
  let used = 0;
  for (let old = 0; old < count; old++) {
    if (numbers[old] === 0) continue;
    numbers[old] = used;
    kept[used++] = old;
  }
  return used === count
    ? undefined
    : { kept: kept.subarray(0, used), indices: indices.map((old) => numbers[old]) };
}
