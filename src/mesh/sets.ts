import { sequence } from "./measure.js";

/** Disjoint sets of indices. Each is known by its smallest member. */
export class Sets {
  private readonly parents: Uint32Array;

  constructor(count: number) {
    this.parents = sequence(count);
  }

  find(member: number): number {
    const { parents } = this;
    let root = member;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }

  /** Returns whether they were apart. */
  join(a: number, b: number): boolean {
    const first = this.find(a);
    const second = this.find(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
    return first !== second;
  }
}

/** For each record of `width` words, the index of the first that equals it. */
export function firstEquals(words: Uint32Array, width: number): Uint32Array {
  const count = words.length / width;
  const mask = 2 ** Math.ceil(Math.log2(1.5 * count + 2)) - 1;
  // An entry is 1 + its record under the mask, and above it the rest of the hash, which spares most comparisons.
  const table = new Int32Array(mask + 1);
  const firsts = new Uint32Array(count);
  for (let record = 0; record < count; record++) {
    const hash = hashOf(words, width * record, width);
    let slot = hash & mask;
    for (let entry = table[slot]; entry !== 0; entry = table[slot]) {
      const alike = ((entry ^ hash) & ~mask) === 0;
      if (alike && sameWords(words, width * ((entry & mask) - 1), width * record, width)) break;
      slot = (slot + 1) & mask;
    }
    table[slot] ||= (hash & ~mask) | (record + 1);
    firsts[record] = (table[slot] & mask) - 1;
  }
  return firsts;
}

function hashOf(words: Uint32Array, start: number, width: number): number {
  let hash = 0;
  for (let at = start; at < start + width; at++) {
    hash = Math.imul(hash ^ words[at], 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    hash ^= hash >>> 13;
  }
  return hash;
}

function sameWords(words: Uint32Array, a: number, b: number, width: number): boolean {
  for (let i = 0; i < width; i++) if (words[a + i] !== words[b + i]) return false;
  return true;
}
