// Flat faces that lie on each other are cut into the same triangles, so that a block which stands on a wall shares a
// face with it. Each face is first cut along the other's outline, and so are the panels that meet those outlines.
import { cross, inner, length, minus, plus, times, unit, type Vector3, vectorAt } from "../linalg/vector3.js";
import { BoxTree, boxesOf, meet } from "./box-tree.js";
import { triangulateWith } from "./constrained.js";
import { overlapsOf } from "./contacts.js";
import { inheritBulges } from "./curved/inherit.js";
import { edgesOf, nextSide, panelOf, sidesAround } from "./edges.js";
import {
  areaVector,
  isDegenerate,
  longestEdge,
  roundingDistance,
  sequence,
  squaredDistance,
} from "./measure.js";
import { type Mesh, panelCount } from "./mesh.js";
import { Sets } from "./sets.js";
import type { Derived } from "./subdivide.js";
import { CONTACT, type Mirror, trianglesAt } from "./topology.js";
import { mergeVertices, weldEqual } from "./weld.js";

type Edge = [number, number];

/** Panels that lie in one plane and overlap, and the edges among them that must stay. */
interface Stack {
  panels: number[];
  outlines: Edge[];
}

/** A vertex inside a face is left out if it is nearer to another vertex or an outline than this share of its edges. */
const CROWDED = 0.4;

/**
 * The result has a copy of each shared triangle for each face, and is undefined if no faces overlap but exact copies.
 * Borders between different kinds of panel stay. Faces that cannot be cut are left for the check of the surface.
 */
export function imprint(
  given: Mesh,
  kindOf: (panel: number) => number,
  mirrors: Mirror[],
): Derived | undefined {
  const welded = weldEqual(given).mesh;
  const tolerance = roundingDistance(welded.vertices, CONTACT);
  // The floors of bodies that stand in each other on a mirror bound nothing.
  const isFloor = (panel: number): boolean =>
    mirrors.some(({ axis, at }) =>
      welded.triangles
        .subarray(3 * panel, 3 * panel + 3)
        .every((vertex) => Math.abs(welded.vertices[3 * vertex + axis] - at) <= tolerance),
    );
  const panels = sequence(panelCount(welded)).filter(
    (panel) => !isDegenerate(welded, panel) && !isFloor(panel),
  );
  const overlaps = overlapsOf(welded, panels);
  const mesh = snapped(welded, overlaps.flat(), tolerance);
  const stacks = stacksOf(mesh, overlaps, kindOf);
  if (stacks.length === 0) return undefined;
  const cuts = new Cuts(
    mesh.vertices,
    stacks.flatMap(({ outlines }) => outlines),
    tolerance,
  );
  const pieces = new Map<number, number[]>();
  for (const stack of stacks) recut(mesh, stack, cuts, pieces);
  const [corners, parents]: number[][] = [[], []];
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    const [a, b, c] = mesh.triangles.subarray(3 * panel);
    for (const corner of pieces.get(panel) ?? cuts.split(a, b, c)) corners.push(corner);
    while (3 * parents.length < corners.length) parents.push(panel);
  }
  const origins = Uint32Array.from(parents);
  const flat = {
    vertices: Float64Array.from(cuts.points),
    triangles: Uint32Array.from(corners),
    panelGroups: origins.map((panel) => mesh.panelGroups[panel]),
    groups: mesh.groups,
  };
  return { mesh: inheritBulges(mesh, flat, origins), origins };
}

/** Merges those vertices of some panels that differ by rounding. */
function snapped(mesh: Mesh, panels: number[], tolerance: number): Mesh {
  const ends = Uint32Array.from(new Set(trianglesAt(mesh.triangles, panels)));
  const sets = new Sets(mesh.vertices.length / 3);
  new BoxTree(boxesOf(mesh.vertices, ends, 1, () => tolerance)).pairs((a, b) => {
    if (squaredDistance(mesh.vertices, ends[a], ends[b]) <= tolerance ** 2) sets.join(ends[a], ends[b]);
  }, Infinity);
  return mergeVertices(mesh, sets);
}

function normalOf({ vertices, triangles }: Mesh, panel: number): Vector3 {
  const normal = new Float64Array(3);
  areaVector(vertices, triangles[3 * panel], triangles[3 * panel + 1], triangles[3 * panel + 2], normal);
  return unit(vectorAt(normal, 0));
}

