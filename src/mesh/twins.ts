// Two solids that share a face each bring a copy of it, and a mesher may cut the two into different triangles.
import { cross, inner, length, minus, vectorAt } from "../linalg/vector3.js";
import { type Edges, nextSide, panelOf, sidesAround } from "./edges.js";
import { areaVector, panelCentre } from "./measure.js";
import type { Mesh } from "./mesh.js";
import { patchesOf } from "./patches.js";
import { CONTACT } from "./topology.js";

/**
 * Two copies of a curved face on the same vertices differ by their diagonals alone. They lie closer than this share of
 * their panels' size on average, and their panels meet at smaller angles than this.
 */
const WARP = 0.05;
const FOLD = 0.5;

interface Patch {
  panels: number[];
  vertices: Set<number>;
  /** The first side of each edge on its rim, and whether the patch runs against that side. */
  rim: Map<number, boolean>;
  area: number;
  /** The volume of the cone from the first vertex of the rim. */
  cone: number;
}

/** Pairs of patches that have the same rim and no space between them, as lists of panels. The earlier comes first. */
export function twinPatches(mesh: Mesh, edges: Edges): [number[], number[]][] {
  if (edges.irregular.every((side) => edges.ring[side] === side)) return [];
  const byRim = new Map<string, Patch[]>();
  const twins: [number[], number[]][] = [];
  for (const patch of patchesIn(mesh, edges)) {
    const key = [...patch.rim.keys()].sort().join();
    const alike = byRim.get(key) ?? [];
    const twin = patch.rim.size > 0 ? alike.find((other) => coincide(other, patch)) : undefined;
    if (twin) twins.push([twin.panels, patch.panels]);
    else byRim.set(key, [...alike, patch]);
  }
  return twins;
}

function coincide(a: Patch, b: Patch): boolean {
  const [[edge, against]] = a.rim;
  const gap = Math.abs(a.cone - (b.rim.get(edge) === against ? 1 : -1) * b.cone) / a.area;
  const isRecut =
    a.vertices.size === b.vertices.size && [...a.vertices].every((vertex) => b.vertices.has(vertex));
  return gap <= (isRecut ? WARP * Math.sqrt(a.area / a.panels.length) : CONTACT * Math.sqrt(a.area));
}

/** Where a plane of symmetry cuts the face, its copies are joined by a fold. They are parted there. */
function patchesIn(mesh: Mesh, edges: Edges): Patch[] {
  const { vertices, triangles } = mesh;
  const ring = edges.ring.slice();
  const rims = [...edges.irregular];
  for (let side = 0; side < ring.length; side++) {
    const twin = ring[side];
    if (twin <= side || ring[twin] !== side || !isFold(mesh, side, twin)) continue;
    [ring[side], ring[twin]] = [side, twin];
    rims.push(side);
  }
  const { count, ofPanel, contrary } = patchesOf(triangles, { ring, irregular: rims });
  const patches = Array.from(
    { length: count },
    (): Patch => ({ panels: [], vertices: new Set(), rim: new Map(), area: 0, cone: 0 }),
  );
  for (const first of rims) {
    for (const side of sidesAround(edges.ring, first)) {
      const against = (triangles[side] !== triangles[first]) !== (contrary[panelOf(side)] === 1);
      // A patch that passes an edge twice is closed there.
      const { rim } = patches[ofPanel[panelOf(side)]];
      if (!rim.delete(first)) rim.set(first, against);
    }
  }
  const normal = new Float64Array(3);
  for (let panel = 0, at = 0; panel < ofPanel.length; panel++, at += 3) {
    const patch = patches[ofPanel[panel]];
    const [edge] = patch.rim.keys();
    if (edge === undefined) continue;
    patch.panels.push(panel);
    patch.vertices
      .add(triangles[at])
      .add(triangles[at + 1])
      .add(triangles[at + 2]);
    patch.area += areaVector(vertices, triangles[at], triangles[at + 1], triangles[at + 2], normal) / 2;
    const arm = minus(vectorAt(vertices, triangles[at]), vectorAt(vertices, triangles[edge]));
    patch.cone += ((1 - 2 * contrary[panel]) * inner(arm, vectorAt(normal, 0))) / 6;
  }
  return patches;
}

function isFold(mesh: Mesh, side: number, twin: number): boolean {
  const start = vectorAt(mesh.vertices, mesh.triangles[side]);
  const along = minus(vectorAt(mesh.vertices, mesh.triangles[nextSide(side)]), start);
  const [a, b] = [side, twin].map((each) => cross(along, minus(panelCentre(mesh, panelOf(each)), start)));
  return inner(a, b) > Math.cos(FOLD) * length(a) * length(b);
}
