// What the legacy and the XML forms of VTK share: the types of cell, and the array that gives the groups.
import { InputError } from "../../base/errors.js";
import { MeshBuilder, NO_GROUP } from "./builder.js";
import { type ElementKind, type ElementShape, elementKind, RINGS_FIRST, SEVEN_NODE } from "./elements.js";
import type { FileMesh } from "./format.js";
import type { Scanner } from "./scanner.js";

export const [POLY_VERTEX, POLY_LINE, STRIP, POLYGON] = [2, 4, 6, 7];
const [PIXEL, VOXEL] = [8, 11];
const POINTS_AND_LINES = [0, 1, 2, 3, 4, 21, 35, 68, 75];
const [LAGRANGE_TRIANGLE, LAGRANGE_QUADRANGLE, LAGRANGE_TETRAHEDRON] = [69, 70, 71];
const HIGHEST_ORDER = 10;

export const EXTRACT_SURFACE = "In ParaView, apply Extract Surface, and save that as .vtp.";

const quadratic = (shape: ElementShape, faces?: string): ElementKind =>
  elementKind(shape, { edges: RINGS_FIRST[shape], faces });

const KINDS: Record<number, ElementKind> = {
  5: elementKind("triangle"),
  8: elementKind("quadrangle"),
  9: elementKind("quadrangle"),
  10: elementKind("tetrahedron"),
  11: elementKind("hexahedron"),
  12: elementKind("hexahedron"),
  13: elementKind("prism"),
  14: elementKind("pyramid"),
  22: quadratic("triangle"),
  23: quadratic("quadrangle"),
  24: quadratic("tetrahedron"),
  25: quadratic("hexahedron"),
  26: quadratic("prism"),
  27: quadratic("pyramid"),
  28: quadratic("quadrangle", "0123"),
  29: quadratic("hexahedron", "0473 1265 0154 2376 0321 4567"),
  32: quadratic("prism", "0143 1254 2035"),
  34: elementKind("triangle", SEVEN_NODE),
};

/** A Lagrange cell's order is told by its number of nodes. The faces of a tetrahedron are blended from their edges. */
function lagrangeKind(type: number, nodes: number): ElementKind | undefined {
  if (type === LAGRANGE_TRIANGLE && nodes === 7) return KINDS[34];
  for (let order = 1; order <= HIGHEST_ORDER; order++) {
    const triangle = ((order + 1) * (order + 2)) / 2;
    if (type === LAGRANGE_TRIANGLE && nodes === triangle)
      return elementKind("triangle", { order, edges: RINGS_FIRST.triangle, faces: "012" });
    if (type === LAGRANGE_TETRAHEDRON && nodes === (triangle * (order + 3)) / 3)
      return elementKind("tetrahedron", { order, edges: RINGS_FIRST.tetrahedron });
    if (type !== LAGRANGE_QUADRANGLE || nodes !== (order + 1) ** 2) continue;
    const places = Array.from({ length: (order - 1) ** 2 }, (_, i) => [
      1 + (i % (order - 1)),
      1 + Math.floor(i / (order - 1)),
    ]);
    return elementKind("quadrangle", {
      order,
      edges: "01 12 32 03",
      faces: "0123",
      inside: () => ({ lattice: order, places }),
    });
  }
  return undefined;
}

/** The names that programs give the array of groups, the most telling first. */
const GROUP_ARRAYS = [
  /^gmsh:physical$/,
  /^groups?$/i,
  /^CellEntityIds$/,
  /physical|group|boundary|patch|face_?id/i,
  /material|region|part|zone|tag|label|marker|attribute|ref$|^gmsh:geometrical$/i,
];

/** The array of cell data that gives the groups, among those of one whole number a cell. */
export function groupArray<T extends { name: string }>(
  arrays: T[],
  valuesOf: (array: T) => ArrayLike<number>,
): ArrayLike<number> | undefined {
  for (const pattern of GROUP_ARRAYS) {
    for (const array of arrays.filter(({ name }) => pattern.test(name))) {
      const values = valuesOf(array);
      if (Array.prototype.every.call(values, Number.isInteger)) return values;
    }
  }
  return undefined;
}

/** Cell i has the points `connectivity[offsets[i]]` up to `connectivity[offsets[i + 1]]`. */
export interface CellBlock {
  offsets: ArrayLike<number>;
  connectivity: ArrayLike<number>;
  /** The type of each cell, or of all. */
  types: ArrayLike<number> | number;
}

