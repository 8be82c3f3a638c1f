import { type Control, checkpoint, portion } from "../base/progress.js";
import { abs } from "./complex.js";
import { addScaled, type ComplexArray, norm, scaleInPlace } from "./complex-array.js";
import { type Projection, SearchSpace } from "./search-space.js";
import { spanOf } from "./span.js";

/** The products of a matrix with several vectors, as new arrays. */
export type Product = (vectors: readonly ComplexArray[]) => Promise<ComplexArray[]>;

/** The work that GMRES expects to be left. */
export interface Outlook {
  vectors: number;
  /** The steps that each of them is likely to need still. */
  steps: number;
  /** Whether that is judged from the pace so far, rather than from what is usual. */
  paced: boolean;
}

export interface LinearMap {
  apply: Product;
  /** The same with at least `gain` times less rounding, if that can be had. It serves the true residual. */
  applyPrecisely?(vectors: readonly ComplexArray[], gain: number): Promise<ComplexArray[] | undefined>;
  /** GMRES keeps its search spaces here, if it may, for later solves. */
  readonly spaces?: SearchSpace[];
  /**
   * Gives the approximate inverse that is worth its cost for this outlook, if any is. GMRES asks before every step. It
   * applies the inverse on the right, so that residuals stay those of the system itself.
   */
  preconditioner?(outlook: Outlook, control: Control): Promise<Product | undefined>;
}

export interface GmresOptions extends Control {
  /** Stop at ‖b − Ax‖ ≤ residual · ‖b‖. */
  residual: number;
  maxIterations?: number;
  /** The most memory for search spaces. Cycles restart, and right sides take turns, to keep within it. */
  basisBytes?: number;
}

export interface Solved {
  x: ComplexArray;
  converged: boolean;
  iterations: number;
  /** ‖b − Ax‖ / ‖b‖, from a product with the final x. */
  residual: number;
  /** What float32 moves that product by, over ‖b‖. It is known only where it stood in the way. */
  rounding?: number;
  /** Whether it ended because the true residual no longer followed the one that the steps promised. */
  stalled: boolean;
}

export const MAX_ITERATIONS = 2000;
export const BASIS_BYTES: number = 2 ** 31;
/** The steps that a usual solve takes to a residual of 1e-5. */
export const USUAL_STEPS = 20;
const LARGEST_SPACE = 600;
/** Right sides advance together only while each has memory for this many steps. */
const SHARED_CYCLE = 60;
/** This many of them share a space. More would save products, and lose as much in keeping it orthogonal. */
const SHARING = 16;
/** A step that leaves more of the residual than this is followed from its product (Jiránek and Rozložník, 2010). */
const POOR_STEP = 0.9;
/** A cycle that leaves more of the residual than this has met rounding error, or a singular system. */
const STAGNATION = 0.95;
/** The pace is judged over this many steps. */
const PACE_STEPS = 8;
/** A plateau ends as a rule, so no more steps are foreseen than this, or than have been taken. */
const FORESEEN_STEPS = 80;

interface Run extends Solved {
  b: ComplexArray;
  bNorm: number;
  goal: number;
  /** b − Ax */
  rest: ComplexArray;
  /** Whether it has had a new space after a stall. */
  retried?: boolean;
}

function startRun(b: ComplexArray, goal: number): Run {
  const bNorm = norm(b);
  const x = new Float64Array(b.length);
  const converged = bNorm === 0;
  const residual = converged ? 0 : 1;
  return { b, bNorm, goal, x, rest: b.slice(), converged, iterations: 0, residual, stalled: false };
}

function minus(a: ComplexArray, b: ComplexArray): ComplexArray {
  const difference = a.slice();
  addScaled(difference, [-1, 0], b);
  return difference;
}

function setRest(run: Run, rest: ComplexArray): void {
  const residual = norm(rest) / (run.bNorm || 1);
  run.rest = rest;
  run.converged = residual <= run.goal;
  run.stalled = !run.converged && !(residual < STAGNATION * run.residual);
  run.residual = residual;
}

/** A run during one cycle. Its rest is the residual that the steps promise. */
interface Search extends Projection {
  run: Run;
  space: SearchSpace;
  /** The norm of the rest. */
  size: number;
  /** The vector to go on from, if that is not the rest. */
  lead?: ComplexArray;
}

