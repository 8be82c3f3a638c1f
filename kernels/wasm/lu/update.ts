// C −= A B within strips, which is nearly all the work of a factorisation. A complex product takes three real ones:
// with P = Aᵣ Bᵣ, Q = Aᵢ Bᵢ and S = (Aᵣ + Aᵢ)(Bᵣ + Bᵢ), it is P − Q + i (S − P − Q).
import { QUAD_BYTES, STRIP_COLUMNS, STRIP_ROW_BYTES, TILE_COLUMNS } from "../../../src/backends/wasm/layout";
import { add, mulAdd, splat, sub } from "../lanes";

// The packed planes of four rows of A, of a tile's columns of B, and of a tile.
const A_ROW: usize = 4 * STRIP_COLUMNS;
const A_PLANE: usize = 4 * A_ROW;
const B_ROW: usize = 4 * TILE_COLUMNS;
const B_PLANE: usize = STRIP_COLUMNS * B_ROW;
const TILE_PLANE: usize = 4 * B_ROW;
const A_AT: usize = 3 * TILE_PLANE;
const B_AT: usize = A_AT + 3 * A_PLANE;

/** One real product of four rows with eight columns. Its sums and operands just fill the registers of x86. */
export function multiplyTile(rows: usize, columns: usize, depth: u32, tile: usize): void {
  let left0 = splat(0);
  let right0 = splat(0);
  let left1 = splat(0);
  let right1 = splat(0);
  let left2 = splat(0);
  let right2 = splat(0);
  let left3 = splat(0);
  let right3 = splat(0);
  let a = rows;
  let b = columns;
  const end = rows + 4 * depth;
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load32_splat(a);
    left0 = mulAdd(factor, left, left0);
    right0 = mulAdd(factor, right, right0);
    factor = v128.load32_splat(a, A_ROW);
    left1 = mulAdd(factor, left, left1);
    right1 = mulAdd(factor, right, right1);
    factor = v128.load32_splat(a, 2 * A_ROW);
    left2 = mulAdd(factor, left, left2);
    right2 = mulAdd(factor, right, right2);
    factor = v128.load32_splat(a, 3 * A_ROW);
    left3 = mulAdd(factor, left, left3);
    right3 = mulAdd(factor, right, right3);
    a += 4;
    b += B_ROW;
  } while (a !== end);
  v128.store(tile, left0);
  v128.store(tile, right0, 16);
  v128.store(tile, left1, 32);
  v128.store(tile, right1, 48);
  v128.store(tile, left2, 64);
  v128.store(tile, right2, 80);
  v128.store(tile, left3, 96);
  v128.store(tile, right3, 112);
}

// @inline
function packQuad(quad: usize, to: usize, plane: usize): void {
  const re = v128.load(quad);
  const im = v128.load(quad, 16);
  v128.store(to, re);
  v128.store(to + plane, im);
  v128.store(to + 2 * plane, add(re, im));
}

// @inline
function subtractQuad(quad: usize, tile: usize): void {
  const p = v128.load(tile);
  const q = v128.load(tile, TILE_PLANE);
  v128.store(quad, sub(v128.load(quad), sub(p, q)));
  v128.store(quad, sub(v128.load(quad, 16), sub(v128.load(tile, 2 * TILE_PLANE), add(p, q))), 16);
}

/** Four rows of C, B being packed. */
export function subtractFromRows(c: usize, a: usize, depth: u32, width: u32, packing: usize): void {
  for (let row: u32 = 0; row < 4; row++) {
    for (let k: u32 = 0; k < depth; k += 4)
      packQuad(a + row * STRIP_ROW_BYTES + 8 * k, packing + A_AT + row * A_ROW + 4 * k, A_PLANE);
  }
  for (let column: u32 = 0, b = packing + B_AT; column < width; column += TILE_COLUMNS) {
    for (let plane: u32 = 0; plane < 3; plane++, b += B_PLANE)
      multiplyTile(packing + A_AT + plane * A_PLANE, b, depth, packing + plane * TILE_PLANE);
    for (let row: u32 = 0; row < 4; row++) {
      const quad = c + row * STRIP_ROW_BYTES + 8 * column;
      subtractQuad(quad, packing + row * B_ROW);
      subtractQuad(quad + QUAD_BYTES, packing + row * B_ROW + 16);
    }
  }
}

/** C has `rows` rows and `width` columns, and B has `depth` rows. All three are multiples of TILE_COLUMNS. */
// biome-ignore format: the matrices come first, and then their sizes
export function subtractProduct(
  c: usize, a: usize, b: usize,
  rows: u32, depth: u32, width: u32, packing: usize,
): void {
  for (let column: u32 = 0, to = packing + B_AT; column < width; column += TILE_COLUMNS, to += 3 * B_PLANE) {
    for (let k: u32 = 0; k < depth; k++) {
      const quad = b + k * STRIP_ROW_BYTES + 8 * column;
      packQuad(quad, to + k * B_ROW, B_PLANE);
      packQuad(quad + QUAD_BYTES, to + k * B_ROW + 16, B_PLANE);
    }
  }
  for (let at: usize = 0; at < rows * STRIP_ROW_BYTES; at += 4 * STRIP_ROW_BYTES)
    subtractFromRows(c + at, a + at, depth, width, packing);
}
