// The one place that decides how much memory and how many threads a job has. docs/command.md states the rules.
import type { Allowance } from "../../base/host.js";
import { cgroupMemory, cgroupProcessors } from "./cgroups.js";
import { figureIn, type System } from "./system.js";

const MIB = 2 ** 20;
const NONE = Number.POSITIVE_INFINITY;
/** Node reserves about this many addresses for itself. */
const NODE_ADDRESSES = 1024 * MIB;
/** A thread reserves this many for its stack, its heaps and its code. V8 ends the process if it cannot. */
const THREAD_ADDRESSES = 400 * MIB;
/** These are left for the arrays and the heap of the main thread. */
const SPARE_ADDRESSES = 512 * MIB;
/** Asking macOS starts a process, so its answer serves this long. */
const VM_STAT_MS = 10_000;

/** The resources of a process. The limits are read once, and what is used of them at each call. */
export class Resources {
  private readonly inCgroup: () => number;
  /** These are the limits of `ulimit -v` and `ulimit -d`, in bytes. */
  private readonly addressLimit: number;
  private readonly dataLimit: number;
  private lastVmStat?: { time: number; bytes: number };

  constructor(private readonly system: System) {
    const linux = system.platform === "linux";
    const limits = linux ? system.read("/proc/self/limits") : "";
    this.inCgroup = linux ? cgroupMemory(system) : () => NONE;
    this.addressLimit = figureIn(limits, "Max address space") ?? NONE;
    this.dataLimit = figureIn(limits, "Max data size") ?? NONE;
  }

  /** Gives the bytes that can still be taken under the tightest limit, and names that limit. */
  memory(): Allowance {
    const { system } = this;
    const held = system.residentMemory();
    const allowances: Allowance[] = [
      {
        bytes: system.platform === "darwin" ? this.freeOnMac(held) : system.freeMemory(),
        place: "on this machine",
      },
      { bytes: this.slurmGrant() - held, place: "of what Slurm granted (sbatch --mem)" },
      {
        bytes: Math.min(this.inCgroup(), (system.constrainedMemory() || NONE) - held),
        place: "under the limit of this container or batch job",
      },
      // Half of the addresses go to WebAssembly's memory, and half to threads and arrays.
      { bytes: (this.addressLimit - NODE_ADDRESSES) / 2 - held, place: "under `ulimit -v`" },
      { bytes: this.dataLimit - held, place: "under `ulimit -d`" },
    ];
    const { bytes, place } = allowances.reduce((least, each) => (each.bytes < least.bytes ? each : least));
    return { bytes: Math.max(0, bytes), place };
  }

  /** Gives the threads that can run at once. More than a quota allows would only wait for each other. */
  threads(): number {
    const { system } = this;
    const { SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE } = system.env;
    const granted = Number(SLURM_CPUS_PER_TASK) || Number(SLURM_CPUS_ON_NODE) || NONE;
    const quota = system.platform === "linux" ? cgroupProcessors(system) : NONE;
    return Math.max(1, Math.ceil(Math.min(system.processors(), granted, quota)));
  }

  /** Gives the addresses that can still be reserved, in bytes. */
  addresses(): number {
    if (this.addressLimit === NONE) return NONE;
    return this.addressLimit - 1024 * (figureIn(this.system.read("/proc/self/status"), "VmSize") ?? 0);
  }

  /** Tells whether one more thread can start, after `starting` others that have yet to reserve their addresses. */
  hasRoomForThread(starting: number): boolean {
    return this.addresses() >= (starting + 1) * THREAD_ADDRESSES + SPARE_ADDRESSES;
  }

  /** Not every cluster enforces its grant by a control group; some watch the job and kill it. */
  private slurmGrant(): number {
    const given = (name: string): number => Number(this.system.env[`SLURM_${name}`]);
    const mebibytes =
      given("MEM_PER_NODE") ||
      given("MEM_PER_CPU") * given("CPUS_ON_NODE") ||
      given("MEM_PER_GPU") * given("GPUS_ON_NODE");
    return mebibytes > 0 ? mebibytes * MIB : NONE;
  }

  /**
   * macOS keeps almost no page free, and Node counts only those. It gives up inactive, speculative and purgeable
   * pages on demand. If vm_stat does not answer, the job may have half of the machine.
   */
  private freeOnMac(held: number): number {
    const { system } = this;
    const time = system.now();
    if (!this.lastVmStat || time - this.lastVmStat.time > VM_STAT_MS) {
      const table = system.run("/usr/bin/vm_stat");
      const pages = ["free", "inactive", "speculative", "purgeable"].reduce(
        (sum, kind) => sum + (figureIn(table, `Pages ${kind}`) ?? 0),
        0,
      );
      const bytes = pages * Number(/page size of (\d+)/.exec(table)?.[1]);
      this.lastVmStat = { time, bytes: bytes > 0 ? bytes + held : system.totalMemory() / 2 };
    }
    return Math.max(system.freeMemory(), this.lastVmStat.bytes - held);
  }
}
