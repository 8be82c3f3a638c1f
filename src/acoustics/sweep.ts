// The one driver of a job's frequencies, for the library, a folder on disk and the page alike. It decides how each
// frequency is solved. Its caller decides which ones are to be done, and what becomes of each solution.

import { freeMemory } from "../base/memory.js";
import { type Control, checkpoint, portion } from "../base/progress.js";
import type { Entry } from "../case/result.js";
import { NearCache } from "../operators/near.js";
import type { OperatorCache } from "../operators/operator.js";
import type { SystemOptions } from "../operators/solve.js";
import { Discretisations } from "./equations/discretisation.js";
import { fieldsOf, problemAt } from "./equations/problem.js";
import type { SurfaceSolution } from "./equations/surface.js";
import { type Estimate, estimateProblem, fixedOrder, solveAtLevel, solveToAccuracy } from "./frequency.js";
import { Sampler } from "./interpolation/sampler.js";
import { HIGHEST_START, Levels, onlyOrder } from "./levels.js";
import type { Job } from "./model/prepare.js";
import { asDriven } from "./results/drivers.js";
import { type EvaluateOptions, evaluate } from "./results/evaluate.js";

/** The settings of a whole sweep. Each call brings its own signal and its own progress. */
export type SweepOptions = Omit<SystemOptions & EvaluateOptions, keyof Control>;

/** Frequencies to solve, and what they will take. */
export interface Workload {
  /** No two are equal. */
  frequencies: number[];
  /** This is the estimate of the frequency that needs the most memory. */
  peak: Estimate;
  /** The cost grows as the time does. */
  costOf(frequency: number): number;
}

/** Where the solutions of a sweep go. */
export interface Store {
  /**
   * Takes a frequency that other processes may want too, and returns the way to give it up. It returns undefined
   * if another process has it. The sweep then asks again at its end, and insists, since that process may be stuck.
   */
  claim?(frequency: number, insist: boolean): (() => void) | undefined;
  /** Tells whether a frequency has been solved meanwhile. It is asked once the claim is held. */
  has?(frequency: number): boolean;
  /** Takes a solution before anything else can fail, and returns what is to take its entries. */
  keep(solution: SurfaceSolution): (entries: Entry[]) => void;
  /** Gives the solution of a frequency that was solved earlier, and not interpolated. */
  recall?(frequency: number): SurfaceSolution | undefined;
  /** Lists the frequencies that some other sweep has solved. An interpolated sweep starts from those. */
  inherited?(): number[];
  /** Takes the entries of the fit as it stands, at some of the frequencies that are not solved. */
  draft?(entries: Entry[]): void;
}

/** Planning a large frequency takes seconds, so a workload estimates only this many. */
const SAMPLES = 5;

/** The share of the free memory that may hold the static part of the near field. */
const CACHE_SHARE = 0.15;
/** With the order "auto", one frequency in this many is a pilot that starts from the lowest level, and the rest follow it. */
const PILOT_EVERY = 8;

/** Solving is taken to be this share of an interpolated sweep, and each solve this share of what is left of that. */
const SOLVING = 0.8;
const EACH_SOLVE = 0.07;
/** A draft of the whole curve needs this many solves, and has at most this many frequencies. */
const DRAFT = { solves: 4, frequencies: 100 };
/** Drafts take at most about this share of the time. */
const DRAFTING = 0.25;

/** A job on an open back end. Whatever its frequencies share is kept here, and lives as long as this does. */
export class Sweep {
  private readonly estimates = new Map<number, Estimate>();
  private readonly spaces: Discretisations;
  private readonly levels: Levels;
  private readonly cache: OperatorCache;
  /** The step at which each field of a pilot frequency ended. */
  private readonly pilots = new Map<number, number[]>();

  constructor(
    readonly job: Job,
    readonly options: SweepOptions,
  ) {
    this.spaces = new Discretisations(job.model);
    this.cache = {
      near: new NearCache(job.frequencies.length > 1 ? CACHE_SHARE * freeMemory(options.backend) : 0),
      frequencies: job.frequencies.length,
    };
    this.levels = new Levels(job.model);
  }

