import { type Wave, waveIn } from "../../case/media.js";
import { type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import type { Excitation, Model } from "../model/model.js";
import { type Coefficients, coefficientsOf } from "./coefficients.js";
import { couplingsOf } from "./coupling.js";
import type { Discretisation } from "./discretisation.js";

/** A discretised model at one frequency, with some of its sources. */
export interface Problem {
  model: Model;
  discretisation: Discretisation;
  frequency: number;
  /** The fields in question, by their indices among the model's sources or drivers; just 0 if it has none. */
  chosen: number[];
  /** The source of each of those fields, if it has one. */
  sources: (Excitation | undefined)[];
  /** One for each region. */
  waves: Wave[];
  /** One for each family of unknowns. */
  coefficients: Coefficients[];
  /** One for each equation: a factor of its slope, and of what the jump of q gives. */
  couplings: Float64Array;
}

export function problemAt(discretisation: Discretisation, frequency: number, chosen: number[]): Problem {
  const { model, curved } = discretisation;
  const waves = model.regions.map(({ medium }) => waveIn(medium, frequency));
  const sources = chosen.map((index) => {
    if (model.earGroups) return undefined;
    const source = model.sources[index];
    return source?.curvedImages && curved ? { ...source, images: source.curvedImages } : source;
  });
  const coefficients = coefficientsOf(discretisation, waves, frequency);
  return {
    model,
    discretisation,
    frequency,
    chosen,
    sources,
    waves,
    coefficients,
    couplings: couplingsOf(discretisation, waves),
  };
}

/** The same problem for some of its fields, given by their places in `chosen`. */
export function narrowed(problem: Problem, places: number[]): Problem {
  return {
    ...problem,
    chosen: places.map((at) => problem.chosen[at]),
    sources: places.map((at) => problem.sources[at]),
  };
}

/** The index of each field of a model: one for each source or driver, or a single one if there is none. */
export function fieldsOf({ sources, drivers }: Model): number[] {
  return Array.from({ length: Math.max(1, (drivers ?? sources).length) }, (_, index) => index);
}

/** Returns the groups that vibrate in each field, if they differ from field to field, as with drivers or vibrating ears. */
export function moversOf({ drivers, earGroups }: Model): number[][] | undefined {
  return drivers?.map(({ groups }) => groups) ?? earGroups?.map((group) => [group]);
}

/** Returns 1 for each of these nodes that may vibrate in the problem, and 0 for those of fields that are not chosen. */
export function movingIn({ model, discretisation, chosen }: Problem, nodes: Uint32Array): ComplexArray {
  const moving = complexArray(nodes.length, [1, 0]);
  const held = new Set(moversOf(model)?.flatMap((groups, index) => (chosen.includes(index) ? [] : groups)));
  for (let at = 0; held.size > 0 && at < nodes.length; at++)
    if (held.has(discretisation.groups[nodes[at]])) moving[2 * at] = 0;
  return moving;
}
