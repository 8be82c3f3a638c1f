import { narrowText } from "../../base/text.js";
import { vectorAt } from "../../linalg/vector3.js";
import { squaredDistance } from "../measure.js";
import { type Mesh, panelCount } from "../mesh.js";
import { MeshBuilder, NO_GROUP } from "./builder.js";
import { Cells } from "./cells.js";
import { ABSENT, BASE_UP, type ElementKind, type ElementShape, elementKind } from "./elements.js";
import { type FileMesh, groupNumbers, type ReadBeside, safeName } from "./format.js";
import { openDeck, unreadInclude } from "./includes.js";
import { type Card, cardsOf, includesOf } from "./nastran-cards.js";
import { Grids } from "./nastran-grids.js";
import { withNames } from "./nastran-names.js";
import { Scanner } from "./scanner.js";

/** The kinds that a card may be, by the grids that it fills in: corners alone, midsides too, or a centre as well. */
function kindsOf(shape: ElementShape, count: number): ElementKind[] {
  const edges = BASE_UP[shape];
  return [undefined, { edges }, { edges, faces: "0123" }]
    .slice(0, count)
    .map((nodes) => elementKind(shape, nodes));
}

const ELEMENTS: Record<string, ElementKind[]> = {
  CTRIA3: kindsOf("triangle", 1),
  CTRIAR: kindsOf("triangle", 1),
  CTRIA6: kindsOf("triangle", 2),
  CQUAD4: kindsOf("quadrangle", 1),
  CQUADR: kindsOf("quadrangle", 1),
  CSHEAR: kindsOf("quadrangle", 1),
  CQUAD8: kindsOf("quadrangle", 2),
  CQUAD9: kindsOf("quadrangle", 3),
  CQUAD: kindsOf("quadrangle", 3),
  CTETRA: kindsOf("tetrahedron", 2),
  CPYRAM: kindsOf("pyramid", 2),
  CPYRA: kindsOf("pyramid", 2),
  CPENTA: kindsOf("prism", 2),
  CHEXA: kindsOf("hexahedron", 2),
};
/** Gmsh writes the midside grids of a CPYRAM in its own order, not in Nastran's. */
const GMSH_PYRAMID = elementKind("pyramid", { edges: "01 03 04 12 14 23 24 34" });
const GRID_CARD = /^(GRID|GRDSET|CORD[12][RCS])$/;
/** Cards that move, mirror or copy a superelement. */
const PLACING_CARD = /^(SELOC|SEMPLN)$/;

/** Groups are the properties. */
export async function read(bytes: Uint8Array, name: string, readBeside: ReadBeside): Promise<FileMesh> {
  const scanner = await openDeck(new Scanner(narrowText(bytes), name), readBeside, includesOf);
  const builder = new MeshBuilder(scanner);
  const grids = new Grids(scanner, builder);
  const elements = new Elements(builder);
  const isWanted = (card: string): boolean =>
    card in ELEMENTS || GRID_CARD.test(card) || PLACING_CARD.test(card);
  for (const card of cardsOf(scanner, isWanted)) {
    if (card.name in ELEMENTS) elements.add(card);
    else if (!PLACING_CARD.test(card.name)) grids.add(card);
    else {
      scanner.warnings.add(
        `${card.name} was ignored, so a superelement lies where its own grids put it. Export the assembled model as one part.`,
      );
    }
  }
  grids.placeAll();
  if (!elements.build(grids))
    scanner.warnings.add(
      "Some elements name midside grids that the deck lacks. Those edges were taken as straight.",
    );
  builder.addSkin();
  const mesh = builder.finish(
    unreadInclude(scanner) ?? "It needs shell elements (CTRIA3, CQUAD4…) or solid ones.",
  );
  return { ...mesh, groups: withNames(mesh.groups, scanner), warnings: [...scanner.warnings] };
}

/** Holds the elements by the numbers of their grids, which may come after them. */
class Elements {
  private readonly cells = new Cells();
  private readonly kinds: ElementKind[] = [];
  /** Where each element's card is. */
  private readonly places: number[] = [];

  constructor(private readonly builder: MeshBuilder) {}

  add(card: Card): void {
    const kinds = ELEMENTS[card.name];
    // Some writers put a real number where the first grid that they leave out would be.
    const optional = (node: number): number =>
      /^\+?\d+$/.test(card.fields[2 + node]) ? card.integer(2 + node) : 0;
    let kind = kinds[0];
    for (let node = kind.corners; node < kinds[kinds.length - 1].shaping; node++)
      if (optional(node) > 0) kind = kinds[node < kinds[1].shaping ? 1 : 2];
    for (let node = 0; node < kind.shaping; node++)
      this.cells.addCorner(
        Math.min(node < kind.corners ? card.integer(2 + node) : optional(node), 2 ** 32 - 1),
      );
    const property = card.integer(1, -1);
    this.cells.end(
      property < 0 ? this.builder.group(NO_GROUP) : this.builder.group(String(property), property),
    );
    this.kinds.push(kind);
    this.places.push(card.at);
  }

  /** Hands the elements to the builder. Returns whether every midside grid that they name exists. */
  build(grids: Grids): boolean {
    let whole = true;
    this.kinds.forEach((kind, element) => {
      const vertices = this.cells.cornersOf(element).map((grid, node) => {
        const isMidside = node >= kind.corners && node !== kind.patches[0].inner[0]?.node;
        if (!isMidside || (grid > 0 && grids.has(grid))) return grids.vertex(grid, this.places[element]);
        whole &&= grid === 0;
        return ABSENT;
      });
      const isGmsh =
        kind.shaping === GMSH_PYRAMID.shaping &&
        this.misfit(GMSH_PYRAMID, vertices) < this.misfit(kind, vertices);
      this.builder.addElement(isGmsh ? GMSH_PYRAMID : kind, vertices, this.cells.groups[element]);
    });
    return whole;
  }

  /** How far the midside grids lie from the ends of their edges, if the element is of this kind. */
  private misfit({ patches }: ElementKind, vertices: Uint32Array): number {
    let sum = 0;
    for (const { corners, edges } of patches) {
      edges.forEach(([node], side) => {
        for (const end of [corners[side], corners[(side + 1) % corners.length]])
          sum += squaredDistance(this.builder.vertices, vertices[node], vertices[end]) || 0;
      });
    }
    return sum;
  }
}

/** Large-field grids and small-field elements. Names go in comments. */
export function* write(mesh: Mesh): Iterable<string> {
  const numbers = groupNumbers(mesh);
  const small = (value: number): string => String(value).padStart(8);
  yield* mesh.groups.map(({ name }, group) => `$ Property ${numbers[group]}: ${safeName(name)}`);
  yield "BEGIN BULK";
  for (let vertex = 0; vertex < mesh.vertices.length / 3; vertex++) {
    const [x, y, z] = vectorAt(mesh.vertices, vertex).map(largeField);
    yield `GRID*   ${String(vertex + 1).padStart(16)}${" ".repeat(16)}${x}${y}\n*       ${z}`;
  }
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    const grids = vectorAt(mesh.triangles, panel).map((vertex) => small(vertex + 1));
    yield `CTRIA3  ${small(panel + 1)}${small(numbers[mesh.panelGroups[panel]])}${grids.join("")}`;
  }
  yield "ENDDATA";
}

/** As many digits as fit in sixteen columns. */
function largeField(value: number): string {
  let text = "";
  for (let digits = 12; text === "" || text.length > 16; digits--)
    text = value.toExponential(digits).toUpperCase();
  return text.padStart(16);
}
