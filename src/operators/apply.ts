import { type Block, cutBlock } from "../backends/term.js";
import { checkpoint } from "../base/progress.js";
import { addScaled, type ComplexArray, complexArray } from "../linalg/complex-array.js";
import { WHOLE_ELEMENTS } from "../space/space.js";
import { multipolePays } from "./choice.js";
import { withNearParts } from "./near.js";
import type { OperatorOptions, System } from "./operator.js";
import { wholeProduct } from "./parts.js";

/** A tile holds this many entries at most. Square tiles keep the cost of packing their geometry small. */
const TILE_ENTRIES = 2 ** 22;
const TILE_SIDE = 2 ** 11;
const LONGEST_SIDE = 2 ** 16;

function tilesOf({ rows, columns }: System): Block[] {
  const side = (other: number): number =>
    Math.min(LONGEST_SIDE, Math.floor(TILE_ENTRIES / Math.min(other, TILE_SIDE)));
  const [height, width] = [side(columns), WHOLE_ELEMENTS * Math.ceil(side(rows) / WHOLE_ELEMENTS)];
  const tiles: Block[] = [];
  for (let row = 0; row < rows; row += height) {
    for (let column = 0; column < columns; column += width) {
      tiles.push({
        row,
        column,
        rows: Math.min(height, rows - row),
        columns: Math.min(width, columns - column),
      });
    }
  }
  return tiles;
}

async function applyTiles(
  system: System,
  vectors: readonly ComplexArray[],
  options: OperatorOptions,
): Promise<ComplexArray[]> {
  const products = vectors.map(() => complexArray(system.rows));
  const tiles = tilesOf(system);
  for (const [index, tile] of tiles.entries()) {
    await checkpoint(options, "evaluating", index / tiles.length);
    const block = cutBlock(system, tile);
    if (block.terms.length === 0) continue;
    const matrix = await options.backend.assemble(block, { ...options, onProgress: undefined });
    try {
      const parts = await matrix.multiply(
        vectors.map((x) => x.subarray(2 * tile.column, 2 * (tile.column + tile.columns))),
      );
      for (const [v, part] of parts.entries()) addScaled(products[v].subarray(2 * tile.row), [1, 0], part);
    } finally {
      matrix.dispose();
    }
  }
  return products;
}

/**
 * The products of a system with `vectors`, keeping little of its matrix at a time. Large ones go through the
 * multipole method, unless the method is "dense".
 */
export async function applyOnce(
  system: System,
  vectors: readonly ComplexArray[],
  options: OperatorOptions,
): Promise<ComplexArray[]> {
  const whole = await withNearParts(system, { ...options, onProgress: undefined });
  return wholeProduct(whole, (rests) => applyTerms(system, rests, options))(vectors);
}

/** The same for its terms alone, which over elements leave out the near pairs. */
export async function applyTerms(
  system: System,
  vectors: readonly ComplexArray[],
  options: OperatorOptions,
): Promise<ComplexArray[]> {
  const { backend, method, tolerance, integrator } = options;
  const use = { vectors: vectors.length, products: 1 };
  const contested = method !== "dense" && backend.multipoles;
  const simd = contested ? await backend.simd() : undefined;
  if (!simd || !multipolePays(system, use, options, simd.threads))
    return applyTiles(system, vectors, options);
  const { FmmPlan } = await import("./fmm/index.js");
  const plan = new FmmPlan(system, { ...use, backend: simd, tolerance, integrator }, options.cache);
  return plan.applyOnce(vectors, options);
}
