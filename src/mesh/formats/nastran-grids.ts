import { cross, length, minus, plus, times, unit, type Vector3, vectorAt } from "../../linalg/vector3.js";
import type { MeshBuilder } from "./builder.js";
import { unreadInclude } from "./includes.js";
import type { Card } from "./nastran-cards.js";
import type { Scanner } from "./scanner.js";

const DEGREE = Math.PI / 180;
const DEEPEST_NESTING = 100;
/** The coordinate system of a grid that leaves it to GRDSET. */
const UNSTATED = -1;

/** The grids, and the coordinate systems in which they are given, which may come in any order. */
export class Grids {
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

  has(number: number): boolean {
    return this.vertexOf[number] !== undefined;
  }

  /** The vertex of a grid, which the card at the offset `usedAt` needs. */
  vertex(number: number, usedAt: number): number {
    if (this.vertexOf[number] !== undefined) return this.vertexOf[number];
    throw this.scanner.error(
      `grid ${number} is out of range: the deck has no such GRID. ${unreadInclude(this.scanner) ?? "Export it again."}`,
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
