// Each machine is a stand-in for the system's calls, with its files as the kernel and vm_stat document them.
import { expect, test } from "vitest";
import { byteCount } from "../../src/cli/flags.js";
import { Resources } from "../../src/node/machine/resources.js";
import { explainLoadFailure } from "../../src/node/webgpu.js";

const [MIB, GIB] = [2 ** 20, 2 ** 30];
const HELD = 100 * MIB;

/** A Linux node of 64 processors with 200 of its 256 GiB free, unless `changes` say otherwise. */
function machine({ files = {}, ...changes } = {}) {
  return new Resources({
    ...{ platform: "linux", env: {}, read: (path) => `${files[path] ?? ""}`, run: () => "", now: () => 0 },
    ...{ freeMemory: () => 200 * GIB, totalMemory: () => 256 * GIB, constrainedMemory: () => 0 },
    ...{ residentMemory: () => HELD, processors: () => 64 },
    ...changes,
  });
}

const VERSION_2 = "35 24 0:30 / /sys/fs/cgroup rw,nosuid,nodev shared:9 - cgroup2 cgroup2 rw,nsdelegate\n";

test.each(["linux", "win32"])("with no limit, %s gives what is free and every processor", (platform) => {
  const plain = machine({ platform });
  expect(plain.memory()).toEqual({ bytes: 200 * GIB, place: "on this machine" });
  expect([plain.threads(), plain.hasRoomForThread(1000)]).toEqual([64, true]);
});

const MAC = { platform: "darwin", freeMemory: () => 90 * MIB, totalMemory: () => 16 * GIB };
const VM_STAT = `Mach Virtual Memory Statistics: (page size of 16384 bytes)
Pages free:                                5760.
Pages active:                            400000.
Pages inactive:                          380000.
Pages speculative:                         2456.
Pages wired down:                        150000.
Pages purgeable:                           5000.
Pages purged:                           9999999.
`;

test("a Mac with 90 MiB of free pages has those that it can take back too, and is asked seldom", () => {
  let [asked, time, held] = [0, 0, HELD];
  const mac = machine({
    ...MAC,
    run: () => (++asked && VM_STAT) as string,
    now: () => time,
    residentMemory: () => held,
  });
  expect(mac.memory().bytes).toBe(6 * GIB);
  held += GIB;
  expect([mac.memory().bytes, asked]).toEqual([5 * GIB, 1]);
  time += 60_000;
  expect([mac.memory().bytes, asked]).toEqual([6 * GIB, 2]);
});

test("a Mac whose vm_stat fails gives half of itself", () => {
  expect(machine(MAC).memory().bytes).toBe(8 * GIB - HELD);
});

test("a container's limits count, less its usage but not its cached files", () => {
  const container = machine({
    files: {
      "/proc/self/cgroup": "0::/\n",
      "/proc/self/mountinfo": VERSION_2,
      "/sys/fs/cgroup/memory.max": `${4 * GIB}\n`,
      "/sys/fs/cgroup/memory.high": "max\n",
      "/sys/fs/cgroup/memory.current": `${3 * GIB}\n`,
      "/sys/fs/cgroup/memory.stat": `anon ${GIB}\ninactive_file ${1.5 * GIB}\nactive_file ${0.5 * GIB}\n`,
      "/sys/fs/cgroup/cpu.max": "125000 50000\n",
    },
  });
  expect(container.memory()).toEqual({ bytes: 3 * GIB, place: expect.stringContaining("container") });
  expect(container.threads()).toBe(3);
});

test("Slurm's limit is found on an ancestor of the process's group", () => {
  const job = "/sys/fs/cgroup/system.slice/slurmstepd.scope/job_7";
  const node = machine({
    files: {
      "/proc/self/cgroup": "0::/system.slice/slurmstepd.scope/job_7/step_batch/user/task_0\n",
      "/proc/self/mountinfo": VERSION_2,
      [`${job}/memory.max`]: 8 * GIB,
      [`${job}/memory.current`]: GIB,
      [`${job}/step_batch/user/task_0/memory.max`]: "max",
      [`${job}/cpu.max`]: "max 100000",
    },
  });
  expect([node.memory().bytes, node.threads()]).toEqual([7 * GIB, 64]);
});

