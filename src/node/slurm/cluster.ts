// Slurm's commands. Their arguments never pass through a shell.
import { spawnSync } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { InputError } from "../../base/errors.js";
import { printable } from "../../base/text.js";

const COMMANDS = ["sbatch", "squeue", "scontrol", "sinfo"] as const;

export const MIB = 2 ** 20;

export interface Cluster {
  /** The most tasks in one array; 0 if arrays are switched off. */
  arraySize: number;
  /** Of each kind of node. */
  nodes: { cpus: number; bytes: number }[];
}

function isInstalled(command: string): boolean {
  return (process.env.PATH ?? "").split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, command), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/** Undefined if Slurm is installed, and otherwise what is missing. */
export function slurmLack(): string | undefined {
  const missing = COMMANDS.filter((command) => !isInstalled(command));
  if (missing.length === 0) return undefined;
  return `Slurm's ${missing.join(", ")} ${missing.length > 1 ? "are" : "is"} not on the PATH`;
}

/** The standard output of a command. Throws an InputError with Slurm's own words if it fails and gives no `answer`. */
function slurm(command: (typeof COMMANDS)[number], args: string[], answer?: RegExp): string {
  // These variables hold a user's own filters and formats, which would hide jobs and nodes from us.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => command === "sbatch" || !/^S(QUEUE|INFO)_/.test(name)),
  );
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: "utf8",
    env,
    maxBuffer: 2 ** 28,
    stdio: ["ignore", "pipe", "pipe"],
  });
  if (status === 0 || answer?.test(stdout)) return stdout;
  const lines = (error?.message ?? stderr).trim().split("\n").slice(0, 6);
  throw new InputError(`${command} failed:\n${lines.map((line) => printable(line, 400)).join("\n")}`);
}

function clusterFlag(name?: string): string[] {
  return name ? [`--clusters=${name}`] : [];
}

/** Without a `partition`, of the default one. */
export function describeCluster({ partition, cluster }: { partition?: string; cluster?: string }): Cluster {
  const config = slurm("scontrol", [...clusterFlag(cluster), "show", "config"]);
  const limits = [/^MaxArraySize\s*=\s*(\d+)/m, /\bmax_array_tasks=(\d+)/].flatMap(
    (key) => key.exec(config)?.[1] ?? [],
  );
  const listed = slurm("sinfo", [...clusterFlag(cluster), "--noheader", "--exact", "--format=%P %c %m"]);
  const rows = [...listed.matchAll(/^(\S+?)(\*?) (\d+)\+? (\d+)/gm)];
  const chosen = rows.filter(([, name, star]) => (partition ? partition.split(",").includes(name) : star));
  return {
    arraySize: Math.min(...limits.map(Number)),
    nodes: (chosen.length > 0 ? chosen : rows).map((row) => ({
      cpus: Number(row[3]),
      bytes: Number(row[4]) * MIB,
    })),
  };
}

/** A job that was submitted. */
export interface JobId {
  id: string;
  cluster?: string;
}

export function submitScript(path: string, options: string[]): JobId {
  const numbered = /^(\d+)(?:;(\S+))?$/m;
  // With --wait, sbatch exits as its job did.
  const answer = slurm("sbatch", [...options, "--parsable", path], numbered);
  const [, id, cluster] = numbered.exec(answer) ?? [];
  if (!id) throw new InputError(`sbatch gave no job number, but "${printable(answer.trim(), 400)}".`);
  return { id, cluster };
}

/** The state of each job that Slurm still remembers, by "12" or, for a task, "12_3". */
export function jobStates(user: number | undefined, cluster?: string): Map<string, string> {
  const whose = user === undefined ? [] : [`--user=${user}`];
  const listed = slurm("squeue", [
    ...clusterFlag(cluster),
    ...whose,
    "--all",
    "--array",
    "--noheader",
    "--states=all",
    "--format=%i %T",
  ]);
  return new Map([...listed.matchAll(/^([\d_]+) (\S+)/gm)].map(([, id, state]) => [id, state]));
}

const ENDED =
  /^(COMPLET|CANCELLED|FAILED|TIMEOUT|OUT_OF_MEMORY|NODE_FAIL|BOOT_FAIL|DEADLINE|PREEMPTED|REVOKED)/;

/** Whether a job in this state waits or runs. */
export function isLive(state: string | undefined): boolean {
  return state !== undefined && !ENDED.test(state);
}
