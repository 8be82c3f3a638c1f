// The samples of a sweep, and the solution that they give at any other frequency. Each field has a level at each
// frequency, which only ever rises, and is fitted to the samples that were solved at that very level.
import { isElements } from "../../space/space.js";
import type { BoundaryValues } from "../equations/boundary-values.js";
import { type Discretisations, keyOf, type Level } from "../equations/discretisation.js";
import { atPanelCentres, type SurfaceField, type SurfaceSolution } from "../equations/surface.js";
import { solutionOf } from "../frequency.js";
import { HIGHEST_START, type Steps } from "../levels.js";
import { type Fit, Series, weightedSum } from "./series.js";
import { type Course, coursesOf } from "./tables.js";

/** One field at one level. Its corrected values have a fit of their own, since their resonances lie a little aside. */
export interface Track {
  level: Level;
  solved: Series<SurfaceField>;
  corrected: Series<SurfaceField>;
}

export const nodesOf = (field: SurfaceField): BoundaryValues => field.nodal ?? field;
const correctedOf = (field: SurfaceField): BoundaryValues => field.corrected as BoundaryValues;
const levelOf = (field: SurfaceField): Level => field.level ?? { order: 0 };

export class Fits {
  /** For each frequency that is solved, the step at which each field ended. */
  readonly ends: (number[] | undefined)[];
  /** For each frequency, the step of each field. */
  readonly steps: number[][];
  private readonly courses: Course[];
  private readonly byLevel = new Map<string, Track>();
  private readonly tracks: (Track | undefined)[][];

  /** The frequencies ascend. */
  constructor(
    private readonly spaces: Discretisations,
    private readonly levels: Steps,
    readonly frequencies: number[],
    private readonly tolerance: number,
  ) {
    this.courses = coursesOf(spaces.model, frequencies);
    this.ends = frequencies.map(() => undefined);
    this.steps = frequencies.map(() => this.courses.map((_, field) => levels.first(field)));
    this.tracks = frequencies.map(() => []);
  }

  /** Returns the indices of the frequencies that are not solved. */
  open(): number[] {
    return [...this.ends.keys()].filter((index) => !this.ends[index]);
  }

  add(index: number, solution: SurfaceSolution): void {
    for (const { source, ...field } of triedIn(solution)) {
      const { solved, corrected } = this.trackOf(source, levelOf(field));
      solved.add({ index, values: field });
      if (field.corrected) corrected.add({ index, values: field });
    }
    const ends = solution.fields.map((field, source) => this.stepOf(index, source, levelOf(field)));
    this.ends[index] = ends;
    // Between two samples that both needed a finer level, that level is held.
    for (const direction of [-1, 1]) {
      let other = index + direction;
      while (other in this.ends && !this.ends[other]) other += direction;
      for (const [field, end] of this.ends[other]?.entries() ?? []) {
        const held = Math.min(end, ends[field], HIGHEST_START);
        for (let between = index + direction; between !== other; between += direction)
          this.raise(between, field, held);
      }
    }
  }

  raise(index: number, field: number, step: number): void {
    if (step <= this.steps[index][field]) return;
    this.steps[index][field] = step;
    this.tracks[index][field] = undefined;
  }

  trackAt(index: number, field: number): Track {
    this.tracks[index][field] ??= this.trackOf(
      field,
      this.levels.at(this.steps[index][field], this.frequencies[index], field),
    );
    return this.tracks[index][field];
  }

  /** Tells on which side a field lacks a sample of its level. Where the field is zero, a sample on either side will do. */
  lacks(index: number, field: number): "below" | "above" | "either" | undefined {
    const [below, above] = this.trackAt(index, field).solved.around(index);
    if (!this.courses[field].factors[index].some(Boolean)) return (below ?? above) ? undefined : "either";
    return below ? (above ? undefined : "above") : "below";
  }

  isFitted(index: number): boolean {
    return this.courses.every((_, field) => !this.lacks(index, field));
  }

  fitAt(index: number, field: number): Fit<SurfaceField> {
    return this.trackAt(index, field).solved.fit(index);
  }

  /** Returns the solution by the fit, or by its rival. With `estimated` it has its corrected values too. */
  solutionAt(index: number, by: "weights" | "rival", estimated = false): SurfaceSolution {
    const fields = this.courses.map((_, source): SurfaceField => {
      const { level, corrected } = this.trackAt(index, source);
      const fit = this.fitAt(index, source);
      const samples = fit.samples.map(({ values }) => values);
      const nodal = weightedSum(samples.map(nodesOf), fit[by]);
      const discretisation = this.spaces.at(level);
      const [nearest] = fit.samples.toSorted((a, b) => Math.abs(a.index - index) - Math.abs(b.index - index));
      const { method, correctedLevel, warnings } = nearest.values;
      const better = estimated && correctedLevel && corrected.fit(index);
      return {
        ...{ converged: true, iterations: 0, residual: Math.max(...samples.map(({ residual }) => residual)) },
        interpolation: { error: fit.doubt, tolerance: this.tolerance },
        ...{ method, level, ...(warnings && { warnings }) },
        ...(isElements(discretisation.space) ? { ...atPanelCentres(discretisation, nodal), nodal } : nodal),
        ...(better && {
          correctedLevel,
          corrected: weightedSum(
            better.samples.map(({ values }) => correctedOf(values)),
            better.weights,
          ),
        }),
      };
    });
    return solutionOf(this.frequencies[index], fields);
  }

  /** Returns what a solve found at the levels of the fit, unless one of those was skipped or did not converge. */
  asFitted(index: number, solution: SurfaceSolution): SurfaceSolution | undefined {
    const fields = triedIn(solution)
      .filter((field) => keyOf(levelOf(field)) === keyOf(this.trackAt(index, field.source).level))
      .sort((a, b) => a.source - b.source);
    return fields.length === this.courses.length ? solutionOf(solution.frequency, fields) : undefined;
  }

  private trackOf(field: number, level: Level): Track {
    const key = `${field} ${keyOf(level)}`;
    const track = this.byLevel.get(key) ?? {
      level,
      solved: new Series(this.courses[field], nodesOf),
      corrected: new Series(this.courses[field], correctedOf),
    };
    this.byLevel.set(key, track);
    return track;
  }

  private stepOf(index: number, field: number, level: Level): number {
    const frequency = this.frequencies[index];
    let step: number | undefined = this.levels.first(field);
    while (step !== undefined && keyOf(this.levels.at(step, frequency, field)) !== keyOf(level))
      step = this.levels.after(step, frequency, field);
    return step ?? 0;
  }
}

/** Returns each field of a solution at every level where it converged. */
function triedIn({ fields, coarser = [] }: SurfaceSolution): (SurfaceField & { source: number })[] {
  const all = [...fields.map((field, source) => ({ ...field, source })), ...coarser];
  const keys = all.map((field) => `${field.source} ${keyOf(levelOf(field))}`);
  const firsts = new Map(keys.map((key, at) => [key, at] as const).reverse());
  return all.filter(({ converged }, at) => converged && firsts.get(keys[at]) === at);
}
