// Tasks that fill a row-major matrix whose rows are `stride` bytes of quads.
import {
  QUAD_BYTES,
  SCRATCH_TILE,
  TERM_GROUP_COUNT,
  TERM_TARGET_COUNT,
  TILE_GROUPS,
  TILE_TARGETS,
} from "../../src/backends/wasm/layout";
import { addRow } from "./row";
import { scratch } from "./scratch";

export function clearRows(task: u32, _thread: u32, matrix: usize, stride: usize, rows: u32): void {
  const first = task * TILE_TARGETS;
  memory.fill(matrix + first * stride, 0, min<u32>(TILE_TARGETS, rows - first) * stride);
}

/** Adds a term to the block that starts `skip` bytes into the rows from `matrix` on, clearing those first if asked. */
export function addBlock(
  task: u32,
  thread: u32,
  term: usize,
  matrix: usize,
  stride: usize,
  skip: usize,
  clear: bool,
): void {
  const rows = load<u32>(term, TERM_TARGET_COUNT);
  const groups = load<u32>(term, TERM_GROUP_COUNT);
  if (clear) clearRows(task, thread, matrix, stride, rows);
  const endRow = min<u32>((task + 1) * TILE_TARGETS, rows);
  for (let group: u32 = 0; group < groups; group += TILE_GROUPS) {
    const end = min<u32>(group + TILE_GROUPS, groups);
    for (let row = task * TILE_TARGETS; row < endRow; row++) {
      addRow(term, row, group, end, matrix + row * stride + skip + group * QUAD_BYTES);
    }
  }
}

// @inline
function entryOffset(column: u32): usize {
  return (column >> 2) * QUAD_BYTES + 4 * (column & 3);
}

/** Adds a term's transpose from `column` on in `rows` rows from `matrix` on, by way of a tile. */
// biome-ignore format: a task's own arguments come second
export function addTransposedBlock(
  task: u32, _thread: u32,
  term: usize, matrix: usize, stride: usize, column: u32, rows: u32,
): void {
  const tileStride: usize = TILE_GROUPS * QUAD_BYTES;
  const tile = scratch + SCRATCH_TILE;
  const first = task * TILE_TARGETS;
  const count = min<u32>(TILE_TARGETS, load<u32>(term, TERM_TARGET_COUNT) - first);
  for (let row: u32 = 0; row < rows; row += 4 * TILE_GROUPS) {
    const height = min<u32>(4 * TILE_GROUPS, rows - row);
    memory.fill(tile, 0, count * tileStride);
    for (let i: u32 = 0; i < count; i++) addRow(term, first + i, row >> 2, (row + height + 3) >> 2, tile + i * tileStride);
    for (let j: u32 = 0; j < height; j++) {
      for (let i: u32 = 0; i < count; i++) {
        const from = tile + i * tileStride + entryOffset(j);
        const to = matrix + (row + j) * stride + entryOffset(column + first + i);
        store<f32>(to, load<f32>(to) + load<f32>(from));
        store<f32>(to, load<f32>(to, 16) + load<f32>(from, 16), 16);
      }
    }
  }
}
