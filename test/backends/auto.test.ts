// The choice of a GPU, through stand-ins: the SIMD threads under another name, at a pace that the test gives them.
import { expect, onTestFinished, test, vi } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { solve, solveJob } from "../../src/acoustics/solve.js";
import { Sweep } from "../../src/acoustics/sweep.js";
import { AutoBackend } from "../../src/backends/auto.js";
import { paceOf } from "../../src/backends/gpu/pace.js";
import { openWasmBackend } from "../../src/backends/wasm/index.js";
import { host, useHost } from "../../src/base/host.js";
import { expectClose } from "../support/close.js";

vi.mock("../../src/backends/gpu/pace.js", { spy: true });

const FAST = { start: 1e4, integrate: 0.02, wait: 1e3, read: 1e-3 };
const SLOW = { ...FAST, integrate: 5, read: 0.5 };
/** Every wait ends on a timer of 100 ms. */
const WAITING = { ...FAST, start: 3e7, wait: 1.5e7 };

const sphereCase = (level, count = 1) => ({
  mesh: { shape: "sphere", radius: 1, level },
  frequencies: Array.from({ length: count }, (_, at) => 100 + at / count),
  order: 0,
  accuracy: false,
  sources: [{ type: "plane", direction: [1, 0, 0] }],
  farField: "backscatter",
});

async function withStandIn(pace) {
  const [cpu, gpu] = [await openWasmBackend({ threads: 1 }), await openWasmBackend({ threads: 1 })];
  Object.assign(gpu, { name: "gpu", device: "a stand-in" });
  vi.mocked(paceOf).mockResolvedValue(pace);
  const open = vi.fn(async () => gpu);
  const backend = Object.assign(new AutoBackend(cpu, open), { memory: 2 ** 40 });
  onTestFinished(() => backend.close());
  return { backend, open, assemble: vi.spyOn(gpu, "assemble") };
}

test("a small job loads no driver, though the machine may have a GPU", async () => {
  const real = host;
  const loadWebGpu = vi.fn();
  useHost({ ...real, lackOfGpu: () => undefined, loadWebGpu });
  onTestFinished(() => useHost(real));
  expect(await solve(sphereCase(1))).toMatchObject({
    backend: "wasm",
    reason: expect.stringMatching(/^No GPU was opened/),
  });
  expect(loadWebGpu).not.toHaveBeenCalled();
});

test.each([
  ["a fast device", FAST, "gpu", /measures faster/],
  ["a slow device", SLOW, "wasm", /the threads end this job sooner than a stand-in/],
  ["a fast device with long waits", WAITING, "wasm", /the threads end this job sooner/],
])("a long sweep opens %s once, and goes by its pace", async (_, pace, name, reason) => {
  const { backend, open } = await withStandIn(pace);
  const job = await prepare(sphereCase(3, 200));
  await new Sweep(job, { backend }).workload(job.frequencies);
  expect([backend.name, open.mock.calls.length]).toEqual([name, 1]);
  expect(backend.reason).toMatch(reason);
});

test("a device that is chosen assembles the matrix, and the result names it", async () => {
  const { backend, assemble } = await withStandIn(FAST);
  const sweep = new Sweep(await prepare(sphereCase(2, 2000)), { backend });
  const [entry] = await sweep.evaluate(await sweep.solve(100, {}), {});
  expect(assemble.mock.calls.map(([{ rows }]) => rows)).toEqual([320]);
  const small = await solveJob(await prepare(sphereCase(2)), { backend });
  expect(small).toMatchObject({ backend: "gpu", device: "a stand-in", reason: backend.reason });
  expectClose(entry.farField[0], small.results[0].farField[0], 1e-4);
});

test("a large mesh stays with multipoles, however much memory the host has", async () => {
  const { backend, open } = await withStandIn(FAST);
  const input = { ...sphereCase(1, 200), mesh: { shape: "box", size: [1, 1, 1], divisions: [45, 45, 45] } };
  const { method, unknowns } = await new Sweep(await prepare(input), { backend }).estimateHighest();
  expect(unknowns).toBeGreaterThan(24_000);
  expect([method, open.mock.calls.length]).toEqual(["fmm", 0]);
});

test("a device that does not open leaves the job to the threads, with the reason", async () => {
  const { backend, open } = await withStandIn(FAST);
  open.mockRejectedValue(new Error("Its driver is at fault."));
  await new Sweep(await prepare(sphereCase(3, 200)), { backend }).estimateHighest();
  expect([backend.name, backend.reason]).toEqual(["wasm", "Its driver is at fault."]);
});

test("the pace tells a device's waits from its rates", async () => {
  let clock = 0;
  const now = vi.spyOn(performance, "now").mockImplementation(() => clock);
  onTestFinished(() => now.mockRestore());
  const taking = (wait, integrate, read) => ({
    async assemble({ rows }) {
      clock += 2 * wait + integrate * rows ** 2;
      return { multiply: async () => (clock += wait + read * rows ** 2), dispose() {} };
    },
  });
  const { paceOf: measure } = await vi.importActual("../../src/backends/gpu/pace.js");
  const pace = await measure(taking(100, 1e-6, 1e-7), taking(0, 1e-5, 0));
  for (const [key, value] of Object.entries({ start: 2e7, integrate: 0.1, wait: 1e7, read: 0.01 }))
    expectClose([pace[key]], [value], 0.01);
});
