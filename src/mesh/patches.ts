import { type Edges, panelOf } from "./edges.js";

/** The pieces into which a surface falls when it is cut along every edge that has not exactly two panels. */
export interface Patches {
  /** For each panel, its patch. Patches are numbered in the order of their first panels. */
  ofPanel: Uint32Array;
  count: number;
  /** 1 for each panel that is wound against the first of its patch. */
  contrary: Uint8Array;
  /** For each patch that cannot be wound consistently, a side at which the attempt fails. */
  twists: Map<number, number>;
}

const UNSEEN = 2 ** 30 - 1;

export function patchesOf(triangles: Uint32Array, { ring }: Edges): Patches {
  const panels = triangles.length / 3;
  const ofPanel = new Uint32Array(panels).fill(UNSEEN);
  const contrary = new Uint8Array(panels);
  const twists = new Map<number, number>();
  const queue = new Uint32Array(panels);
  let count = 0;
  for (let seed = 0, head = 0, tail = 0; seed < panels; seed++) {
    if (ofPanel[seed] !== UNSEEN) continue;
    ofPanel[seed] = count;
    queue[tail++] = seed;
    while (head < tail) {
      const panel = queue[head++];
      for (let side = 3 * panel; side < 3 * panel + 3; side++) {
        const twin = ring[side];
        if (twin === side || ring[twin] !== side) continue;
        const neighbour = panelOf(twin);
        // Panels that agree run along their common edge in opposite directions.
        const winding = contrary[panel] ^ (triangles[twin] === triangles[side] ? 1 : 0);
        if (ofPanel[neighbour] === UNSEEN) {
          ofPanel[neighbour] = count;
          contrary[neighbour] = winding;
          queue[tail++] = neighbour;
        } else if (contrary[neighbour] !== winding) twists.set(count, side);
      }
    }
    count++;
  }
  return { ofPanel, count, contrary, twists };
}
