// The two batch scripts. No path and no text of the user's stands in a directive or a comment, where a line break
// would end it; in the commands, each is one quoted word.
import { resolve } from "node:path";
import { SETTINGS } from "../sweep/pieces.js";
import type { Cluster } from "./cluster.js";
import { optionIn, withoutGpus } from "./options.js";
import type { Request, Resources } from "./plan.js";

export interface Batch {
  /** Starts helmbem on a node. */
  command: string[];
  folder: string;
  request: Request;
  resources: Resources;
  cluster: Cluster;
}

export function quoted(word: string): string {
  return /^[\w./=:,+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function flagsOf(request: Request, keys: readonly Exclude<keyof Request, "sbatch">[]): string[] {
  return keys.flatMap((key) => {
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    const value = request[key];
    if (key === "report") return value ? [] : ["--no-report"];
    return value === true ? [flag] : value ? [`${flag}=${value}`] : [];
  });
}

/** Options on sbatch's command line, the user's among them, override these. */
function heading({ request, resources, cluster }: Batch, name: string, more: string[] = []): string {
  const given = (...names: string[]): boolean =>
    names.some((long) => optionIn(request.sbatch, long) !== undefined);
  const schedulesMemory = cluster.nodes.length === 0 || cluster.nodes.some(({ bytes }) => bytes > 2 ** 20);
  const hasGpus = given("gres", "gpus-per-task", "gpus-per-node") || optionIn(request.sbatch, "gpus", "G");
  const directives = [
    `--job-name=${name}`,
    ...more,
    "--ntasks=1",
    `--cpus-per-task=${resources.cpus}`,
    schedulesMemory && !given("mem", "mem-per-cpu", "mem-per-gpu") && `--mem=${resources.mebibytes}M`,
    request.backend === "gpu" && !hasGpus && "--gres=gpu:1",
  ];
  return ["#!/bin/sh", ...directives.filter(Boolean).map((directive) => `#SBATCH ${directive}`)].join("\n");
}

function commandLine({ command, folder, request }: Batch, name: string, flags: string[]): string {
  const words = [...command, name, resolve(folder), ...flags].map(quoted);
  const threads = request.threads ?? `"\${SLURM_CPUS_PER_TASK:-1}"`;
  return `exec ${words.join(" ")} --threads=${threads}`;
}

export function arrayScript(batch: Batch, tasks: number[][]): string {
  const array = batch.cluster.arraySize > 0 ? [`--array=0-${tasks.length - 1}`] : [];
  return `${heading(batch, "helmbem", array)}

# The frequencies of each task, in hertz.
case "\${SLURM_ARRAY_TASK_ID:-0}" in
${tasks.map((frequencies, task) => `  ${task}) set -- ${frequencies.join(" ")} ;;`).join("\n")}
esac
${commandLine(batch, "task", flagsOf(batch.request, ["backend", ...SETTINGS]))} "$@"
`;
}

/** Gathering reads what is saved and draws the report, which is no reason to wait for a GPU. */
export function gatherScript(given: Batch): string {
  const { backend, sbatch } = given.request;
  const request: Request = {
    ...given.request,
    backend: backend === "gpu" ? "wasm" : backend,
    sbatch: withoutGpus(sbatch),
  };
  const batch = { ...given, request };
  const flags = flagsOf(batch.request, ["backend", "method", "tolerance", "integrator", "surface", "report"]);
  return `${heading(batch, "helmbem-gather")}

${commandLine(batch, "gather", flags)}
`;
}
