import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { Heap } from "../../src/backends/wasm/heap.js";
import { openWasmBackend } from "../../src/backends/wasm/index.js";
import { InputError } from "../../src/base/errors.js";
import { complexArray, relativeError } from "../../src/linalg/complex-array.js";
import { panelsFromCorners, panelsOf, selectPanels } from "../../src/mesh/panels.js";
import { sphere } from "../../src/mesh/shapes.js";
import {
  above,
  ball,
  entriesOf,
  exactEntries,
  fourErrors,
  fourMatrices,
  GEOMETRIES,
  matrixErrors,
  patchwork,
  scattered,
} from "../support/gpu-cases.js";

const wasm = await openWasmBackend({ threads: 3 });
afterAll(() => wasm.close());

async function another(options) {
  const backend = await openWasmBackend(options);
  onTestFinished(() => backend.close());
  return backend;
}

const large = fourMatrices({ sources: panelsOf(sphere(1, 3)), k: [2, 0] });

describe("each of the four matrices is within 1e-4 of js", () => {
  test.each(Object.keys(GEOMETRIES))("%s", async (name) => {
    expect(Math.max(...(await fourErrors(wasm, GEOMETRIES[name])))).toBeLessThan(1e-4);
  });
});

test.each([1e-2, 1e-4, 1e-5])(
  "every single entry of L meets a tolerance of %s, also at a large phase",
  async (tolerance) => {
    const sources = panelsOf(sphere(1, 4));
    const sum = fourMatrices({ sources, targets: selectPanels(sources, [0, 2500]), k: [30, 0] });
    const [got, exact] = [await entriesOf(wasm, sum, { tolerance }), await exactEntries(sum)];
    const errorAt = (at) =>
      relativeError(got.subarray(2 * at, 2 * at + 2), exact.subarray(2 * at, 2 * at + 2));
    expect(Math.max(...Array.from({ length: 2 * sources.count }, (_, at) => errorAt(at)))).toBeLessThan(
      tolerance,
    );
  },
);

test("L and M stay finite and right on an edge and at a corner", async () => {
  const sources = panelsFromCorners(Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0));
  const weights = { L: complexArray(1, [1, 0]), M: complexArray(1, [1, 0]) };
  const targets = { count: 2, centres: Float64Array.of(0, 0, 0, 0.5, 0.5, 0) };
  const entries = await entriesOf(wasm, {
    rows: 2,
    columns: 1,
    terms: [{ k: [0, 0], sources, targets, weights }],
  });
  const asinh1 = Math.asinh(1) / (4 * Math.PI);
  expect(relativeError(entries, [Math.SQRT2 * asinh1, 0, 2 * asinh1, 0])).toBeLessThan(1e-6);
});

test("overlapping terms at odd offsets, and products with more vectors than one pass takes", async () => {
  expect(Math.max(...(await matrixErrors(wasm, patchwork(), 70)))).toBeLessThan(1e-4);
});

test("a matrix in several slabs is the same matrix", async () => {
  expect(Math.max(...(await matrixErrors(await another({ slabBytes: 20_000 }), patchwork())))).toBeLessThan(
    1e-4,
  );
});

test("the number of threads changes no bit", async () => {
  const x = [scattered(large.columns, 1)];
  const products = [];
  for (const backend of [wasm, await another({ threads: 1 })]) {
    const matrix = await backend.assemble(large);
    products.push(await matrix.multiply(x));
    matrix.dispose();
  }
  expect(products[0]).toEqual(products[1]);
});

test("either method can be forced", async () => {
  const geometry = { sources: ball, targets: above(ball, 0.02), k: [1, 0] };
  expect(Math.max(...(await fourErrors(wasm, geometry, { integrator: "series" })))).toBeLessThan(1e-4);
  const [errorOfL, , , errorOfMp] = await fourErrors(wasm, geometry, { integrator: "quadrature" });
  expect(errorOfL).toBeLessThan(0.05);
  expect(errorOfMp).toBeGreaterThan(0.1);
});

test("an aborted assembly rejects, frees its memory, and leaves the back end usable", async () => {
  const backend = await another({ threads: 2 });
  const { heap } = backend.poolWithRoom(0);
  const room = heap.room;
  const controller = new AbortController();
  const options = {
    signal: controller.signal,
    onProgress: () => controller.abort(new Error("enough")),
    tolerance: 1e-6,
  };
  await expect(
    backend.assemble({ ...large, terms: Array(40).fill(large.terms[0]) }, options),
  ).rejects.toThrow("enough");
  expect(heap.room).toBe(room);
  expect(Math.max(...(await matrixErrors(backend, patchwork())))).toBeLessThan(1e-4);
  expect(heap.room).toBe(room);
});

test("kernels work beyond 2 GiB, where addresses have their sign bit set", async () => {
  const backend = await another({ threads: 2 });
  backend.poolWithRoom(0).heap.allocate(2 ** 31);
  expect(Math.max(...(await matrixErrors(backend, patchwork())))).toBeLessThan(1e-4);
});

test("the heap reuses what is freed, and refuses what cannot fit", () => {
  const heap = new Heap();
  const [first, second] = [heap.allocate(1000), heap.allocate(1000)];
  expect(second - first).toBeGreaterThanOrEqual(1000);
  heap.free(first);
  expect(heap.allocate(2000)).toBeGreaterThan(second);
  expect(heap.allocate(500)).toBe(first);
  expect(() => heap.allocate(2 ** 32)).toThrow(InputError);
});

test("what float32 cannot do is refused", async () => {
  await expect(wasm.assemble(large, { tolerance: 1e-9 })).rejects.toThrow('The "js" back end goes finer');
  await expect(openWasmBackend({ threads: 0 })).rejects.toThrow("number of threads");
  const flat = fourMatrices({ sources: panelsFromCorners(new Float64Array(9).fill(2)), k: [1, 0] });
  await expect(wasm.assemble(flat)).rejects.toThrow("(2, 2, 2) has no area");
});
