import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { arctangent, logarithm, unitPhase } from "../../kernels/gpu/elementary.js";
import { HARDWARE } from "../../src/backends/gpu/engine.js";
import { openGpuBackend } from "../../src/backends/gpu/index.js";
import { ComputationError, InputError } from "../../src/base/errors.js";
import { complexArray, relativeError } from "../../src/linalg/complex-array.js";
import { panelsOf, selectPanels } from "../../src/mesh/panels.js";
import { disc, sphere } from "../../src/mesh/shapes.js";
import { gpuTest, hasGpu } from "../support/gpu.js";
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

const gpu = hasGpu ? await openGpuBackend() : undefined;
afterAll(() => gpu?.close());

async function tuned(tuning) {
  const backend = await openGpuBackend({ tuning });
  onTestFinished(() => backend.close());
  return backend;
}

test("the shaders' elementary functions are good to float32", () => {
  for (let step = -500; step <= 500; step++) {
    const x = 0.0731 * step;
    expect(Math.hypot(unitPhase(x)[0] - Math.cos(x), unitPhase(x)[1] - Math.sin(x))).toBeLessThan(6e-8);
    expect(Math.abs(arctangent(x ** 3, 2) - Math.atan2(x ** 3, 2))).toBeLessThan(6e-8);
    expect(Math.abs(logarithm(Math.exp(2 * Math.abs(x))) - 2 * Math.abs(x))).toBeLessThan(6e-8);
  }
});

describe("each of the four matrices is within 1e-4 of js", () => {
  for (const [name, geometry] of Object.entries(GEOMETRIES)) {
    gpuTest(name, async () => expect(Math.max(...(await fourErrors(gpu, geometry)))).toBeLessThan(1e-4));
  }
});

test("the graded mesh is graded 100 to 1", () => {
  const { radii } = GEOMETRIES["a mesh graded 100 to 1"].sources;
  expect(Math.max(...radii) / Math.min(...radii)).toBeGreaterThan(100);
});

gpuTest("every single entry meets the tolerance, across a large mesh and at a large phase", async () => {
  const sources = panelsOf(sphere(1, 4));
  const sum = fourMatrices({ sources, targets: selectPanels(sources, [0, 2500]), k: [60, 0] });
  const [got, exact] = [await entriesOf(gpu, sum), await exactEntries(sum)];
  const errorOfL = (at) =>
    relativeError(got.subarray(2 * at, 2 * at + 2), exact.subarray(2 * at, 2 * at + 2));
  expect(Math.max(...Array.from({ length: 2 * sources.count }, (_, at) => errorOfL(at)))).toBeLessThan(1e-4);
});

gpuTest("in the plane of a flat sheet, M and L′ are exactly their principal value", async () => {
  const sources = panelsOf(disc(1, 4));
  const entries = await entriesOf(gpu, fourMatrices({ sources, k: [2, 0] }));
  expect(entries.subarray(entries.length / 4, (3 * entries.length) / 4).every((value) => value === 0)).toBe(
    true,
  );
});

gpuTest("the finest tolerance is met, and a finer one is refused", async () => {
  expect(Math.max(...(await fourErrors(gpu, GEOMETRIES["imaginary k"], { tolerance: 1e-6 })))).toBeLessThan(
    1e-6,
  );
  const refusal = gpu.assemble(patchwork(), { tolerance: 1e-9 });
  await expect(refusal).rejects.toThrow(InputError);
  await expect(refusal).rejects.toThrow(/float32.*"js"/);
});

gpuTest("either integrator can be forced", async () => {
  const sum = fourMatrices({ sources: ball, k: [1, 0] });
  const exact = await exactEntries(sum);
  expect(relativeError(await entriesOf(gpu, sum, { integrator: "series" }), exact)).toBeLessThan(1e-4);
  // No Gauss rule can do a self term; two radii off the surface they can.
  expect(relativeError(await entriesOf(gpu, sum, { integrator: "quadrature" }), exact)).toBeGreaterThan(0.1);
  const off = { sources: ball, targets: above(ball, 0.7), k: [1, 0] };
  expect(Math.max(...(await fourErrors(gpu, off, { integrator: "quadrature" })))).toBeLessThan(1e-4);
});

describe("overlapping, transposed and weighted terms: rows and products agree with js", () => {
  gpuTest("in one tile", async () =>
    expect(Math.max(...(await matrixErrors(gpu, patchwork())))).toBeLessThan(1e-5),
  );

  gpuTest(
    "in small tiles and short passes, half of them streamed from the host, with 19 vectors",
    async () => {
      const backend = await tuned({ tileSide: 35, listQuads: 1500, dispatchPoints: 5000, memory: 30_000 });
      expect(Math.max(...(await matrixErrors(backend, patchwork(), 19)))).toBeLessThan(1e-5);
    },
  );

  gpuTest("with the rules that a hardware GPU gets", async () => {
    expect(Math.max(...(await matrixErrors(await tuned(HARDWARE), patchwork())))).toBeLessThan(1e-5);
  });
});

gpuTest("a product of 20,480 columns is summed to float32 accuracy, at any scale", async () => {
  const sources = panelsOf(sphere(1, 5));
  const targets = { count: 1, centres: Float64Array.of(0, 0, 5) };
  const weights = { L: complexArray(sources.count, [1, 0]) };
  const matrix = await gpu.assemble({
    rows: 1,
    columns: sources.count,
    terms: [{ k: [0, 0], targets, sources, weights }],
  });
  const sum = (await matrix.readRows(0, 1)).reduce((total, entry) => total + entry);
  const scales = [1, 1e-60, 1e60];
  const products = await matrix.multiply(
    [...scales, 0].map((size) => complexArray(sources.count, [size, 0])),
  );
  for (const [v, size] of scales.entries())
    expect(Math.abs(products[v][0] / size / sum - 1)).toBeLessThan(3e-7);
  expect([...products[3]]).toEqual([0, 0]);
  matrix.dispose();
});

gpuTest("an empty matrix, or one without terms, multiplies to zeros", async () => {
  for (const [rows, columns] of [
    [0, 5],
    [5, 0],
    [3, 4],
  ]) {
    const matrix = await gpu.assemble({ rows, columns, terms: [] });
    expect(await matrix.multiply([scattered(columns, 1)])).toEqual([complexArray(rows)]);
    expect(await matrix.multiply([])).toEqual([]);
  }
});

gpuTest("entries beyond float32 are an error", async () => {
  const sum = fourMatrices({ sources: ball, k: [1, 0], value: complexArray(80, [1e60, 0]) });
  await expect(entriesOf(gpu, sum)).rejects.toThrow(ComputationError);
});

gpuTest("a panel of too many wavelengths is refused", async () => {
  const backend = await tuned({ listQuads: 500 });
  await expect(backend.assemble(fourMatrices({ sources: ball, k: [1000, 0] }))).rejects.toThrow(
    /Refine the mesh/,
  );
});

gpuTest("progress rises to 1, every phase is timed, and an abort stops the work", async () => {
  const fractions = [];
  const before = { ...gpu.timings };
  await entriesOf(gpu, patchwork(), { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
  for (const phase of ["upload", "kernel", "readback"])
    expect(gpu.timings[phase]).toBeGreaterThan(before[phase]);
  expect(gpu.timings.compile).toBeGreaterThan(0);
  expect(gpu.timings.compile).toBe(before.compile);

  const controller = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0 && controller.abort(new Error("enough"));
  await expect(gpu.assemble(patchwork(), { signal: controller.signal, onProgress })).rejects.toThrow(
    "enough",
  );
});
