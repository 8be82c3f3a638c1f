// Solves with the factors, for vectors that lie as rows of quads.
import {
  FACTORS_BYTES,
  FACTORS_FIRST,
  FACTORS_PIVOTS,
  FACTORS_SIZE,
  QUAD_BYTES,
  STRIP_COLUMNS,
  STRIP_ROW_BYTES,
} from "../../../src/backends/wasm/layout";
import { add, mul, mulAdd, mulSub, splat, sumLanes } from "../lanes";
import { entryAt, rowAt } from "./strips";

// @inline
function subtractSum(entry: usize, re: v128, im: v128): void {
  store<f32>(entry, load<f32>(entry) - sumLanes(re));
  store<f32>(entry, load<f32>(entry, 16) - sumLanes(im), 16);
}

/** Two neighbouring entries at `y` lose the products of two rows with `bytes` of the quads at `x`. */
export function subtractRowPair(y: usize, rows: usize, x: usize, bytes: usize): void {
  let re0 = splat(0);
  let im0 = splat(0);
  let re1 = splat(0);
  let im1 = splat(0);
  for (let at = x, row = rows; at < x + bytes; at += QUAD_BYTES, row += QUAD_BYTES) {
    const xRe = v128.load(at);
    const xIm = v128.load(at, 16);
    const aRe = v128.load(row);
    const aIm = v128.load(row, 16);
    const bRe = v128.load(row, STRIP_ROW_BYTES);
    const bIm = v128.load(row, STRIP_ROW_BYTES + 16);
    re0 = add(re0, mulSub(aIm, xIm, mul(aRe, xRe)));
    im0 = add(im0, mulAdd(aIm, xRe, mul(aRe, xIm)));
    re1 = add(re1, mulSub(bIm, xIm, mul(bRe, xRe)));
    im1 = add(im1, mulAdd(bIm, xRe, mul(bRe, xIm)));
  }
  subtractSum(y, re0, im0);
  subtractSum(y + 4, re1, im1);
}

// @inline
function subtractEntry(y: usize, a: usize, x: usize): void {
  store<f32>(y, load<f32>(y) - load<f32>(a) * load<f32>(x) + load<f32>(a, 16) * load<f32>(x, 16));
  store<f32>(y, load<f32>(y, 16) - load<f32>(a) * load<f32>(x, 16) - load<f32>(a, 16) * load<f32>(x), 16);
}

/** Swaps the entries of x as the rows of a strip were, and solves with the lower triangle of its `square`. */
function forwards(square: usize, x: usize, width: u32, pivots: usize): void {
  for (let i: u32 = 0; i < width; i++) {
    const own = entryAt(x, i);
    const other = entryAt(x, load<u32>(pivots + 4 * i));
    for (let part: usize = 0; part <= 16; part += 16) {
      const kept = load<f32>(own + part);
      store<f32>(own + part, load<f32>(other + part));
      store<f32>(other + part, kept);
    }
  }
  for (let i: u32 = 0; i < width; i++) {
    const row = square + i * STRIP_ROW_BYTES;
    const whole = i & ~3;
    if (i % 2 === 0) subtractRowPair(entryAt(x, i), row, x, 8 * whole);
    for (let j = whole; j < i; j++) subtractEntry(entryAt(x, i), entryAt(row, j), entryAt(x, j));
  }
}

function backwards(square: usize, x: usize, width: u32): void {
  for (let end = width; end > 0; end--) {
    const i = end - 1;
    const row = square + i * STRIP_ROW_BYTES;
    const whole = (i | 3) + 1;
    const own = entryAt(x, i);
    if (i % 2 === 1)
      subtractRowPair(own - 4, row - STRIP_ROW_BYTES + 8 * whole, x + 8 * whole, 8 * (width - whole));
    for (let j = i + 1; j < whole; j++) subtractEntry(own, entryAt(row, j), entryAt(x, j));
    const inverse = entryAt(row, i);
    const re = load<f32>(own);
    const im = load<f32>(own, 16);
    store<f32>(own, re * load<f32>(inverse) - im * load<f32>(inverse, 16));
    store<f32>(own, re * load<f32>(inverse, 16) + im * load<f32>(inverse), 16);
  }
}

/** A task solves with one of `count` matrices, in place, for `together` of the `vectors` that lie `stride` apart at `x`. */
// biome-ignore format: a task's own arguments come second
export function substitute(
  task: u32, _thread: u32,
  records: usize, count: u32, x: usize, stride: usize, vectors: u32, together: u32,
): void {
  const factors = records + (task % count) * FACTORS_BYTES;
  const size = load<u32>(factors, FACTORS_SIZE);
  const firstVector = (task / count) * together;
  const start = x + firstVector * stride + 8 * load<u32>(factors, FACTORS_FIRST);
  const span = min<u32>(together, vectors - firstVector) * stride;
  const strips = (size + STRIP_COLUMNS - 1) / STRIP_COLUMNS;
  for (let turn: u32 = 0; turn < 2 * strips; turn++) {
    const isLower = turn < strips;
    const column = (isLower ? turn : 2 * strips - 1 - turn) * STRIP_COLUMNS;
    const width = min<u32>(STRIP_COLUMNS, size - column);
    const square = rowAt(factors, column, column);
    for (let at: usize = 0; at < span; at += stride) {
      const part = start + at + 8 * column;
      if (isLower) forwards(square, part, width, load<u32>(factors, FACTORS_PIVOTS) + 4 * column);
      else backwards(square, part, width);
    }
    for (let i = isLower ? column + width : 0, end = isLower ? size : column; i < end; i += 2) {
      const rows = rowAt(factors, i, column);
      for (let at: usize = 0; at < span; at += stride)
        subtractRowPair(entryAt(start + at, i), rows, start + at + 8 * column, 8 * width);
    }
  }
}