  /**
   * Plans one frequency, at the order that it starts with. It throws an InputError if that cannot be solved in the
   * memory that there is.
   */
  async estimate(frequency: number): Promise<Estimate> {
    const { spaces, levels, job } = this;
    const order = fixedOrder(job.model, this.options);
    const level = order === undefined ? levels.at(levels.first(0), frequency, 0) : { order };
    const estimate =
      this.estimates.get(frequency) ??
      (await estimateProblem(problemAt(spaces.at(level), frequency, fieldsOf(job.model)), this.with({})));
    this.estimates.set(frequency, estimate);
    return estimate;
  }

  /** Solves one frequency. The answer depends on the job alone, and not on which others this sweep has solved. */
  async solve(frequency: number, control: Control): Promise<SurfaceSolution> {
    const { spaces, levels, job } = this;
    const order = fixedOrder(job.model, this.options);
    if (order !== undefined) return solveAtLevel(spaces, frequency, { order }, this.with(control));
    const index = job.frequencies.indexOf(frequency);
    const pilot = job.frequencies[index - (index % PILOT_EVERY)] ?? frequency;
    if (pilot !== frequency && !this.pilots.has(pilot)) await this.solve(pilot, { signal: control.signal });
    const ends = pilot === frequency ? undefined : this.pilots.get(pilot);
    const starts = fieldsOf(job.model).map((field) =>
      Math.min(ends?.[field] ?? levels.first(field), HIGHEST_START),
    );
    const { solution, steps } = await solveToAccuracy(
      { spaces, levels, outputs: job.outputs, starts },
      frequency,
      this.with(control),
    );
    this.pilots.set(frequency, steps);
    return solution;
  }

  /** Plans the highest frequency of the job, which needs the most memory as a rule. */
  estimateHighest(): Promise<Estimate> {
    return this.estimate(this.job.frequencies.reduce((a, b) => Math.max(a, b)));
  }

  /** Plans a few of `frequencies`, and interpolates the cost of the rest. It throws as `estimate` does. */
  async workload(frequencies: number[]): Promise<Workload> {
    const sorted = frequencies.toSorted((a, b) => a - b);
    const rankOf = (sample: number): number => Math.round((sample * (sorted.length - 1)) / (SAMPLES - 1));
    const knots = [...new Set(Array.from({ length: SAMPLES }, (_, sample) => sorted[rankOf(sample)]))];
    const estimates: Estimate[] = [];
    for (const frequency of knots) estimates.push(await this.estimate(frequency));
    return {
      frequencies,
      peak: estimates.reduce((most, each) => (each.bytes >= most.bytes ? each : most)),
      costOf(frequency) {
        const above = knots.findIndex((knot) => knot >= frequency);
        if (above === 0) return estimates[0].cost;
        const t = (frequency - knots[above - 1]) / (knots[above] - knots[above - 1]);
        return (1 - t) * estimates[above - 1].cost + t * estimates[above].cost;
      },
    };
  }

  /** Gives the field of each entry, which pictures and surface values show. With drivers, it is a sum of those solved. */
  shown(solution: SurfaceSolution): SurfaceSolution {
    return asDriven(this.spaces, solution);
  }

  /** Gives the entries of a solution, one for each source. The solution may come from an earlier run. */
  evaluate(solution: SurfaceSolution, control: Control): Promise<Entry[]> {
    return evaluate(this.spaces, solution, this.job.outputs, this.with(control));
  }

  /**
   * Solves each of the frequencies once, in the order given, and hands it to `store`. One that does not converge is
   * marked, and the rest go on. Progress is weighed by cost where that is given. If the job is interpolated, any of its
   * frequencies may be solved, and those given are filled in.
   */
  async run(
    { frequencies, costOf = () => 1 }: Pick<Workload, "frequencies"> & Partial<Workload>,
    store: Store,
    control: Control,
  ): Promise<void> {
    if (this.job.interpolate)
      return this.interpolate(this.job.interpolate, new Set(frequencies), store, control);
    const left = new Set(frequencies);
    const total = [...left].reduce((sum, frequency) => sum + costOf(frequency), 0);
    let done = 0;
    for (const insist of [false, true]) {
      for (const frequency of left) {
        const step = named(portion(control, done / total, (done + costOf(frequency)) / total), frequency);
        await checkpoint(step, "preparing", 0);
        const release = store.claim?.(frequency, insist);
        if (store.claim && !release) continue;
        try {
          if (!store.has?.(frequency)) await this.solveInto(store, (own) => this.solve(frequency, own), step);
        } finally {
          release?.();
        }
        left.delete(frequency);
        done += costOf(frequency);
      }
    }
  }

