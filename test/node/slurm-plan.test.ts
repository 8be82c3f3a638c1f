import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { bytesIn, checkSbatchOptions, optionIn, withoutGpus } from "../../src/node/slurm/options.js";
import { balance, resourcesFor, workloadOnCluster } from "../../src/node/slurm/plan.js";
import { arrayScript, gatherScript, quoted } from "../../src/node/slurm/scripts.js";
import { posixTest } from "../support/needs.js";
import { printed, SMALL, workspace } from "../support/sweeps.js";

const GIB = 2 ** 30;

test("every frequency goes to one task, and no task has more than another but for its cheapest frequency", () => {
  const frequencies = fc.uniqueArray(fc.integer({ min: 1, max: 999 }), { minLength: 1, maxLength: 60 });
  const property = fc.property(frequencies, fc.integer({ min: 1, max: 12 }), (list, count) => {
    const costOf = (frequency) => frequency ** 2;
    const tasks = balance({ frequencies: list, costOf }, count);
    expect(tasks).toHaveLength(Math.min(count, list.length));
    expect(tasks.flat().sort()).toEqual(list.toSorted());
    const loads = tasks.map((task) => task.reduce((sum, frequency) => sum + costOf(frequency), 0));
    for (const [at, task] of tasks.entries())
      expect(loads[at] - costOf(Math.min(...task))).toBeLessThanOrEqual(Math.min(...loads));
  });
  fc.assert(property, { seed: 1 });
});

test("the request covers the estimate, and fits a node", () => {
  const nodes = [
    { cpus: 64, bytes: 8 * GIB },
    { cpus: 4, bytes: 32 * GIB },
  ];
  const ask = (bytes, unknowns) => resourcesFor({ peak: { bytes, unknowns }, values: 0 }, {}, { nodes });
  expect(ask(4 * GIB, 20_000)).toEqual({ cpus: 10, mebibytes: 5376 });
  expect(ask(30 * GIB, 60_000)).toEqual({ cpus: 4, mebibytes: 32 * 1024 });
});

test("a sweep is sized for the cluster's nodes and for --mem, whatever this machine has", async () => {
  const run = await prepare({ ...SMALL, mesh: { shape: "sphere", level: 4 } });
  const sized = (sbatch, bytes) =>
    workloadOnCluster(run, [100], { method: "dense", sbatch }, { nodes: [{ bytes }] });
  expect((await sized([], GIB)).peak.bytes).toBeGreaterThan(8 * 5120 ** 2);
  await expect(sized([], GIB / 3)).rejects.toThrow("A dense matrix of 5120 unknowns");
  await expect(sized(["--mem=300"], GIB)).rejects.toThrow("A dense matrix of 5120 unknowns");
});

posixTest("any word reaches a command as it is", () => {
  const words = fc.sample(fc.string({ unit: fc.constantFrom(..."a '\"`$()\\\n*~#;&|<>{}é%=") }), {
    seed: 2,
    numRuns: 200,
  });
  const { stdout } = spawnSync("sh", ["-c", `printf '%s\\0' ${words.map(quoted).join(" ")}`], {
    encoding: "utf8",
  });
  expect(stdout.split("\0").slice(0, -1)).toEqual(words);
});

test("sbatch's options are read in each spelling, and those that would undo the array are refused", () => {
  for (const words of [
    ["-p", "long"],
    ["-plong"],
    ["--partition", "long"],
    ["-p", "a", "--partition=long"],
  ]) {
    expect(optionIn(words, "partition", "p")).toBe("long");
    checkSbatchOptions(words);
  }
  expect(optionIn(["--mem-per-cpu=1G"], "mem")).toBeUndefined();
  expect(["512", "2g", "1024K", "0", "lots"].map(bytesIn)).toEqual([
    GIB / 2,
    2 * GIB,
    2 ** 20,
    undefined,
    undefined,
  ]);
  for (const words of [["-a", "0-9"], ["--array=1"], ["--wrap=ls"], ["run.sh"], ["--time=1", "run.sh"]])
    expect(() => checkSbatchOptions(words)).toThrow(/cannot be passed on|no option of sbatch/);
});

test("a GPU is asked for unless the user does, and no array where arrays are off", () => {
  const script = (sbatch, arraySize) =>
    arrayScript(
      {
        ...{ command: ["helmbem"], folder: "/a", resources: { cpus: 1, mebibytes: 1 } },
        ...{ request: { backend: "gpu", sbatch }, cluster: { arraySize, nodes: [] } },
      },
      [[100]],
    );
  expect(script([], 5)).toMatch(/--array=0-0\n.*--gres=gpu:1\n/s);
  expect(script(["-G", "a100:1"], 0)).not.toMatch(/--gres|--array/);
});

posixTest("without Slurm, --slurm says what is missing, and a dry run prints a script that works", () => {
  const { out, solve } = workspace({}, "a 'b' \"c\" $d");
  const bare = { env: { PATH: "" } };
  const refused = solve(["--slurm"], bare);
  expect([refused.status, refused.stderr]).toEqual([
    2,
    expect.stringMatching(/sbatch.* not on the PATH.*slurm-client/),
  ]);
  const dry = solve(["--slurm", "--dry-run", "--tasks=2"], bare);
  expect([dry.status, existsSync(out)]).toEqual([0, false]);
  expect(dry.stdout).toMatch(/^#!\/bin\/sh\n.*#SBATCH --array=0-1\n.*#SBATCH --mem=\d+M\n/s);
  expect(dry.stdout).toMatch(/set -- 100 400 ;;\n.* set -- 200 300 ;;/);

  solve(["--frequency=100"]);
  const task = spawnSync("/bin/sh", ["-c", dry.stdout], {
    env: { SLURM_ARRAY_TASK_ID: "1" },
    encoding: "utf8",
  });
  expect(task.status, task.stderr).toBe(0);
  expect(printed(solve(["--slurm", "--dry-run", "--json"], bare)).tasks).toEqual([[400]]);
});

test("a GPU's sweep is sized for the dense matrix that it will make, and --memory bounds the plan", async () => {
  const run = await prepare({ ...SMALL, mesh: { shape: "sphere", level: 5 } });
  const sized = (request) => workloadOnCluster(run, [100], { sbatch: [], ...request }, { nodes: [] });
  const { peak } = await sized({ backend: "gpu" });
  expect(peak.method).toBe("dense");
  expect(peak.bytes).toBeGreaterThan(8 * 20_480 ** 2);
  await expect(sized({ backend: "gpu", memory: GIB })).rejects.toThrow("1.0 GiB are allowed");
  await expect(sized({ backend: "gpu", method: "fmm" })).rejects.toThrow("not on gpu");
});

test("the job that gathers asks for no GPU, whoever asked for one", () => {
  const sbatch = ["-G", "2", "-Ga100:1", "--gres=gpu:1,scratch:10G", "--gres", "gpu:a100:2", "-p", "long"];
  sbatch.push("--gpus-per-task=1", "--mem-per-gpu", "8G", "--gid=users", "--time=5");
  expect(withoutGpus(sbatch)).toEqual(["--gres=scratch:10G", "-p", "long", "--gid=users", "--time=5"]);
  for (const given of [[], sbatch]) {
    const script = gatherScript({
      ...{ command: ["helmbem"], folder: "/a", resources: { cpus: 1, mebibytes: 7 } },
      ...{ request: { backend: "gpu", sbatch: given }, cluster: { arraySize: 5, nodes: [] } },
    });
    expect(script).not.toContain("gpu");
    expect(script).toMatch(/--mem=7M\n.*--backend=wasm/s);
  }
});
