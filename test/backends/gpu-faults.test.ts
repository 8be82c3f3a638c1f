import { spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { WebGPUKernel } from "gpu.js/src/backend/web-gpu/kernel.js";
import { expect, onTestFinished, vi } from "vitest";
import { findDevice } from "../../src/backends/gpu/probe.js";
import { selfCheck } from "../../src/backends/gpu/self-check.js";
import { backendOn, openDevice, openShaders } from "../../src/backends/gpu/shaders.js";
import { ComputationError, InputError } from "../../src/base/errors.js";
import { relativeError } from "../../src/linalg/complex-array.js";
import { selectPanels } from "../../src/mesh/panels.js";
import { CLI, scratchFolder } from "../support/command.js";
import { gpuTest, hasGpu } from "../support/gpu.js";
import { ball, fourMatrices, matrixErrors, patchwork, scattered } from "../support/gpu-cases.js";
import { testNeeding } from "../support/needs.js";

/** A back end, with the WebGPU device under it and the buffers that are alive there. */
async function watched(tuning = {}) {
  const found = await findDevice({});
  const request = vi.spyOn(found.adapter, "requestDevice");
  const device = await openDevice(found);
  const raw = await request.mock.results[0].value;
  const backend = backendOn(device, found, tuning);
  onTestFinished(() => backend.close());

  const buffers = new Set();
  const create = raw.createBuffer.bind(raw);
  raw.createBuffer = (descriptor) => {
    const buffer = create(descriptor);
    const destroy = buffer.destroy.bind(buffer);
    buffer.destroy = () => buffers.delete(buffer) && destroy();
    buffers.add(buffer);
    return buffer;
  };
  return { backend, device, raw, buffers };
}

/** Makes the device report that it is out of memory once `isFull()` held at an allocation. */
function limitMemory(raw, isFull) {
  const { createBuffer, popErrorScope, pushErrorScope } = raw;
  const scopes = [];
  let failed = false;
  raw.createBuffer = (descriptor) => {
    // Buffers for reading back lie in the host's memory.
    failed ||= !(descriptor.usage & 1) && isFull();
    return createBuffer(descriptor);
  };
  raw.pushErrorScope = (filter) => scopes.push(filter) && pushErrorScope.call(raw, filter);
  raw.popErrorScope = () => {
    const fault = popErrorScope.call(raw);
    if (scopes.pop() !== "out-of-memory" || !failed) return fault;
    failed = false;
    return Promise.resolve({ message: "allocation failed" });
  };
}

gpuTest(
  "hundreds of assemblies of changing size and k compile nothing, and leave nothing on the device",
  async () => {
    const { backend, raw, buffers } = await watched();
    const compile = vi.spyOn(raw, "createShaderModule");
    for (let turn = 0; turn < 200; turn++) {
      const sources = selectPanels(ball, [0, 9, 33, 70].slice(turn % 4));
      const terms = fourMatrices({ sources, k: [1 + turn / 200, 0] }).terms.slice(0, 1);
      const matrix = await backend.assemble({ rows: sources.count, columns: sources.count, terms });
      await matrix.multiply([scattered(sources.count, turn)]);
      matrix.dispose();
    }
    const controller = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0 && controller.abort();
    await expect(backend.assemble(patchwork(), { signal: controller.signal, onProgress })).rejects.toThrow();
    expect(buffers.size).toBe(0);
    expect(compile).not.toHaveBeenCalled();
  },
);

gpuTest("in a product only vectors cross", async () => {
  const { backend, device } = await watched({ tileSide: 64 });
  const matrix = await backend.assemble(patchwork());
  const [upload, read] = [vi.spyOn(device, "upload"), vi.spyOn(device, "read")];
  await matrix.multiply([scattered(matrix.columns, 0)]);
  expect(upload.mock.calls.reduce((floats, [quads]) => floats + quads.length, 0)).toBeLessThan(
    4 * matrix.columns,
  );
  expect(read).toHaveBeenCalledOnce();
});

gpuTest(
  "when memory runs out the tiles move to the host; when there is none at all, the job is refused",
  async () => {
    const { backend, raw, buffers } = await watched({ tileSide: 16 });
    let room = 50_000;
    let refusals = 0;
    await (await backend.assemble(patchwork())).dispose();
    limitMemory(
      raw,
      () => [...buffers].reduce((bytes, { size }) => bytes + size, 0) > room && ++refusals > 0,
    );
    expect(Math.max(...(await matrixErrors(backend, patchwork())))).toBeLessThan(1e-5);
    expect(refusals).toBeGreaterThan(0);

    room = 0;
    const refusal = backend.assemble(patchwork());
    await expect(refusal).rejects.toThrow(InputError);
    await expect(refusal).rejects.toThrow(/out of memory.*"wasm"/);
    expect(buffers.size).toBe(0);
  },
);

gpuTest("a wrong result, a validation error and a lost device are errors, never zeros", async () => {
  const { backend, device, raw, buffers } = await watched();
  const upload = device.upload.bind(device);
  // As if the device rounded its inputs to 11 bits.
  const coarse = (value) => (Number.isInteger(value) ? value : Number(value.toPrecision(3)));
  const spoil = vi.spyOn(device, "upload").mockImplementation((quads) => upload(quads.map(coarse)));
  await expect(selfCheck(backend)).rejects.toThrow(/off by/);
  spoil.mockRestore();

  const x = [scattered(125, 0)];
  const broken = await backend.assemble(patchwork());
  for (const buffer of buffers) buffer.destroy();
  await expect(broken.multiply(x)).rejects.toThrow(ComputationError);

  const matrix = await backend.assemble(patchwork());
  raw.destroy();
  await expect(matrix.multiply(x)).rejects.toThrow(/was lost/);
  await expect(matrix.readRows(0, 1)).rejects.toThrow(/was lost/);
  await expect(backend.assemble(patchwork())).rejects.toThrow(/was lost/);
});

/** Runs `body` in a process of its own, where `run(backend)` assembles on the built package. */
function inProcess(body, env = {}) {
  const script = `
    import { assemble } from "${pathToFileURL(join(dirname(CLI), "node.js"))}";
    const mesh = { vertices: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0), triangles: Uint32Array.of(0, 1, 2) };
    const run = (backend) => assemble(mesh, { k: 1, operator: "L", backend }).then((matrix) => matrix.backend, String);
    ${body}`;
  const options = { encoding: "utf8", timeout: 60_000, env: { ...process.env, ...env } };
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--expose-gc", "--input-type=module", "-e", script],
    options,
  );
  return { status, stdout: stdout.trim(), stderr };
}

