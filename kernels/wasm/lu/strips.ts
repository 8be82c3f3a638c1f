import {
  FACTORS_SIZE,
  FACTORS_STRIPS,
  QUAD_BYTES,
  STRIP_COLUMNS,
  STRIP_ROW_BYTES,
} from "../../../src/backends/wasm/layout";

/** The address of a row of the strip that starts at `column`. */
// @inline
export function rowAt(factors: usize, row: u32, column: u32): usize {
  const before = (column / STRIP_COLUMNS) * load<u32>(factors, FACTORS_SIZE);
  return load<u32>(factors, FACTORS_STRIPS) + (before + row) * STRIP_ROW_BYTES;
}

/** The address of an entry's real part in a row of quads. Its imaginary part lies 16 bytes on. */
// @inline
export function entryAt(row: usize, column: u32): usize {
  return row + (column >> 2) * QUAD_BYTES + 4 * (column & 3);
}
