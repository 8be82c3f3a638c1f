import { length, plus, times, unit, type Vector3 } from "../../linalg/vector3.js";
import { nextSide } from "../edges.js";
import { angleBetween, chord, type Facets, without } from "./facets.js";

/** Segments that turn by less than this angle lie in one line. */
const COLLINEAR = 1e-4;
/** A segment is straight if it is this many times longer than the next, and the curve bends this much less there. */
const [LONGER, FLATTER] = [2, 0.45];

/** The creases and rims as curves. Each is smooth through a vertex where just two edges meet at a gentle angle. */
export class Curves {
  /** For each vertex on a sharp edge, the other ends of those edges. */
  private readonly links = new Map<number, number[]>();

  constructor(
    private readonly facets: Facets,
    sharp: Uint8Array,
    private readonly crease: number,
  ) {
    const { triangles } = facets.mesh;
    for (let side = 0; side < sharp.length; side++) {
      if (!sharp[side] || facets.edges.ring[side] > side) continue;
      const ends = [triangles[side], triangles[nextSide(side)]];
      ends.forEach((vertex, end) => {
        const links = this.links.get(vertex) ?? [];
        links.push(ends[1 - end]);
        this.links.set(vertex, links);
      });
    }
  }

  /** The unit tangent with which the curve leaves `vertex` for `next`. At a corner it mirrors the one at the far end. */
  tangent(vertex: number, next: number): Vector3 {
    const forward = unit(chord(this.facets.mesh, vertex, next));
    const own = this.tangentThrough(vertex, next);
    const far = own ?? this.tangentThrough(next, vertex);
    return own ?? (far ? without(far, forward, 2) : forward);
  }

  /** The same where the curve passes smoothly through `vertex`: that of the circle through it and its neighbours. */
  tangentThrough(vertex: number, next: number): Vector3 | undefined {
    const previous = this.beyond(vertex, next);
    if (previous === undefined) return undefined;
    const [before, after] = [
      chord(this.facets.mesh, previous, vertex),
      chord(this.facets.mesh, vertex, next),
    ];
    if (this.isStraight(vertex, next)) return unit(after);
    if (this.isStraight(vertex, previous)) return unit(before);
    return unit(plus(times(before, length(before) ** -2), times(after, length(after) ** -2)));
  }

  /** The vertex that follows `vertex` on a smooth curve that comes from `from`. */
  private beyond(vertex: number, from: number): number | undefined {
    const links = this.links.get(vertex) ?? [];
    if (links.length !== 2 || this.turn(vertex) > this.crease + COLLINEAR) return undefined;
    return links[0] === from ? links[1] : links[0];
  }

  private turn(vertex: number): number {
    const [a, b] = this.links.get(vertex) as number[];
    return angleBetween(chord(this.facets.mesh, a, vertex), chord(this.facets.mesh, vertex, b));
  }

  /** A circle through the end of a long straight edge and the start of an arc would bow that edge far out. */
  private isStraight(a: number, b: number): boolean {
    const distance = (from: number, to: number): number => length(chord(this.facets.mesh, from, to));
    return [
      [a, b],
      [b, a],
    ].some(([from, end]) => {
      const next = this.beyond(end, from);
      if (next === undefined) return false;
      if (this.turn(end) < COLLINEAR) return true;
      const last = this.beyond(next, end);
      if (last === undefined || distance(from, end) < LONGER * distance(end, next)) return false;
      return this.turn(end) / distance(from, next) < (FLATTER * this.turn(next)) / distance(end, last);
    });
  }
}
