import { InputError } from "../base/errors.js";
import { counted } from "../base/text.js";
import { unfolded } from "./curved/folds.js";
import { inheritBulges } from "./curved/inherit.js";
import { formatNumber } from "./describe.js";
import { edgesOf, nextSide, panelOf, sidesAround, sortByKey } from "./edges.js";
import { withRoom } from "./growing.js";
import { MAX_REFINED_PANELS } from "./limits.js";
import { areaVector, longestEdge, panelArea, sequence, squaredDistance, totalArea } from "./measure.js";
import { type Mesh, panelCount } from "./mesh.js";
import { coarsestPanel, edgeFactor } from "./resolution.js";
import type { Derived } from "./subdivide.js";
import { trianglesAt } from "./topology.js";

const AUTO_PANELS_A_WAVELENGTH = 8;
const AUTO_PANELS_A_SIDE = 20;
/** Each round splits the edges within this factor of the longest, so that every cut is across a longest edge, or nearly. */
const ROUND = 0.9;
/** Panels whose normals differ by less than this angle lie in one plane. */
const FLAT_ANGLE = 2e-4;

/** The edge for "auto": short enough for the wave and, at low frequencies, for the flow round corners. */
export function autoEdge(mesh: Mesh, wavelength: number, order = 0): number {
  return (
    edgeFactor(order) *
    Math.min(wavelength / AUTO_PANELS_A_WAVELENGTH, Math.sqrt(totalArea(mesh)) / AUTO_PANELS_A_SIDE)
  );
}

/** About how many panels `refineMesh` would give, to within a factor of two or so. */
export function refinedCount(mesh: Mesh, maxEdge: number): number {
  let count = 0;
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    const pieces = longestEdge(mesh, panel) / maxEdge;
    count += pieces <= 1 ? 1 : Math.max(2, pieces, (5 * panelArea(mesh, panel)) / maxEdge ** 2);
  }
  return Math.round(count);
}

/**
 * Bisects edges, longest first, until none exceeds `maxEdge`; the surface and the borders of groups do not move.
 * Edges inside a flat part of a group are flipped where that gives better panels, and a panel may then reach beyond
 * its origin. With `keepPanels` there are no flips, and each panel lies inside its origin.
 */
export function refineMesh(mesh: Mesh, maxEdge: number, { keepPanels = false } = {}): Derived {
  if (!(maxEdge > 0)) throw new InputError(`maxEdge must be a positive length, not ${maxEdge}.`);
  // An edge that is too long by rounding alone stays whole.
  const limit = maxEdge * (1 + 1e-9);
  const longest = coarsestPanel(mesh).edge;
  if (longest <= limit) return { mesh, origins: sequence(panelCount(mesh)) };
  const checkCount = (count: number): void => {
    if (count <= MAX_REFINED_PANELS) return;
    const amount =
      count < 1e15 ? `about ${counted(Number(count.toPrecision(2)), "panel")}` : "over 10^15 panels";
    throw new InputError(
      `Edges of ${formatNumber(maxEdge, 3)} on a surface of area ${formatNumber(totalArea(mesh), 3)} would take ${amount}; ` +
        `refinement stops at ${MAX_REFINED_PANELS / 1e6} million. Check the mesh's units, or allow a longer edge or a lower frequency.`,
    );
  };
  checkCount(refinedCount(mesh, limit));
  const surface = new Surface(mesh, keepPanels ? 0 : limit);
  for (let cut = longest; cut > limit; ) {
    cut = Math.max(limit, ROUND * cut);
    for (let panel = 0; panel < surface.count; panel++) {
      while (surface.splitIfLonger(panel, cut)) checkCount(surface.count / 2);
    }
  }
  const refined = surface.finish();
  if (keepPanels || !refined.mesh.bulges) return refined;
  // A panel that a flip has laid across curved slivers follows several patches, and may fold. Without flips none can.
  const sound = unfolded(refined.mesh);
  return sound ? { ...refined, mesh: sound } : refineMesh(mesh, maxEdge, { keepPanels: true });
}

