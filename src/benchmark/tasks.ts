// What is timed on a back end. Each task is graded on the numbers that its last timed run gave.

import type { SurfaceSolution } from "../acoustics/equations/surface.js";
import { prepare } from "../acoustics/model/prepare.js";
import { Sweep } from "../acoustics/sweep.js";
import type { Backend, DenseMatrix } from "../backends/backend.js";
import { openJsBackend } from "../backends/js/index.js";
import { cutBlock, OPERATOR_NAMES, type Term, type TermSum } from "../backends/term.js";
import type { IntegrationOptions } from "../integrals/options.js";
import { type ComplexArray, complexArray, relativeError } from "../linalg/complex-array.js";
import { type Panels, panelsFromCorners, panelsOf } from "../mesh/panels.js";
import { sphere } from "../mesh/shapes.js";
import { collocationTerm } from "../operators/assemble.js";
import { type ClockOptions, clock } from "./clock.js";
import type { Measurement } from "./record.js";
import { mieError, sphereCase } from "./sphere.js";

type Outcome = Omit<Measurement, "backend" | "panels">;

/** One tolerance for all, so that speeds can be compared. */
export const TOLERANCE = 1e-4;
const REFERENCE: IntegrationOptions = { tolerance: 1e-10 };
const SAMPLED_ROWS = 8;
const READ_ROWS = 256;

/** About 14 panels a wavelength at every level: ka = 6 at 5,120 panels. */
export function kaOf(level: number): number {
  return 6 * 2 ** (level - 4);
}

/** Numbers spread evenly over (−1, 1), the same in every run. */
function scattered(length: number): Float64Array {
  return Float64Array.from({ length }, (_, index) => 2 * (((index + 1) ** 2 * Math.SQRT2) % 1) - 1);
}

function sumOf(term: Term): TermSum {
  return { rows: term.targets.count, columns: term.sources.count, terms: [term] };
}

/** The error of what `measured` gives for some rows, against what `exact` makes of each row in float64. */
async function sampledError(
  sum: TermSum,
  measured: (row: number) => Promise<ComplexArray>,
  exact: (row: DenseMatrix) => Promise<ComplexArray>,
): Promise<number> {
  const reference = openJsBackend();
  const found: number[][] = [];
  const truth: number[][] = [];
  for (let sample = 0; sample < SAMPLED_ROWS; sample++) {
    const row = Math.floor(((sample + 0.5) * sum.rows) / SAMPLED_ROWS);
    const block = cutBlock(sum, { row, rows: 1, column: 0, columns: sum.columns });
    found.push(Array.from(await measured(row)));
    truth.push(Array.from(await exact(await reference.assemble(block, REFERENCE))));
  }
  return relativeError(found.flat(), truth.flat());
}

/** The matrix stays with the back end, as in a solve. Reading all of it back is timed once, afterwards. */
async function timeAssembly(
  backend: Backend,
  sum: TermSum,
  options: ClockOptions & IntegrationOptions,
): Promise<Omit<Outcome, "task" | "unit">> {
  const { signal, integrator } = options;
  const kept: DenseMatrix[] = [];
  try {
    const assemble = async (): Promise<void> => {
      kept.pop()?.dispose();
      kept.push(await backend.assemble(sum, { tolerance: TOLERANCE, integrator, signal }));
    };
    const timed = await clock(assemble, options, backend.timings);
    const [matrix] = kept;
    const before = backend.timings.readback;
    for (let row = 0; row < sum.rows; row += READ_ROWS)
      await matrix.readRows(row, Math.min(READ_ROWS, sum.rows - row));
    timed.phases.readback += backend.timings.readback - before;
    const error = await sampledError(
      sum,
      (row) => matrix.readRows(row, 1),
      (row) => row.readRows(0, 1),
    );
    return { ...timed, rate: (sum.rows * sum.columns) / timed.seconds, error };
  } finally {
    kept.pop()?.dispose();
  }
}