function stacksOf(mesh: Mesh, overlaps: Edge[], kindOf: (panel: number) => number): Stack[] {
  const { triangles } = mesh;
  const cornersOf = (panel: number): string =>
    triangles
      .slice(3 * panel, 3 * panel + 3)
      .sort()
      .join();
  const unlike = overlaps.filter(([a, b]) => cornersOf(a) !== cornersOf(b));
  if (unlike.length === 0) return [];
  const { ring } = edgesOf(triangles, mesh.vertices.length / 3);
  const members = new Set(overlaps.flat());
  const sets = new Sets(panelCount(mesh));
  for (const [a, b] of overlaps) sets.join(a, b);
  // An edge is inside a face if just two panels of one kind lie flat on either side of it.
  const isInside = (side: number): boolean => {
    const [own, other, third] = sidesAround(ring, side).map(panelOf);
    if (third !== undefined || !members.has(other) || kindOf(own) !== kindOf(other)) return false;
    const winding = triangles[side] === triangles[ring[side]] ? -1 : 1;
    return winding * inner(normalOf(mesh, own), normalOf(mesh, other)) > 1 - CONTACT ** 2 / 2;
  };
  const sides = [...members].flatMap((panel) => [3 * panel, 3 * panel + 1, 3 * panel + 2]);
  const outer = sides.filter((side) => !isInside(side));
  for (const side of sides.filter(isInside)) sets.join(panelOf(side), panelOf(ring[side]));
  const stacks = new Map(
    unlike.map(([panel]): [number, Stack] => [sets.find(panel), { panels: [], outlines: [] }]),
  );
  for (const panel of members) stacks.get(sets.find(panel))?.panels.push(panel);
  for (const side of outer)
    stacks.get(sets.find(panelOf(side)))?.outlines.push([triangles[side], triangles[nextSide(side)]]);
  return [...stacks.values()];
}

/** Where outlines cross or end on each other. */
class Cuts {
  readonly points: number[];
  /** For each edge that is cut, the vertices on it. */
  private readonly along = new Map<string, Set<number>>();

  constructor(
    vertices: Float64Array,
    outlines: Edge[],
    readonly tolerance: number,
  ) {
    this.points = Array.from(vertices);
    const edges = [...new Map(outlines.map((edge) => [Cuts.keyOf(edge), edge])).values()];
    new BoxTree(boxesOf(vertices, Uint32Array.from(edges.flat()), 2, () => tolerance)).pairs((i, j) => {
      const [first, second] = [edges[i], edges[j]];
      const ends = [
        ...second.map((end) => this.addIfOn(first, end)),
        ...first.map((end) => this.addIfOn(second, end)),
      ];
      if (!ends.includes(true)) this.addCrossing(first, second);
    }, Infinity);
  }

  private static keyOf([a, b]: Edge): string {
    return a < b ? `${a} ${b}` : `${b} ${a}`;
  }

  /** How far along an edge a point lies, from 0 to 1, and how far it is from the edge. */
  place([a, b]: Edge, point: Vector3): { share: number; distance: number } {
    const [way, to] = [vectorAt(this.points, b), point].map((each) => minus(each, vectorAt(this.points, a)));
    const share = Math.min(1, Math.max(0, inner(to, way) / inner(way, way)));
    return { share, distance: length(minus(to, times(way, share))) };
  }

  private addIfOn(edge: Edge, vertex: number): boolean {
    if (edge.includes(vertex)) return true;
    if (!(this.place(edge, vectorAt(this.points, vertex)).distance <= this.tolerance)) return false;
    this.along.set(Cuts.keyOf(edge), (this.along.get(Cuts.keyOf(edge)) ?? new Set<number>()).add(vertex));
    return true;
  }

  private addCrossing(first: Edge, second: Edge): void {
    const [a, b, c, d] = [...first, ...second].map((vertex) => vectorAt(this.points, vertex));
    const normal = cross(minus(b, a), minus(d, c));
    const point = plus(
      a,
      times(minus(b, a), inner(cross(minus(c, a), minus(d, c)), normal) / inner(normal, normal)),
    );
    if (![first, second].every((edge) => this.place(edge, point).distance <= this.tolerance)) return;
    const known = [first, second].flatMap((edge) => this.chain(edge));
    const vertex =
      known.find((each) => length(minus(vectorAt(this.points, each), point)) <= this.tolerance) ??
      this.points.push(...point) / 3 - 1;
    for (const edge of [first, second]) this.addIfOn(edge, vertex);
  }

  /** The vertices of an edge, from its first end to its second. */
  chain(edge: Edge): number[] {
    const shareOf = (vertex: number): number => this.place(edge, vectorAt(this.points, vertex)).share;
    return [
      edge[0],
      ...[...(this.along.get(Cuts.keyOf(edge)) ?? [])].sort((a, b) => shareOf(a) - shareOf(b)),
      edge[1],
    ];
  }

  /** The corners of the triangles into which the cuts on its sides part a panel. */
  split(a: number, b: number, c: number): number[] {
    const fan = (sides: number[][]): number[] => {
      const longest = sides.reduce((best, side, at) => (side.length > sides[best].length ? at : best), 0);
      const [cut, next, last] = [0, 1, 2].map((step) => sides[(longest + step) % 3]);
      if (cut.length === 2) return [cut[0], next[0], last[0]];
      const [middle, apex] = [cut.length >> 1, last[0]];
      return [
        ...fan([cut.slice(0, middle + 1), [cut[middle], apex], last]),
        ...fan([cut.slice(middle), next, [apex, cut[middle]]]),
      ];
    };
    return fan([this.chain([a, b]), this.chain([b, c]), this.chain([c, a])]);
  }
}

