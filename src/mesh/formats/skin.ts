import { firstEquals } from "../sets.js";
import type { Cells } from "./builder.js";

/** The faces of a tetrahedron, pyramid, prism and hexahedron, by number of corners. Gmsh and Nastran number them alike. */
const FACES: Record<number, string[]> = {
  4: ["021", "013", "032", "123"],
  5: ["0321", "014", "124", "234", "304"],
  6: ["021", "345", "0143", "1254", "2035"],
  8: ["0321", "4567", "0154", "1265", "2376", "3047"],
};

const NONE = 0xffffffff;

/** Appends to `faces` those of the `solids` that belong to one solid only and are not among `faces` already. */
export function addSkin(faces: Cells, solids: Cells): number {
  if (solids.count === 0) return 0;
  const given = faces.count;
  let total = given;
  visitFaces(solids, () => total++);
  const keys = new Uint32Array(4 * total).fill(NONE);
  for (let face = 0; face < given; face++)
    for (const vertex of faces.cornersOf(face)) insert(keys, 4 * face, vertex);
  let face = given;
  visitFaces(solids, (_, corners) => {
    for (const vertex of corners) insert(keys, 4 * face, vertex);
    face++;
  });
  const firsts = firstEquals(keys, 4);
  const shared = new Uint8Array(total);
  for (let i = 0; i < total; i++) if (firsts[i] !== i) shared[i] = shared[firsts[i]] = 1;
  face = given;
  visitFaces(solids, (solid, corners) => {
    if (shared[face++]) return;
    for (const vertex of corners) faces.addCorner(vertex);
    faces.end(solids.groups[solid]);
  });
  return faces.count - given;
}

/** Corners that a collapsed solid repeats are given once, and faces that it has lost are left out. */
function visitFaces(
  { count, starts, corners }: Cells,
  visit: (solid: number, corners: number[]) => void,
): void {
  for (let solid = 0; solid < count; solid++) {
    for (const face of FACES[starts[solid + 1] - starts[solid]]) {
      const distinct: number[] = [];
      for (let i = 0; i < face.length; i++) {
        const vertex = corners[starts[solid] + face.charCodeAt(i) - 48];
        if (!distinct.includes(vertex)) distinct.push(vertex);
      }
      if (distinct.length > 2) visit(solid, distinct);
    }
  }
}

/** Keeps the four words from `start` in ascending order. */
function insert(keys: Uint32Array, start: number, vertex: number): void {
  let at = start + 3;
  for (; at > start && keys[at - 1] > vertex; at--) keys[at] = keys[at - 1];
  keys[at] = vertex;
}
