import { PRODUCT_ROWS, QUAD_BYTES } from "../../src/backends/wasm/layout";
import { add, mul, mulAdd, mulSub, splat, sumLanes } from "./lanes";
import { scratch } from "./scratch";

/** Bytes of a row that are summed in float32 before the sum moves to float64. Four such runs fit the first-level cache. */
const RUN_BYTES: usize = 192 * QUAD_BYTES;

// @inline
function addTo(y: usize, re: v128, im: v128): void {
  store<f64>(y, load<f64>(y) + sumLanes(re));
  store<f64>(y, load<f64>(y, 8) + sumLanes(im), 8);
}

/** Adds the products of four rows, `stride` bytes apart, with `bytes` of the quads at `x` to complex float64 at `y`, `step` apart. */
export function addFourRows(rows: usize, stride: usize, x: usize, bytes: usize, y: usize, step: usize): void {
  let re0 = splat(0);
  let im0 = splat(0);
  let re1 = splat(0);
  let im1 = splat(0);
  let re2 = splat(0);
  let im2 = splat(0);
  let re3 = splat(0);
  let im3 = splat(0);
  for (let at: usize = 0; at < bytes; at += QUAD_BYTES) {
    const xRe = v128.load(x + at);
    const xIm = v128.load(x + at, 16);
    let row = rows + at;
    let re = v128.load(row);
    let im = v128.load(row, 16);
    re0 = mulSub(im, xIm, mulAdd(re, xRe, re0));
    im0 = mulAdd(im, xRe, mulAdd(re, xIm, im0));
    row += stride;
    re = v128.load(row);
    im = v128.load(row, 16);
    re1 = mulSub(im, xIm, mulAdd(re, xRe, re1));
    im1 = mulAdd(im, xRe, mulAdd(re, xIm, im1));
    row += stride;
    // Never taken. Without a branch here V8 makes all ten loads first, and runs out of registers.
    if (row === 0) break;
    re = v128.load(row);
    im = v128.load(row, 16);
    re2 = mulSub(im, xIm, mulAdd(re, xRe, re2));
    im2 = mulAdd(im, xRe, mulAdd(re, xIm, im2));
    row += stride;
    re = v128.load(row);
    im = v128.load(row, 16);
    re3 = mulSub(im, xIm, mulAdd(re, xRe, re3));
    im3 = mulAdd(im, xRe, mulAdd(re, xIm, im3));
  }
  addTo(y, re0, im0);
  addTo(y + step, re1, im1);
  addTo(y + 2 * step, re2, im2);
  addTo(y + 3 * step, re3, im3);
}

/** The same for two rows. Four streams draw more from memory, but in the cache two are quicker: they spill no register. */
export function addTwoRows(rows: usize, stride: usize, x: usize, bytes: usize, y: usize, step: usize): void {
  let re0 = splat(0);
  let im0 = splat(0);
  let re1 = splat(0);
  let im1 = splat(0);
  let first = rows;
  let second = rows + stride;
  let at = x;
  const end = x + bytes;
  while (at < end) {
    const xRe = v128.load(at);
    const xIm = v128.load(at, 16);
    const aRe = v128.load(first);
    const aIm = v128.load(first, 16);
    const bRe = v128.load(second);
    const bIm = v128.load(second, 16);
    re0 = add(re0, mulSub(aIm, xIm, mul(aRe, xRe)));
    im0 = add(im0, mulAdd(aIm, xRe, mul(aRe, xIm)));
    re1 = add(re1, mulSub(bIm, xIm, mul(bRe, xRe)));
    im1 = add(im1, mulAdd(bIm, xRe, mul(bRe, xIm)));
    at += QUAD_BYTES;
    first += QUAD_BYTES;
    second += QUAD_BYTES;
  }
  addTo(y, re0, im0);
  addTo(y + step, re1, im1);
}

/**
 * Adds to `count` vectors at `y` the products of a matrix with those at `x`, which are laid out as its rows are.
 * `rows` is a multiple of four.
 */
// biome-ignore format: a task's own arguments come second
export function multiplyRows(
  task: u32, _thread: u32,
  matrix: usize, stride: usize, rows: u32, x: usize, y: usize, count: u32,
): void {
  // The four rows lie a quarter of the task apart, so that each of the four streams runs on from row to row.
  const first = task * PRODUCT_ROWS;
  const quarter = min<u32>(PRODUCT_ROWS, rows - first) / 4;
  const apart = quarter * stride;
  const step = 16 * quarter;
  for (let row = first; row < first + quarter; row++) {
    for (let at: usize = 0; at < stride; at += RUN_BYTES) {
      const bytes = min(RUN_BYTES, stride - at);
      const run = matrix + row * stride + at;
      addFourRows(run, apart, x + at, bytes, y + 16 * row, step);
      for (let vector: u32 = 1; vector < count; vector++) {
        const sums = y + 16 * (vector * rows + row);
        addTwoRows(run, apart, x + vector * stride + at, bytes, sums, step);
        addTwoRows(run + 2 * apart, apart, x + vector * stride + at, bytes, sums + 2 * step, step);
      }
    }
  }
}

// @inline
function orQuad(at: usize): v128 {
  return v128.or(v128.load(at), v128.load(at, 16));
}

/** Reads `bytes` of a block in each task, in four streams, and only that: the bandwidth that products are held against. */
export function readMemory(task: u32, _thread: u32, block: usize, bytes: usize): void {
  const stride = bytes / 4;
  const start = block + task * bytes;
  let any = splat(0);
  for (let at = start; at < start + stride; at += QUAD_BYTES) {
    const upper = v128.or(orQuad(at), orQuad(at + stride));
    any = v128.or(any, v128.or(upper, v128.or(orQuad(at + 2 * stride), orQuad(at + 3 * stride))));
  }
  v128.store(scratch, any);
}
