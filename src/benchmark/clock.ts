import { Bench } from "tinybench";
import { noTimings, type Timings } from "../backends/backend.js";
import type { Timed } from "./record.js";

export interface ClockOptions {
  /** How long each piece of work is repeated. */
  seconds: number;
  signal?: AbortSignal;
}

/** Work that takes longer than the time allowed is run this often all the same. */
const LEAST_RUNS = 2;

/** Times `work` after untimed runs, which compile and touch what it needs. `timings` are its back end's. */
export async function clock(
  work: () => Promise<unknown>,
  { seconds, signal }: ClockOptions,
  timings: Timings = noTimings(),
): Promise<Timed & { phases: Timings }> {
  const compiled = timings.compile;
  const warm = performance.now() + 500 * seconds;
  do await work();
  while (performance.now() < warm);
  const before = { ...timings };
  const bench = new Bench({
    time: 1000 * seconds,
    iterations: LEAST_RUNS,
    warmup: false,
    throws: true,
    signal,
  });
  const [{ result }] = await bench.add("work", work, { async: true }).run();
  signal?.throwIfAborted();
  if (result.state !== "completed") throw new Error(`A timed task ended as ${result.state}.`);
  const { p50, rme, samplesCount: runs } = result.latency;
  const mean = (phase: keyof Timings): number => (timings[phase] - before[phase]) / runs;
  return {
    seconds: p50 / 1000,
    margin: rme / 100,
    runs,
    phases: {
      compile: timings.compile - compiled,
      upload: mean("upload"),
      kernel: mean("kernel"),
      readback: mean("readback"),
    },
  };
}
