import { nextSide, panelOf } from "../edges.js";
import { areaVector, sequence, squaredDistance } from "../measure.js";
import type { Mesh } from "../mesh.js";
import { Samples } from "./samples.js";
import { Scan } from "./scan.js";
import { Surface } from "./surface.js";
import { quality } from "./triangle.js";

/** This says how fine the mesh must be from place to place. */
export interface Sizing {
  /** No edge near the point at `coordinates[first]` may be longer than this. */
  edgeAt(coordinates: Float64Array, first: number): number;
  /** The mesh may lie this far from the scan where edges may be so long. */
  toleranceFor(edge: number): number;
}

/** An edit may leave a panel of this quality, or else none worse than there was. A right angle with one of 18° has 0.5. */
export const FAIR = 0.5;
const GOOD = 0.8;
/** A flip must gain this much quality, so that rounding cannot flip it back. */
const GAIN = 1e-3;

/** This makes the three edits of a surface, each only if the panels stay well shaped, short enough and near the scan. */
export class Editor {
  readonly surface: Surface;
  /** No edit makes an edge longer than this share of its limit, unless one there was longer already. */
  scale = 1;
  private readonly scan: Scan;
  private readonly samples: Samples;
  private readonly sizing: Sizing;
  /** Each vertex has the limit of its edges, and a vertex of the scan close by. */
  private readonly limits: Float64Array;
  private readonly homes: Uint32Array;
  /** An edit changes the first `count` of these panels. */
  private readonly panels: number[] = [];
  private count = 0;
  /** `measure` finds the least quality among them, and the greatest `stretch`. */
  private worst = 0;
  private longest = 0;
  private readonly point = new Float64Array(3);
  private readonly normal = new Float64Array(3);
  /** It holds the position, limit and home of a vertex before it moved. */
  private readonly saved = new Float64Array(5);

  constructor(scan: Mesh, sizing: Sizing) {
    this.surface = new Surface(scan);
    this.scan = new Scan(scan);
    this.sizing = sizing;
    this.homes = sequence(scan.vertices.length / 3);
    this.limits = Float64Array.from(this.homes, (vertex) => sizing.edgeAt(scan.vertices, 3 * vertex));
    this.samples = new Samples(scan, this.surface, (vertex) => sizing.toleranceFor(this.limits[vertex]));
  }

  /** Returns the length of an edge over its limit. */
  stretch(a: number, b: number): number {
    return (2 * Math.sqrt(squaredDistance(this.surface.vertices, a, b))) / (this.limits[a] + this.limits[b]);
  }

  quality(a: number, b: number, c: number): number {
    const { vertices } = this.surface;
    return quality(
      squaredDistance(vertices, a, b),
      squaredDistance(vertices, b, c),
      squaredDistance(vertices, c, a),
    );
  }

  /** Merges the start of a side into its end, which with `midway` moves to the middle. A border only shortens along itself. */
  collapse(side: number, midway: boolean): boolean {
    const { surface, panels, point } = this;
    const { triangles, vertices } = surface;
    const twin = surface.twins[side];
    const [removed, kept] = [triangles[side], triangles[twin]];
    if (surface.bordersAt(removed) !== (surface.isBorder(side) ? 2 : 0)) return false;
    if ((midway && surface.bordersAt(kept) > 0) || !surface.canCollapse(side)) return false;
    panels[0] = panelOf(side);
    panels[1] = panelOf(twin);
    this.count = 2;
    this.addFan(surface.turn(surface.turn(side)), side);
    const changed = this.count;
    if (midway) this.addFan(surface.turn(surface.turn(twin)), twin);
    this.measure(0);
    const [least, most] = [Math.min(this.worst, FAIR), this.longest];
    if (midway) {
      for (let axis = 0; axis < 3; axis++)
        point[axis] = (vertices[3 * removed + axis] + vertices[3 * kept + axis]) / 2;
      this.place(kept, point);
    }
    this.replace(removed, kept, changed);
    if (this.accepts(2, least, most)) {
      surface.linkCollapsed(side, removed);
      return true;
    }
    this.replace(kept, removed, changed);
    if (midway) this.putBack(kept);
    return false;
  }

  /** Replaces an edge by the other diagonal of its two panels, if the worse of them gains by it. */
  flip(side: number): boolean {
    const { surface, panels } = this;
    const { triangles } = surface;
    const twin = surface.twins[side];
    const [a, b, c, d] = [triangles[side], triangles[twin], surface.apex(side), surface.apex(twin)];
    const least = Math.min(this.quality(a, b, c), this.quality(b, a, d)) + GAIN;
    if (this.quality(d, b, c) < least || this.quality(c, a, d) < least) return false;
    if (surface.isBorder(side) || surface.areJoined(c, d)) return false;
    panels[0] = panelOf(side);
    panels[1] = panelOf(twin);
    this.count = 2;
    this.measure(0);
    triangles[side] = d;
    triangles[twin] = c;
    if (this.accepts(0, least, this.longest)) {
      surface.linkFlipped(side);
      return true;
    }
    triangles[side] = a;
    triangles[twin] = b;
    return false;
  }

