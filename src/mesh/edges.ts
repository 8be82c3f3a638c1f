/**
 * The edges of a set of triangles. Side 3p + i of panel p runs from its corner i to the next,
 * so `triangles[side]` is where a side starts.
 */
export interface Edges {
  /** The sides on one edge form a ring: each names the next higher, and the last the first. An open side names itself. */
  ring: Uint32Array;
  /** The first side of each edge that has not exactly two. */
  irregular: number[];
}

/** The largest number that the engine keeps unboxed, and above any side. */
const NONE = 2 ** 30 - 1;

export function nextSide(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

export function panelOf(side: number): number {
  return (side / 3) | 0;
}

/** Linear in the size of the mesh, however many edges meet at a vertex. */
export function edgesOf(triangles: Uint32Array, vertexCount: number): Edges {
  // At first `ring` holds a list for each vertex: the sides whose lower end it is, in ascending order.
  const ring = new Uint32Array(triangles.length);
  const upperEnds = new Uint32Array(triangles.length);
  const heads = new Uint32Array(vertexCount).fill(NONE);
  for (let side = triangles.length - 1; side >= 0; side--) {
    const from = triangles[side];
    const to = triangles[side % 3 === 2 ? side - 2 : side + 1];
    const lower = Math.min(from, to);
    upperEnds[side] = from + to - lower;
    ring[side] = heads[lower];
    heads[lower] = side;
  }
  const paired = closeRings(ring, heads, upperEnds);
  return { ring, irregular: paired === ring.length ? [] : irregularSides(ring) };
}

/** Parts each vertex's list by the upper ends. Returns the number of sides that have just one twin. */
function closeRings(ring: Uint32Array, heads: Uint32Array, upperEnds: Uint32Array): number {
  // For each upper end: the last side seen that goes there, and from which vertex.
  const lastSides = new Uint32Array(heads.length);
  const lastLowers = new Uint32Array(heads.length).fill(NONE);
  let paired = 0;
  for (let lower = 0; lower < heads.length; lower++) {
    for (let side = heads[lower], following = 0; side !== NONE; side = following) {
      following = ring[side];
      const upper = upperEnds[side];
      if (lastLowers[upper] === lower) {
        const last = lastSides[upper];
        const first = ring[last];
        paired += first === last ? 2 : ring[first] === last ? -2 : 0;
        ring[last] = side;
        ring[side] = first;
      } else ring[side] = side;
      lastLowers[upper] = lower;
      lastSides[upper] = side;
    }
  }
  return paired;
}

function irregularSides(ring: Uint32Array): number[] {
  const firsts: number[] = [];
  for (let side = 0; side < ring.length; side++) {
    const next = ring[side];
    if (next === side || (next < side && ring[next] !== side)) firsts.push(next);
  }
  return firsts;
}

/** All the sides on the edge of `first`, beginning with it. */
export function sidesAround(ring: Uint32Array, first: number): number[] {
  const around = [first];
  for (let side = ring[first]; side !== first; side = ring[side]) around.push(side);
  return around;
}

/** A stable counting sort of the indices of `keys`. Key k fills `starts[k]` to `starts[k + 1]`. */
export function sortByKey(keys: Uint32Array, keyCount: number): { order: Uint32Array; starts: Uint32Array } {
  const starts = new Uint32Array(keyCount + 2);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 2]++;
  for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
  const order = new Uint32Array(keys.length);
  for (let i = 0; i < keys.length; i++) order[starts[keys[i] + 1]++] = i;
  return { order, starts: starts.subarray(0, keyCount + 1) };
}
