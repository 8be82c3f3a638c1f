import { withRoom } from "../growing.js";

/** Lists of vertex indices, each with a group: the faces or the solid cells of a file. */
export class Cells {
  count = 0;
  corners = new Uint32Array(1024);
  /** Cell i has `corners[starts[i]]` up to `corners[starts[i + 1]]`. */
  starts = new Uint32Array(1024);
  groups = new Uint32Array(1024);
  /** The corners so far, those of a cell not yet ended included. */
  used = 0;

  addCorner(vertex: number): void {
    this.corners = withRoom(this.corners, this.used + 1);
    this.corners[this.used++] = vertex;
  }

  end(group: number): void {
    this.starts = withRoom(this.starts, this.count + 2);
    this.groups = withRoom(this.groups, this.count + 1);
    this.groups[this.count++] = group;
    this.starts[this.count] = this.used;
  }

  /** Adds a whole cell: the first `count` of `vertices`. */
  add(vertices: ArrayLike<number>, count: number, group: number): void {
    for (let i = 0; i < count; i++) this.addCorner(vertices[i]);
    this.end(group);
  }

  cornersOf(cell: number): Uint32Array {
    return this.corners.subarray(this.starts[cell], this.starts[cell + 1]);
  }
}
