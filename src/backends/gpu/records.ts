import { PAIR_QUADS, RULE_QUADS, SERIES_QUADS } from "./layout.js";

export class ListFull extends Error {}

/** A list on its way to the device. Its memory is used again and again: fresh pages cost more than filling them. */
export class Records {
  count = 0;
  readonly data: Float32Array;

  constructor(
    private readonly quads: number,
    mostQuads: number,
  ) {
    this.data = new Float32Array(4 * mostQuads);
  }

  /** The place in `data` of one more record, which holds stale numbers. */
  add(): number {
    if (4 * this.quads * ++this.count > this.data.length) throw new ListFull();
    return 4 * this.quads * (this.count - 1);
  }

  packed(): Float32Array {
    return this.data.subarray(0, 4 * this.quads * this.count);
  }
}

export type Lists = Record<"pairs" | "bySeries" | "byRule", Records>;

export function emptyLists(mostQuads: number): Lists {
  return {
    pairs: new Records(PAIR_QUADS, mostQuads),
    bySeries: new Records(SERIES_QUADS, mostQuads),
    byRule: new Records(RULE_QUADS, mostQuads),
  };
}
