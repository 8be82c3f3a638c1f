// Whole jobs on a back end, from the case to its entries: a sweep, and the time that each order takes to one error.
import { prepare } from "../acoustics/model/prepare.js";
import { solveJob } from "../acoustics/solve.js";
import type { Backend } from "../backends/backend.js";
import type { Case } from "../case/case.js";
import type { Entry } from "../case/result.js";
import { sphere } from "../mesh/shapes.js";
import { type ClockOptions, clock } from "./clock.js";
import type { JobTime } from "./record.js";
import { mieError, SOUND_SPEED, sphereCase } from "./sphere.js";
import { kaOf, TOLERANCE } from "./tasks.js";

/** Each order is to reach this error at this ka. */
export const GOAL = { error: 0.01, ka: 3 };
export const SWEEP_FREQUENCIES = 100;
/** A sweep takes some ten solves, so it is timed on no larger a sphere than this. */
const SWEEP_LEVEL = 3;
const ORDERS = [0, 1, 2, 3] as const;

async function entriesOf(input: Case, backend: Backend, { signal }: ClockOptions): Promise<Entry[]> {
  const job = await prepare({ ...input, accuracy: false, allowCoarse: true });
  return (await solveJob(job, { backend, method: "dense", tolerance: TOLERANCE, surface: true, signal }))
    .results;
}

function worstError(level: number, entries: Entry[]): number {
  const mesh = sphere(1, level);
  const errors = entries.map(({ frequency, surface }) =>
    mieError(
      mesh,
      (2 * Math.PI * frequency) / SOUND_SPEED,
      Float64Array.from((surface?.pressure ?? []).flatMap((p) => p ?? [])),
    ),
  );
  return Math.max(...errors);
}

async function timeJob(
  backend: Backend,
  { task, level, input }: { task: string; level: number; input: Case },
  options: ClockOptions,
): Promise<JobTime> {
  let entries: Entry[] = [];
  const work = async (): Promise<void> => {
    entries = await entriesOf(input, backend, options);
  };
  const { phases, ...timed } = await clock(work, options);
  return {
    ...{ backend: backend.name, task, panels: 20 * 4 ** level, unknowns: entries[0].unknowns ?? 0 },
    ...{
      solves: entries.filter(({ interpolated }) => !interpolated).length,
      ...timed,
      rate: 1 / timed.seconds,
    },
    error: worstError(level, entries),
  };
}

function sphereAt(level: number, ka: number): Case {
  return sphereCase({ shape: "sphere", radius: 1, level }, ka);
}

/** Each order is timed on the coarsest sphere that meets the goal, or else on that of the level `finest`. */
export async function* measureJobs(
  backend: Backend,
  finest: number,
  options: ClockOptions,
): AsyncIterable<JobTime> {
  const level = Math.min(finest, SWEEP_LEVEL);
  const to = (kaOf(level) * SOUND_SPEED) / (2 * Math.PI);
  const frequencies = { from: to / SWEEP_FREQUENCIES, to, count: SWEEP_FREQUENCIES };
  const input: Case = { ...sphereAt(level, kaOf(level)), frequencies, order: 0, interpolate: true };
  yield await timeJob(backend, { task: "sweep", level, input }, options);
  for (const order of ORDERS) {
    const caseAt = (level: number): Case => ({ ...sphereAt(level, GOAL.ka), order });
    let level = 0;
    while (level < finest && worstError(level, await entriesOf(caseAt(level), backend, options)) > GOAL.error)
      level++;
    yield await timeJob(backend, { task: `order ${order}`, level, input: caseAt(level) }, options);
  }
}
