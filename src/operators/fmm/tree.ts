// Octrees of panels or of points. Lengths here are in units of the lattice, so that box centres are exact.
import { InputError } from "../../base/errors.js";
import type { Vector3 } from "../../linalg/vector3.js";
import type { Points } from "../../mesh/panels.js";
import type { Extents } from "./extents.js";

/** Typical panels that fill one face of a box of unit side. */
const FACE_PANELS = 28;
/** A box with no more items than this is not divided. */
const LEAF_ITEMS = 48;
/** A panel whose radius is over this share of a child's side stays with the parent. */
const LARGEST_PANEL = 0.6;
const DEEPEST_LEVEL = 24;
/** The ninth part of a box, after its octants: the panels that are too large for those. */
const STAYING = 8;

export interface Lattice {
  origin: Vector3;
  /** The side of a box of level 0. That of level l is 2⁻ˡ times as long. */
  unit: number;
  rootCentre: Vector3;
  rootLevel: number;
}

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
  /** The least and the greatest x, y and z of its items. */
  readonly bounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  /** The same of the points that are near any of its elements. It is empty for panels and points. */
  readonly nearBounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];

  // What its expansion has to serve, as plan.ts finds.
  /** The highest degree; −1 if it needs none. */
  order = -1;
  /** The least distance to an item on the other side: from the centre, and from its own items. */
  clearance = Infinity;
  gap = Infinity;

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
  /** The centres of the items, in their own order. */
  centres: Float64Array;
}

function boundsOf(points: Float64Array): { low: Vector3; high: Vector3 } {
  const low: Vector3 = [Infinity, Infinity, Infinity];
  const high: Vector3 = [-Infinity, -Infinity, -Infinity];
  for (let axis = 0; axis < 3; axis++) {
    for (let at = axis; at < points.length; at += 3) {
      low[axis] = Math.min(low[axis], points[at]);
      high[axis] = Math.max(high[axis], points[at]);
    }
    if (!(high[axis] - low[axis] < 1e18 && Math.abs(low[axis]) < 1e18))
      throw new InputError("A coordinate is not finite, or points lie over 1e18 apart.");
  }
  return { low, high };
}

/** A lattice whose leaves suit the panels, with a root that holds the points too. */
export function latticeFor(panels: Extents, points: Points): Lattice {
  let logArea = 0;
  for (let j = 0; j < panels.count; j++) logArea += Math.log(panels.areas[j]);
  const unit = Math.sqrt(FACE_PANELS * Math.sqrt(panels.width) * Math.exp(logArea / panels.count));
  const { low, high } = boundsOf(panels.corners);
  const extents = high.map((end, axis) => (end - low[axis]) / unit);
  let rootLevel = -Math.ceil(Math.log2(Math.max(...extents)));
  const side = 2 ** -rootLevel;
  // A plate or a rod a third of the way through the root is near the middle of its boxes on every level.
  const origin = low.map(
    (start, axis) => start - unit * Math.max(0, side / 3 - extents[axis] / 2),
  ) as Vector3;
  const rootCentre: Vector3 = [side / 2, side / 2, side / 2];
  const reach = boundsOf(points.centres);
  const beyond = (end: Vector3, axis: number): number => (end[axis] - origin[axis]) / unit - rootCentre[axis];
  for (let half = side / 2; ; half *= 2, rootLevel--) {
    const excess = rootCentre.map((_, axis) => [-beyond(reach.low, axis), beyond(reach.high, axis)]);
    if (Math.max(...excess.flat()) <= half) return { origin, unit, rootCentre, rootLevel };
    for (const [axis, [below, above]] of excess.entries()) rootCentre[axis] += below > above ? -half : half;
  }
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
  private readonly order: Int32Array;
  private readonly sorted: Int32Array;
  private readonly parts: Uint8Array;

  constructor(
    count: number,
    centres: Float64Array,
    private readonly lattice: Lattice,
    private readonly panels?: Extents,
  ) {
    this.centres = toLattice(centres, lattice);
    this.order = new Int32Array(count);
    for (let i = 0; i < count; i++) this.order[i] = i;
    this.sorted = new Int32Array(count);
    this.parts = new Uint8Array(count);
    this.slots = new Int32Array(4 * count);
  }

  /** Gives `box` the items from `from` up to `to` of the order. */
  grow(box: Box, from: number, to: number, divisible: boolean): Box {
    box.index = this.boxes.push(box) - 1;
    box.count = to - from;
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
    return box;
  }

  private divide(box: Box, from: number, to: number): void {
    const { x, y, z, level } = box;
    const starts = new Int32Array(STAYING + 2);
    this.classify(box, from, to, starts);
    if (starts[STAYING + 1] === box.count) return;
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

  /** Notes the part of the box that each item belongs to, and counts them from `counts[1]` on. */
  private classify({ x, y, z, side }: Box, from: number, to: number, counts: Int32Array): void {
    const { centres, order, parts } = this;
    const radii = this.panels?.radii;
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
    const { order, slots, panels, centres } = this;
    const { origin, unit } = this.lattice;
    const { bounds } = box;
    let slot = 4 * this.quads;
    for (let at = from; at < to; at++) {
      const i = order[at];
      slots[slot++] = i;
      if (panels) box.largest = Math.max(box.largest, panels.radii[i] / unit);
      for (let part = 0; part < (panels ? 9 : 3); part++) {
        const axis = part % 3;
        const value = panels ? (panels.corners[9 * i + part] - origin[axis]) / unit : centres[3 * i + axis];
        widen(bounds, axis, value, value);
      }
      if (!panels?.nearRadii) continue;
      // The margin is far above what rounding can move a point in the lattice.
      const reach = (1.001 * panels.nearRadii * panels.radii[i]) / unit;
      for (let axis = 0; axis < 3; axis++)
        widen(box.nearBounds, axis, centres[3 * i + axis] - reach, centres[3 * i + axis] + reach);
    }
    while (slot % 4) slots[slot++] = ~order[to - 1];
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
    const { slots, panels } = this;
    const { origin, unit } = this.lattice;
    const points = panels ? panels.corners : this.centres;
    const width = panels ? 9 : 3;
    const cx = panels ? origin[0] + unit * box.x : box.x;
    const cy = panels ? origin[1] + unit * box.y : box.y;
    const cz = panels ? origin[2] + unit * box.z : box.z;
    let squared = 0;
    for (let slot = 4 * part.first; slot < 4 * part.first + part.count; slot++) {
      for (let at = width * slots[slot], end = at + width; at < end; at += 3) {
        squared = Math.max(
          squared,
          (points[at] - cx) ** 2 + (points[at + 1] - cy) ** 2 + (points[at + 2] - cz) ** 2,
        );
      }
    }
    return Math.max(most, panels ? squared / (unit * unit) : squared);
  }
}

/** The tree of `points`, or of the whole `panels` whose centroids they are. */
export function buildTree({ count, centres }: Points, lattice: Lattice, panels?: Extents): Tree {
  const builder = new Builder(count, centres, lattice, panels);
  builder.grow(new Box(...lattice.rootCentre, lattice.rootLevel), 0, count, true);
  return { boxes: builder.boxes, slots: builder.slots.slice(0, 4 * builder.quads), centres: builder.centres };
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
