import manifest from "../../package.json" with { type: "json" };
import type { Backend, BackendOptions } from "../backends/backend.js";
import { onEachBackend } from "../backends/each.js";
import { sizeInWords } from "../base/bytes.js";
import { InputError } from "../base/errors.js";
import { freeMemory } from "../base/memory.js";
import { type Control, checkpoint, portion } from "../base/progress.js";
import { measureJobs } from "./jobs.js";
import { compareMethods } from "./methods.js";
import type { Benchmark, Measurement } from "./record.js";
import { measureLevel, TASK_COUNT } from "./tasks.js";

export type * from "./record.js";
export { type Table, tablesOf } from "./tables.js";

/** Without a `backend`, every one that is available is measured. */
export interface BenchmarkOptions extends BackendOptions, Control {
  /** Sizes of the sphere. By default they rise until a back end gets slow. */
  panels?: readonly number[];
  /** How long each task is repeated. */
  seconds?: number;
  /** Names the processor and the JavaScript engine in the record. */
  machine?: string;
  onMeasurement?: (measurement: Measurement) => void;
}

const LEVELS = [2, 3, 4, 5];
const DEFAULT_SECONDS = 0.2;
/** A level costs 16 times the last. It is left out once a solve would take longer than this. */
const LONGEST_SOLVE = 1.5;

function panelsAt(level: number): number {
  return 20 * 4 ** level;
}

function levelOf(panels: number): number {
  const level = LEVELS.find((each) => panelsAt(each) === panels);
  if (level !== undefined) return level;
  throw new InputError(
    `The benchmark's spheres have ${LEVELS.map(panelsAt).join(", ")} panels, not ${panels}.`,
  );
}

async function measureBackend(
  backend: Backend,
  asked: number[] | undefined,
  options: BenchmarkOptions & { seconds: number },
): Promise<Measurement[]> {
  const levels = asked ?? LEVELS;
  const measurements: Measurement[] = [];
  for (const level of levels) {
    const bytes = panelsAt(level) ** 2 * backend.entryBytes;
    const fits = bytes < freeMemory(backend) + (backend.idleBytes ?? 0);
    if (!asked && (!fits || 16 * (measurements.at(-1)?.seconds ?? 0) > LONGEST_SOLVE)) break;
    if (!fits)
      throw new InputError(
        `${panelsAt(level)} panels on ${backend.name} need ${sizeInWords(bytes)}, more than is free.`,
      );
    const stage = `${panelsAt(level)} panels on ${backend.name}`;
    for await (const measurement of measureLevel(backend, level, options)) {
      measurements.push(measurement);
      options.onMeasurement?.(measurement);
      await checkpoint(options, stage, measurements.length / (levels.length * TASK_COUNT));
    }
  }
  return measurements;
}

/** Times the back ends, and grades what was timed. */
export async function runBenchmark(options: BenchmarkOptions = {}): Promise<Benchmark> {
  const { seconds = DEFAULT_SECONDS, machine = globalThis.navigator?.userAgent ?? "", signal } = options;
  const levels = options.panels && [...new Set(options.panels)].map(levelOf);
  const record: Benchmark = {
    format: 1,
    version: manifest.version,
    date: new Date().toISOString(),
    machine,
    backends: [],
    unavailable: [],
    measurements: [],
    jobs: [],
    methods: [],
  };
  record.unavailable = await onEachBackend(options, async (backend, [from, to]) => {
    const control = portion(options, 0.9 * from, 0.9 * to);
    const measured = await measureBackend(backend, levels, {
      ...options,
      ...portion(control, 0, 0.8),
      seconds,
    });
    record.measurements.push(...measured);
    const finest = Math.max(LEVELS[0], ...measured.map(({ panels }) => levelOf(panels)));
    for await (const job of measureJobs(backend, finest, { seconds, signal })) {
      record.jobs.push(job);
      await checkpoint(control, `whole jobs on ${backend.name}`, 0.9);
    }
    const { name, device, software, timings } = backend;
    record.backends.push({ name, device, software, compileSeconds: timings.compile });
  });
  for await (const comparison of compareMethods({ seconds, signal })) {
    record.methods.push(comparison);
    await checkpoint(options, "series and quadrature", 0.9);
  }
  return record;
}
