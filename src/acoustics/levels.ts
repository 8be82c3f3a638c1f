// The discretisations that "auto" tries, from the cheapest up.

import { hasLosses } from "../case/conditions.js";
import { waveIn } from "../case/media.js";
import { abs } from "../linalg/complex.js";
import { coarsestPanel } from "../mesh/resolution.js";
import { keyOf, type Level } from "./equations/discretisation.js";
import { sheetParts } from "./equations/layout.js";
import { corneredSources } from "./model/corners.js";
import { type Model, Role } from "./model/model.js";
import { isCloseToSurface, singularEdges } from "./model/refinement.js";

interface Step {
  order: number;
  layers: number;
  /** The longest edge that is left, in wavelengths, and as a share of the longest of the mesh. */
  wavelengths: number;
  share?: number;
  focus?: boolean;
}

/** Each step has two to three times the unknowns of the last, so all the steps below cost less than it does. */
const STEPS: Step[] = [
  { order: 0, layers: 0, wavelengths: Infinity },
  { order: 1, layers: 0, wavelengths: Infinity },
  { order: 2, layers: 0, wavelengths: 1 },
  { order: 2, layers: 2, wavelengths: 0.5, focus: true },
  { order: 3, layers: 3, wavelengths: 0.5, focus: true },
  { order: 3, layers: 4, wavelengths: 0.25, share: 0.51, focus: true },
];

/** A frequency starts at the step that its neighbours reached, but no higher than this: only a peak or a null needs more. */
export const HIGHEST_START = 2;

/** The levels that a field may go through. */
export type Steps = Pick<Levels, "first" | "at" | "after" | "last">;

/** A fixed order is a single step. */
export function onlyOrder(order: number): Steps {
  return { first: () => 0, at: () => ({ order }), after: () => undefined, last: 0 };
}

/** What a model offers to be refined. Each fact is found when it is first needed. */
export class Levels {
  private readonly close = new Map<number, boolean>();
  private singular?: boolean;
  private readonly longest: number;
  private readonly hasJump: boolean;
  private readonly hasLosses: boolean;
  private readonly cornered: Set<number>;
  readonly last: number = STEPS.length - 1;

  constructor(private readonly model: Model) {
    const { roles, conditions, mesh } = model;
    this.longest = coarsestPanel(mesh).edge;
    const hasJump = (role: number, panel: number): boolean =>
      (role === Role.sheet || role === Role.inSoftPlane) &&
      sheetParts(conditions[mesh.panelGroups[panel]]).odd;
    this.hasJump = roles.some(hasJump);
    // Order 0 has no gradient along a wall, which its losses need.
    this.hasLosses = conditions.some(hasLosses);
    this.cornered = new Set(model.order === "auto" ? corneredSources(model) : []);
  }

  /** The step at which a field starts. At order 0 a sheet's jump cannot be continuous, and nothing is refined. */
  first(field: number): number {
    return this.hasJump || this.hasLosses || this.cornered.has(field) ? 1 : 0;
  }

  /** The level of a step for one field. */
  at(step: number, frequency: number, field: number): Level {
    const { order, layers, wavelengths, share = Infinity, focus } = STEPS[step];
    const k = Math.max(...this.model.regions.map(({ medium }) => abs(waveIn(medium, frequency).k)));
    // Lengths fall in steps of √2, so that neighbouring frequencies share their elements.
    const wanted = Math.min((2 * Math.PI * wavelengths) / k, share * this.longest);
    const maxEdge =
      wanted < this.longest
        ? this.longest * 2 ** (Math.floor(2 * Math.log2(wanted / this.longest)) / 2) * 1.01
        : undefined;
    return {
      order,
      ...(layers > 0 && this.hasSingularEdges() && { layers }),
      ...(maxEdge && { maxEdge }),
      ...((this.cornered.has(field) || (focus && this.isClose(field))) && { focus: field }),
    };
  }

  /** The next step whose level differs from that of `step`, if there is one. */
  after(step: number, frequency: number, field: number): number | undefined {
    const own = keyOf(this.at(step, frequency, field));
    for (let next = step + 1; next <= this.last; next++)
      if (keyOf(this.at(next, frequency, field)) !== own) return next;
    return undefined;
  }

  private hasSingularEdges(): boolean {
    this.singular ??= singularEdges(this.model).size > 0;
    return this.singular;
  }

  private isClose(field: number): boolean {
    if (!this.close.has(field)) this.close.set(field, isCloseToSurface(this.model, field));
    return this.close.get(field) as boolean;
  }
}