  /** Moves a vertex that is on no border to the point of the scan that is nearest to `target`. */
  move(vertex: number, target: Float64Array): boolean {
    const first = this.surface.leaving[vertex];
    this.panels[0] = panelOf(first);
    this.count = 1;
    this.addFan(this.surface.turn(first), first);
    this.measure(0);
    const [least, most] = [Math.min(this.worst, GOOD), this.longest];
    this.place(vertex, target);
    if (this.accepts(0, least, most)) return true;
    this.putBack(vertex);
    return false;
  }

  private addFan(from: number, until: number): void {
    for (let side = from; side !== until; side = this.surface.turn(side))
      this.panels[this.count++] = panelOf(side);
  }

  /** Replaces a corner in the panels that a collapse keeps, up to `end`. */
  private replace(old: number, vertex: number, end: number): void {
    const { triangles } = this.surface;
    for (let at = 2; at < end; at++)
      for (let side = 3 * this.panels[at], last = side + 2; side <= last; side++)
        if (triangles[side] === old) triangles[side] = vertex;
  }

  private place(vertex: number, target: Float64Array): void {
    const { scan, saved, limits, homes } = this;
    const { vertices } = this.surface;
    scan.search(target, homes[vertex]);
    for (let axis = 0; axis < 3; axis++) {
      saved[axis] = vertices[3 * vertex + axis];
      vertices[3 * vertex + axis] = scan.foot[axis];
    }
    saved[3] = limits[vertex];
    saved[4] = homes[vertex];
    limits[vertex] = this.sizing.edgeAt(scan.foot, 0);
    homes[vertex] = scan.vertex;
  }

  private putBack(vertex: number): void {
    for (let axis = 0; axis < 3; axis++) this.surface.vertices[3 * vertex + axis] = this.saved[axis];
    this.limits[vertex] = this.saved[3];
    this.homes[vertex] = this.saved[4];
  }

  private measure(from: number): void {
    const { triangles } = this.surface;
    this.worst = 1;
    this.longest = 0;
    for (let at = from; at < this.count; at++) {
      const first = 3 * this.panels[at];
      const [a, b, c] = [triangles[first], triangles[first + 1], triangles[first + 2]];
      this.worst = Math.min(this.worst, this.quality(a, b, c));
      this.longest = Math.max(this.longest, this.stretch(a, b), this.stretch(b, c), this.stretch(c, a));
    }
  }

  /** Judges the panels from `firstKept` on, with the cheapest test first. The last test takes the edit's samples over. */
  private accepts(firstKept: number, leastQuality: number, longestBefore: number): boolean {
    this.measure(firstKept);
    if (!(this.worst >= leastQuality && this.longest <= Math.max(this.scale, longestBefore))) return false;
    for (let at = firstKept; at < this.count; at++) if (!this.followsScan(this.panels[at])) return false;
    return this.samples.retie(this.panels, this.count, firstKept);
  }

  /** The samples keep the scan near the mesh. This keeps the mesh near the scan, and keeps it from folding. */
  private followsScan(panel: number): boolean {
    const { scan, point, limits, homes } = this;
    const { triangles, vertices } = this.surface;
    const [a, b, c] = [triangles[3 * panel], triangles[3 * panel + 1], triangles[3 * panel + 2]];
    const tolerance = this.sizing.toleranceFor((limits[a] + limits[b] + limits[c]) / 3) ** 2;
    for (let axis = 0; axis < 3; axis++)
      point[axis] = (vertices[3 * a + axis] + vertices[3 * b + axis] + vertices[3 * c + axis]) / 3;
    if (scan.search(point, homes[a], tolerance) > tolerance) return false;
    areaVector(vertices, a, b, c, this.normal);
    if (!scan.faces(this.normal)) return false;
    const middle = scan.vertex;
    for (let side = 3 * panel; side < 3 * panel + 3; side++) {
      const [from, to] = [triangles[side], triangles[nextSide(side)]];
      // An edge that an edit makes has both of its panels in the edit, so one of the two sides will do.
      if (from > to) continue;
      for (let axis = 0; axis < 3; axis++)
        point[axis] = (vertices[3 * from + axis] + vertices[3 * to + axis]) / 2;
      if (scan.search(point, middle, tolerance) > tolerance) return false;
    }
    return true;
  }
}
