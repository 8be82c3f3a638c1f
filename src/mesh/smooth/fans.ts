import { type Facets, previousSide } from "./facets.js";

/**
 * The panels round each vertex, parted at creases. A fan has one normal. It lists its corners anticlockwise, each as
 * the side that starts at the vertex; an open fan begins with a sharp side.
 */
export interface Fans {
  count: number;
  /** Fan i has `corners[starts[i]]` up to `corners[starts[i + 1]]`. */
  corners: Uint32Array;
  starts: Uint32Array;
  /** The fan at the start of each side. */
  ofSide: Int32Array;
  /** The open fans come first, and there are this many. */
  open: number;
}

export function fansOf({ twins }: Facets, sharp: Uint8Array): Fans {
  const corners = new Uint32Array(twins.length);
  const ofSide = new Int32Array(twins.length).fill(-1);
  const starts = [0];
  let used = 0;
  const walk = (first: number): void => {
    for (let side = first; side >= 0 && ofSide[side] < 0; ) {
      ofSide[side] = starts.length - 1;
      corners[used++] = side;
      side = sharp[previousSide(side)] ? -1 : twins[previousSide(side)];
    }
    starts.push(used);
  };
  for (let side = 0; side < twins.length; side++) if (sharp[side]) walk(side);
  const open = starts.length - 1;
  for (let side = 0; side < twins.length; side++) if (ofSide[side] < 0) walk(side);
  return { count: starts.length - 1, corners, starts: Uint32Array.from(starts), ofSide, open };
}

export function cornersOf({ corners, starts }: Fans, fan: number): number[] {
  return Array.from(corners.subarray(starts[fan], starts[fan + 1]));
}