/** A mesh whose edges can be split and flipped. */
class Surface {
  count: number;
  private vertexCount: number;
  private vertices: Float64Array;
  private triangles: Uint32Array;
  private origins: Uint32Array;
  /** As in `Edges`, but in no order. */
  private ring: Uint32Array;
  /** Sides that may need a flip. */
  private readonly suspects: number[] = [];
  private readonly normals = [new Float64Array(3), new Float64Array(3)];
  private readonly twiceAreas = new Float64Array(2);

  /** A flip may lengthen an edge up to `flipLimit`; 0 forbids flips. */
  constructor(
    private readonly given: Mesh,
    private readonly flipLimit: number,
  ) {
    this.count = panelCount(given);
    this.vertexCount = given.vertices.length / 3;
    this.vertices = given.vertices.slice();
    this.triangles = given.triangles.slice();
    this.origins = sequence(this.count);
    this.ring = edgesOf(given.triangles, this.vertexCount).ring;
    for (let side = 0; side < this.ring.length; side++) {
      if (this.ring[side] < side && this.squaredLength(side) > flipLimit ** 2) this.suspects.push(side);
    }
    this.flipSuspects();
  }

  splitIfLonger(panel: number, length: number): boolean {
    let longest = -1;
    let most = length * length;
    for (let side = 3 * panel; side < 3 * panel + 3; side++) {
      const squared = this.squaredLength(side);
      if (squared <= most) continue;
      longest = side;
      most = squared;
    }
    if (longest < 0) return false;
    this.split(this.creaseBeside(longest) ?? longest);
    this.flipSuspects();
    return true;
  }

  finish(): Derived {
    const { given } = this;
    const { order } = sortByKey(this.origins.subarray(0, this.count), panelCount(given));
    const origins = order.map((panel) => this.origins[panel]);
    const mesh = {
      vertices: this.vertices.slice(0, 3 * this.vertexCount),
      triangles: trianglesAt(this.triangles, order),
      panelGroups: origins.map((origin) => given.panelGroups[origin]),
      groups: given.groups,
    };
    return { mesh: inheritBulges(given, mesh, origins), origins };
  }

  private squaredLength(side: number): number {
    return squaredDistance(this.vertices, this.triangles[side], this.triangles[nextSide(side)]);
  }

  /** A narrow flat strip is cut at its borders, which flips then join by rungs, rather than at its diagonal. */
  private creaseBeside(side: number): number | undefined {
    if (this.flipLimit === 0 || !this.isFlat(side)) return undefined;
    const least = Math.max(this.flipLimit ** 2, ROUND * this.squaredLength(side));
    const [next, twinNext] = [nextSide(side), nextSide(this.ring[side])];
    const borders = [next, nextSide(next), twinNext, nextSide(twinNext)];
    return borders.find((border) => this.squaredLength(border) > least && !this.isFlat(border));
  }

  /** Halves the edge of `first` and every panel on it. */
  private split(first: number): void {
    const start = this.triangles[first];
    const middle = this.addMidpoint(start, this.triangles[nextSide(first)]);
    const around = sidesAround(this.ring, first);
    const near: number[] = [];
    const far: number[] = [];
    for (const side of around) {
      const added = this.halve(side, middle);
      near.push(this.triangles[side] === start ? side : added);
      far.push(this.triangles[side] === start ? added : side);
    }
    for (let i = 0; i < around.length; i++) {
      this.ring[near[i]] = near[(i + 1) % around.length];
      this.ring[far[i]] = far[(i + 1) % around.length];
    }
  }

  private addMidpoint(a: number, b: number): number {
    const middle = this.vertexCount++;
    this.vertices = withRoom(this.vertices, 3 * this.vertexCount);
    const { vertices } = this;
    for (let axis = 0; axis < 3; axis++)
      vertices[3 * middle + axis] = (vertices[3 * a + axis] + vertices[3 * b + axis]) / 2;
    return middle;
  }

