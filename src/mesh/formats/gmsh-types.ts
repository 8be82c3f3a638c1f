import { type ElementKind, type ElementShape, elementKind, RINGS_FIRST } from "./elements.js";

export const MOST_NODES = 216;

export interface ElementType {
  dimension: number;
  corners: number;
  nodes: number;
  /** Points and lines have none. */
  kind?: ElementKind;
}

interface Family {
  edges: string;
  faces: string;
  /** The type and the number of nodes of each order from 1 to 5. */
  complete: number[][];
  /** The types of orders 2 to 5 that have nodes on their edges alone. */
  hollow: number[];
}

const POINT = 15;
const LINES = [1, 8, 26, 27, 28];

// biome-ignore format: the rows are a table.
const FAMILIES: Record<ElementShape, Family> = {
  triangle: {
    edges: RINGS_FIRST.triangle, faces: "012",
    complete: [[2, 3], [9, 6], [21, 10], [23, 15], [25, 21]], hollow: [9, 20, 22, 24],
  },
  quadrangle: {
    edges: RINGS_FIRST.quadrangle, faces: "0123",
    complete: [[3, 4], [10, 9], [36, 16], [37, 25], [38, 36]], hollow: [16, 39, 40, 41],
  },
  tetrahedron: {
    edges: "01 12 20 30 32 31", faces: "021 013 032 312",
    complete: [[4, 4], [11, 10], [29, 20], [30, 35], [31, 56]], hollow: [11, 137, 32, 33],
  },
  pyramid: {
    edges: "01 03 04 12 14 23 24 34", faces: "014 304 124 234 0321",
    complete: [[7, 5], [14, 14], [118, 30], [119, 55], [120, 91]], hollow: [19, 125, 126, 127],
  },
  prism: {
    edges: "01 02 03 12 14 25 34 35 45", faces: "021 345 0143 0352 1254",
    complete: [[6, 6], [13, 18], [90, 40], [91, 75], [106, 126]], hollow: [18, 111, 112, 113],
  },
  hexahedron: {
    edges: "01 03 04 12 15 23 26 37 45 47 56 67", faces: "0321 0154 0473 1265 2376 4567",
    complete: [[5, 8], [12, 27], [92, 64], [93, 125], [94, 216]], hollow: [17, 99, 100, 101],
  },
};

/** What Gmsh's number for a type of element stands for, up to order five. */
export function gmshType(type: number): ElementType | undefined {
  if (type === POINT) return { dimension: 0, corners: 1, nodes: 1 };
  if (LINES.includes(type)) return { dimension: 1, corners: 2, nodes: 2 + LINES.indexOf(type) };
  for (const [shape, { edges, faces, complete, hollow }] of Object.entries(FAMILIES)) {
    const full = complete.findIndex(([number]) => number === type);
    if (full < 0 && !hollow.includes(type)) continue;
    const nodes = full < 0 ? { order: hollow.indexOf(type) + 2, edges } : { order: full + 1, edges, faces };
    const kind = elementKind(shape as ElementShape, nodes);
    return {
      dimension: kind.dimension,
      corners: kind.corners,
      nodes: complete[full]?.[1] ?? kind.shaping,
      kind,
    };
  }
  return undefined;
}
