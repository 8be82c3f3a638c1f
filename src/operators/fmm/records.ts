import { withRoom } from "../../mesh/growing.js";

/** A growing list of records, each of `width` whole numbers. */
export class Records {
  count = 0;
  words: Uint32Array = new Uint32Array(64);

  constructor(readonly width: number) {}

  /** Numbers past the width are ignored. */
  add(a: number, b: number, c = 0, d = 0): void {
    const at = this.width * this.count++;
    if (at + 4 > this.words.length) this.words = withRoom(this.words, at + 4);
    this.words[at] = a;
    this.words[at + 1] = b;
    this.words[at + 2] = c;
    this.words[at + 3] = d;
  }

  /**
   * Sorts them, keeping the order of equals, by one field, or by its `keyOf`. That is below `keys`.
   * Returns where the records of each key start, and where the last end.
   */
  sortBy(field: number, keys: number, keyOf: (value: number) => number = (value) => value): Uint32Array {
    const { words, width } = this;
    const end = width * this.count;
    const starts = new Uint32Array(keys + 1);
    for (let at = field; at < end; at += width) starts[keyOf(words[at]) + 1]++;
    for (let key = 0; key < keys; key++) starts[key + 1] += starts[key];
    const next = starts.slice();
    const sorted = new Uint32Array(end);
    for (let at = 0; at < end; at += width) {
      const to = width * next[keyOf(words[at + field])]++;
      for (let part = 0; part < width; part++) sorted[to + part] = words[at + part];
    }
    this.words = sorted;
    return starts;
  }
}