  /** The panel (a, b, c) whose `side` is ab becomes (a, middle, c) and a new (middle, b, c), whose first side is returned. */
  private halve(side: number, middle: number): number {
    const added = 3 * this.count++;
    this.triangles = withRoom(this.triangles, 3 * this.count);
    this.ring = withRoom(this.ring, 3 * this.count);
    this.origins = withRoom(this.origins, this.count);
    const { triangles } = this;
    const next = nextSide(side);
    triangles[added] = middle;
    triangles[added + 1] = triangles[next];
    triangles[added + 2] = triangles[nextSide(next)];
    triangles[next] = middle;
    this.origins[this.count - 1] = this.origins[panelOf(side)];
    this.moveSide(next, added + 1);
    this.pairSides(next, added + 2);
    this.suspects.push(nextSide(next), added + 1);
    return added;
  }

  /** Puts side `to` in the place that `from` has in its ring. */
  private moveSide(from: number, to: number): void {
    const { ring } = this;
    let before = from;
    while (ring[before] !== from) before = ring[before];
    ring[before] = to;
    ring[to] = ring[from];
  }

  private pairSides(a: number, b: number): void {
    this.ring[a] = b;
    this.ring[b] = a;
  }

  private flipSuspects(): void {
    const { suspects, triangles } = this;
    for (let side = suspects.pop(); side !== undefined; side = suspects.pop()) {
      if (this.flipLimit === 0 || !this.improvesByFlip(side)) continue;
      // (a, b, c) and (b, a, d) become (a, d, c) and (b, c, d).
      const twin = this.ring[side];
      const [next, twinNext] = [nextSide(side), nextSide(twin)];
      triangles[next] = triangles[nextSide(twinNext)];
      triangles[twinNext] = triangles[nextSide(next)];
      this.moveSide(twinNext, side);
      this.moveSide(next, twin);
      this.pairSides(next, twinNext);
      suspects.push(side, twin, nextSide(next), nextSide(twinNext));
    }
  }

  /** Whether `side` parts just two panels, of one group and in one plane. Leaves twice their areas in `twiceAreas`. */
  private isFlat(side: number): boolean {
    const { vertices, triangles, ring, origins, twiceAreas } = this;
    const twin = ring[side];
    const [a, b] = [triangles[side], triangles[twin]];
    if (a === b || ring[twin] !== side) return false;
    const { panelGroups } = this.given;
    if (panelGroups[origins[panelOf(side)]] !== panelGroups[origins[panelOf(twin)]]) return false;
    const [n, m] = this.normals;
    twiceAreas[0] = areaVector(vertices, a, b, triangles[nextSide(nextSide(side))], n);
    twiceAreas[1] = areaVector(vertices, b, a, triangles[nextSide(nextSide(twin))], m);
    return (
      n[0] * m[0] + n[1] * m[1] + n[2] * m[2] > twiceAreas[0] * twiceAreas[1] * (1 - FLAT_ANGLE ** 2 / 2)
    );
  }

  /** Delaunay's test: the two angles that face the edge exceed π together. */
  private improvesByFlip(side: number): boolean {
    if (!this.isFlat(side)) return false;
    const twin = this.ring[side];
    const base = this.squaredLength(side);
    const first = this.facingCotangent(side, this.twiceAreas[0]);
    // The margin keeps four points on a circle from being flipped to and fro.
    if (first + this.facingCotangent(twin, this.twiceAreas[1]) > -1e-6 * (1 + Math.abs(first))) return false;
    const [c, d] = [this.triangles[nextSide(nextSide(side))], this.triangles[nextSide(nextSide(twin))]];
    return squaredDistance(this.vertices, c, d) <= Math.max(base, this.flipLimit ** 2);
  }

  private facingCotangent(side: number, twiceArea: number): number {
    const next = nextSide(side);
    return (
      (this.squaredLength(next) + this.squaredLength(nextSide(next)) - this.squaredLength(side)) /
      (2 * twiceArea)
    );
  }
}
