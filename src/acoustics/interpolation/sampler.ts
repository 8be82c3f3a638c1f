// Chooses the frequencies of a sweep that are solved. The next is always the one whose fit is most in doubt, on the
// surface or in the outputs. Each solve is first compared with what the fit gave for it, and the sweep ends when no
// doubt exceeds the error allowed and further solves in the widest gaps have borne that out. The choice depends on the
// solutions alone, so a sweep that is resumed takes the same course.

import { type Control, checkpoint } from "../../base/progress.js";
import { waveIn } from "../../case/media.js";
import { abs } from "../../linalg/complex.js";
import type { OperatorOptions } from "../../operators/operator.js";
import { type Discretisations, keyOf } from "../equations/discretisation.js";
import { fieldsOf, problemAt } from "../equations/problem.js";
import { partsOf, type SurfaceSolution } from "../equations/surface.js";
import { errorsToJudge, fits as fitsInMemory } from "../frequency.js";
import type { Steps } from "../levels.js";
import type { Job } from "../model/prepare.js";
import { drive } from "../results/drivers.js";
import { FIT_NOISE, outputDistances } from "../results/error.js";
import { type Finding, Findings } from "./findings.js";
import { Fits, nodesOf } from "./fits.js";
import { surfaceDistance } from "./series.js";

/** This many solves in a row must come out as the fit said, once it says that it will do. */
const CHECKS = 2;

/**
 * A fit and its rivals err alike on a response with many weak poles. So doubts are raised by the most that one of the
 * last few solves has exceeded its own. A larger excess than `most` comes from a resonance that the fit has now found.
 */
const SURPRISES = { kept: 7, most: 4 };

/**
 * Constant panels give a response a ripple, which is part of their own error. A solve looks like it if the fit misses it
 * by little, between samples whose phases across the body differ by less than a radian. A fit that is still converging
 * misses so too, but not for long: the ripple is let go after this many such misses, and this share of all the solves.
 */
const STALL = { misses: 12, share: 1 / 3 };

/** Returns the largest miss that may be ripple, where the discretisation has the error `own`. */
function rippleWithin(own: number): number {
  return Math.min(own / 2, 0.03);
}

/** Returns the middle of the longest run of neighbours among these indices, which ascend. */
function inWidestGap(open: number[]): number {
  let [middle, longest] = [0, 0];
  for (let from = 0, to = 1; to <= open.length; to++) {
    if (open[to] === open[to - 1] + 1) continue;
    if (to - from > longest) [middle, longest] = [(from + to) >> 1, to - from];
    from = to;
  }
  return open[middle];
}

const RIPPLE =
  'The response of constant panels has a ripple, which the interpolation does not follow to the error allowed. Raise "order" to remove it.';

export interface Setting {
  job: Job;
  spaces: Discretisations;
  levels: Steps;
  /** This relative error is allowed. */
  tolerance: number;
  options: OperatorOptions;
}

export class Sampler {
  readonly fits: Fits;
  private readonly fields: number[];
  private readonly findings: Findings;
  /** For each field, this counts the misses that looked like ripple. */
  private readonly ripples: number[];
  /** For each field, these are the last misses of the fit, each over the doubt that it had there. */
  private readonly surprises: number[][];
  /** These fields have stalled on their ripple. */
  private readonly stalled = new Set<number>();
  private readonly roomFor = new Map<string, boolean>();
  private passed = 0;

  constructor(private readonly setting: Setting) {
    const { job, spaces, levels } = setting;
    const frequencies = [...new Set(job.frequencies)].sort((a, b) => a - b);
    this.fits = new Fits(spaces, levels, frequencies, setting.tolerance);
    this.findings = new Findings((levels.last > 0 && job.model.accuracy) || Infinity, this.fits.steps);
    this.fields = fieldsOf(job.model);
    this.ripples = this.fields.map(() => 0);
    this.surprises = this.fields.map(() => []);
  }

  /** Returns the index of the frequency to solve next, or undefined if the fit will do. */
  async next(control: Control): Promise<number | undefined> {
    for (;;) {
      const open = this.fits.open();
      // The ends of a stretch come first, since nothing is extrapolated.
      const lacking = (side: string) => (index: number) =>
        this.fields.some((field) => this.fits.lacks(index, field) === side);
      const end =
        open.findLast(lacking("above")) ?? open.find(lacking("below")) ?? open.find(lacking("either"));
      if (end !== undefined || open.length === 0) return end;

      const excesses = open.map((index) => this.excessAt(index));
      const excess = excesses.reduce((most, each) => Math.max(most, each));
      if (excess > 1) return open[excesses.indexOf(excess)];
      // A finding stands if the fit was good enough then, since a better fit will change it little.
      const unknown = this.findings.wanted(open, (index, findings) =>
        findings.every(({ error }, field) => error <= this.allowed(index, field)),
      );
      if (unknown.length === 0) return this.passed < CHECKS ? inWidestGap(open) : undefined;
      for (const index of unknown) {
        await checkpoint(control, "checking the fit", 0);
        await this.examine(index, control);
      }
    }
  }

