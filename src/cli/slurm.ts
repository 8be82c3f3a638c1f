// `solve --out DIR --slurm`.

import { realpathSync } from "node:fs";
import { fieldsOf } from "../acoustics/equations/problem.js";
import { sizeInWords } from "../base/bytes.js";
import { InputError } from "../base/errors.js";
import { counted } from "../base/text.js";
import { shown } from "../node/disk.js";
import { type Cluster, describeCluster, isLive, slurmLack } from "../node/slurm/cluster.js";
import { bytesIn, checkSbatchOptions, isWait, optionIn } from "../node/slurm/options.js";
import { balance, type Request, resourcesFor, taskLimit, workloadOnCluster } from "../node/slurm/plan.js";
import { arrayScript, gatherScript, quoted } from "../node/slurm/scripts.js";
import { type Order, submit, type Task, tasksIn } from "../node/slurm/submissions.js";
import { statusOf } from "../node/status.js";
import { adoptFolder, type Run } from "../node/sweep/folder.js";
import { isPublished } from "../node/sweep/publish.js";
import type { ReadyRun } from "../node/sweep/store.js";
import { sofaWarnings } from "../output/sofa.js";
import type { Given } from "./solve.js";
import { printJson, say, type Voice, warn } from "./summary.js";
import { runOf, surveyed } from "./sweep.js";

interface Flags extends Request, Voice {
  out: string;
  dryRun?: boolean;
}

/** Slurm's default size of an array, on nodes of which nothing is known. */
const ANY_CLUSTER: Cluster = { arraySize: 1001, nodes: [] };

/** An interpolated sweep holds its solutions in memory, and a task has room for this many. */
const SAMPLES_PLANNED = 100;

/** A dry run does without Slurm, and then gives undefined. */
function findCluster({ sbatch, dryRun }: Flags): Cluster | undefined {
  try {
    const lack = slurmLack();
    if (lack) {
      throw new InputError(
        `${lack}. --slurm needs a cluster's login node, perhaps after \`module load slurm\`. Debian's package is slurm-client.`,
      );
    }
    const partition = optionIn(sbatch, "partition", "p") ?? process.env.SBATCH_PARTITION;
    return describeCluster({ partition, cluster: optionIn(sbatch, "clusters", "M")?.split(",")[0] });
  } catch (error) {
    if (!dryRun || !(error instanceof InputError)) throw error;
    warn([`The script ignores the cluster's limits and queue. ${error.message}`]);
    return undefined;
  }
}

/** The frequencies that are neither saved nor in a `live` task. */
function unsent(run: Run, live: Task[], flags: Flags): number[] {
  const sent = new Set(live.flatMap(({ frequencies }) => frequencies));
  const lacking = surveyed(run, run.frequencies, flags, {
    backend: flags.backend === "auto" ? undefined : flags.backend,
    memory: flags.memory ?? bytesIn(optionIn(flags.sbatch, "mem")),
  });
  const frequencies = lacking.filter((frequency) => !sent.has(frequency));
  const inHand = lacking.length - frequencies.length;
  if (inHand > 0) say(flags, `Slurm has ${counted(inHand, "frequency", "frequencies")} in hand already.`);
  return frequencies;
}

async function arrange(
  run: ReadyRun,
  frequencies: number[],
  flags: Flags,
  cluster: Cluster,
): Promise<Pick<Order, "tasks" | "scripts">> {
  const { model, outputs } = run;
  const sized = frequencies.length > 0 ? frequencies : run.frequencies;
  const { peak, costOf, roomFor } = await workloadOnCluster(run, sized, flags, cluster);
  const each = outputs.regions.length + outputs.directions.coordinates.length / 3;
  const samples = run.interpolate ? Math.min(run.frequencies.length, SAMPLES_PLANNED) : 0;
  const values = (each + samples * peak.unknowns) * fieldsOf(model).length + 2 * model.roles.length;
  const resources = resourcesFor({ peak, values }, flags, cluster);
  // Each solve of an interpolated sweep is chosen from those before it, so one task does them all.
  const tasks = balance({ frequencies, costOf }, run.interpolate ? 1 : taskLimit(flags, cluster));
  if (tasks.length > 0) {
    const spread = `${counted(frequencies.length, "frequency", "frequencies")} in ${counted(tasks.length, "task")}`;
    const size = `${counted(peak.unknowns, "unknown")}, about ${sizeInWords(peak.bytes)} of memory a task`;
    say(flags, `${spread}. Method ${peak.method}: ${size}.`);
    if (roomFor) say(flags, `That is at order ${peak.order}, with room to go on to order ${roomFor}.`);
  }
  const command = [process.execPath, realpathSync(process.argv[1])];
  const batch = { command, folder: run.folder, request: flags, resources, cluster };
  return { tasks, scripts: { array: arrayScript(batch, tasks), gather: gatherScript(batch) } };
}

function send(run: Run, order: Order, voice: Voice): { array?: string; gather?: string } {
  const { array, gather } = submit(run.folder, order);
  if (array) say(voice, `Submitted job array ${array.id}.`);
  const advice = `See: helmbem status ${shown(quoted(run.folder))}`;
  if (order.sbatch.some(isWait)) {
    const { gathered, counts } = statusOf(run);
    const whole = gathered && counts.unconverged === 0;
    say(voice, whole ? `The results are in ${shown(run.folder)}.` : `The sweep is not complete. ${advice}`);
    if (!whole) process.exitCode = 1;
  } else {
    say(voice, `Job ${gather?.id} will write the results. ${advice}`);
  }
  return { array: array?.id, gather: gather?.id };
}

export async function submitSweep(given: Given, flags: Flags): Promise<void> {
  const { out, sbatch, dryRun, json, surface = false } = flags;
  checkSbatchOptions(sbatch);
  const run = await runOf(given, out);
  warn(sofaWarnings(run.model, run.frequencies));
  const cluster = findCluster(flags);
  // In a dry run too, standard output holds one thing: the script.
  const aside = { ...flags, json: json || dryRun };
  // Asked before the pieces are read, or a task that ends in between would be sent again.
  const earlier = tasksIn(out, cluster !== undefined).filter(({ state }) => isLive(state));
  const { tasks, scripts } = await arrange(run, unsent(run, earlier, aside), aside, cluster ?? ANY_CLUSTER);
  const gathering = earlier.some((task) => task.frequencies.length === 0);
  const idle = tasks.length === 0 && (gathering || (earlier.length === 0 && isPublished(run, [surface])));
  if (idle) say(aside, "There is nothing to submit.");
  if (dryRun) {
    const script = idle ? "" : scripts[tasks.length > 0 ? "array" : "gather"];
    if (script) say(aside, `A dry run. This would go to: ${["sbatch", ...sbatch].map(quoted).join(" ")}`);
    if (json) await printJson({ tasks, script });
    else process.stdout.write(script);
    return;
  }
  adoptFolder(run);
  const { array = null, gather = null } = idle ? {} : send(run, { tasks, scripts, sbatch, earlier }, aside);
  if (json) await printJson({ tasks, array, gather });
}