/** One piece of a data set. Its cell data runs through the blocks in turn. */
export interface Piece {
  points: ArrayLike<number>;
  blocks: CellBlock[];
  groups?: ArrayLike<number>;
}

/** `names` has those of groups, by dimension and number. */
export function buildPieces(scanner: Scanner, pieces: Piece[], names = new Map<string, string>()): FileMesh {
  const builder = new MeshBuilder(scanner);
  const lagrange = new Map<string, ElementKind | undefined>();
  const kindOf = (type: number, nodes: number): ElementKind | undefined => {
    const key = `${type} ${nodes}`;
    if (!KINDS[type] && !lagrange.has(key)) lagrange.set(key, lagrangeKind(type, nodes));
    return KINDS[type] ?? lagrange.get(key);
  };
  const solids: { kind: ElementKind; vertices: number[]; number: number }[] = [];
  const groupOf = (dimension: number, number: number, numbered: boolean): number => {
    if (number < 0) return builder.group(NO_GROUP);
    const name = names.get(`${dimension} ${number}`) ?? (numbered ? String(number) : `volume ${number}`);
    return builder.group(name, numbered ? number : undefined);
  };
  for (const piece of pieces) {
    visitCells(scanner, piece, builder.addVertices(piece.points), (type, vertices, number, cell) => {
      if (POINTS_AND_LINES.includes(type)) return;
      if (type === STRIP || type === POLYGON)
        return addPolygons(builder, type, vertices, groupOf(2, number, true));
      const kind = kindOf(type, vertices.length);
      if (!kind || vertices.length < kind.shaping)
        throw new InputError(
          `${scanner.name}: cell ${cell}, of type ${type} with ${vertices.length} points, is not supported. ${EXTRACT_SURFACE}`,
        );
      // A pixel and a voxel list their corners by rows.
      const ringed =
        type === PIXEL || type === VOXEL ? vertices.map((_, i) => vertices[i ^ ((i >> 1) & 1)]) : vertices;
      if (kind.dimension === 2) builder.addElement(kind, ringed, groupOf(2, number, true));
      else solids.push({ kind, vertices: ringed, number });
    });
  }
  // Volumes are numbered apart from surfaces, so their numbers could clash.
  const alone = builder.faces.count === 0;
  for (const { kind, vertices, number } of solids)
    builder.addElement(kind, vertices, groupOf(3, number, alone));
  builder.addSkin();
  return builder.finish(EXTRACT_SURFACE);
}

function visitCells(
  { name }: Scanner,
  { points, blocks, groups }: Piece,
  first: number,
  visit: (type: number, vertices: number[], group: number, cell: number) => void,
): void {
  const count = Math.floor(points.length / 3);
  const fault = (message: string): Error => new InputError(`${name}: ${message} Export the file again.`);
  let cell = 0;
  for (const { offsets, connectivity, types } of blocks) {
    if (typeof types !== "number" && types.length !== offsets.length - 1)
      throw fault(`${offsets.length - 1} cells have ${types.length} types.`);
    for (let i = 0; i < offsets.length - 1; i++, cell++) {
      if (!(offsets[i] >= 0 && offsets[i] <= offsets[i + 1] && offsets[i + 1] <= connectivity.length))
        throw fault(`the offsets of cell ${cell} are out of range.`);
      const vertices: number[] = [];
      for (let at = offsets[i]; at < offsets[i + 1]; at++) {
        const point = connectivity[at];
        if (!(Number.isInteger(point) && point >= 0 && point < count))
          throw fault(
            `cell ${cell} uses point ${point}, which is out of range: there are ${count}, counted from 0.`,
          );
        vertices.push(first + point);
      }
      visit(typeof types === "number" ? types : types[i], vertices, groups?.[cell] ?? -1, cell);
    }
  }
  if (groups && groups.length !== cell) throw fault(`${cell} cells have ${groups.length} groups.`);
}

function addPolygons(builder: MeshBuilder, type: number, vertices: number[], group: number): void {
  const polygons =
    type === POLYGON
      ? [vertices]
      : vertices.slice(2).map((last, i) => [vertices[i + (i % 2)], vertices[i + 1 - (i % 2)], last]);
  for (const polygon of polygons) {
    for (const vertex of polygon) builder.faces.addCorner(vertex);
    builder.endFace(group);
  }
}