gpuTest("a process can open the device again and again, prints nothing, changes no global, and exits", () => {
  const body = `
    const state = () => JSON.stringify([process.env, typeof navigator, typeof GPUBufferUsage]);
    const before = state();
    const names = await Promise.all([run("gpu"), run("gpu")]);
    for (let turn = 0; turn < 3; turn++, gc()) names.push(await run("gpu"));
    console.log(names.join(), state() === before);`;
  expect(inProcess(body)).toEqual({ status: 0, stdout: "gpu,gpu,gpu,gpu,gpu true", stderr: "" });
});

testNeeding(hasGpu && process.platform === "linux", "Vulkan on Linux")(
  "with no driver, auto takes wasm without loading Dawn, and gpu says why it cannot run",
  () => {
    const body = `
      console.log(await run("auto"), process.report.getReport().sharedObjects.some((path) => path.includes("dawn")));
      console.log(await run("gpu"));`;
    expect(inProcess(body, { VK_DRIVER_FILES: join(scratchFolder(), "absent.json") })).toEqual({
      status: 0,
      stdout: expect.stringMatching(
        /^wasm false\nInputError: No GPU: .*VK_DRIVER_FILES names no .*"wasm"\.$/,
      ),
      stderr: "",
    });
  },
);

gpuTest("a product waits for the device once", async () => {
  const { backend, device } = await watched({ tileSide: 32 });
  const sum = patchwork();
  const matrix = await backend.assemble(sum);
  const waits = [vi.spyOn(device, "drain"), vi.spyOn(device, "read")];
  await matrix.multiply([scattered(sum.columns, 1), scattered(sum.columns, 2)]);
  expect(waits.map(({ mock }) => mock.calls.length)).toEqual([0, 1]);
});

gpuTest("a precise product is that of the entries, in float64", async () => {
  const { backend } = await watched();
  const sum = patchwork();
  const matrix = await backend.assemble(sum);
  const [x, y] = [scattered(sum.columns, 1), scattered(sum.columns, 2)];
  const [first, second, rounded] = [
    ...(await matrix.multiply([x, x.map((part, at) => part + 1e-9 * y[at])], true)),
    ...(await matrix.multiply([y])),
  ];
  expect(
    relativeError(
      second.map((part, at) => 1e9 * (part - first[at])),
      rounded,
    ),
  ).toBeLessThan(1e-4);
});

gpuTest("another text from gpu.js refuses the device, and names the cause", async () => {
  const spy = vi.spyOn(WebGPUKernel.prototype, "assembleWGSL").mockReturnValue("fn main() {}");
  onTestFinished(() => spy.mockRestore());
  await expect(openShaders(await findDevice({}))).rejects.toThrow("the text of gpu.js no longer matches");
});
