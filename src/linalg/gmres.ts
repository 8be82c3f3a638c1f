import { type Control, checkpoint, portion } from "../base/progress.js";
import { Arnoldi } from "./arnoldi.js";
import { abs } from "./complex.js";
import { addScaled, type ComplexArray, norm } from "./complex-array.js";
import { spanOf } from "./span.js";

export interface LinearMap {
  /** Returns new arrays. */
  apply(vectors: readonly ComplexArray[]): Promise<ComplexArray[]>;
  /**
   * Builds an approximate inverse, if it can. GMRES asks once, and only when its steps prove slow. It applies the
   * inverse on the right, so that residuals stay those of the system itself.
   */
  preconditioner?(): Promise<LinearMap | undefined>;
}

export interface GmresOptions extends Control {
  /** Stop at ‖b − Ax‖ ≤ residual · ‖b‖. */
  residual: number;
  maxIterations?: number;
  /** The most memory for Krylov bases. Cycles restart, and right sides take turns, to keep within it. */
  basisBytes?: number;
}

export interface Solved {
  x: ComplexArray;
  converged: boolean;
  iterations: number;
  /** ‖b − Ax‖ / ‖b‖, from a product with the final x. */
  residual: number;
}

export const MAX_ITERATIONS = 2000;
export const BASIS_BYTES: number = 2 ** 31;
const LONGEST_CYCLE = 500;
/** Right sides share the basis memory only while each can have this many vectors. */
const SHARED_CYCLE = 100;
/** A cycle that leaves more of the residual than this has met rounding error, or a singular system. */
const STAGNATION = 0.95;

/** A preconditioner costs some thirty steps and saves about half. The pace is judged over this many. */
const SLOW_STEPS = 60;
const PACE_STEPS = 8;

/** A map, and how far its preconditioner has come. */
interface Engine extends LinearMap {
  inverse?: LinearMap;
}

interface Run extends Solved {
  b: ComplexArray;
  bNorm: number;
  goal: number;
  /** b − Ax */
  rest: ComplexArray;
  stalled: boolean;
}

function startRun(b: ComplexArray, goal: number): Run {
  const bNorm = norm(b);
  const x = new Float64Array(b.length);
  const converged = bNorm === 0;
  const residual = converged ? 0 : 1;
  return { b, bNorm, goal, x, rest: b.slice(), converged, iterations: 0, residual, stalled: false };
}

async function measure(map: LinearMap, runs: Run[]): Promise<void> {
  const products = await map.apply(runs.map(({ x }) => x));
  for (const [index, run] of runs.entries()) {
    run.rest = run.b.slice();
    addScaled(run.rest, [-1, 0], products[index]);
    const residual = norm(run.rest) / (run.bNorm || 1);
    run.stalled = !(residual < STAGNATION * run.residual);
    run.residual = residual;
    run.converged = residual <= run.goal;
  }
}

/** `progress` is the share of the digits gained after each step. */
function isSlow(progress: number[]): boolean {
  const [before, now] = [progress.at(-1 - PACE_STEPS), progress[progress.length - 1]];
  return before !== undefined && (now - before) * SLOW_STEPS < (1 - now) * PACE_STEPS;
}

/** One cycle for each run, in step, so that they share every pass over the operator. */
async function cycle(map: Engine, runs: Run[], steps: number, options: GmresOptions): Promise<void> {
  const { maxIterations = MAX_ITERATIONS } = options;
  const precondition = async (vectors: ComplexArray[]) => (await map.inverse?.apply(vectors)) ?? vectors;
  const all = runs.map((run) => ({ run, arnoldi: new Arnoldi(run.rest) }));
  const progress: number[] = [];
  let inverse: LinearMap | undefined;
  for (let step = 0, active = all; step < steps && active.length > 0 && !inverse; step++) {
    const products = await map.apply(await precondition(active.map(({ arnoldi }) => arnoldi.direction)));
    let done = 1;
    active = active.filter(({ run, arnoldi }, index) => {
      run.iterations++;
      if (!arnoldi.extend(products[index])) return false;
      const residual = arnoldi.residual / run.bNorm;
      done = Math.min(done, Math.log(residual) / Math.log(run.goal));
      // The margin leaves room for the rounding that the true residual will show.
      return residual > 0.9 * run.goal && run.iterations < maxIterations;
    });
    await checkpoint(options, "solving", Math.max(0, done));
    progress.push(done);
    if (map.preconditioner && active.length > 0 && isSlow(progress)) {
      inverse = await map.preconditioner();
      map.preconditioner = undefined;
    }
  }
  const corrections = await precondition(all.map(({ arnoldi }) => arnoldi.correction()));
  for (const [index, run] of runs.entries()) addScaled(run.x, [1, 0], corrections[index]);
  await measure(map, runs);
  if (!inverse) return;
  map.inverse = inverse;
  for (const run of runs) run.stalled = false;
}

async function finish(map: Engine, runs: Run[], options: GmresOptions): Promise<void> {
  const { maxIterations = MAX_ITERATIONS, basisBytes = BASIS_BYTES } = options;
  const isOpen = (run: Run): boolean => !run.converged && !run.stalled && run.iterations < maxIterations;
  const open = runs.filter(isOpen);
  const vectors = Math.max(2, Math.floor(basisBytes / (open[0]?.b.byteLength ?? 1)));
  const together = Math.max(1, Math.floor(vectors / SHARED_CYCLE));
  for (let first = 0; first < open.length; first += together) {
    const control = portion(options, first / open.length, Math.min(1, (first + together) / open.length));
    for (let turn = open.slice(first, first + together); turn.length > 0; turn = turn.filter(isOpen)) {
      const steps = Math.min(LONGEST_CYCLE, Math.floor(vectors / turn.length) - 1);
      await cycle(map, turn, steps, { ...options, ...control });
    }
  }
}

/**
 * Waves from neighbouring directions span far fewer dimensions than there are waves. Where that is so, solves
 * for a basis of the right sides, each vector only as well as its share demands, and combines the answers.
 */
async function startFromSpan(map: Engine, runs: Run[], options: GmresOptions): Promise<void> {
  const span = spanOf(
    runs.map(({ b }) => b),
    options.residual / 4,
    Math.floor(0.75 * runs.length),
  );
  if (!span) return;
  const { basis, coefficients } = span;
  const parts = basis.map((vector, m) => {
    const share = runs.reduce(
      (most, { bNorm }, j) => Math.max(most, abs(coefficients[m][j]) / (bNorm || 1)),
      0,
    );
    return startRun(vector, Math.min(0.5, options.residual / (share * Math.sqrt(basis.length))));
  });
  await finish(map, parts, options);
  for (const [j, run] of runs.entries()) {
    for (const [m, part] of parts.entries()) {
      addScaled(run.x, coefficients[m][j], part.x);
      run.iterations = Math.max(run.iterations, part.iterations);
    }
  }
  await measure(map, runs);
}

/** Solves A x = b for every right side b by restarted GMRES. */
export async function gmres(
  map: LinearMap,
  rightSides: readonly ComplexArray[],
  options: GmresOptions,
): Promise<Solved[]> {
  const runs = rightSides.map((b) => startRun(b, options.residual));
  const engine = { apply: map.apply.bind(map), preconditioner: map.preconditioner?.bind(map) };
  if (runs.length > 3) await startFromSpan(engine, runs, options);
  await finish(engine, runs, options);
  return runs.map(({ x, converged, iterations, residual }) => ({ x, converged, iterations, residual }));
}
