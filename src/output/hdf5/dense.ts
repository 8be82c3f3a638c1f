// "Dense" storage of a group's links or attributes: a fractal heap of one block, and a B-tree of one leaf that
// finds them by name. Sections III.G and III.A.2 of the HDF5 File Format Specification, version 3.
import { joined, u8, u16, u32, u64, utf8 } from "../binary.js";
import { lookup3, sealed } from "./checksum.js";

/** The address of what is not there. */
export const NOWHERE = u64(-1);

/** A file being laid out: named blocks, one after another. */
export interface Layout {
  add(name: string, block: Uint8Array): void;
  /** Of a block that may be added later. */
  address(name: string): Uint8Array;
}

const BLOCK_BYTES = 8192;
const NODE_BYTES = 1024;
const LARGEST_MESSAGE = 4096;

/** The library expects these sizes of an offset in the heap, and these kinds of B-tree. */
const KINDS = { links: { offsetBytes: 4, tree: 5 }, attributes: { offsetBytes: 5, tree: 8 } };

/** Adds the blocks, and returns the addresses of the heap and of the tree. */
export function addDense(
  layout: Layout,
  kind: keyof typeof KINDS,
  messages: [name: string, message: Uint8Array][],
): Uint8Array {
  const { offsetBytes, tree } = KINDS[kind];
  const at = (part: string): Uint8Array => layout.address(`${kind} ${part}`);
  const offset = (value: number): Uint8Array => u64(value).subarray(0, offsetBytes);
  const block = new Uint8Array(BLOCK_BYTES);
  const prefix = joined(utf8("FHDB"), u8(0), at("heap"), offset(0));
  block.set(prefix);
  let used = prefix.length + 4;
  const records = messages.map(([name, message], order) => {
    const hash = lookup3(utf8(name));
    const id = [u8(0), offset(used), u16(message.length)];
    block.set(message, used);
    used += message.length;
    return {
      hash,
      bytes: kind === "links" ? joined(u32(hash), id) : joined(id, u8(0), u32(order), u32(hash)),
    };
  });
  block.set(u32(lookup3(block)), prefix.length);
  layout.add(`${kind} block`, block);

  const checksummedBlocks = u8(2);
  const [hugeObjects, freeSpace] = [0, 1].map(() => [u64(0), NOWHERE]);
  const counts = [BLOCK_BYTES, BLOCK_BYTES, 0, messages.length, 0, 0, 0, 0].map(u64);
  const doublingTable = [u16(4), u64(BLOCK_BYTES), u64(65536), u16(8 * offsetBytes), u16(1)];
  layout.add(
    `${kind} heap`,
    sealed(
      [utf8("FRHP"), u8(0), u16(offsetBytes + 3), u16(0), checksummedBlocks, u32(LARGEST_MESSAGE)],
      [hugeObjects, freeSpace, counts, doublingTable, at("block"), u16(0)],
    ),
  );

  const sorted = records.sort((a, b) => a.hash - b.hash).map(({ bytes }) => bytes);
  const leaf = new Uint8Array(NODE_BYTES);
  leaf.set(sealed(utf8("BTLF"), u8(0), u8(tree), sorted));
  layout.add(`${kind} leaf`, leaf);
  const [depth, splitPercent, mergePercent] = [u16(0), u8(100), u8(40)];
  layout.add(
    `${kind} tree`,
    sealed(
      [utf8("BTHD"), u8(0), u8(tree), u32(NODE_BYTES), u16(sorted[0].length), depth],
      [splitPercent, mergePercent, at("leaf"), u16(sorted.length), u64(sorted.length)],
    ),
  );
  return joined(at("heap"), at("tree"));
}
