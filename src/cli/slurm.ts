// `solve --out DIR --slurm`.
import { realpathSync } from "node:fs";
import { sizeInWords } from "../base/bytes.js";
import { InputError } from "../base/errors.js";
import { counted } from "../base/text.js";
import { shown } from "../node/disk.js";
import { type Cluster, describeCluster, isLive, slurmLack } from "../node/slurm/cluster.js";
import { checkSbatchOptions, optionIn } from "../node/slurm/options.js";
import { balance, type Request, resourcesFor, taskLimit, workloadOnCluster } from "../node/slurm/plan.js";
import { arrayScript, gatherScript, quoted } from "../node/slurm/scripts.js";
import { submit, tasksIn } from "../node/slurm/submissions.js";
import { adoptFolder } from "../node/sweep/folder.js";
import { isPublished } from "../node/sweep/publish.js";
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

export async function submitSweep(given: Given, flags: Flags): Promise<void> {
  const { out, sbatch, dryRun, json, surface = false } = flags;
  checkSbatchOptions(sbatch);
  const run = runOf(given, out);
  warn(sofaWarnings(run.model, run.frequencies));
  const found = findCluster(flags);
  const cluster = found ?? ANY_CLUSTER;
  // Standard output holds only the script of a dry run.
  const voice = { json: json || dryRun };
  // Asked before the pieces are read, or a task that ends in between would be sent again.
  const earlier = tasksIn(out, found !== undefined).filter(({ state }) => isLive(state));
  const sent = new Set(earlier.flatMap(({ frequencies }) => frequencies));
  const backend = flags.backend === "auto" ? undefined : flags.backend;
  const lacking = surveyed(run, run.frequencies, { ...flags, ...voice }, backend);
  const frequencies = lacking.filter((frequency) => !sent.has(frequency));
  if (frequencies.length < lacking.length)
    say(
      voice,
      `Slurm has ${counted(lacking.length - frequencies.length, "frequency", "frequencies")} in hand already.`,
    );

  const workload = await workloadOnCluster(
    run,
    frequencies.length > 0 ? frequencies : run.frequencies,
    flags,
    cluster,
  );
  const { model, outputs } = run;
  const each = outputs.regions.length + outputs.directions.coordinates.length / 3;
  const values = each * Math.max(1, model.sources.length) + 2 * model.roles.length;
  const resources = resourcesFor({ ...workload, values }, flags, cluster);
  const tasks = balance({ ...workload, frequencies }, taskLimit(flags, cluster));
  const batch = {
    command: [process.execPath, realpathSync(process.argv[1])],
    folder: out,
    request: flags,
    resources,
    cluster,
  };
  const scripts = { array: arrayScript(batch, tasks), gather: gatherScript(batch) };
  const gathering = earlier.some((task) => task.frequencies.length === 0);
  const idle = tasks.length === 0 && (gathering || (earlier.length === 0 && isPublished(run, [surface])));
  const script = idle ? "" : tasks.length > 0 ? scripts.array : scripts.gather;
  if (tasks.length > 0) {
    const { method, unknowns, bytes } = workload.peak;
    say(
      voice,
      `${counted(frequencies.length, "frequency", "frequencies")} in ${counted(tasks.length, "task")}. ` +
        `Method ${method}: ${counted(unknowns, "unknown")}, about ${sizeInWords(bytes)} of memory a task.`,
    );
  }
  if (idle) say(voice, "There is nothing to submit.");
  if (dryRun) {
    if (!idle)
      say(
        voice,
        `This would go to ${["sbatch", ...sbatch].map(quoted).join(" ")}. Nothing was written or submitted.`,
      );
    if (json) await printJson({ tasks, script });
    else process.stdout.write(script);
    return;
  }
  adoptFolder(run);
  const { array, gather } = idle ? {} : submit(out, { tasks, scripts, sbatch, earlier });
  if (array) say(voice, `Submitted job array ${array.id}.`);
  if (gather)
    say(
      voice,
      `Job ${gather.id} will write the results. Follow it with: helmbem status ${shown(quoted(out))}`,
    );
  if (json) await printJson({ tasks, array: array?.id ?? null, gather: gather?.id ?? null });
}
