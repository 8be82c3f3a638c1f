// Octrees of points, panels or elements. Lengths here are in units of the lattice, so that box centres are exact.
import type { Extents } from "./extents.js";
import { type Lattice, rootFor } from "./lattice.js";
import { stepAbove } from "./orders.js";

/** A box with no more items than this is not divided. */
const LEAF_ITEMS = 48;
/** A panel whose radius is over this share of a child's side stays with the parent. */
const LARGEST_PANEL = 0.6;
const DEEPEST_LEVEL = 24;
/** The ninth part of a box, after its octants: the panels that are too large for those. */
const STAYING = 8;

export class Box {
  /** Its place in the tree, in which every box comes before its children. */
  index = 0;
  readonly side: number;
  children: Box[] = [];
  /** Its items, and the quads of slots that they take. */
  count = 0;
  first = 0;
  end = 0;
  /** From the centre to the farthest point of any item, and the radius of the largest panel. */
  radius = 0;
  largest = 0;
  /** The `stepAbove` of the radius. */
  radiusStep = 0;
  /** The least and the greatest x, y and z of its items. */
  readonly bounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  /** The same of the points that are near any of its elements. It is empty for panels and points. */
  readonly nearBounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];

  constructor(
    readonly x: number,
    readonly y: number,
    readonly z: number,
    readonly level: number,
  ) {
    this.side = 2 ** -level;
  }
}

export interface Tree {
  boxes: Box[];
  /** The item in each slot. A leaf is padded to whole quads with the complement (~) of its last item. */
  slots: Int32Array;
  /** The centres of the pieces, in their own order. */
  centres: Float64Array;
}

function toLattice(points: Float64Array, { origin, unit }: Lattice): Float64Array {
  const moved = new Float64Array(points.length);
  for (let axis = 0; axis < 3; axis++) {
    for (let at = axis; at < points.length; at += 3) moved[at] = (points[at] - origin[axis]) / unit;
  }
  return moved;
}

function widen(bounds: number[], axis: number, low: number, high: number): void {
  bounds[axis] = Math.min(bounds[axis], low);
  bounds[axis + 3] = Math.max(bounds[axis + 3], high);
}

class Builder {
  readonly boxes: Box[] = [];
  readonly centres: Float64Array;
  readonly slots: Int32Array;
  quads = 0;
  private readonly corners?: Float64Array;
  private readonly order: Int32Array;
  private readonly sorted: Int32Array;
  private readonly parts: Uint8Array;

  constructor(
    private readonly pieces: Extents,
    private readonly lattice: Lattice,
  ) {
    const count = pieces.centres.length / 3;
    this.centres = toLattice(pieces.centres, lattice);
    this.corners = pieces.corners && toLattice(pieces.corners, lattice);
    this.order = new Int32Array(count);
    for (let i = 0; i < count; i++) this.order[i] = i;
    this.sorted = new Int32Array(count);
    this.parts = new Uint8Array(count);
    this.slots = new Int32Array((pieces.width + 3) * count);
  }

  /** Gives `box` the pieces from `from` up to `to` of the order. */
  grow(box: Box, from: number, to: number, divisible: boolean): Box {
    box.index = this.boxes.push(box) - 1;
    box.count = (to - from) * this.pieces.width;
    box.first = this.quads;
    if (divisible && box.count > LEAF_ITEMS && box.level < DEEPEST_LEVEL) this.divide(box, from, to);
    if (box.children.length === 0) this.fillSlots(box, from, to);
    box.end = this.quads;
    for (const child of box.children) {
      box.largest = Math.max(box.largest, child.largest);
      for (let axis = 0; axis < 3; axis++) {
        widen(box.bounds, axis, child.bounds[axis], child.bounds[axis + 3]);
        widen(box.nearBounds, axis, child.nearBounds[axis], child.nearBounds[axis + 3]);
      }
    }
    box.radius = Math.sqrt(this.farthest(box, box, 0));
    box.radiusStep = stepAbove(box.radius);
    return box;
  }

  private divide(box: Box, from: number, to: number): void {
    const { x, y, z, level } = box;
    const starts = new Int32Array(STAYING + 2);
    this.classify(box, from, to, starts);
    if (starts[STAYING + 1] === to - from) return;
    starts[0] = from;
    for (let part = 0; part <= STAYING; part++) starts[part + 1] += starts[part];
    this.sortByPart(from, to, starts.slice());
    this.order.set(this.sorted.subarray(from, to), from);
    for (let part = 0; part <= STAYING; part++) {
      if (starts[part] === starts[part + 1]) continue;
      const step = (bit: number): number => (part & bit ? box.side : -box.side) / 4;
      const child =
        part === STAYING
          ? new Box(x, y, z, level)
          : new Box(x + step(1), y + step(2), z + step(4), level + 1);
      box.children.push(this.grow(child, starts[part], starts[part + 1], part !== STAYING));
    }
  }

