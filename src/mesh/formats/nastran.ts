import { counted, narrowText } from "../../base/text.js";
import { cross, length, minus, plus, times, unit, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { type Mesh, panelCount } from "../mesh.js";
import { Cells, MeshBuilder, NO_GROUP } from "./builder.js";
import { type FileMesh, groupNumbers, safeName } from "./format.js";
import { type Card, cardsOf } from "./nastran-cards.js";
import { withNames } from "./nastran-names.js";
import { Scanner } from "./scanner.js";
import { addSkin } from "./skin.js";

/** The number of corners, which come before any mid-side grids. */
const SHELLS: Record<string, number> = {
  CTRIA3: 3,
  CTRIA6: 3,
  CTRIAR: 3,
  CQUAD4: 4,
  CQUAD8: 4,
  CQUAD9: 4,
  CQUADR: 4,
  CQUAD: 4,
  CSHEAR: 4,
};
const SOLIDS: Record<string, number> = { CTETRA: 4, CPYRAM: 5, CPYRA: 5, CPENTA: 6, CHEXA: 8 };
const SYSTEM = /^CORD[12][RCS]$/;
const DEGREE = Math.PI / 180;
const DEEPEST_NESTING = 100;
/** The coordinate system of a grid that leaves it to GRDSET. */
const UNSTATED = -1;

/** Groups are the properties. */
export function read(bytes: Uint8Array, name: string): FileMesh {
  const scanner = new Scanner(narrowText(bytes), name);
  const builder = new MeshBuilder(scanner);
  const grids = new Grids(scanner, builder);
  const shells = { cells: builder.faces, places: [] as number[] };
  const solids = { cells: new Cells(), places: [] as number[] };
  const isWanted = (card: string): boolean =>
    card in SHELLS || card in SOLIDS || card === "GRID" || card === "GRDSET" || SYSTEM.test(card);
  for (const card of cardsOf(scanner, isWanted)) {
    const corners = SHELLS[card.name] ?? SOLIDS[card.name];
    if (corners === undefined) {
      grids.add(card);
      continue;
    }
    const { cells, places } = card.name in SHELLS ? shells : solids;
    for (let corner = 0; corner < corners; corner++)
      cells.addCorner(Math.min(card.integer(2 + corner), 2 ** 32 - 1));
    const property = card.integer(1, -1);
    cells.end(property < 0 ? builder.group(NO_GROUP) : builder.group(String(property), property));
    places.push(card.at);
    if (/^(CTRIA6|CQUAD[89]?)$/.test(card.name) || (cells === solids.cells && card.fields[2 + corners])) {
      scanner.warnings.add("Higher-order elements were read as flat panels through their corners.");
    }
  }
  grids.placeAll();
  for (const { cells, places } of [shells, solids]) {
    for (let cell = 0; cell < cells.count; cell++) {
      for (let at = cells.starts[cell]; at < cells.starts[cell + 1]; at++)
        cells.corners[at] = grids.vertex(cells.corners[at], places[cell]);
    }
  }
  const added = addSkin(builder.faces, solids.cells);
  if (added > 0) scanner.warnings.add(`Took ${counted(added, "face")} from the skin of the volume elements.`);
  const mesh = builder.finish(
    "It needs shell elements (CTRIA3, CQUAD4…) or solid ones, in this file and not in an INCLUDE.",
  );
  return { ...mesh, groups: withNames(mesh.groups, scanner), warnings: [...scanner.warnings] };
}

/** The grids, and the coordinate systems in which they are given, which may come in any order. */
class Grids {
  private readonly vertexOf: number[] = [];
  /** For each vertex, the system that its coordinates are still in, and where its card is. */
  private readonly systemOf: number[] = [];
  private readonly places: number[] = [];
  private defaultSystem = 0;
  /** A CORD1 card may define a second system from its fifth field on. */
  private readonly cards = new Map<number, { card: Card; field: number }>();
  private readonly systems = new Map<number, (local: Vector3) => Vector3>([[0, (point) => point]]);
  private nesting = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly builder: MeshBuilder,
  ) {}

  add(card: Card): void {
    if (card.name === "GRID") this.addGrid(card);
    else if (card.name === "GRDSET") this.defaultSystem = card.integer(1, 0);
    else {
      for (const field of card.name[4] === "1" && card.fields[4] ? [0, 4] : [0])
        this.cards.set(card.integer(field), { card, field });
    }
  }

  private addGrid(card: Card): void {
    const [number, system, point] = [card.integer(0), card.integer(1, UNSTATED), card.point(2)];
    if (card.fields.length < 5)
      throw card.error("lacks the continuation line with its third coordinate. Export the file again.");
    const known = this.vertexOf[number];
    if (known === undefined) {
      this.vertexOf[number] = this.builder.addVertex(...point);
      this.systemOf.push(system);
      this.places.push(card.at);
    } else if (
      system !== this.systemOf[known] ||
      length(minus(point, vectorAt(this.builder.vertices, known))) > 0
    ) {
      throw card.error("is defined twice, at different places. Renumber the grids.");
    }
  }

  /** The vertex of a grid, which the card at the offset `usedAt` needs. */
  vertex(number: number, usedAt: number): number {
    if (this.vertexOf[number] !== undefined) return this.vertexOf[number];
    throw this.scanner.error(
      `grid ${number} is out of range: this file has no such GRID. Paste in any INCLUDE, or export it again.`,
      usedAt,
    );
  }

  placeAll(): void {
    for (let vertex = 0; vertex < this.builder.vertexCount; vertex++) this.place(vertex);
  }

  /** Turns a vertex's coordinates into those of the basic system. */
  private place(vertex: number): void {
    const { vertices } = this.builder;
    const system = this.systemOf[vertex] === UNSTATED ? this.defaultSystem : this.systemOf[vertex];
    if (system === 0) return;
    vertices.set(this.system(system, this.places[vertex])(vectorAt(vertices, vertex)), 3 * vertex);
    this.systemOf[vertex] = 0;
  }

  private system(number: number, usedAt: number): (local: Vector3) => Vector3 {
    const known = this.systems.get(number);
    if (known) return known;
    const { card, field = 0 } = this.cards.get(number) ?? {};
    if (!card)
      throw this.scanner.error(
        `coordinate system ${number} is not defined. Add its CORD1 or CORD2 card.`,
        usedAt,
      );
    if (++this.nesting > DEEPEST_NESTING)
      throw card.error("is defined in terms of itself. Refer it to the basic system.");
    const [origin, onZ, inXz] = [0, 1, 2].map((i) => {
      if (card.name[4] === "2") return this.system(card.integer(1, 0), card.at)(card.point(2 + 3 * i));
      const vertex = this.vertex(card.integer(field + 1 + i), card.at);
      this.place(vertex);
      return vectorAt(this.builder.vertices, vertex);
    });
    this.nesting--;
    const z = unit(minus(onZ, origin));
    const across = cross(z, unit(minus(inXz, origin)));
    if (!(length(across) > 1e-10)) throw card.error("has its three points in a line. Move one of them.");
    const y = unit(across);
    const x = cross(y, z);
    const toBasic = (local: Vector3): Vector3 => {
      const [u, v, w] = rectangular(card.name[5], local);
      return plus(origin, plus(times(x, u), plus(times(y, v), times(z, w))));
    };
    this.systems.set(number, toBasic);
    return toBasic;
  }
}

/** Cylindrical coordinates are r, θ, z; spherical ones r, θ from the axis, φ round it. Angles are in degrees. */
function rectangular(kind: string, [a, b, c]: Vector3): Vector3 {
  if (kind === "R") return [a, b, c];
  const [sine, cosine] = [a * Math.sin(b * DEGREE), a * Math.cos(b * DEGREE)];
  return kind === "C"
    ? [cosine, sine, c]
    : [sine * Math.cos(c * DEGREE), sine * Math.sin(c * DEGREE), cosine];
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
