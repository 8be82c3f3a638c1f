import { firstEquals } from "../sets.js";
import { Cells } from "./cells.js";
import type { CurvedFaces } from "./curved-faces.js";
import type { ElementKind } from "./elements.js";

const NONE = 0xffffffff;

/** The volume elements of a file, with those of their nodes that shape their faces. */
export class Solids extends Cells {
  readonly kinds: ElementKind[] = [];
}

/** Appends to `faces` those of the `solids` that belong to one solid only and are not among `faces` already. */
export function addSkin(faces: Cells, solids: Solids, curves: CurvedFaces): number {
  if (solids.count === 0) return 0;
  const given = faces.count;
  let total = given;
  visitFaces(solids, () => total++);
  const keys = new Uint32Array(4 * total).fill(NONE);
  for (let face = 0; face < given; face++)
    for (const vertex of faces.cornersOf(face)) insert(keys, 4 * face, vertex);
  let face = given;
  visitFaces(solids, (corners) => {
    for (const vertex of corners) insert(keys, 4 * face, vertex);
    face++;
  });
  const firsts = firstEquals(keys, 4);
  const shared = new Uint8Array(total);
  for (let i = 0; i < total; i++) if (firsts[i] !== i) shared[i] = shared[firsts[i]] = 1;
  face = given;
  visitFaces(solids, (corners, solid, side) => {
    if (shared[face++]) return;
    const patch = solids.kinds[solid].patches[side];
    if (patch) curves.add(faces.count, patch, solids.cornersOf(solid));
    faces.add(corners, corners.length, solids.groups[solid]);
  });
  return faces.count - given;
}

/** Corners that a collapsed solid repeats are given once, and faces that it has lost are left out. */
function visitFaces(
  { count, starts, corners, kinds }: Solids,
  visit: (corners: number[], solid: number, side: number) => void,
): void {
  for (let solid = 0; solid < count; solid++) {
    const { faces } = kinds[solid];
    for (let side = 0; side < faces.length; side++) {
      const distinct: number[] = [];
      for (let i = 0; i < faces[side].length; i++) {
        const vertex = corners[starts[solid] + faces[side].charCodeAt(i) - 48];
        if (!distinct.includes(vertex)) distinct.push(vertex);
      }
      if (distinct.length > 2) visit(distinct, solid, side);
    }
  }
}

/** Keeps the four words from `start` in ascending order. */
function insert(keys: Uint32Array, start: number, vertex: number): void {
  let at = start + 3;
  for (; at > start && keys[at - 1] > vertex; at--) keys[at] = keys[at - 1];
  keys[at] = vertex;
}
