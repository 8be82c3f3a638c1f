// What to ask of Slurm for the frequencies that a folder lacks.

import { fixedOrder } from "../../acoustics/frequency.js";
import type { Job } from "../../acoustics/model/prepare.js";
import { Sweep, type SweepOptions, type Workload } from "../../acoustics/sweep.js";
import type { BackendOptions } from "../../backends/backend.js";
import { withBackend } from "../../backends/open.js";
import { InputError } from "../../base/errors.js";
import { waveIn } from "../../case/media.js";
import { abs } from "../../linalg/complex.js";
import { coarsestPanel, orderFor } from "../../mesh/resolution.js";
import { nodesPerElement } from "../../space/basis.js";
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

const PLANNED_ORDER = 2;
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
): Promise<Workload & { roomFor?: number }> {
  const { backend: asked, method = "auto" } = request;
  if (asked === "gpu" && method === "fmm")
    throw new InputError(
      "The method fmm runs on the wasm back end, not on gpu. Choose the back end wasm, or the method dense.",
    );
  const granted = bytesIn(optionIn(request.sbatch, "mem")) ?? largestNode(cluster);
  const memory = Math.min(request.memory ?? granted, Math.max(1, granted - SPARE_BYTES));
  // The SIMD back end stands in for a GPU, whose matrix is as large and is always dense.
  const planned = { ...request, method: asked === "gpu" ? "dense" : method } as const;
  return withBackend({ backend: asked === "js" ? "js" : "wasm", threads: 1, memory }, async (backend) => {
    const options = { ...planned, backend };
    const workload = await new Sweep(job, options).workload(frequencies);
    return fixedOrder(job.model, options) === undefined ? withRoomToRise(job, workload, options) : workload;
  });
}

/**
 * Nothing is solved before it is submitted, so the order that "auto" will reach is not known. The memory is that of
 * order 2, or of the order that the wave needs if that is higher, or else of the highest that fits. A frequency's
 * cost is that of the order that its wave needs.
 */
async function withRoomToRise(
  job: Job,
  { frequencies, peak, costOf }: Workload,
  options: SweepOptions,
): Promise<Workload & { roomFor?: number }> {
  const { edge } = coarsestPanel(job.model.mesh);
  const orderAt = (frequency: number): number =>
    Math.max(
      peak.order,
      orderFor((2 * Math.PI) / abs(waveIn(job.model.regions[0].medium, frequency).k) / edge),
    );
  const workload = {
    frequencies,
    peak,
    costOf: (frequency: number) =>
      costOf(frequency) * (nodesPerElement(orderAt(frequency)) / nodesPerElement(peak.order)) ** 2,
  };
  const highest = frequencies.reduce((a, b) => Math.max(a, b));
  for (let order = Math.max(PLANNED_ORDER, orderAt(highest)); order > peak.order; order--) {
    try {
      const { bytes } = await new Sweep({ ...job, model: { ...job.model, order } }, options).estimate(
        highest,
      );
      return { ...workload, peak: { ...peak, bytes: Math.max(bytes, peak.bytes) }, roomFor: order };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return workload;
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
