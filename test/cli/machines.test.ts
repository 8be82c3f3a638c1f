// The built command, on machines that are short of something.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { solve } from "../../src/acoustics/solve.js";
import { findDevice } from "../../src/backends/gpu/probe.js";
import { InputError } from "../../src/base/errors.js";
import { host, useHost } from "../../src/base/host.js";
import { LifeSigns } from "../../src/cli/life-signs.js";
import { solveSection } from "../../src/planar/section/index.js";
import { CLI, helmbem, scratchFolder } from "../support/command.js";
import { linuxTest } from "../support/needs.js";
import { printed, SMALL, start, workspace } from "../support/sweeps.js";

const MIB = 2 ** 20;
const CAP = { encoding: "utf8", timeout: 60_000, killSignal: "SIGKILL" } as const;

/** Solves the small case in a process that first runs `standIn`, with `variables` set. */
function solveWith({ standIn = "", flags = [], changes = {}, ...variables }) {
  const { folder, path } = workspace({ frequencies: 100, ...changes });
  writeFileSync(join(folder, "stand-in.cjs"), standIn);
  const env = { ...process.env, ...variables };
  env.NODE_OPTIONS = `--require ./stand-in.cjs ${variables.NODE_OPTIONS ?? ""}`;
  return helmbem(["solve", path, "--backend=wasm", "--json", ...flags], { ...CAP, cwd: folder, env });
}

function expectRefusal({ status, stderr }, message) {
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
}

function useStandIn(changes) {
  const real = host;
  useHost({ ...real, ...changes });
  onTestFinished(() => useHost(real));
}

test("a Mac with few free pages solves", () => {
  const standIn = `Object.defineProperty(process, "platform", { value: "darwin" });
    require("node:os").freemem = () => 2 ** 20;`;
  expect(printed(solveWith({ standIn })).results[0].converged).toBe(true);
});

test("a plain solve keeps to Slurm's grant, unless --memory says that there is more", () => {
  const grant = { SLURM_MEM_PER_NODE: "70", SLURM_CPUS_PER_TASK: "1" };
  expectRefusal(
    solveWith(grant),
    /needs about \d+ MiB, and \d+ MiB are free of what Slurm granted.*--memory/,
  );
  expect(printed(solveWith({ ...grant, flags: ["--memory=1G"] })).device).toBe("1 SIMD thread");
});

test("the option memory bounds the library, and replaces the system's figure for that call alone", async () => {
  const input = { ...SMALL, frequencies: 100 };
  const options = { backend: "wasm", threads: 1 } as const;
  await expect(solve(input, { ...options, memory: 20 * MIB })).rejects.toThrow("20 MiB are allowed");
  await expect(solve(input, { ...options, memory: "8G" })).rejects.toThrow("a number of bytes");
  const section = {
    circle: { radius: 1 },
    frequencies: 3000,
    sources: [{ type: "plane", direction: [1, 0] }],
  };
  await expect(solveSection(section, { memory: MIB })).rejects.toThrow("1 MiB are allowed");
  useStandIn({ memory: () => ({ bytes: MIB, place: "here" }) });
  const both = await Promise.allSettled([
    solve(input, { ...options, memory: 500 * MIB }),
    solve(input, options),
  ]);
  expect(both).toMatchObject([
    { status: "fulfilled" },
    { reason: { message: expect.stringContaining("1 MiB are free here") } },
  ]);
});

test("a result that V8's heap cannot hold is refused, however much the machine has", () => {
  const changes = { frequencies: { from: 1, to: 500, count: 500 }, farField: { type: "arc", count: 2000 } };
  const refused = solveWith({ changes, NODE_OPTIONS: "--max-old-space-size=64" });
  expectRefusal(refused, /too much for JavaScript's heap of 64 MiB.*--max-old-space-size/);
});

test("a heap that fills on the way ends the job before V8 does", () => {
  const standIn = `let now = 0; performance.now = () => (now += 200);
    require("node:v8").getHeapSpaceStatistics = () => [{ space_name: "old_space", space_used_size: 2 ** 40 }];`;
  expectRefusal(
    solveWith({ standIn, flags: ["--threads=1"] }),
    /Out of memory: JavaScript's heap .* is full/,
  );
});

test("an array that cannot be had ends in a cure", () => {
  const standIn = `const Real = Float64Array;
    globalThis.Float64Array = new Proxy(Real, { construct: (_, args) => args[0] > 200 ? new Real(2 ** 50) : new Real(...args) });`;
  expectRefusal(solveWith({ standIn }), /Out of memory \(.*coarser mesh/);
});

linuxTest("under ulimit -v, the cure that is given works, with as many threads as there is room for", () => {
  const { path } = workspace({ mesh: { shape: "sphere", level: 2 }, frequencies: 100 });
  const command = [process.execPath, CLI, "solve", path, "--backend=wasm", "--threads=16", "--json"];
  const limited = (NODE_OPTIONS) =>
    spawnSync("sh", ["-c", 'ulimit -v 4000000 && exec "$@"', "sh", ...command], {
      ...CAP,
      env: { ...process.env, NODE_OPTIONS },
    });
  const first = limited("");
  // Later releases of Node do without the large reservation of their own accord.
  if (first.status !== 0) expectRefusal(first, /Out of addresses.*ulimit -v.*--disable-wasm-trap-handler/);
  const cured = limited("--disable-wasm-trap-handler");
  expect(printed(cured).results[0].converged).toBe(true);
  expect(cured.stderr).toContain("fewer threads");
});

test("a WebGPU package that does not load is named, with no advice about drivers", async () => {
  useStandIn({ loadWebGpu: () => Promise.reject(new InputError("it needs macOS 15")) });
  await expect(findDevice({})).rejects.toThrow(
    /^No GPU can be used: it needs macOS 15; or use the back end "wasm"\.$/,
  );
});

test("signs of life come while the main thread is busy, and end when they are stopped", async () => {
  const path = join(scratchFolder(), "log");
  const descriptor = openSync(path, "w");
  const lines = () => readFileSync(path, "utf8").split("\n").slice(0, -1);
  const signs = new LifeSigns(descriptor, 10);
  signs.set("40% 300 Hz, solving");
  signs.start();
  for (let turn = 0; turn < 3000 && lines().length < 2; turn++)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  await signs.stop();
  closeSync(descriptor);
  expect(lines().length).toBeGreaterThan(1);
  for (const line of lines()) expect(line).toMatch(/^After [\d min]+ s: 40% 300 Hz, solving$/);
});

test("a search for 3,000 modes tells of its progress in a log", async () => {
  const path = join(scratchFolder(), "square.json");
  writeFileSync(path, '{ "polygon": [[0, 0], [1, 0], [1, 1], [0, 1]], "below": 200 }');
  const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=256" };
  const { child, ended } = start(["modes", path], { env, timeout: 20_000 });
  await Promise.race([once(child.stderr, "data"), ended]);
  child.kill();
  // Weyl's law gives (200² − 4 · 200)/4π.
  expect((await ended).stderr).toMatch(/^After \d+ s: 0% finding modes: \d+ of about 3119/);
});
