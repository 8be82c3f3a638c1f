// What was sent to Slurm: DIR/slurm/N/ holds the scripts, the logs and the job numbers of the Nth submission.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { makeFolder, namesIn, onDisk, readJson, writeWhole } from "../disk.js";
import { isLive, type JobId, jobStates, submitScript } from "./cluster.js";

import { isWait, withoutGpus } from "./options.js";

const SLURM = "slurm";
const JOBS = "jobs.json";

interface Submission {
  user?: number;
  /** The frequencies of each task. */
  tasks: number[][];
  array?: JobId;
  gather?: JobId;
}

/** A task of an array, or a job that gathers, which has no frequencies. */
export interface Task {
  /** As scancel takes it. */
  job: string;
  frequencies: number[];
  /** Slurm's word for it, unless Slurm has forgotten the job. */
  state?: string;
  /** The path of its log, if that exists. */
  log?: string;
}

function numbersIn(folder: string): number[] {
  return namesIn(join(folder, SLURM))
    .filter((name) => /^\d+$/.test(name))
    .map(Number)
    .sort((a, b) => a - b);
}

/** Every task that was ever submitted, oldest first. With `ask`, Slurm is asked for their states. */
export function tasksIn(folder: string, ask: boolean): Task[] {
  const answers = new Map<string, Map<string, string>>();
  return numbersIn(folder).flatMap((number) => {
    const place = join(folder, SLURM, String(number));
    const { user, tasks, array, gather } = readJson<Submission>(join(place, JOBS)) ?? {};
    const first = array ?? gather;
    if (!first || !Array.isArray(tasks)) return [];
    const whose = `${user} ${first.cluster}`;
    if (ask && !answers.has(whose)) answers.set(whose, jobStates(user, first.cluster));
    const states = answers.get(whose);
    const logOf = (...names: string[]): string | undefined =>
      names.map((name) => join(place, name)).find(existsSync);
    return [
      ...tasks.map((frequencies, index): Task => {
        // Where arrays are switched off, the one task is a plain job.
        const job = states?.has(first.id) ? first.id : `${first.id}_${index}`;
        return { job, frequencies, state: states?.get(job), log: logOf(`task-${index}.log`, "tasks.log") };
      }),
      ...(gather
        ? [{ job: gather.id, frequencies: [], state: states?.get(gather.id), log: logOf("gather.log") }]
        : []),
    ];
  });
}

/** Slurm expands % in the name of a log. A backslash anywhere stops all expansion, and tasks then share one log. */
function logOptions(place: string, name: string, shared = name): string[] {
  const path = place.includes("\\")
    ? join(place.replaceAll("\\", "\\\\"), shared)
    : join(place.replaceAll("%", "%%"), name);
  return [`--output=${path}`, "--open-mode=append"];
}

export interface Order {
  tasks: number[][];
  /** No array is submitted if there are no tasks. */
  scripts: { array: string; gather: string };
  sbatch: string[];
  /** What was submitted before. The results are gathered when the live ones have ended too. */
  earlier: Task[];
}

export function submit(folder: string, { tasks, scripts, sbatch, earlier }: Order): Submission {
  let number = numbersIn(folder).at(-1) ?? 0;
  while (!onDisk(folder, () => makeFolder(join(folder, SLURM, String(++number)))));
  const within = join(SLURM, String(number));
  const place = resolve(folder, within);
  const submission: Submission = { user: process.getuid?.(), tasks };
  const send = (kind: "array" | "gather", options: string[]): void => {
    writeWhole(folder, join(within, `${kind}.sh`), [scripts[kind]]);
    submission[kind] = submitScript(join(place, `${kind}.sh`), options);
    writeWhole(folder, join(within, JOBS), [JSON.stringify(submission)]);
  };
  // --wait is for the last job, or the array would end before it is on record.
  const unwaiting = sbatch.filter((word) => !isWait(word));
  const arrayLog = tasks.length > 1 ? "task-%a.log" : "task-0.log";
  if (tasks.length > 0) send("array", [...logOptions(place, arrayLog, "tasks.log"), ...unwaiting]);
  const live = earlier.filter(({ state }) => isLive(state)).map(({ job }) => job.split("_")[0]);
  const awaited = [...new Set([...live, submission.array?.id ?? []].flat())];
  const dependency = awaited.length > 0 ? [`--dependency=afterany:${awaited.join(":")}`] : [];
  const gatherWith = (options: string[]): void =>
    send("gather", [...logOptions(place, "gather.log"), ...options, ...dependency]);
  const plain = withoutGpus(sbatch);
  try {
    gatherWith(plain);
  } catch (error) {
    // Some partitions take no job without a GPU.
    if (submission.gather || String(plain) === String(sbatch)) throw error;
    gatherWith(sbatch);
  }
  return submission;
}
