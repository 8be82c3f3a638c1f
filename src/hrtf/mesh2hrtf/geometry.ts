// Nodes.txt and Elements.txt hold the surface and the evaluation grids alike, in metres.
import { InputError } from "../../base/errors.js";
import { counted, printable } from "../../base/text.js";
import type { PointList } from "../../case/case.js";
import { vectorAt } from "../../linalg/vector3.js";
import { triangulate } from "../../mesh/formats/polygon.js";
import type { Lines } from "./lines.js";

export interface Geometry {
  /** They include the nodes of the grids. */
  vertices: Float64Array;
  triangles: Uint32Array;
  /** For each triangle, this is the label of its element. A quadrilateral gives two. */
  labels: number[];
  /** There is one for each file of nodes that has any off the surface, named after its folder. */
  grids: PointList[];
}

/** An element with this property belongs to an evaluation grid, and one with 0 to the surface. */
const EVALUATION = 2;

/** Each file gives the number of its rows first. */
function eachRow(lines: Lines, what: string, read: () => void): void {
  const count = lines.next(`the number of ${what}s`).integer(0, `the number of ${what}s`);
  if (lines.words.length > 1) throw lines.error(`the first line should hold only the number of ${what}s.`);
  lines.list(count, what, read);
  if (lines.advance()) throw lines.error(`the first line counts ${counted(count, what)}, but more follow.`);
}

export async function readGeometry(
  { nodeFiles, elementFiles }: { nodeFiles: string[]; elementFiles: string[] },
  open: (path: string) => Promise<Lines>,
): Promise<Geometry> {
  const indices = new Map<number, number>();
  const coordinates: number[] = [];
  const ends: number[] = [];
  for (const path of nodeFiles) {
    const lines = await open(path);
    eachRow(lines, "node", () => {
      const label = lines.integer(0, "the node's label");
      if (indices.has(label))
        throw lines.error(`node ${label} is given twice. Labels must differ in all files.`);
      if (lines.words.length > 4) throw lines.error("a node has a label and three coordinates, and no more.");
      indices.set(label, indices.size);
      coordinates.push(lines.number(1, "x"), lines.number(2, "y"), lines.number(3, "z"));
    });
    ends.push(indices.size);
  }
  const vertices = Float64Array.from(coordinates);
  const triangles: number[] = [];
  const labels: number[] = [];
  const inGrid = new Uint8Array(indices.size);
  for (const path of elementFiles) {
    const lines = await open(path);
    eachRow(lines, "element", () => {
      const count = lines.words.length - 4;
      if (count !== 3 && count !== 4)
        throw lines.error("an element has a label, three or four nodes, and three more numbers.");
      const corners = new Uint32Array(count).map((_, at) => {
        const index = indices.get(lines.integer(at + 1, "a node's label"));
        if (index === undefined) throw lines.error(`there is no node ${lines.words[at + 1]}.`);
        return index;
      });
      const property = lines.number(count + 1, "the element's property");
      if (property !== 0 && property !== EVALUATION)
        throw lines.error(`the property is 0 on the surface and 2 in an evaluation grid, not ${property}.`);
      if (property === EVALUATION) for (const corner of corners) inGrid[corner] = 1;
      else triangles.push(...(count === 3 ? corners : triangulate(vertices, corners)));
      while (3 * labels.length < triangles.length) labels.push(lines.integer(0, "the element's label"));
    });
  }
  if (labels.length === 0)
    throw new InputError(`${printable(elementFiles[0], 400)}: no element belongs to the surface.`);
  const onSurface = new Set(triangles);
  const grids = nodeFiles.flatMap((path, file): PointList[] => {
    const nodes = Array.from(
      { length: ends[file] - (ends[file - 1] ?? 0) },
      (_, at) => at + (ends[file - 1] ?? 0),
    );
    // A file with no part in the surface is a grid, even if its elements leave some of its nodes out.
    const own = nodes.some((node) => onSurface.has(node)) ? nodes.filter((node) => inGrid[node]) : nodes;
    const points = own.map((node) => vectorAt(vertices, node));
    return points.length > 0 ? [{ type: "list", name: path.split("/").at(-2), points }] : [];
  });
  return { vertices, triangles: Uint32Array.from(triangles), labels, grids };
}