test.each([
  ["a host", "/", "/docker/abc"],
  ["a container that sees only its own group", "/docker/abc", ""],
])("version 1 is read on %s, beside an unused version 2", (_, root, within) => {
  const [memory, cpu] = ["/sys/fs/cgroup/memory", "/c groups/cpu,cpuacct"];
  const node = machine({
    files: {
      "/proc/self/cgroup": "5:cpuset:/\n4:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc\n0::/\n",
      "/proc/self/mountinfo":
        `40 36 0:36 ${root} ${memory} rw - cgroup cgroup rw,memory\n` +
        `41 36 0:37 ${root} /c\\040groups/cpu,cpuacct rw master:2 - cgroup cgroup rw,cpu,cpuacct\n${VERSION_2}`,
      [`${memory}/memory.limit_in_bytes`]: "9223372036854771712",
      [`${cpu}/cpu.cfs_quota_us`]: "-1",
      [`${memory}${within}/memory.limit_in_bytes`]: 2 * GIB,
      [`${memory}${within}/memory.usage_in_bytes`]: GIB,
      [`${memory}${within}/memory.stat`]: `inactive_file 0\ntotal_inactive_file ${GIB / 2}\n`,
      [`${cpu}${within}/cpu.cfs_quota_us`]: "50000\n",
      [`${cpu}${within}/cpu.cfs_period_us`]: "100000\n",
    },
  });
  expect([node.memory().bytes, node.threads()]).toEqual([1.5 * GIB, 1]);
});

test.each([
  [{ SLURM_MEM_PER_NODE: "4096", SLURM_CPUS_PER_TASK: "4", SLURM_CPUS_ON_NODE: "8" }, 4 * GIB - HELD, 4],
  [{ SLURM_MEM_PER_CPU: "1024", SLURM_CPUS_ON_NODE: "8" }, 8 * GIB - HELD, 8],
  [{ SLURM_MEM_PER_GPU: "1024", SLURM_GPUS_ON_NODE: "2" }, 2 * GIB - HELD, 64],
  [{ SLURM_MEM_PER_NODE: "0", SLURM_CPUS_ON_NODE: "" }, 200 * GIB, 64],
  [{ SLURM_MEM_PER_NODE: "50" }, 0, 64],
])("Slurm's grant %j counts where no control group enforces it", (env, bytes, threads) => {
  const node = machine({ env });
  expect([node.memory().bytes, node.threads()]).toEqual([bytes, threads]);
});

test("a limit on addresses bounds the memory, and the threads that may start", () => {
  const limited = machine({
    files: {
      "/proc/self/limits": `Max data size             unlimited            unlimited            bytes
Max address space         ${5 * GIB}           unlimited            bytes`,
      "/proc/self/status": `VmPeak:\t 1 kB\nVmSize:\t ${3 * MIB} kB\n`,
    },
  });
  expect(limited.memory()).toEqual({ bytes: 2 * GIB - HELD, place: "under `ulimit -v`" });
  expect([limited.addresses(), limited.hasRoomForThread(0), limited.hasRoomForThread(4)]).toEqual([
    2 * GIB,
    true,
    false,
  ]);
});

test("a size is read as people type it, and needs a unit", () => {
  expect(["8G", "8 gb", "1.5GiB", "500M", "2t", "64K"].map(byteCount)).toEqual([
    8 * GIB,
    8 * GIB,
    1.5 * GIB,
    500 * MIB,
    2048 * GIB,
    MIB / 16,
  ]);
  for (const text of ["8", "0G", "-1G", "G", "1,5G", "8 gallons", "1e999G"])
    expect(() => byteCount(text)).toThrow("such as 8G");
});

test.each([
  [
    "linux",
    "/lib64/libstdc++.so.6: version `GLIBCXX_3.4.30' not found (required by dawn.node)",
    "LD_LIBRARY_PATH",
  ],
  ["linux", "/lib64/libc.so.6: version `GLIBC_2.34' not found (required by dawn.node)", "container"],
  [
    "darwin",
    "dlopen(dawn.node, 0x0001): Symbol not found: _OBJC_CLASS_$_MTLResidencySetDescriptor",
    "macOS 15",
  ],
  ["linux", "Cannot find package 'webgpu' imported from main.cjs", "--include=optional"],
  ["win32", "The specified module could not be found.\nmore", "(The specified module could not be found.)"],
])("on %s, %j is not blamed on the driver", (platform, words, cure) => {
  const { name, message } = explainLoadFailure(new Error(words), platform);
  expect([name, message]).toEqual(["InputError", expect.stringContaining(cure)]);
  expect(message).not.toMatch(/driver/);
});
