// Isotropic remeshing by collapses, flips and relaxation, after Botsch and Kobbelt, "A remeshing approach to
// multiresolution modeling", 2004. The edges grow in stages, so that no vertex gathers a great many neighbours.
import { areaVector } from "../measure.js";
import type { Mesh } from "../mesh.js";
import { Editor, FAIR, type Sizing } from "./editor.js";
import { GONE } from "./surface.js";

/** An edge below this share of its limit is collapsed. */
const SHORT = 0.65;
const GROWTH = 1.6;
const MOST_STAGES = 10;
const FINAL_ROUNDS = 6;
/** A vertex stays where it is if it would move by less than this share of its edges. */
const SETTLED = 0.03;

/** `scan` is closed and consistently wound, and has no edge longer than `sizing` allows. */
export function remesh(scan: Mesh, sizing: Sizing): Mesh {
  const editor = new Editor(scan, sizing);
  for (let stage = MOST_STAGES; stage > 0; stage--) {
    editor.scale = GROWTH ** -stage;
    if (collapseEdges(editor, { mend: false }) > 0) flipEdges(editor);
  }
  editor.scale = 1;
  for (let round = 0; round < FINAL_ROUNDS; round++) {
    collapseEdges(editor, { mend: true });
    flipEdges(editor);
    relax(editor);
  }
  flipEdges(editor);
  return editor.surface.toMesh();
}

/** Collapses the short edges, and with `mend` the shortest of each poor panel too. Returns how many there were. */
function collapseEdges(editor: Editor, { mend }: { mend: boolean }): number {
  const { surface } = editor;
  const { triangles, twins } = surface;
  let count = 0;
  for (let side = 0; side < triangles.length; side++) {
    const from = triangles[side];
    if (from === GONE) continue;
    const [to, apex] = [surface.end(side), surface.apex(side)];
    const stretch = editor.stretch(from, to);
    const isDue =
      (from < to && stretch < SHORT * editor.scale) ||
      (mend &&
        editor.quality(from, to, apex) < FAIR &&
        stretch <= Math.min(editor.stretch(to, apex), editor.stretch(apex, from)));
    if (
      isDue &&
      (editor.collapse(side, true) || editor.collapse(side, false) || editor.collapse(twins[side], false))
    )
      count++;
  }
  return count;
}

function flipEdges(editor: Editor): void {
  const { triangles, twins } = editor.surface;
  for (let side = 0; side < triangles.length; side++)
    if (triangles[side] !== GONE && side < twins[side]) editor.flip(side);
}

/** Moves each vertex towards the mean of its neighbours, along the surface. */
function relax(editor: Editor): void {
  const { surface } = editor;
  const { vertices, leaving } = surface;
  const [step, normal, piece, target] = [0, 1, 2, 3].map(() => new Float64Array(3));
  for (let vertex = 0; vertex < leaving.length; vertex++) {
    if (leaving[vertex] === GONE || surface.bordersAt(vertex) > 0) continue;
    step.fill(0);
    normal.fill(0);
    let count = 0;
    for (
      let side = leaving[vertex];
      count === 0 || side !== leaving[vertex];
      side = surface.turn(side), count++
    ) {
      areaVector(vertices, vertex, surface.end(side), surface.apex(side), piece);
      for (let axis = 0; axis < 3; axis++) {
        step[axis] += vertices[3 * surface.end(side) + axis] - vertices[3 * vertex + axis];
        normal[axis] += piece[axis];
      }
    }
    const size = Math.hypot(normal[0], normal[1], normal[2]);
    const rise = (step[0] * normal[0] + step[1] * normal[1] + step[2] * normal[2]) / size ** 2;
    for (let axis = 0; axis < 3; axis++) step[axis] = (step[axis] - rise * normal[axis]) / count;
    if (!(Math.hypot(step[0], step[1], step[2]) > SETTLED * Math.sqrt(size / count))) continue;
    for (let share = 1; share > 0.3; share /= 2) {
      for (let axis = 0; axis < 3; axis++) target[axis] = vertices[3 * vertex + axis] + share * step[axis];
      if (editor.move(vertex, target)) break;
    }
  }
}
