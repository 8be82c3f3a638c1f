import { sequence } from "./measure.js";

const LEAF_SIZE = 6;
/** Below this depth nodes are halved by count, which bounds the depth whatever the boxes are. */
const SPATIAL_DEPTH = 64;

/** A bounding-volume tree. A box is six numbers: its low corner, then its high one. */
export class BoxTree {
  /** The items in the order of the leaves, and their boxes in the same order. */
  private readonly items: Uint32Array;
  private readonly boxes: Float64Array;
  /** Two numbers a node: the range of items of a leaf, or the second child and 0. The first child follows its parent. */
  private readonly links: number[] = [];
  private readonly bounds: Float64Array;

  /** Takes over `boxes`, and reorders them. */
  constructor(boxes: Float64Array) {
    const count = boxes.length / 6;
    this.items = sequence(count);
    this.boxes = boxes;
    if (count > 0) this.build(0, count, 0);
    this.bounds = new Float64Array(3 * this.links.length);
    for (let node = this.links.length / 2 - 1; node >= 0; node--) this.fit(node);
  }

  /** Visits each item whose box, like all those round it, passes `test(boxes, offset)`. */
  search(test: (boxes: Float64Array, at: number) => boolean, visit: (item: number) => void): void {
    const { links, bounds, boxes, items } = this;
    const stack = items.length > 0 ? [0] : [];
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (!test(bounds, 6 * node)) continue;
      const end = links[2 * node + 1];
      if (end === 0) stack.push(links[2 * node], node + 1);
      for (let i = links[2 * node]; i < end; i++) if (test(boxes, 6 * i)) visit(items[i]);
    }
  }

  /** Visits each pair of items whose boxes meet. Gives up, returning false, after `budget` pairs or once `isEnough`. */
  pairs(visit: (a: number, b: number) => void, budget: number, isEnough = (): boolean => false): boolean {
    const { links, bounds } = this;
    const stack = this.items.length > 0 ? [0, 0] : [];
    let left = budget;
    while (stack.length > 0 && left >= 0 && !isEnough()) {
      const a = stack.pop() as number;
      const b = stack.pop() as number;
      if (a !== b && !meet(bounds, 6 * a, bounds, 6 * b)) continue;
      const leafA = links[2 * a + 1] > 0;
      const leafB = links[2 * b + 1] > 0;
      if (leafA && leafB) left -= this.leafPairs(a, b, visit);
      else if (a === b) stack.push(links[2 * a], links[2 * a], a + 1, links[2 * a], a + 1, a + 1);
      else if (leafB || (!leafA && girth(bounds, 6 * a) > girth(bounds, 6 * b))) {
        stack.push(links[2 * a], b, a + 1, b);
      } else stack.push(links[2 * b], a, b + 1, a);
    }
    return stack.length === 0;
  }

  private leafPairs(a: number, b: number, visit: (a: number, b: number) => void): number {
    const { links, boxes, items, bounds } = this;
    const end = links[2 * b + 1];
    let found = 0;
    for (let i = links[2 * a]; i < links[2 * a + 1]; i++) {
      if (!meet(boxes, 6 * i, bounds, 6 * b)) continue;
      for (let j = a === b ? i + 1 : links[2 * b]; j < end; j++) {
        if (!meet(boxes, 6 * i, boxes, 6 * j)) continue;
        visit(items[i], items[j]);
        found++;
      }
    }
    return found;
  }

  private build(start: number, end: number, depth: number): void {
    const { links } = this;
    const at = links.length;
    links.push(start, end);
    if (end - start <= LEAF_SIZE) return;
    let middle = depth < SPATIAL_DEPTH ? this.partition(start, end) : start;
    if (middle === start || middle === end) middle = (start + end) >>> 1;
    this.build(start, middle, depth + 1);
    links[at] = links.length / 2;
    links[at + 1] = 0;
    this.build(middle, end, depth + 1);
  }

  /** Splits at the middle of the axis along which a sample of the centres spreads most. */
  private partition(start: number, end: number): number {
    const { boxes, items } = this;
    const stride = 1 + ((end - start) >> 5);
    let axis = 0;
    let spread = -1;
    let cut = 0;
    for (let trial = 0; trial < 3; trial++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = start; i < end; i += stride) {
        const centre = boxes[6 * i + trial] + boxes[6 * i + trial + 3];
        if (centre < low) low = centre;
        if (centre > high) high = centre;
      }
      if (high - low > spread) {
        axis = trial;
        spread = high - low;
        cut = (low + high) / 2;
      }
    }
    let i = start;
    for (let j = end - 1; ; i++, j--) {
      while (i <= j && boxes[6 * i + axis] + boxes[6 * i + axis + 3] < cut) i++;
      while (i <= j && !(boxes[6 * j + axis] + boxes[6 * j + axis + 3] < cut)) j--;
      if (i > j) return i;
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
      for (let part = 0; part < 6; part++) {
        const value = boxes[6 * i + part];
        boxes[6 * i + part] = boxes[6 * j + part];
        boxes[6 * j + part] = value;
      }
    }
  }

  private fit(node: number): void {
    const { links, bounds, boxes } = this;
    const end = links[2 * node + 1];
    const source = end === 0 ? bounds : boxes;
    const first = end === 0 ? node + 1 : links[2 * node];
    for (let part = 0; part < 6; part++) bounds[6 * node + part] = source[6 * first + part];
    if (end === 0) enclose(bounds, 6 * node, bounds, 6 * links[2 * node]);
    for (let i = first + 1; i < end; i++) enclose(bounds, 6 * node, boxes, 6 * i);
  }
}

function enclose(outer: Float64Array, a: number, inner: Float64Array, b: number): void {
  for (let axis = 0; axis < 3; axis++) {
    if (inner[b + axis] < outer[a + axis]) outer[a + axis] = inner[b + axis];
    if (inner[b + axis + 3] > outer[a + axis + 3]) outer[a + axis + 3] = inner[b + axis + 3];
  }
}

export function meet(first: Float64Array, a: number, second: Float64Array, b: number): boolean {
  return (
    first[a] <= second[b + 3] &&
    second[b] <= first[a + 3] &&
    first[a + 1] <= second[b + 4] &&
    second[b + 1] <= first[a + 4] &&
    first[a + 2] <= second[b + 5] &&
    second[b + 2] <= first[a + 5]
  );
}

function girth(boxes: Float64Array, at: number): number {
  return boxes[at + 3] - boxes[at] + boxes[at + 4] - boxes[at + 1] + boxes[at + 5] - boxes[at + 2];
}

/** The boxes of points, segments or triangles (`width` 1, 2 or 3 indices each), grown by `margin(item)`. */
export function boxesOf(
  vertices: Float64Array,
  indices: Uint32Array,
  width: number,
  margin: (item: number) => number,
): Float64Array {
  const boxes = new Float64Array((6 * indices.length) / width);
  for (let item = 0; item < indices.length / width; item++) {
    const a = 3 * indices[width * item];
    const b = 3 * indices[width * item + (width >> 1)];
    const c = 3 * indices[width * item + width - 1];
    const grown = margin(item);
    for (let axis = 0; axis < 3; axis++) {
      boxes[6 * item + axis] = Math.min(vertices[a + axis], vertices[b + axis], vertices[c + axis]) - grown;
      boxes[6 * item + axis + 3] =
        Math.max(vertices[a + axis], vertices[b + axis], vertices[c + axis]) + grown;
    }
  }
  return boxes;
}