/** The vertices inside the faces of a stack that are worth keeping. Those of the finer face go first. */
function innerVertices(mesh: Mesh, { panels, outlines }: Stack, cuts: Cuts): number[] {
  const sizes = new Map<number, number>();
  for (const panel of panels) {
    for (const vertex of mesh.triangles.subarray(3 * panel, 3 * panel + 3))
      sizes.set(vertex, Math.min(sizes.get(vertex) ?? Infinity, longestEdge(mesh, panel)));
  }
  for (const vertex of outlines.flat()) sizes.delete(vertex);
  // A vertex is an edge of no length, which is in the way once it is kept.
  const items = [
    ...outlines,
    ...[...sizes].sort((a, b) => a[1] - b[1]).map(([vertex]): Edge => [vertex, vertex]),
  ];
  const tree = new BoxTree(boxesOf(mesh.vertices, Uint32Array.from(items.flat()), 2, () => 0));
  const kept = items.map((_, item) => item < outlines.length);
  for (let item = outlines.length; item < items.length; item++) {
    const [point, reach] = [
      vectorAt(mesh.vertices, items[item][0]),
      CROWDED * (sizes.get(items[item][0]) as number),
    ];
    const box = Float64Array.from([-reach, reach].flatMap((step) => point.map((value) => value + step)));
    const distanceTo = (edge: Edge): number =>
      edge[0] === edge[1]
        ? length(minus(point, vectorAt(mesh.vertices, edge[0])))
        : cuts.place(edge, point).distance;
    let free = true;
    tree.search(
      (boxes, at) => free && meet(boxes, at, box, 0),
      (other) => {
        free &&= !kept[other] || distanceTo(items[other]) > reach;
      },
    );
    kept[item] = free;
  }
  return items.filter((_, item) => item >= outlines.length && kept[item]).map(([vertex]) => vertex);
}

/** Triangulates a stack as one, and gives each of its panels the new triangles that lie on it. */
function recut(mesh: Mesh, stack: Stack, cuts: Cuts, pieces: Map<number, number[]>): void {
  const chains = stack.outlines.map((edge) => cuts.chain(edge));
  const vertices = [...new Set(chains.flat()), ...innerVertices(mesh, stack, cuts)];
  const numbers = new Map(vertices.map((vertex, at) => [vertex, at]));
  const normal = normalOf(mesh, stack.panels[0]);
  // Where a face is square to the axes, its straight outlines stay exactly straight in these coordinates.
  const least = normal.map(Math.abs).indexOf(Math.min(...normal.map(Math.abs)));
  const u = unit(cross(normal, [0, 0, 0].with(least, 1) as Vector3));
  const flat = (point: Vector3): number[] => [inner(point, u), inner(point, cross(normal, u))];
  const found = triangulateWith(
    vertices.flatMap((vertex) => flat(vectorAt(cuts.points, vertex))),
    chains.flatMap((chain) =>
      chain.slice(1).map((end, at) => [numbers.get(chain[at]), numbers.get(end)] as Edge),
    ),
  );
  if ("crossed" in found) return;
  const old = trianglesAt(mesh.triangles, stack.panels);
  const tree = new BoxTree(boxesOf(mesh.vertices, old, 3, () => cuts.tolerance));
  for (const panel of stack.panels) pieces.set(panel, []);
  for (let at = 0; at < found.triangles.length; at += 3) {
    const corners = Array.from(found.triangles.subarray(at, at + 3), (number) => vertices[number]);
    const [a, b, c] = corners.map((vertex) => vectorAt(cuts.points, vertex));
    const longest = Math.max(length(minus(a, b)), length(minus(b, c)), length(minus(c, a)));
    // Rounding leaves slivers along the outside of a straight outline.
    if (length(cross(minus(b, a), minus(c, a))) <= cuts.tolerance * longest) continue;
    // The centre of a triangle is often on an old edge, and this point of it is not.
    const point = plus(a, plus(times(minus(b, a), 0.2763932), times(minus(c, a), 0.3542487)));
    const box = Float64Array.from([...point, ...point]);
    tree.search(
      (boxes, offset) => meet(boxes, offset, box, 0),
      (item) => {
        const arms = [0, 1, 2].map((corner) => minus(vectorAt(mesh.vertices, old[3 * item + corner]), point));
        const turns = arms.map((arm, corner) => Math.sign(inner(normal, cross(arm, arms[(corner + 1) % 3]))));
        if (turns.every((turn) => turn === turns[0]))
          pieces.get(stack.panels[item])?.push(...(turns[0] > 0 ? corners : corners.toReversed()));
      },
    );
  }
}
