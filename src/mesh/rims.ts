// The free rims of a mesh, and the places at which they face each other across a small gap.
import { cross, inner, length, minus, times, unit, type Vector3, vectorAt } from "../linalg/vector3.js";
import { BoxTree, boxesOf, meet } from "./box-tree.js";
import { edgesOf, nextSide, panelOf } from "./edges.js";
import { squaredDistance } from "./measure.js";
import type { Mesh } from "./mesh.js";
import { type Mirror, mirrorTolerance } from "./topology.js";
import { openSides } from "./weld.js";

/** A vertex that moves by less than this share of an edge, or of a panel's height, can fold no panel over. */
export const SAFE_MOVE = 0.45;
/** A rim that turns by more than this many radians at a vertex has a corner there, and is no curve: 50°. */
const CORNER = 0.87;

export interface Rims {
  mesh: Mesh;
  /** These open sides lie in no plane, and neither do their panels. */
  sides: number[];
  /** Each vertex on them has its neighbours along them. */
  neighbours: Map<number, number[]>;
}

/** A vertex of one rim faces a side of another. */
export interface Facing {
  vertex: number;
  side: number;
  /** The nearest point of the side's line lies this far away, and at `place` on the way from its start, 0, to its end, 1. */
  gap: number;
  place: number;
}

export function rimsOf(
  mesh: Mesh,
  planes: readonly Mirror[],
  counts: (panel: number) => boolean = () => true,
): Rims {
  const { vertices, triangles } = mesh;
  const tolerance = planes.length > 0 ? mirrorTolerance(mesh) : 0;
  const liesIn = ({ axis, at }: Mirror, side: number): boolean =>
    [side, nextSide(side)].every((each) => Math.abs(vertices[3 * triangles[each] + axis] - at) <= tolerance);
  const sides = openSides(edgesOf(triangles, vertices.length / 3)).filter(
    (side) => counts(panelOf(side)) && !planes.some((plane) => liesIn(plane, side)),
  );
  const neighbours = new Map<number, number[]>();
  for (const side of sides) {
    const ends = [triangles[side], triangles[nextSide(side)]];
    for (const [at, end] of ends.entries())
      neighbours.get(end)?.push(ends[1 - at]) ?? neighbours.set(end, [ends[1 - at]]);
  }
  return { mesh, sides, neighbours };
}

/** Returns the length of the shortest side of a rim at a vertex. */
export function shortestAt({ mesh, neighbours }: Rims, vertex: number): number {
  const others = neighbours.get(vertex) ?? [];
  return Math.sqrt(
    others.reduce((least, other) => Math.min(least, squaredDistance(mesh.vertices, vertex, other)), Infinity),
  );
}

/** Returns how far the rim's sides at a vertex would lie from a smooth curve through their ends. */
export function sagAt({ mesh, neighbours }: Rims, vertex: number): number {
  const others = neighbours.get(vertex);
  if (others?.length !== 2) return 0;
  const [a, b] = others.map((other) =>
    minus(vectorAt(mesh.vertices, other), vectorAt(mesh.vertices, vertex)),
  );
  const turn = Math.atan2(length(cross(a, b)), -inner(a, b));
  const [short, long] = [length(a), length(b)].sort((x, y) => x - y);
  return turn > CORNER ? 0 : (turn * Math.min(long, 2 * short)) / 8;
}

/** Returns each side that each vertex faces. The gap may be as wide as `reach` is at the vertex, or at an end of the side. */
export function facingsOf(rims: Rims, reach: (vertex: number) => number): Facing[] {
  const { mesh, sides, neighbours } = rims;
  const { vertices, triangles } = mesh;
  const ends = Uint32Array.from(sides.flatMap((side) => [triangles[side], triangles[nextSide(side)]]));
  const reachOf = (item: number): number => Math.max(reach(ends[2 * item]), reach(ends[2 * item + 1]));
  const tree = new BoxTree(boxesOf(vertices, ends, 2, (item) => 2 * reachOf(item)));
  const facings: Facing[] = [];
  for (const vertex of neighbours.keys()) {
    const point = vectorAt(vertices, vertex);
    const box = boxesOf(vertices, Uint32Array.of(vertex), 1, () => 2 * reach(vertex));
    tree.search(
      (boxes, at) => meet(boxes, at, box, 0),
      (item) => {
        const side = sides[item];
        const corners = [side, nextSide(side), nextSide(nextSide(side))].map((each) => triangles[each]);
        if (corners.includes(vertex)) return;
        const [from, to, apex] = corners.map((corner) => vectorAt(vertices, corner));
        const along = minus(to, from);
        const placeOf = (each: Vector3): number => inner(minus(each, from), along) / inner(along, along);
        const offsetOf = (each: Vector3): Vector3 => minus(minus(each, from), times(along, placeOf(each)));
        const [place, offset, height] = [placeOf(point), offsetOf(point), offsetOf(apex)];
        const allowed = Math.max(reach(vertex), reachOf(item));
        const beyond = Math.max(-place, place - 1) * length(along);
        const room = SAFE_MOVE * Math.min(shortestAt(rims, vertex), length(along));
        // The far border of a narrow strip lies across the side's own panel.
        const overlaps = inner(offset, unit(height)) > SAFE_MOVE * length(height);
        if (length(offset) <= allowed && beyond <= Math.min(allowed, room) && !overlaps)
          facings.push({ vertex, side, gap: length(offset), place });
      },
    );
  }
  return facings;
}

/** Keeps the nearest side for each vertex. */
export function nearestOf(facings: Facing[]): Facing[] {
  const nearest = new Map<number, Facing>();
  for (const facing of facings)
    if (facing.gap < (nearest.get(facing.vertex)?.gap ?? Infinity)) nearest.set(facing.vertex, facing);
  return [...nearest.values()];
}
