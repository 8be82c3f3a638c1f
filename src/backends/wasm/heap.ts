import { sizeInWords } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import { newSharedMemory } from "../../base/memory.js";

const PAGE = 2 ** 16;
/** The last page stays unused, so that the end of every block is a 32-bit address. */
const END = 2 ** 32 - PAGE;
/** A cache line. */
const ALIGNMENT = 64;

/** The most that one block can hold. The first page belongs to the kernels' constants. */
export const HEAP_BYTES: number = END - PAGE;

/** A block that lasts leaves this much free, for the vectors of whatever else lies in its memory. */
export const SPARE_BYTES: number = 2 ** 27;

/** A shared WebAssembly memory with a first-fit allocator. It grows, and never shrinks. */
export class Heap {
  /** @internal */
  readonly memory: WebAssembly.Memory = newSharedMemory();
  /** Blocks in use, by rising address. */
  private readonly blocks: { start: number; end: number }[] = [];

  /** The size of the largest block that can still be had. */
  get room(): number {
    return Math.max(...this.gaps().map(({ start, end }) => end - start));
  }

  /** Bytes that the memory has taken from the system but does not use now. */
  get idle(): number {
    return this.blocks.reduce((idle, { start, end }) => idle - (end - start), this.memory.buffer.byteLength);
  }

  /** The address of a new block. Its contents are undefined. */
  allocate(bytes: number): number {
    const size = ALIGNMENT * Math.max(1, Math.ceil(bytes / ALIGNMENT));
    const gaps = this.gaps();
    const index = gaps.findIndex(({ start, end }) => end - start >= size);
    if (index < 0 || !this.growTo(gaps[index].start + size)) {
      throw new InputError(
        `Out of memory: ${sizeInWords(size)} more are not to be had. Use a coarser mesh or a symmetry plane, or give the job more memory.`,
      );
    }
    const { start } = gaps[index];
    this.blocks.splice(index, 0, { start, end: start + size });
    return start;
  }

  free(address: number): void {
    const index = this.blocks.findIndex(({ start }) => start === address);
    if (index < 0) throw new RangeError(`No block starts at ${address}.`);
    this.blocks.splice(index, 1);
  }

  f32(address: number, length: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, length);
  }

  f64(address: number, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, length);
  }

  u32(address: number, length: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, address, length);
  }

  private gaps(): { start: number; end: number }[] {
    const { blocks } = this;
    return [...blocks, { start: END }].map(({ start }, i) => ({
      start: blocks[i - 1]?.end ?? PAGE,
      end: start,
    }));
  }

  private growTo(end: number): boolean {
    const pages = Math.ceil((end - this.memory.buffer.byteLength) / PAGE);
    try {
      if (pages > 0) this.memory.grow(pages);
      return true;
    } catch {
      return false;
    }
  }
}