/** The margin leaves room for the rounding that the true residual will show. */
function seemsDone({ run, size }: Search): boolean {
  return size <= 0.9 * run.goal * run.bNorm;
}

function advance(search: Search): void {
  const before = search.size;
  search.space.project(search);
  search.size = norm(search.rest);
  if (search.size < POOR_STEP * before) search.lead = undefined;
}

/** Ends a cycle, with the true residuals. With those from a precise product, the next is iterative refinement. */
async function conclude(map: LinearMap, searches: Search[]): Promise<void> {
  const answers = searches.map((search) => {
    const x = search.run.x.slice();
    search.space.addPreimage(x, search);
    return x;
  });
  const products = await map.apply(answers);
  const rests = searches.map(({ run }, at) => minus(run.b, products[at]));
  const excess = searches.map(({ run }, at) => norm(rests[at]) / (run.goal * run.bNorm));
  const buried = [...searches.keys()].filter((at) => excess[at] > 1 && seemsDone(searches[at]));
  const gain = buried.reduce((most, at) => Math.max(most, excess[at]), 0);
  const precise =
    gain > 0
      ? await map.applyPrecisely?.(
          buried.map((at) => answers[at]),
          gain,
        )
      : undefined;
  for (const [index, product] of (precise ?? []).entries()) {
    const [at, { run }] = [buried[index], searches[buried[index]]];
    run.rounding = norm(minus(product, products[at])) / run.bNorm;
    rests[at] = minus(run.b, product);
  }
  for (const [at, { run }] of searches.entries()) {
    const isWorse = norm(rests[at]) > norm(run.rest);
    if (!isWorse) run.x = answers[at];
    setRest(run, isWorse ? run.rest : rests[at]);
  }
}

/** `left` holds the decades that the slowest run still had to gain, before each step with this inverse. */
function forecast(left: number[]): Omit<Outlook, "vectors"> {
  const [before, now] = [left.at(-1 - PACE_STEPS), left[left.length - 1]];
  if (before === undefined) return { steps: (USUAL_STEPS * now) / 5, paced: false };
  const steps = (PACE_STEPS * now) / Math.max(0, before - now);
  return { steps: Math.min(steps, Math.max(FORESEEN_STEPS, left.length)), paced: true };
}

/** Some runs that advance together, and so share every pass over the operator. */
interface Turn {
  searches: Search[];
  /** The runs whose turn is still to come. */
  waiting: number;
  /** The size at which a space is full. */
  room: number;
}

async function cycle(
  map: LinearMap,
  { searches, waiting, room }: Turn,
  options: GmresOptions,
): Promise<void> {
  const { maxIterations = MAX_ITERATIONS, signal } = options;
  const goesOn = (search: Search): boolean =>
    !seemsDone(search) && search.run.iterations < maxIterations && search.space.size < room;
  searches.forEach(advance);
  let left: number[] = [];
  let inverse: Product | undefined;
  for (let active = searches.filter(goesOn); active.length > 0; active = active.filter(goesOn)) {
    const decades = active.reduce(
      (most, { run, size }) => Math.max(most, Math.log10(size / (run.bNorm * run.goal))),
      0,
    );
    left.push(decades);
    await checkpoint(options, "solving", Math.max(0, 1 + decades / Math.log10(options.residual)) || 0);
    const { steps, paced } = forecast(left);
    const allowed = maxIterations - active[0].run.iterations;
    const outlook = { vectors: active.length + waiting, steps: Math.min(steps, allowed), paced };
    const offered = await map.preconditioner?.(outlook, { signal });
    const isNew = offered !== inverse;
    if (isNew) [inverse, left] = [offered, [decades]];
    const leads = active.map(({ lead, rest, size }) =>
      lead && !isNew ? lead : scaleInPlace(rest.slice(), 1 / size),
    );
    const directions = (await inverse?.(leads)) ?? leads;
    const products = await map.apply(directions);
    const sizes = active.map(({ space }) => space.size);
    for (const [at, search] of active.entries()) {
      search.run.iterations++;
      search.lead = search.space.extend(directions[at], products[at]);
    }
    active.forEach(advance);
    active = active.filter(({ space }, at) => space.size > sizes[at]);
  }
  await conclude(map, searches);
}

