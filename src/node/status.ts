// How far a sweep has come, from its folder and from Slurm.
import type { SurfaceField } from "../acoustics/equations/surface.js";
import { InputError } from "../base/errors.js";
import { isLive, slurmLack } from "./slurm/cluster.js";
import { type Task, tasksIn } from "./slurm/submissions.js";
import { isClaimed } from "./sweep/claims.js";
import type { Run } from "./sweep/folder.js";
import { type About, loadPiece } from "./sweep/pieces.js";
import { isPublished } from "./sweep/publish.js";
import { hasConverged, isCloseEnough, isInterpolated } from "./sweep/store.js";

export const STATES = [
  "done",
  "unconverged",
  "running",
  "queued",
  "failed",
  "damaged",
  "submitted",
  "missing",
] as const;

export type State = (typeof STATES)[number];

/** A job, Slurm's word for its state, and its log. */
interface JobNote {
  job?: string;
  slurmState?: string;
  log?: string;
}

/** Of a frequency that is done: its highest order, and why "auto" stopped short of the accuracy, if it did. */
type Reached = Pick<SurfaceField, "limit"> & { order?: number; interpolated?: true };

function reachedBy(about: About): Reached {
  const { fields } = about;
  const limit = fields.find((field) => field.limit)?.limit;
  return {
    order: fields.reduce((most, { level }) => Math.max(most, level?.order ?? 0), 0),
    ...(limit && { limit }),
    ...(isInterpolated(about) && { interpolated: true }),
  };
}

export interface Status {
  format: 1;
  counts: Record<State, number>;
  frequencies: ({ frequency: number; state: State } & JobNote & Reached)[];
  /** Whether result.json and the other files show every frequency. */
  gathered: boolean;
  /** The last job that was to write them, until they do. */
  gather?: JobNote & { live: boolean };
  warnings: string[];
}

function noteOf({ job, state, log }: Task): JobNote {
  return { job, slurmState: state, log };
}

/** `silence` tells why Slurm could not be asked. */
function knownTasks(folder: string): { tasks: Task[]; silence?: string } {
  const tasks = tasksIn(folder, false);
  const lack = tasks.length > 0 ? slurmLack() : undefined;
  if (lack) return { tasks, silence: `${lack}.` };
  try {
    return { tasks: tasksIn(folder, true) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { tasks, silence: error.message };
  }
}

export function statusOf(run: Run): Status {
  // Asked before the pieces are read, or a task that ends in between would seem to have failed.
  const { tasks, silence } = knownTasks(run.folder);
  const latest = new Map(tasks.flatMap((task) => task.frequencies.map((frequency) => [frequency, task])));
  const stateOf = (frequency: number): { state: State } & JobNote & Reached => {
    const task = latest.get(frequency);
    const claimed = isClaimed(run.folder, frequency);
    const saved = loadPiece(run, frequency);
    const piece = typeof saved === "string" || isCloseEnough(saved.about, run) ? saved : "missing";
    if (typeof piece !== "string" && hasConverged(piece.about))
      return { state: "done", ...reachedBy(piece.about) };
    if (task && isLive(task.state))
      return { state: task.state === "RUNNING" ? "running" : "queued", ...noteOf(task) };
    if (claimed && !task?.state) return { state: "running" };
    if (typeof piece !== "string") return { state: "unconverged" };
    if (piece !== "missing") return { state: "damaged" };
    return task && task.state !== "COMPLETED"
      ? { state: silence ? "submitted" : "failed", ...noteOf(task) }
      : { state: "missing" };
  };
  const frequencies = [...new Set(run.frequencies)].map((frequency) => ({
    frequency,
    ...stateOf(frequency),
  }));
  const counts = STATES.map((state) => [state, frequencies.filter((each) => each.state === state).length]);
  const gathered = isPublished(run);
  const gather = gathered ? undefined : tasks.findLast((task) => task.frequencies.length === 0);
  return {
    format: 1,
    counts: Object.fromEntries(counts),
    frequencies,
    gathered,
    ...(gather && { gather: { ...noteOf(gather), live: isLive(gather.state) } }),
    warnings: silence ? [`What became of the submitted jobs is not known. ${silence}`] : [],
  };
}
