import type { Backend, BackendName } from "../backends/backend.js";
import { onEachBackend } from "../backends/each.js";
import { InputError } from "../base/errors.js";
import { type Control, checkpoint, portion } from "../base/progress.js";
import { passes, type Row, type Suite } from "./row.js";
import { SUITES } from "./suites.js";

export interface GradedRow extends Row {
  suite: string;
  /** null where no back end plays a part. */
  backend: BackendName | null;
  passed: boolean;
}

export interface Validation {
  passed: boolean;
  backends: { name: BackendName; device: string; software: boolean }[];
  /** Back ends that this machine lacks. */
  unavailable: { name: BackendName; reason: string }[];
  rows: GradedRow[];
}

export interface ValidationOptions extends Control {
  /** By default every one that is available. */
  backend?: BackendName | "auto";
  threads?: number;
  memory?: number;
  /** Adds the slow rows. */
  full?: boolean;
  /** By name; by default all. */
  suites?: readonly string[];
  onRow?: (row: GradedRow) => void;
}

function suitesNamed(names: readonly string[] | undefined): readonly Suite[] {
  const unknown = names?.find((name) => !SUITES.some((suite) => suite.name === name));
  if (unknown !== undefined) {
    throw new InputError(
      `There is no suite "${unknown}". The suites are ${SUITES.map(({ name }) => name).join(", ")}.`,
    );
  }
  return SUITES.filter(({ name }) => names?.includes(name) ?? true);
}

/** Runs suites on an open back end. */
export async function gradeBackend(
  backend: Backend,
  suites: readonly Suite[],
  options: ValidationOptions,
): Promise<GradedRow[]> {
  const { full = false, signal } = options;
  const rows: GradedRow[] = [];
  for (const [index, suite] of suites.entries()) {
    const report = () => checkpoint(options, `${suite.name} on ${backend.name}`, index / suites.length);
    await report();
    for await (const row of suite.run({ backend, full, signal })) {
      const graded = {
        suite: suite.name,
        backend: suite.perBackend ? backend.name : null,
        ...row,
        passed: passes(row),
      };
      rows.push(graded);
      options.onRow?.(graded);
      await report();
    }
  }
  return rows;
}

/** Holds the back ends against exact solutions. */
export async function validate(options: ValidationOptions = {}): Promise<Validation> {
  const all = suitesNamed(options.suites);
  const result: Validation = { passed: false, backends: [], unavailable: [], rows: [] };
  result.unavailable = await onEachBackend(options, async (backend, [from, to]) => {
    result.backends.push({ name: backend.name, device: backend.device, software: backend.software });
    // The first is the quickest, so it also serves the suites that run only once.
    const suites = all.filter((suite) => suite.perBackend || from === 0);
    result.rows.push(...(await gradeBackend(backend, suites, { ...options, ...portion(options, from, to) })));
  });
  return { ...result, passed: result.rows.length > 0 && result.rows.every(({ passed }) => passed) };
}
