// The finite elements that files hold, and which of their nodes shape each face.

/** Stands for a midside node that an element leaves out. That edge is straight. */
export const ABSENT = 0xffffffff;

export type ElementShape = "triangle" | "quadrangle" | "tetrahedron" | "pyramid" | "prism" | "hexahedron";

/** A face of an element of higher order. Its nodes are given by their places in the element's list. */
export interface Patch {
  corners: number[];
  /** For each corner, the evenly spaced nodes on the way to the next. */
  edges: number[][];
  /** The nodes inside, at (i, j) / `lattice`; i runs towards the second corner and j towards the last. */
  inner: { node: number; i: number; j: number }[];
  lattice: number;
}

/** The corners come first among the nodes. */
export interface ElementKind {
  dimension: number;
  corners: number;
  /** How many of its nodes shape its faces. Any more lie inside a solid. */
  shaping: number;
  /** The corners of each face, as digits. */
  faces: string[];
  /** One for each face, or none at the first order. */
  patches: Patch[];
}

/** Every format numbers the corners of a solid in this way, or in its mirror image. */
const FACES: Record<ElementShape, string[]> = {
  triangle: ["012"],
  quadrangle: ["0123"],
  tetrahedron: ["021", "013", "032", "123"],
  pyramid: ["0321", "014", "124", "234", "304"],
  prism: ["021", "345", "0143", "1254", "2035"],
  hexahedron: ["0321", "4567", "0154", "1265", "2376", "3047"],
};

/** The order of the midside nodes in VTK and Abaqus: round the base, round the top, and then up. */
export const RINGS_FIRST: Record<ElementShape, string> = {
  triangle: "01 12 20",
  quadrangle: "01 12 23 30",
  tetrahedron: "01 12 20 03 13 23",
  pyramid: "01 12 23 30 04 14 24 34",
  prism: "01 12 20 34 45 53 03 14 25",
  hexahedron: "01 12 23 30 45 56 67 74 04 15 26 37",
};

/** The order in Nastran and Universal files: round the base, up, and then round the top. */
export const BASE_UP: Record<ElementShape, string> = {
  ...RINGS_FIRST,
  prism: "01 12 20 03 14 25 34 45 53",
  hexahedron: "01 12 23 30 04 15 26 37 45 56 67 74",
};

/** How a format lists the nodes that follow the corners. */
export interface NodeOrder {
  /** The degree of the edges. The default is 2. */
  order?: number;
  /** The edges, each from its first corner to its second, as in "01 12 20". */
  edges: string;
  /** The faces that have nodes inside, which follow those of the edges. */
  faces?: string;
  /** The places of those nodes. The default is Gmsh's order. */
  inside?: (corners: number, order: number) => { lattice: number; places: number[][] };
}

/** A six-node triangle with one more node at its centre. */
export const SEVEN_NODE: NodeOrder = {
  edges: RINGS_FIRST.triangle,
  faces: "012",
  inside: () => ({ lattice: 3, places: [[1, 1]] }),
};

export function elementKind(shape: ElementShape, nodes?: NodeOrder): ElementKind {
  const faces = FACES[shape];
  const corners = new Set(faces.join("")).size;
  const kind = { dimension: faces.length === 1 ? 2 : 3, corners, shaping: corners, faces, patches: [] };
  if (!nodes || nodes.order === 1) return kind;
  const { order = 2, inside = nestedInside } = nodes;
  let next = corners;
  const alongEdge = new Map<string, number[]>();
  for (const edge of nodes.edges.split(" ")) {
    const along = Array.from({ length: order - 1 }, () => next++);
    alongEdge.set(edge, along).set(edge[1] + edge[0], along.toReversed());
  }
  const patchOf = (face: string, filled: boolean): Patch => {
    const { lattice, places } = filled ? inside(face.length, order) : { lattice: order, places: [] };
    return {
      corners: Array.from(face, Number),
      edges: Array.from(face, (from, i) => alongEdge.get(from + face[(i + 1) % face.length]) as number[]),
      inner: places.map(([i, j]) => ({ node: next++, i, j })),
      lattice,
    };
  };
  const filled = (nodes.faces?.split(" ") ?? []).map((face) => patchOf(face, true));
  const patches = faces.map(
    (face) =>
      filled.find((patch) => patch.corners.every((corner) => face.includes(`${corner}`))) ??
      patchOf(face, false),
  );
  return { ...kind, shaping: next, patches };
}

/** Gmsh lists the inner nodes of a face as a smaller face: its corners, its edges, and then its own inside. */
function nestedInside(corners: number, order: number): { lattice: number; places: number[][] } {
  const places: number[][] = [];
  const shrink = corners === 3 ? 3 : 2;
  for (let low = 1, size = order - shrink; size >= 0; low++, size -= shrink) {
    const high = low + size;
    const ring = [[low, low], [high, low], ...(corners === 4 ? [[high, high]] : []), [low, high]];
    places.push(...(size === 0 ? ring.slice(0, 1) : ring));
    ring.forEach(([i, j], corner) => {
      const [nextI, nextJ] = ring[(corner + 1) % corners];
      for (let step = 1; step < size; step++)
        places.push([i + step * Math.sign(nextI - i), j + step * Math.sign(nextJ - j)]);
    });
  }
  return { lattice: order, places };
}
