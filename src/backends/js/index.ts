import { type Control, checkpoint } from "../../base/progress.js";
import type { IntegrationOptions } from "../../integrals/options.js";
import { FLOAT64 } from "../../integrals/panel-rules.js";
import { type ComplexArray, complexArray, multiplyRows } from "../../linalg/complex-array.js";
import { type Backend, type DenseMatrix, noTimings, timed } from "../backend.js";
import { standby } from "../standby.js";
import { cutBlock, isOverElements, isOverPanels, type TermSum } from "../term.js";
import { addTerm } from "./assemble.js";
import { addElementTerm } from "./elements.js";

/** Entries in one array: few enough to be filled between two looks at the abort signal. */
const SLAB_ENTRIES = 2 ** 18;

/** Plain float64 on one thread: the reference that the other back ends are held against. */
export function openJsBackend(): Backend {
  const timings = noTimings();

  async function assemble(sum: TermSum, options: IntegrationOptions & Control = {}): Promise<DenseMatrix> {
    const { rows, columns } = sum;
    const slabRows = Math.max(64, Math.floor(SLAB_ENTRIES / columns));
    const slabs: ComplexArray[] = [];
    for (let row = 0; row < rows; row += slabRows) {
      await checkpoint(options, "assembling", row / rows);
      const block = cutBlock(sum, { row, rows: Math.min(slabRows, rows - row), column: 0, columns });
      const slab = complexArray(block.rows * columns);
      await timed(timings, "kernel", () => {
        for (const term of block.terms.filter(isOverPanels)) addTerm(slab, columns, term, options);
        for (const term of block.terms.filter(isOverElements)) addElementTerm(slab, columns, term, options);
      });
      slabs.push(slab);
    }
    return {
      rows,
      columns,
      multiply: (vectors) =>
        timed(timings, "kernel", () => {
          const products = vectors.map(() => complexArray(rows));
          for (const [index, slab] of slabs.entries()) {
            for (const [v, x] of vectors.entries())
              multiplyRows(slab, x, products[v].subarray(2 * index * slabRows));
          }
          return products;
        }),
      async readRows(first, count) {
        const entries = complexArray(count * columns);
        for (let row = first; row < first + count; row++) {
          const start = 2 * columns * (row % slabRows);
          const slab = slabs[Math.floor(row / slabRows)];
          entries.set(slab.subarray(start, start + 2 * columns), 2 * columns * (row - first));
        }
        return entries;
      },
      dispose() {
        slabs.length = 0;
      },
    };
  }

  return {
    name: "js",
    device: "float64 JavaScript on one thread",
    software: false,
    entryBytes: 16,
    defaultTolerance: FLOAT64.defaultTolerance,
    timings,
    assemble,
    multipoles: false,
    ...standby(() => {}, 1),
  };
}
