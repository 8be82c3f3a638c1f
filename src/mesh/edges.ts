/**
 * The edges of a set of triangles. Side 3p + i of panel p runs from its corner i to the next,
 * so `triangles[side]` is where a side starts.
 */
export interface Edges {
  count: number;
  /** For each side, its edge. */
  ofSide: Uint32Array;
  /** The sides of edge e are `sides[starts[e]]` up to `sides[starts[e + 1]]`, in ascending order. */
  starts: Uint32Array;
  sides: Uint32Array;
}

export function nextSide(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

export function panelOf(side: number): number {
  return (side / 3) | 0;
}

/** Linear in the size of the mesh, however many edges meet at a vertex. */
export function edgesOf(triangles: Uint32Array, vertexCount: number): Edges {
  const low = new Uint32Array(triangles.length);
  const high = new Uint32Array(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    const from = triangles[side];
    const to = triangles[nextSide(side)];
    low[side] = Math.min(from, to);
    high[side] = Math.max(from, to);
  }
  const sides = sortByKey(low, vertexCount, sortByKey(high, vertexCount).order).order;
  const ofSide = new Uint32Array(sides.length);
  const starts = new Uint32Array(sides.length + 1);
  let count = 0;
  for (let at = 0, last = 0; at < sides.length; at++) {
    const side = sides[at];
    if (at === 0 || low[side] !== low[last] || high[side] !== high[last]) starts[count++] = at;
    ofSide[side] = count - 1;
    last = side;
  }
  starts[count] = sides.length;
  return { count, ofSide, starts: starts.subarray(0, count + 1), sides };
}

/** A stable counting sort of the indices of `keys`, taken in the order `given`. Key k fills `starts[k]` to `starts[k + 1]`. */
export function sortByKey(
  keys: Uint32Array,
  keyCount: number,
  given?: Uint32Array,
): { order: Uint32Array; starts: Uint32Array } {
  const starts = new Uint32Array(keyCount + 2);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 2]++;
  for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
  const order = new Uint32Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    const index = given ? given[i] : i;
    order[starts[keys[index] + 1]++] = index;
  }
  return { order, starts: starts.subarray(0, keyCount + 1) };
}