async function finish(map: LinearMap, runs: Run[], options: GmresOptions): Promise<void> {
  const { maxIterations = MAX_ITERATIONS, basisBytes = BASIS_BYTES } = options;
  const isOpen = (run: Run): boolean => !run.converged && !run.stalled && run.iterations < maxIterations;
  const open = runs.filter(isOpen);
  if (open.length === 0) return;
  // A step keeps two vectors.
  const steps = Math.max(1, Math.floor(basisBytes / (2 * open[0].b.byteLength)));
  const together = Math.min(open.length, Math.max(1, Math.floor(steps / SHARED_CYCLE)));
  const count = Math.ceil(together / SHARING);
  const room = Math.min(LARGEST_SPACE, Math.floor(steps / count));
  const { spaces = [] } = map;
  spaces.splice(count);
  while (spaces.length < count) spaces.push(new SearchSpace());
  for (let first = 0; first < open.length; first += together) {
    const end = Math.min(open.length, first + together);
    const control = portion(options, first / open.length, end / open.length);
    let members = open
      .slice(first, end)
      .map((run, at) => ({ run, space: spaces[Math.floor((at * count) / together)] }));
    for (; members.length > 0; members = members.filter(({ run }) => isOpen(run))) {
      for (const space of spaces) if (space.size > 0.75 * room) space.clear();
      const inherited = members.filter(({ space }) => space.size > 0);
      const searches = members.map(({ run, space }) => ({
        ...{ run, space, coefficients: [] },
        rest: run.rest.slice(),
        size: norm(run.rest),
      }));
      await cycle(map, { searches, waiting: open.length - end, room }, { ...options, ...control });
      // The rounding in an old space may be what stands in the way.
      for (const { run, space } of inherited.filter(({ run }) => run.stalled && !run.retried)) {
        space.clear();
        [run.stalled, run.retried] = [false, true];
      }
    }
  }
}

/**
 * Waves from neighbouring directions span far fewer dimensions than there are waves. Where that is so, solves
 * for a basis of the right sides, each vector only as well as its share demands, and combines the answers and
 * their true residuals.
 */
async function startFromSpan(map: LinearMap, runs: Run[], options: GmresOptions): Promise<void> {
  const span = spanOf(
    runs.map(({ b }) => b),
    options.residual / 4,
    Math.floor(0.75 * runs.length),
  );
  if (!span) return;
  const { basis, coefficients, rests } = span;
  const parts = basis.map((vector, m) => {
    const share = runs.reduce(
      (most, { bNorm }, j) => Math.max(most, abs(coefficients[m][j]) / (bNorm || 1)),
      0,
    );
    return startRun(vector, Math.min(0.5, options.residual / (share * Math.sqrt(basis.length))));
  });
  await finish(map, parts, options);
  for (const [j, run] of runs.entries()) {
    let rounding = 0;
    for (const [m, part] of parts.entries()) {
      addScaled(run.x, coefficients[m][j], part.x);
      addScaled(rests[j], coefficients[m][j], part.rest);
      run.iterations = Math.max(run.iterations, part.iterations);
      rounding = Math.hypot(rounding, abs(coefficients[m][j]) * (part.rounding ?? 0));
    }
    if (rounding > 0) run.rounding = rounding / run.bNorm;
    setRest(run, rests[j]);
  }
}

/** Solves A x = b for every right side b by restarted, flexible GMRES. */
export async function gmres(
  map: LinearMap,
  rightSides: readonly ComplexArray[],
  options: GmresOptions,
): Promise<Solved[]> {
  const { maxIterations = MAX_ITERATIONS } = options;
  const runs = rightSides.map((b) => startRun(b, options.residual));
  if (runs.length > 3) await startFromSpan(map, runs, options);
  await finish(map, runs, options);
  return runs.map(({ x, converged, iterations, residual, rounding, stalled }) => ({
    ...{ x, converged, iterations, residual, rounding },
    stalled: stalled && iterations < maxIterations,
  }));
}
