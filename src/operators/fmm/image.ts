import type { Heap } from "../../backends/wasm/heap.js";

const ALIGNMENT = 64;

/** Lays out many pieces in one block of a heap, and knows its size before any of them is written. */
export class Image {
  bytes = 0;
  /** Set by `write`. Every piece lies at this address plus its offset. */
  base = 0;
  private writers: ((heap: Heap) => void)[] = [];

  /** Returns the offset of a new piece. `fill` gets its address. */
  add(bytes: number, fill?: (heap: Heap, address: number) => void): number {
    const offset = this.bytes;
    this.bytes += ALIGNMENT * Math.ceil(bytes / ALIGNMENT);
    if (fill) this.writers.push((heap) => fill(heap, this.base + offset));
    return offset;
  }

  addWords(words: ArrayLike<number>): number {
    return this.add(4 * words.length, (heap, address) => heap.u32(address, words.length).set(words));
  }

  addSingles(bytes: number, fill: (out: Float32Array) => void): number {
    return this.add(bytes, (heap, address) => fill(heap.f32(address, bytes / 4)));
  }

  /** The caller frees `base`. */
  write(heap: Heap): void {
    this.base = heap.allocate(this.bytes);
    for (const writer of this.writers.splice(0)) writer(heap);
  }
}
