// The materials of a file whose groups are its objects. A material becomes a group only when it is asked for, so that
// naming the object still means all of it.
import { compact } from "./edit.js";
import type { Mesh } from "./mesh.js";

export interface Materials {
  names: string[];
  /** For each triangle of the file, its index in `names`, or −1. */
  ofTriangle: Int32Array;
}

/** Each run gives its material to the triangles from `first` up to the next run. One with no name gives none. */
export function materialsOf(runs: { name: string; first: number }[], count: number): Materials | undefined {
  const indices = new Map<string, number>();
  const ofTriangle = new Int32Array(runs.length > 0 ? count : 0).fill(-1);
  runs.forEach(({ name, first }, run) => {
    const end = runs[run + 1]?.first ?? count;
    if (name === "" || first === end) return;
    if (!indices.has(name)) indices.set(name, indices.size);
    ofTriangle.fill(indices.get(name) as number, first, end);
  });
  return indices.size > 0 ? { names: [...indices.keys()], ofTriangle } : undefined;
}

/** Moves the panels of each material that is among the `wanted` names, and is no group already, to a group of that name. */
export function withMaterials<T extends Mesh & { origins: Uint32Array; materials?: Materials }>(
  mesh: T,
  wanted: string[],
): T {
  const { materials, origins } = mesh;
  if (!materials) return mesh;
  const groups = [...mesh.groups];
  const taken = new Set(["default", ...groups.map(({ name }) => name)]);
  const asked = new Set(wanted.filter((name) => !taken.has(name)).map((name) => name.toLowerCase()));
  const groupOf = materials.names.map((name) =>
    asked.has(name.toLowerCase()) && !taken.has(name) ? groups.push({ name }) - 1 : undefined,
  );
  if (groups.length === mesh.groups.length) return mesh;
  const panelGroups = mesh.panelGroups.map(
    (group, panel) => groupOf[materials.ofTriangle[origins[panel]]] ?? group,
  );
  return { ...mesh, ...compact({ ...mesh, groups, panelGroups }) };
}