/** Well-shaped panels that all lie within the series' reach of each other's centres. */
function crowdedPanels(count: number): Panels {
  const { corners } = panelsOf(sphere(1, 0));
  const shifts = scattered(3 * count);
  const crowd = new Float64Array(9 * count);
  for (let at = 0; at < crowd.length; at++) {
    const panel = Math.floor(at / 9);
    const face = 9 * (panel % 20);
    const axis = at % 3;
    const centre = (corners[face + axis] + corners[face + 3 + axis] + corners[face + 6 + axis]) / 3;
    crowd[at] = corners[face + (at % 9)] - centre + 0.45 * shifts[3 * panel + axis];
  }
  return panelsFromCorners(crowd);
}

/** One integral is all four operators of a pair. The pairs are a 20th as many a side as the sphere has panels. */
async function timeSeries(backend: Backend, panels: number, options: ClockOptions): Promise<Outcome> {
  const term = collocationTerm(crowdedPanels(Math.max(64, panels / 20)), [0.5, 0], {
    L: 1,
    M: 1,
    Lp: 1,
    Mp: 1,
  });
  const outcome = await timeAssembly(backend, sumOf(term), { ...options, integrator: "series" });
  return { task: "series", unit: "integrals/s", ...outcome };
}

async function timeProduct(backend: Backend, sum: TermSum, options: ClockOptions): Promise<Outcome> {
  const matrix = await backend.assemble(sum, { tolerance: TOLERANCE, signal: options.signal });
  try {
    const x = scattered(2 * sum.columns);
    let y = complexArray(sum.rows);
    const multiply = async (): Promise<void> => {
      [y] = await matrix.multiply([x]);
    };
    const timed = await clock(multiply, options, backend.timings);
    const error = await sampledError(
      sum,
      async (row) => y.subarray(2 * row, 2 * row + 2),
      async (row) => (await row.multiply([x]))[0],
    );
    const rate = (sum.rows * sum.columns * backend.entryBytes) / timed.seconds;
    return { task: "product", unit: "bytes/s", ...timed, rate, error };
  } finally {
    matrix.dispose();
  }
}

/** From the case to the pressure on the surface, on a back end that is already open. */
async function timeSolve(backend: Backend, level: number, options: ClockOptions): Promise<Outcome> {
  const { signal } = options;
  const input = sphereCase({ shape: "sphere", radius: 1, level }, kaOf(level));
  const solutions: SurfaceSolution[] = [];
  const solve = async (): Promise<void> => {
    const job = await prepare({ ...input, order: 0, accuracy: false });
    const sweep = new Sweep(job, { backend, method: "dense", tolerance: TOLERANCE });
    solutions[0] = await sweep.solve(job.frequencies[0], { signal });
  };
  const timed = await clock(solve, options, backend.timings);
  const error = mieError(sphere(1, level), kaOf(level), solutions[0].fields[0].pressure);
  return { task: "solve", unit: "solves/s", ...timed, rate: 1 / timed.seconds, error };
}

export const TASK_COUNT: number = OPERATOR_NAMES.length + 3;

/** Every task, on the icosphere of one level. */
export async function* measureLevel(
  backend: Backend,
  level: number,
  options: ClockOptions,
): AsyncIterable<Measurement> {
  const panels = panelsOf(sphere(1, level));
  const common = { backend: backend.name, panels: panels.count };
  const sums = OPERATOR_NAMES.map((name) => sumOf(collocationTerm(panels, [kaOf(level), 0], name)));
  for (const [index, task] of OPERATOR_NAMES.entries()) {
    yield { ...common, task, unit: "entries/s", ...(await timeAssembly(backend, sums[index], options)) };
  }
  yield { ...common, ...(await timeSeries(backend, panels.count, options)) };
  yield { ...common, ...(await timeProduct(backend, sums[0], options)) };
  yield { ...common, ...(await timeSolve(backend, level, options)) };
}
