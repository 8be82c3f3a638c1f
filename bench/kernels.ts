// The CPU kernels against each other and against the memory's bandwidth, on Burton and Miller's matrix.
// npm run bench -- bench/kernels.ts
import type { Backend } from "../src/backends/backend.js";
import { openJsBackend } from "../src/backends/js/index.js";
import { cutBlock, type TermSum } from "../src/backends/term.js";
import { openWasmBackend } from "../src/backends/wasm/index.js";
import { complexArray } from "../src/linalg/complex-array.js";
import { panelsOf } from "../src/mesh/panels.js";
import { sphere } from "../src/mesh/shapes.js";
import { collocationTerm } from "../src/operators/assemble.js";
import { holdTo } from "./support/targets.js";

const TOLERANCE = 1e-4;
const ROUNDS = 9;
const READ_BYTES = 2 ** 20;

const panels = panelsOf(sphere(1, 4));
const n = panels.count;
const sum: TermSum = {
  rows: n,
  columns: n,
  terms: [collocationTerm(panels, [6, 0], { M: -1, Mp: [0, -0.02] })],
};

/** The median seconds of each task. They take turns, so that a noisy machine treats them alike. */
async function medians(tasks: (() => Promise<unknown>)[], rounds: number): Promise<number[]> {
  const times: number[][] = tasks.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      const start = performance.now();
      await task();
      if (round > 0) times[index].push((performance.now() - start) / 1000);
    }
  }
  return times.map((list) => list.sort((a, b) => a - b)[rounds >> 1]);
}

function assembling(backend: Backend, matrix: TermSum): () => Promise<void> {
  return async () => (await backend.assemble(matrix, { tolerance: TOLERANCE })).dispose();
}

const one = await openWasmBackend({ threads: 1 });
const two = await openWasmBackend({ threads: 2 });
// The float64 back end gets a twentieth of the rows, and its time is scaled up.
const part = cutBlock(sum, { row: 0, rows: n / 20, column: 0, columns: n });
const [oneSeconds, twoSeconds, partSeconds] = await medians(
  [assembling(one, sum), assembling(two, sum), assembling(openJsBackend(), part)],
  ROUNDS,
);

const matrix = await two.assemble(sum, { tolerance: TOLERANCE });
const x = complexArray(n, [1, 1]);
const bytes = 8 * n * n;
const pool = two.poolWithRoom(bytes);
const block = pool.heap.allocate(bytes);
pool.heap.f32(block, bytes / 4).fill(1);
const [productSeconds, readSeconds] = await medians(
  [
    () => matrix.multiply([x]),
    () => pool.run({ kernel: "readMemory", tasks: bytes / READ_BYTES, args: [block, READ_BYTES] }),
  ],
  10 * ROUNDS,
);
await Promise.all([one.close(), two.close()]);

const millions = (seconds: number): string => `${((n * n) / seconds / 1e6).toFixed(1)} million entries/s`;
const gigabytes = (seconds: number): string => `${(bytes / seconds / 1e9).toFixed(1)} GB/s`;
console.log(`${n} panels, ka = 6, tolerance ${TOLERANCE}`);
console.table({
  "js assembly": millions(20 * partSeconds),
  "wasm assembly, one thread": millions(oneSeconds),
  "wasm assembly, two threads": millions(twoSeconds),
  "product, two threads": gigabytes(productSeconds),
  "reading as much memory, two threads": gigabytes(readSeconds),
});
holdTo("two threads over one", oneSeconds / twoSeconds, { atLeast: 1.7 });
holdTo("wasm over js, one thread", (20 * partSeconds) / oneSeconds, { atLeast: 10 });
holdTo("product over bandwidth", readSeconds / productSeconds, { atLeast: 0.7 });
