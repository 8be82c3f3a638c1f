import { nextSide, panelOf, sortByKey } from "../edges.js";
import { areaVector } from "../measure.js";
import type { Mesh } from "../mesh.js";
import { nearestOnTriangle } from "./triangle.js";

/**
 * This is the surface that a coarser mesh must follow. Its search walks from a given vertex, and so stays on that side
 * of a thin part such as a pinna, where the nearest point in space may be on the other.
 */
export class Scan {
  /** The last search found this point, on this panel, and ended at this vertex. */
  readonly foot = new Float64Array(3);
  panel = 0;
  vertex = 0;
  readonly mesh: Mesh;
  /** The sides that leave vertex v are `sides[starts[v]]` up to `sides[starts[v + 1]]`, and lead to `neighbours`. */
  private readonly sides: Uint32Array;
  private readonly starts: Uint32Array;
  private readonly neighbours: Uint32Array;
  private readonly normals: Float64Array;
  private readonly scratch = new Float64Array(3);

  constructor(mesh: Mesh) {
    const { vertices, triangles } = mesh;
    this.mesh = mesh;
    ({ order: this.sides, starts: this.starts } = sortByKey(triangles, vertices.length / 3));
    this.neighbours = this.sides.map((side) => triangles[nextSide(side)]);
    this.normals = new Float64Array(vertices.length);
    for (let first = 0; first < triangles.length; first += 3) {
      areaVector(vertices, triangles[first], triangles[first + 1], triangles[first + 2], this.scratch);
      for (let side = first; side < first + 3; side++)
        for (let axis = 0; axis < 3; axis++) this.normals[3 * triangles[side] + axis] += this.scratch[axis];
    }
  }

  /** Returns the squared distance to a point of the scan, which is the nearest thereabouts unless it is below `enough`. */
  search(point: Float64Array, from: number, enough = 0): number {
    const { triangles } = this.mesh;
    this.vertex = this.descend(point, from);
    let least = this.searchFan(point, this.vertex, Infinity, enough);
    for (let before = Infinity; least > enough && least < before; ) {
      before = least;
      for (let side = 3 * this.panel, end = side + 3; side < end && least > enough; side++)
        if (triangles[side] !== this.vertex) least = this.searchFan(point, triangles[side], least, enough);
    }
    return least;
  }

  /** Tells whether a normal points to the scan's front where the last search ended. One panel's may be mere noise. */
  faces(normal: Float64Array): boolean {
    const { normals, scratch, panel } = this;
    const at = 3 * this.vertex;
    if (normal[0] * normals[at] + normal[1] * normals[at + 1] + normal[2] * normals[at + 2] > 0) return true;
    const { vertices, triangles } = this.mesh;
    areaVector(vertices, triangles[3 * panel], triangles[3 * panel + 1], triangles[3 * panel + 2], scratch);
    return normal[0] * scratch[0] + normal[1] * scratch[1] + normal[2] * scratch[2] > 0;
  }

  /** Goes from neighbour to neighbour for as long as that leads nearer to the point. */
  private descend(point: Float64Array, from: number): number {
    const { starts, neighbours } = this;
    let best = from;
    let least = this.gap(point, from);
    for (let here = -1; here !== best; ) {
      here = best;
      for (let at = starts[here]; at < starts[here + 1]; at++) {
        const gap = this.gap(point, neighbours[at]);
        if (gap >= least) continue;
        least = gap;
        best = neighbours[at];
      }
    }
    return best;
  }

  private gap(point: Float64Array, vertex: number): number {
    const { vertices } = this.mesh;
    const x = vertices[3 * vertex] - point[0];
    const y = vertices[3 * vertex + 1] - point[1];
    const z = vertices[3 * vertex + 2] - point[2];
    return x * x + y * y + z * z;
  }

  private searchFan(point: Float64Array, vertex: number, known: number, enough: number): number {
    const { mesh, starts, sides, scratch, foot } = this;
    let least = known;
    for (let at = starts[vertex]; at < starts[vertex + 1] && least > enough; at++) {
      const panel = panelOf(sides[at]);
      const gap = nearestOnTriangle(mesh.vertices, mesh.triangles, 3 * panel, point, scratch);
      if (!(gap < least)) continue;
      least = gap;
      this.panel = panel;
      for (let axis = 0; axis < 3; axis++) foot[axis] = scratch[axis];
    }
    return least;
  }
}