  /** Takes the solution at the frequency that was chosen, and holds the fit to it first. */
  async take(index: number, solution: SurfaceSolution, control: Control): Promise<void> {
    const truth = this.fits.isFitted(index) && this.fits.asFitted(index, solution);
    if (truth) {
      const misses = await this.distances(this.fits.solutionAt(index, "weights"), truth, control);
      const failed = this.fields.filter((field) => !(misses[field] <= this.allowed(index, field)));
      this.passed = failed.length > 0 ? 0 : this.passed + Number(this.excessAt(index) <= 1);
      for (const field of this.fields) {
        const surprise = Math.min(SURPRISES.most, misses[field] / this.fits.fitAt(index, field).doubt || 0);
        this.surprises[field] = [...this.surprises[field], surprise].slice(-SURPRISES.kept);
      }
      const suspects = failed.filter((field) => this.mayRipple(index, field));
      const own = suspects.length > 0 ? await this.ownErrors(truth, control) : [];
      const enough = Math.max(STALL.misses, STALL.share * this.fits.ends.filter(Boolean).length);
      for (const field of suspects) {
        if (misses[field] >= rippleWithin(own[field]) || ++this.ripples[field] < enough) continue;
        // What was found before the stall lacks the errors that the fit is now judged by.
        if (!this.stalled.has(field)) this.findings.forget();
        this.stalled.add(field);
      }
    }
    this.fits.add(index, solution);
  }

  /** Returns the solution at a frequency that is not solved. */
  interpolated(index: number): SurfaceSolution {
    const { tolerance } = this.setting;
    const solution = this.fits.solutionAt(index, "weights", true);
    for (const [source, field] of solution.fields.entries()) {
      const error = this.errorAt(index, source);
      const { limit } = this.findings.at(index, source) ?? {};
      Object.assign(field, { interpolation: { error, tolerance } }, limit && { limit });
      if (error > tolerance) field.warnings = [...(field.warnings ?? []), RIPPLE];
    }
    return solution;
  }

  private errorAt(index: number, field: number): number {
    const { gain = 1 } = this.findings.at(index, field) ?? {};
    return this.fits.fitAt(index, field).doubt * Math.max(gain, ...this.surprises[field]);
  }

  private excessAt(index: number): number {
    return this.fields.reduce(
      (most, field) => Math.max(most, this.errorAt(index, field) / this.allowed(index, field)),
      0,
    );
  }

  private allowed(index: number, field: number): number {
    const { tolerance } = this.setting;
    if (!this.stalled.has(field) || !this.mayRipple(index, field)) return tolerance;
    // Until the frequency is examined its own error is not known, and the most is allowed.
    return Math.max(tolerance, rippleWithin(this.findings.at(index, field)?.own ?? Infinity));
  }

  private mayRipple(index: number, field: number): boolean {
    const { regions, size } = this.setting.job.model;
    const { level, solved } = this.fits.trackAt(index, field);
    const [below, above] = solved.around(index);
    if (level.order > 0 || !below || !above) return false;
    const phaseAt = (at: number): number =>
      size * abs(waveIn(regions[0].medium, this.fits.frequencies[at]).k);
    return phaseAt(above.index) - phaseAt(below.index) < 1;
  }

  /** Evaluates the fit and its rival. With "auto", a field whose level is too coarse here goes on to the next. */
  private async examine(index: number, control: Control): Promise<void> {
    const { fits, setting } = this;
    const { accuracy = Infinity } = setting.job.model;
    const judged = setting.levels.last > 0 || this.stalled.size > 0;
    const solution = fits.solutionAt(index, "weights", judged);
    const rival = fits.solutionAt(index, "rival");
    const distances = await this.distances(rival, solution, control);
    const own = judged ? await this.ownErrors(solution, control) : [];
    const findings = this.fields.map((field): Finding => {
      const onSurface = surfaceDistance(nodesOf(rival.fields[field]), nodesOf(solution.fields[field]));
      const gain = distances[field] > onSurface && onSurface > 0 ? distances[field] / onSurface : 1;
      return { gain, error: gain * fits.fitAt(index, field).doubt, own: own[field] ?? 0 };
    });
    this.findings.set(index, findings);
    // The fields of drivers rise together, so all fields share one blur.
    const blur = findings.reduce((most, { error }) => Math.max(most, error), 0);
    for (const [field, finding] of findings.entries()) {
      if (setting.levels.last === 0 || finding.own <= Math.max(accuracy, FIT_NOISE * blur)) continue;
      const step = setting.levels.after(fits.steps[index][field], solution.frequency, field);
      if (step === undefined) finding.limit = "levels";
      else if (!(await this.hasRoom(step, solution.frequency, field))) finding.limit = "memory";
      else {
        fits.raise(index, field, step);
        this.findings.forget(index);
      }
    }
  }

  private async hasRoom(step: number, frequency: number, field: number): Promise<boolean> {
    const { spaces, levels, options } = this.setting;
    const level = levels.at(step, frequency, field);
    const has =
      this.roomFor.get(keyOf(level)) ??
      (await fitsInMemory(problemAt(spaces.at(level), frequency, this.fields), options));
    this.roomFor.set(keyOf(level), has);
    return has;
  }

  /** Returns how far each field of a solution lies from that of `truth`, on the surface or in the outputs. */
  private async distances(
    solution: SurfaceSolution,
    truth: SurfaceSolution,
    { signal }: Control,
  ): Promise<number[]> {
    const { spaces, job, options } = this.setting;
    const distances: number[] = [];
    const parts = partsOf(spaces, solution);
    for (const [at, part] of partsOf(spaces, truth).entries()) {
      const [own, other] = [drive(spaces, part), drive(spaces, parts[at])];
      const inOutputs = await outputDistances(own, other.values, job.outputs, { ...options, signal });
      for (const [place, field] of part.problem.chosen.entries())
        distances[field] = Math.max(
          inOutputs[place],
          surfaceDistance(parts[at].values[place], part.values[place]),
        );
    }
    return distances;
  }

  private async ownErrors(solution: SurfaceSolution, { signal }: Control): Promise<number[]> {
    const { spaces, job, options } = this.setting;
    const errors: number[] = [];
    for (const part of partsOf(spaces, solution)) {
      const own = await errorsToJudge(spaces, part, job.outputs, { ...options, signal });
      for (const [place, field] of part.problem.chosen.entries()) errors[field] = own[place];
    }
    return errors;
  }
}
