// Linux's control groups, by which containers, Slurm and systemd limit a process. A limit may stand on any ancestor
// of the process's own group, where Node does not look. Versions 1 and 2 name their files differently.
import { figureIn, type System } from "./system.js";

/** Version 1 writes "no limit" as a number near 2⁶³. */
const UNLIMITED = 2 ** 60;

/** The kernel writes a space or a backslash in a mount's path as an octal escape. */
function unescaped(path: string): string {
  return path.replace(/\\([0-7]{3})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 8)));
}

/** Gives the folders of the process's group and of its ancestors, as far up as they are mounted. */
function groupFolders(system: System, controller: "memory" | "cpu"): string[] {
  const memberships = [...system.read("/proc/self/cgroup").matchAll(/^\d+:([^:\n]*):(.*)$/gm)];
  const own = memberships.find(([, controllers]) => controllers.split(",").includes(controller));
  const path = (own ?? memberships.find(([, controllers]) => controllers === ""))?.[2];
  if (path === undefined) return [];
  const mounts = system
    .read("/proc/self/mountinfo")
    .matchAll(/^(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/gm);
  return [...mounts].flatMap(([, root, point, type, options]) => {
    if (own ? !options.split(",").includes(controller) : type !== "cgroup2") return [];
    // A container may see only its own group, mounted under the full name that the host has for it.
    const above = unescaped(root).replace(/\/$/, "");
    const names = `${path}/`.startsWith(`${above}/`)
      ? path.slice(above.length).split("/").filter(Boolean)
      : [];
    return Array.from({ length: names.length + 1 }, (_, depth) =>
      [unescaped(point), ...names.slice(0, depth)].join("/"),
    );
  });
}

/** Gives the least limit that the files hold. "max", −1 and a missing file all mean none. */
function limitIn(system: System, folder: string, files: string[]): number {
  const limits = files.map((file) => Number.parseInt(system.read(`${folder}/${file}`), 10));
  return Math.min(...limits.filter((limit) => limit > 0 && limit < UNLIMITED));
}

/** Finds the limits once, and returns a function that tells how many bytes the tightest of them has left. */
export function cgroupMemory(system: System): () => number {
  const groups = groupFolders(system, "memory")
    .map((folder) => ({
      folder,
      limit: limitIn(system, folder, ["memory.max", "memory.high", "memory.limit_in_bytes"]),
    }))
    .filter(({ limit }) => Number.isFinite(limit));
  const usedIn = (folder: string): number => {
    const read = (file: string): string => system.read(`${folder}/${file}`);
    const stat = read("memory.stat");
    // The usage counts cached files, a sweep's own output among them, which the kernel gives up on demand.
    const cached = (list: string): number => figureIn(stat, `total_${list}`) ?? figureIn(stat, list) ?? 0;
    const usage = Number(read("memory.current") || read("memory.usage_in_bytes"));
    return usage > 0 ? usage - cached("active_file") - cached("inactive_file") : system.residentMemory();
  };
  return () => Math.min(...groups.map(({ folder, limit }) => limit - usedIn(folder)));
}

/** Gives the tightest quota of time, in processors. It may be a fraction, or infinite. */
export function cgroupProcessors(system: System): number {
  const quotas = groupFolders(system, "cpu").map((folder) => {
    const quota = limitIn(system, folder, ["cpu.max", "cpu.cfs_quota_us"]);
    if (!Number.isFinite(quota)) return quota;
    const period =
      system.read(`${folder}/cpu.max`).split(" ")[1] ?? system.read(`${folder}/cpu.cfs_period_us`);
    return quota / (Number(period) || 100_000);
  });
  return Math.min(...quotas);
}
