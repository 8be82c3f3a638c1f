// What to ask of Slurm for the frequencies that a folder lacks.

import type { Job } from "../../acoustics/model/prepare.js";
import { Sweep, type Workload } from "../../acoustics/sweep.js";
import type { BackendOptions } from "../../backends/backend.js";
import { withBackend } from "../../backends/open.js";
import { InputError } from "../../base/errors.js";
import type { Settings } from "../sweep/pieces.js";
import { type Cluster, MIB } from "./cluster.js";
import { bytesIn, optionIn } from "./options.js";

export interface Request extends BackendOptions, Settings {
  /** The most tasks in the array. */
  tasks?: number;
  surface?: boolean;
  report?: boolean;
  /** The user's options. */
  sbatch: string[];
}

/** For each task. */
export interface Resources {
  cpus: number;
  mebibytes: number;
}

const DEFAULT_TASKS = 100;
const UNKNOWNS_A_CPU = 2000;
const MOST_CPUS = 16;
/** Over the estimate, since Slurm kills a job that exceeds its request. */
const MARGIN = 1.25;
const SPARE_BYTES = 256 * MIB;
/** A complex number in a result is a small array, and has a level beside it. */
const VALUE_BYTES = 200;

/** The dearest frequency goes to the task with the least work so far, which comes within 4/3 of the best split (Graham). */
export function balance({ frequencies, costOf }: Omit<Workload, "peak">, count: number): number[][] {
  const tasks = Array.from({ length: Math.min(count, frequencies.length) }, () => ({
    cost: 0,
    frequencies: [] as number[],
  }));
  for (const frequency of frequencies.toSorted((a, b) => costOf(b) - costOf(a))) {
    const lightest = tasks.reduce((least, task) => (task.cost < least.cost ? task : least));
    lightest.cost += costOf(frequency);
    lightest.frequencies.push(frequency);
  }
  return tasks.map((task) => task.frequencies.sort((a, b) => a - b));
}

export function taskLimit({ tasks = DEFAULT_TASKS }: Request, { arraySize }: Cluster): number {
  return Math.max(1, Math.min(tasks, arraySize));
}

function largestNode({ nodes }: Cluster): number {
  // A cluster that does not schedule memory lists 1 MiB a node.
  const bytes = Math.max(0, ...nodes.map((node) => node.bytes));
  return bytes > MIB ? bytes : Number.POSITIVE_INFINITY;
}

/** For a node of the cluster: the machine that submits may have less memory, and no GPU. */
export async function workloadOnCluster(
  job: Job,
  frequencies: number[],
  request: Request,
  cluster: Cluster,
): Promise<Workload> {
  const { backend: asked, method = "auto" } = request;
  if (asked === "gpu" && method === "fmm")
    throw new InputError(
      "The method fmm runs on the wasm back end, not on gpu. Choose the back end wasm, or the method dense.",
    );
  const granted = bytesIn(optionIn(request.sbatch, "mem")) ?? largestNode(cluster);
  const memory = Math.min(request.memory ?? granted, Math.max(1, granted - SPARE_BYTES));
  // The SIMD back end stands in for a GPU, whose matrix is as large and is always dense.
  const planned = { ...request, method: asked === "gpu" ? "dense" : method } as const;
  return withBackend({ backend: asked === "js" ? "js" : "wasm", threads: 1, memory }, (backend) =>
    new Sweep(job, { ...planned, backend }).workload(frequencies),
  );
}

/** `values` counts the field points, directions and panels of one frequency. Nothing exceeds what a node has. */
export function resourcesFor(
  { peak, values }: Pick<Workload, "peak"> & { values: number },
  request: Request,
  cluster: Cluster,
): Resources {
  const bytes = Math.min(MARGIN * peak.bytes + VALUE_BYTES * values + SPARE_BYTES, largestNode(cluster));
  const roomy = cluster.nodes.filter((node) => node.bytes >= bytes || node.bytes <= MIB);
  const most = roomy.length > 0 ? Math.max(...roomy.map(({ cpus }) => cpus)) : MOST_CPUS;
  const useful = request.backend === "js" ? 1 : Math.ceil(peak.unknowns / UNKNOWNS_A_CPU);
  return { cpus: request.threads ?? Math.min(useful, MOST_CPUS, most), mebibytes: Math.ceil(bytes / MIB) };
}
