import { expect } from "vitest";
import { solve } from "../../src/acoustics/solve.js";
import { expectClose } from "../support/close.js";
import { everything } from "../support/everything.js";
import { gpuTest } from "../support/gpu.js";

gpuTest("a case that uses every key is the same on gpu as on wasm", async () => {
  const { input, files } = everything(1);
  const options = { method: "dense", surface: true, readFile: async (path) => Buffer.from(files[path]) };
  const gpu = await solve(input, { ...options, backend: "gpu" });
  const wasm = await solve(input, { ...options, backend: "wasm" });
  expect(gpu.backend).toBe("gpu");
  expect(gpu.results.map((entry) => entry.converged)).toEqual([true, true, true]);
  for (const [index, entry] of gpu.results.entries()) {
    const other = wasm.results[index];
    expectClose(entry.surface.pressure.flat(), other.surface.pressure.flat(), 2e-4);
    expectClose(entry.points.flat(), other.points.flat(), 2e-4);
    expectClose(entry.farField.flat(), other.farField.flat(), 2e-4);
  }
});
