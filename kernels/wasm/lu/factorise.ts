// LU with partial pivoting, a strip at a time. Rows are not swapped in the strips that are finished, so a solve swaps
// as it goes. The diagonal holds the reciprocals of the pivots.
import {
  FACTORS_BYTES,
  FACTORS_PIVOTS,
  FACTORS_SIZE,
  PACKING_BYTES,
  QUAD_BYTES,
  STRIP_COLUMNS,
  STRIP_ROW_BYTES,
  TILE_COLUMNS,
} from "../../../src/backends/wasm/layout";
import { mulAdd, mulSub, splat } from "../lanes";
import { entryAt, rowAt } from "./strips";
import { subtractProduct } from "./update";

// @inline
function swapRows(first: usize, second: usize): void {
  for (let at: usize = 0; first !== second && at < usize(STRIP_ROW_BYTES); at += 16) {
    const kept = v128.load(first + at);
    v128.store(first + at, v128.load(second + at));
    v128.store(second + at, kept);
  }
}

/** The quad at `to` loses (re + i im) times that at `from`. */
// @inline
function subtractMultiple(to: usize, from: usize, re: v128, im: v128): void {
  const fromRe = v128.load(from);
  const fromIm = v128.load(from, 16);
  v128.store(to, mulAdd(im, fromIm, mulSub(re, fromRe, v128.load(to))));
  v128.store(to, mulSub(im, fromRe, mulSub(re, fromIm, v128.load(to, 16))), 16);
}

/** B becomes L⁻¹ B, for the unit lower triangle of the square at `l`. */
export function solveUnitLower(l: usize, b: usize, depth: u32, width: u32): void {
  for (let i: u32 = 1; i < depth; i++) {
    for (let j: u32 = 0; j < i; j++) {
      const factor = entryAt(l + i * STRIP_ROW_BYTES, j);
      const re = v128.load32_splat(factor);
      const im = v128.load32_splat(factor, 16);
      for (let at = b; at < b + 8 * width; at += QUAD_BYTES)
        subtractMultiple(at + i * STRIP_ROW_BYTES, at + j * STRIP_ROW_BYTES, re, im);
    }
  }
}

/**
 * Eliminates a tile's columns from `first` on, among themselves, in a strip whose `rows` start at its diagonal.
 * `spare` takes the pivot's row, with zeros in the columns that are done.
 */
export function factoriseColumns(strip: usize, rows: u32, first: u32, pivots: usize, spare: usize): void {
  const end = strip + rows * STRIP_ROW_BYTES;
  for (let j = first; j < first + TILE_COLUMNS; j++) {
    const top = strip + j * STRIP_ROW_BYTES;
    const offset = entryAt(0, j);
    let best = top;
    let largest: f32 = 0;
    for (let row = top; row < end; row += STRIP_ROW_BYTES) {
      const size = abs(load<f32>(row + offset)) + abs(load<f32>(row + offset, 16));
      if (size > largest) {
        largest = size;
        best = row;
      }
    }
    store<u32>(pivots + 4 * j, (best - strip) / STRIP_ROW_BYTES);
    swapRows(top, best);
    // The factors only precondition, so a column of zeros may take any pivot.
    const pivotRe: f64 = largest > 0 ? load<f32>(top + offset) : 1;
    const pivotIm: f64 = load<f32>(top + offset, 16);
    const squared = pivotRe * pivotRe + pivotIm * pivotIm;
    const inverseRe = f32(pivotRe / squared);
    const inverseIm = f32(-pivotIm / squared);
    store<f32>(top + offset, inverseRe);
    store<f32>(top + offset, inverseIm, 16);
    for (let column: u32 = 0; column < u32(TILE_COLUMNS); column++) {
      const from = entryAt(top, first + column);
      store<f32>(entryAt(spare, column), first + column > j ? load<f32>(from) : 0);
      store<f32>(entryAt(spare, column), first + column > j ? load<f32>(from, 16) : 0, 16);
    }
    for (let row = top + STRIP_ROW_BYTES; row < end; row += STRIP_ROW_BYTES) {
      const entryRe = load<f32>(row + offset);
      const entryIm = load<f32>(row + offset, 16);
      const re = entryRe * inverseRe - entryIm * inverseIm;
      const im = entryRe * inverseIm + entryIm * inverseRe;
      subtractMultiple(row + 8 * first, spare, splat(re), splat(im));
      subtractMultiple(row + 8 * first + QUAD_BYTES, spare + QUAD_BYTES, splat(re), splat(im));
      store<f32>(row + offset, re);
      store<f32>(row + offset, im, 16);
    }
  }
}

/** Eliminates `depth` factorised columns at `l` from `width` columns at `b`. Both start at the diagonal's row. */
function eliminate(l: usize, b: usize, rows: u32, depth: u32, width: u32, packing: usize): void {
  solveUnitLower(l, b, depth, width);
  const below = depth * STRIP_ROW_BYTES;
  subtractProduct(b + below, l + below, b, rows - depth, depth, width, packing);
}

/**
 * One step for `count` matrices: the strip before `next` is eliminated from each later one, in a task of its own.
 * The first task goes on to factorise the strip at `next`, while the others are still at work.
 */
// biome-ignore format: a task's own arguments come second
export function eliminateStrips(
  task: u32, thread: u32,
  records: usize, count: u32, next: u32, packings: usize,
): void {
  const factors = records + (task % count) * FACTORS_BYTES;
  const size = load<u32>(factors, FACTORS_SIZE);
  const column = next + (task / count) * STRIP_COLUMNS;
  if (column >= size) return;
  const width = min<u32>(STRIP_COLUMNS, size - column);
  const pivots = load<u32>(factors, FACTORS_PIVOTS);
  const packing = packings + thread * PACKING_BYTES;
  if (next > 0) {
    const done = next - STRIP_COLUMNS;
    const top = rowAt(factors, done, column);
    for (let j: u32 = 0; j < u32(STRIP_COLUMNS); j++)
      swapRows(top + j * STRIP_ROW_BYTES, top + load<u32>(pivots + 4 * (done + j)) * STRIP_ROW_BYTES);
    eliminate(rowAt(factors, done, done), top, size - done, STRIP_COLUMNS, width, packing);
  }
  if (column > next) return;
  const strip = rowAt(factors, next, next);
  for (let first: u32 = 0; first < width; first += TILE_COLUMNS) {
    factoriseColumns(strip, size - next, first, pivots + 4 * next, packing);
    const corner = strip + first * STRIP_ROW_BYTES + 8 * first;
    const rest = width - first - TILE_COLUMNS;
    if (rest > 0) eliminate(corner, corner + 8 * TILE_COLUMNS, size - next - first, TILE_COLUMNS, rest, packing);
  }
}