  private async interpolate(
    tolerance: number,
    wanted: Set<number>,
    store: Store,
    control: Control,
  ): Promise<void> {
    const { job, spaces } = this;
    const order = fixedOrder(job.model, this.options);
    const levels = order === undefined ? this.levels : onlyOrder(order);
    const sampler = new Sampler({ job, spaces, levels, tolerance, options: this.with({}) });
    const { fits } = sampler;
    const inherited = new Set(store.inherited?.());
    for (const [index, frequency] of fits.frequencies.entries()) {
      const solution = inherited.has(frequency) && store.recall?.(frequency);
      if (solution) fits.add(index, solution);
    }
    let [done, solves, draftDue] = [0, 0, 0];
    for (;;) {
      const index = await sampler.next(portion(control, done, done));
      if (index === undefined) break;
      const frequency = fits.frequencies[index];
      const share = (SOLVING - done) * Math.max(EACH_SOLVE, 1 / fits.open().length);
      const step = named(portion(control, done, done + share), frequency);
      await checkpoint(step, "preparing", 0);
      const solution =
        store.recall?.(frequency) ?? (await this.sample(frequency, fits.steps[index], store, step));
      await sampler.take(index, solution, control);
      done += share;
      if (!store.draft || ++solves < DRAFT.solves || performance.now() < draftDue) continue;
      const start = performance.now();
      store.draft(await this.draftOf(sampler, control));
      draftDue = start + (performance.now() - start) / DRAFTING;
    }
    const open = fits.open().filter((index) => wanted.has(fits.frequencies[index]));
    for (const [at, index] of open.entries()) {
      const [from, to] = [at, at + 1].map((count) => done + ((1 - done) * count) / open.length);
      const step = named(portion(control, from, to), fits.frequencies[index]);
      await checkpoint(step, "interpolating", 0);
      if (!store.has?.(fits.frequencies[index]))
        await this.handOver(sampler.interpolated(index), store, step);
    }
  }

  /** Solves a frequency for a fit. With "auto" it needs no pilot, since the fit knows the steps to start from. */
  private async sample(
    frequency: number,
    starts: number[],
    store: Store,
    control: Control,
  ): Promise<SurfaceSolution> {
    const { spaces, levels, job } = this;
    const solve = async (step: Control): Promise<SurfaceSolution> => {
      if (fixedOrder(job.model, this.options) !== undefined) return this.solve(frequency, step);
      const search = { spaces, levels, outputs: job.outputs, starts };
      const { solution, coarser } = await solveToAccuracy(search, frequency, this.with(step));
      return { ...solution, coarser };
    };
    const release = store.claim?.(frequency, true);
    return this.solveInto(store, solve, control).finally(release);
  }

  private async draftOf(sampler: Sampler, { signal }: Control): Promise<Entry[]> {
    const open = sampler.fits.open().filter((index) => sampler.fits.isFitted(index));
    const stride = Math.ceil(open.length / DRAFT.frequencies);
    const entries: Entry[] = [];
    for (const index of open.filter((_, at) => at % stride === 0))
      entries.push(...(await this.evaluate(sampler.fits.solutionAt(index, "weights"), { signal })));
    return entries;
  }

  private async solveInto(
    store: Store,
    solve: (control: Control) => Promise<SurfaceSolution>,
    control: Control,
  ): Promise<SurfaceSolution> {
    const { model, outputs } = this.job;
    const points = outputs.regions.length;
    const solving = Math.max(0.1, 0.98 - points / (points + 2 * model.roles.length));
    const solution = await solve(portion(control, 0, solving));
    await this.handOver(solution, store, portion(control, solving, 1));
    return solution;
  }

  private async handOver(solution: SurfaceSolution, store: Store, control: Control): Promise<void> {
    const keepEntries = store.keep(solution);
    keepEntries(await this.evaluate(solution, control));
  }

  private with({ signal, onProgress }: Control): SystemOptions & EvaluateOptions {
    return { ...this.options, cache: this.cache, signal, onProgress };
  }
}

/** Gives a control whose reports name the frequency in hand. */
function named({ signal, onProgress }: Control, frequency: number): Control {
  return { signal, onProgress: onProgress && ((progress) => onProgress({ ...progress, frequency })) };
}
