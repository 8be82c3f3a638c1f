import { edgesOf, nextSide, panelOf } from "../edges.js";
import { compact } from "../edit.js";
import { type Mesh, panelCount } from "../mesh.js";

/** This stands for a corner or a side of what has been removed. */
export const GONE = -1;

/**
 * This is a closed surface whose edges can be collapsed and flipped in place. Sides are numbered as in edges.ts. An edit
 * first changes `triangles`, so that it can be judged and undone, and only then the links.
 */
export class Surface {
  readonly vertices: Float64Array;
  readonly triangles: Int32Array;
  readonly panelGroups: Uint32Array;
  /** Each side has a twin that runs the other way. */
  readonly twins: Uint32Array;
  /** Each vertex has one of the sides that leave it. */
  readonly leaving: Int32Array;
  private readonly groups: Mesh["groups"];

  constructor(mesh: Mesh) {
    this.vertices = mesh.vertices.slice();
    this.triangles = Int32Array.from(mesh.triangles);
    this.panelGroups = mesh.panelGroups;
    this.groups = mesh.groups;
    this.twins = edgesOf(mesh.triangles, mesh.vertices.length / 3).ring;
    this.leaving = new Int32Array(mesh.vertices.length / 3).fill(GONE);
    for (let side = 0; side < 3 * panelCount(mesh); side++) this.leaving[mesh.triangles[side]] = side;
  }

  /** Returns the next side that leaves the same vertex. */
  turn(side: number): number {
    return nextSide(this.twins[side]);
  }

  end(side: number): number {
    return this.triangles[nextSide(side)];
  }

  /** Returns the corner that faces a side. */
  apex(side: number): number {
    return this.end(nextSide(side));
  }

  isBorder(side: number): boolean {
    return this.panelGroups[panelOf(side)] !== this.panelGroups[panelOf(this.twins[side])];
  }

  /** Returns the number of a vertex's edges that part two groups. */
  bordersAt(vertex: number): number {
    const first = this.leaving[vertex];
    let count = +this.isBorder(first);
    for (let side = this.turn(first); side !== first; side = this.turn(side)) count += +this.isBorder(side);
    return count;
  }

  areJoined(a: number, b: number): boolean {
    const first = this.leaving[a];
    for (let side = this.turn(first); side !== first; side = this.turn(side))
      if (this.end(side) === b) return true;
    return this.end(first) === b;
  }

  /** A collapse keeps the topology if the ends share no neighbour but the two apexes, and are not of a tetrahedron. */
  canCollapse(side: number): boolean {
    const [kept, left, right] = [this.end(side), this.apex(side), this.apex(this.twins[side])];
    let others = 0;
    for (let spoke = this.turn(side); spoke !== side; spoke = this.turn(spoke)) {
      const neighbour = this.end(spoke);
      if (neighbour === left || neighbour === right) continue;
      if (this.areJoined(kept, neighbour)) return false;
      others++;
    }
    const twin = this.twins[side];
    return others > 0 || this.turn(this.turn(this.turn(twin))) !== twin;
  }

  /** Takes out the two panels on a side. `removed` was its start, and has been replaced in all the other panels. */
  linkCollapsed(side: number, removed: number): void {
    const { twins, leaving, triangles } = this;
    for (let half = 0, own = side; half < 2; half++, own = twins[side]) {
      const inward = twins[nextSide(own)];
      const outward = twins[nextSide(nextSide(own))];
      this.pair(inward, outward);
      leaving[triangles[inward]] = inward;
      leaving[triangles[outward]] = outward;
      triangles.fill(GONE, 3 * panelOf(own), 3 * panelOf(own) + 3);
    }
    leaving[removed] = GONE;
  }

  /** Links two panels in which the start of `side`, and that of its twin, have each been replaced by the other's apex. */
  linkFlipped(side: number): void {
    const { twins, leaving, triangles } = this;
    const twin = twins[side];
    const [diagonal, other] = [nextSide(nextSide(side)), nextSide(nextSide(twin))];
    const [outer, otherOuter] = [twins[diagonal], twins[other]];
    this.pair(side, otherOuter);
    this.pair(twin, outer);
    this.pair(diagonal, other);
    for (let step = 0, a = side, b = twin; step < 3; step++, a = nextSide(a), b = nextSide(b)) {
      leaving[triangles[a]] = a;
      leaving[triangles[b]] = b;
    }
  }

  toMesh(): Mesh {
    const { vertices, triangles, groups } = this;
    return compact({
      vertices,
      triangles: Uint32Array.from(triangles.filter((corner) => corner !== GONE)),
      panelGroups: this.panelGroups.filter((_, panel) => triangles[3 * panel] !== GONE),
      groups,
    });
  }

  private pair(a: number, b: number): void {
    this.twins[a] = b;
    this.twins[b] = a;
  }
}