  /** Notes the part of the box that each piece belongs to, and counts them from `counts[1]` on. */
  private classify({ x, y, z, side }: Box, from: number, to: number, counts: Int32Array): void {
    const { centres, order, parts } = this;
    const radii = this.pieces.radii;
    const largest = (LARGEST_PANEL * side * this.lattice.unit) / 2;
    for (let at = from; at < to; at++) {
      const i = 3 * order[at];
      const octant = (centres[i] > x ? 1 : 0) + (centres[i + 1] > y ? 2 : 0) + (centres[i + 2] > z ? 4 : 0);
      parts[at] = radii && radii[order[at]] > largest ? STAYING : octant;
      counts[parts[at] + 1]++;
    }
  }

  private sortByPart(from: number, to: number, next: Int32Array): void {
    const { order, sorted, parts } = this;
    for (let at = from; at < to; at++) sorted[next[parts[at]]++] = order[at];
  }

  private fillSlots(box: Box, from: number, to: number): void {
    const { order, slots, centres, corners } = this;
    const { width, radii, nearRadii } = this.pieces;
    const { bounds, nearBounds } = box;
    let slot = 4 * this.quads;
    for (let at = from; at < to; at++) {
      const i = order[at];
      for (let node = 0; node < width; node++) slots[slot++] = width * i + node;
      const radius = radii ? radii[i] / this.lattice.unit : 0;
      box.largest = Math.max(box.largest, radius);
      // The margin is far above what rounding can move a point in the lattice.
      const reach = 1.001 * nearRadii * radius;
      for (let axis = 0; axis < 3; axis++) {
        const centre = centres[3 * i + axis];
        widen(bounds, axis, centre, centre);
        if (nearRadii) widen(nearBounds, axis, centre - reach, centre + reach);
        for (let corner = 9 * i + axis; corners && corner < 9 * i + 9; corner += 3)
          widen(bounds, axis, corners[corner], corners[corner]);
      }
    }
    const last = slots[slot - 1];
    while (slot % 4) slots[slot++] = ~last;
    this.quads = slot / 4;
  }

  /** The greater of `least` and the squared distances from the centre of `box` to the items of `part`. */
  private farthest(box: Box, part: Box, least: number): number {
    const { bounds } = part;
    const x = Math.max(box.x - bounds[0], bounds[3] - box.x);
    const y = Math.max(box.y - bounds[1], bounds[4] - box.y);
    const z = Math.max(box.z - bounds[2], bounds[5] - box.z);
    let most = least;
    if (x * x + y * y + z * z <= most) return most;
    for (const child of part.children) most = this.farthest(box, child, most);
    if (part.children.length > 0) return most;
    const { slots, centres, corners } = this;
    const { width } = this.pieces;
    for (let slot = 4 * part.first; slot < 4 * part.first + part.count; slot += width) {
      const i = slots[slot] / width;
      most = Math.max(most, squaredDistance(box, centres, 3 * i));
      for (let at = 9 * i; corners && at < 9 * i + 9; at += 3)
        most = Math.max(most, squaredDistance(box, corners, at));
    }
    return most;
  }
}

export function buildTree(pieces: Extents, lattice: Lattice): Tree {
  const builder = new Builder(pieces, lattice);
  const { centre, level } = rootFor(pieces, lattice);
  builder.grow(new Box(...centre, level), 0, pieces.centres.length / 3, true);
  return { boxes: builder.boxes, slots: builder.slots.slice(0, 4 * builder.quads), centres: builder.centres };
}

/** From the centre of a box to the point whose coordinates start at `at`. */
export function squaredDistance({ x, y, z }: Box, points: Float64Array, at: number): number {
  return (points[at] - x) ** 2 + (points[at + 1] - y) ** 2 + (points[at + 2] - z) ** 2;
}

/** The distance from the centre of `box` to the bounds of `other`. */
export function distanceToBounds({ x, y, z }: Box, { bounds }: Box): number {
  const dx = Math.max(0, bounds[0] - x, x - bounds[3]);
  const dy = Math.max(0, bounds[1] - y, y - bounds[4]);
  const dz = Math.max(0, bounds[2] - z, z - bounds[5]);
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

export function distanceOfCentres(a: Box, b: Box): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);
}

/** Whether a point in `rows` may be near an element in `columns`. */
export function mayHoldNearPairs({ bounds }: Box, { nearBounds }: Box): boolean {
  for (let axis = 0; axis < 3; axis++)
    if (bounds[axis] > nearBounds[axis + 3] || bounds[axis + 3] < nearBounds[axis]) return false;
  return true;
}
