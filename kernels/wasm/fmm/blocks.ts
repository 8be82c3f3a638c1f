// The near field: blocks of exact entries, row by row. A row holds one quad for each in its block's list.
import { QUAD_BYTES, SCRATCH_TILE } from "../../../src/backends/wasm/layout";
import {
  BLOCK_BYTES,
  BLOCK_ENTRIES,
  BLOCK_FIRST,
  BLOCK_QUADS,
  BLOCK_ROWS,
  BLOCK_WIDTH,
  BLOCKS_PER_TASK,
} from "../../../src/operators/fmm/layout";
import { add, mul, mulAdd, mulSub, splat, sumLanes } from "../lanes";
import { addRow } from "../row";
import { scratch } from "../scratch";

/** Quads of a row that are summed in float32 before the sum moves to float64. */
const RUN: u32 = 256;

// @inline
function quadAt(block: usize, index: u32): u32 {
  return load<u32>(load<usize>(block, BLOCK_QUADS) + 4 * index) / QUAD_BYTES;
}

/** Rows are the term's targets. Neighbouring quads are integrated in one sweep. */
export function fillRows(term: usize, block: usize): void {
  const width = load<u32>(block, BLOCK_WIDTH);
  const entries = load<usize>(block, BLOCK_ENTRIES);
  const rows = load<u32>(block, BLOCK_ROWS);
  memory.fill(entries, 0, rows * width * QUAD_BYTES);
  for (let from: u32 = 0, to: u32 = 1; from < width; from = to++) {
    const group = quadAt(block, from);
    while (to < width && quadAt(block, to) === group + to - from) to++;
    for (let row: u32 = 0; row < rows; row++) {
      const out = entries + (row * width + from) * QUAD_BYTES;
      addRow(term, load<u32>(block, BLOCK_FIRST) + row, group, group + to - from, out);
    }
  }
}

/** Rows are the term's sources, and start at a whole group. */
export function fillColumns(term: usize, block: usize): void {
  const width = load<u32>(block, BLOCK_WIDTH);
  const rows = load<u32>(block, BLOCK_ROWS);
  const first = load<u32>(block, BLOCK_FIRST) >> 2;
  const groups = (rows + 3) >> 2;
  const tile = scratch + SCRATCH_TILE;
  for (let index: u32 = 0; index < width; index++) {
    memory.fill(tile, 0, 4 * groups * QUAD_BYTES);
    for (let lane: u32 = 0; lane < 4; lane++) {
      const column = tile + lane * groups * QUAD_BYTES;
      addRow(term, 4 * quadAt(block, index) + lane, first, first + groups, column);
      let to = load<usize>(block, BLOCK_ENTRIES) + index * QUAD_BYTES + 4 * lane;
      for (let row: u32 = 0; row < rows; row++, to += width * QUAD_BYTES) {
        const from = column + (row >> 2) * QUAD_BYTES + 4 * (row & 3);
        store<f32>(to, load<f32>(from));
        store<f32>(to, load<f32>(from, 16), 16);
      }
    }
  }
}

// biome-ignore format: a task's own arguments come second
export function fillBlocks(
  task: u32, _thread: u32,
  blocks: usize, count: u32, term: usize, transposed: bool,
): void {
  for (let index = task * BLOCKS_PER_TASK; index < min<u32>((task + 1) * BLOCKS_PER_TASK, count); index++) {
    if (transposed) fillColumns(term, blocks + index * BLOCK_BYTES);
    else fillRows(term, blocks + index * BLOCK_BYTES);
  }
}

// @inline
function addTo(y: usize, re: v128, im: v128): void {
  store<f64>(y, load<f64>(y) + sumLanes(re));
  store<f64>(y, load<f64>(y, 8) + sumLanes(im), 8);
}

/** Adds a block's product with the quads at `x` to the complex float64 at `y`. It reads its two halves side by side. */
export function addBlockProduct(block: usize, x: usize, y: usize): void {
  const rows = load<u32>(block, BLOCK_ROWS);
  const width = load<u32>(block, BLOCK_WIDTH);
  const quads = load<usize>(block, BLOCK_QUADS);
  const half = rows >> 1;
  const apart = half * width * QUAD_BYTES;
  let at = load<usize>(block, BLOCK_ENTRIES);
  for (let row: u32 = 0; row < rows - half; row++) {
    for (let from: u32 = 0; from < width; from += RUN) {
      let re0 = splat(0);
      let im0 = splat(0);
      let re1 = splat(0);
      let im1 = splat(0);
      let quad = quads + 4 * from;
      const end = quads + 4 * min(from + RUN, width);
      do {
        const values = x + load<usize>(quad);
        const xRe = v128.load(values);
        const xIm = v128.load(values, 16);
        const aRe = v128.load(at);
        const aIm = v128.load(at, 16);
        const bRe = v128.load(at + apart);
        const bIm = v128.load(at + apart, 16);
        re0 = add(re0, mulSub(aIm, xIm, mul(aRe, xRe)));
        im0 = add(im0, mulAdd(aIm, xRe, mul(aRe, xIm)));
        re1 = add(re1, mulSub(bIm, xIm, mul(bRe, xRe)));
        im1 = add(im1, mulAdd(bIm, xRe, mul(bRe, xIm)));
        at += QUAD_BYTES;
        quad += 4;
      } while (quad < end);
      // The middle one of an odd number of rows is in both halves.
      if (row < half) addTo(y + 16 * row, re0, im0);
      addTo(y + 16 * (row + half), re1, im1);
    }
  }
}

/** Adds the products of blocks with `vectors` vectors, which lie `xStride` and `yStride` bytes apart. */
// biome-ignore format: a task's own arguments come second
export function multiplyBlocks(
  task: u32, _thread: u32,
  blocks: usize, count: u32, x: usize, xStride: usize, y: usize, yStride: usize, vectors: u32,
): void {
  for (let index = task * BLOCKS_PER_TASK; index < min<u32>((task + 1) * BLOCKS_PER_TASK, count); index++) {
    const block = blocks + index * BLOCK_BYTES;
    const sums = y + 16 * load<u32>(block, BLOCK_FIRST);
    for (let v: u32 = 0; v < vectors; v++) addBlockProduct(block, x + v * xStride, sums + v * yStride);
  }
}
