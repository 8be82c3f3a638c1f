// What each family of unknowns means at one frequency. docs/equations.md derives these numbers.
//
// In a region the field is u = incident + Σ (Mμ − Lσ), and each unknown x has one equation there:
//     value · (jump · p − u) + slope · (jump · q − ∂u/∂n) = 0.
// Unknowns and equations are all pressures, so a residual means the same at any size and frequency.

import { absorbingAdmittance, liningAdmittance } from "../../case/absorbers.js";
import { type Condition, hasLosses } from "../../case/conditions.js";
import type { Wave } from "../../case/media.js";
import { constant, valueAt } from "../../case/spectrum.js";
import { abs, add, type Complex, divide, multiply, scale } from "../../linalg/complex.js";
import { isElements } from "../../space/space.js";
import { NO_FLUID, Role } from "../model/model.js";
import type { Discretisation } from "./discretisation.js";
import { bodySeen, type Family } from "./layout.js";

/** A pressure p and a gradient q along the normal. */
export interface Trace {
  p: Complex;
  q: Complex;
}

/** How an unknown takes part in one region: the layers of a unit value, and the weights of its equation. */
export interface Side {
  mu: Complex;
  sigma: Complex;
  value: Complex;
  slope: Complex;
}

/** The values in front of a node, and those less the ones behind it. An absent one is zero. */
export type NodeValues = Partial<Record<"pressure" | "velocity" | "pressureJump" | "velocityJump", Complex>>;

/** What the unknowns of one family stand for, and how their equations are weighted. */
export interface Coefficients {
  /** On the side of its equation, or in front of a face between two fluids, the trace is x · unknown + profile · known. */
  unknown: Trace;
  known: Trace;
  /** What such a trace adds to the values at its node. */
  valuesOf(trace: Trace): NodeValues;
  front: Side;
  back: Side;
  /** The layers of the known trace. */
  driven: Pick<Side, "mu" | "sigma">;
  /** What the jumps of p and of q give: the factor of x, and the right side for a unit profile. */
  diagonal: Trace;
  load: Trace;
  /** As `diagonal`, for the other unknown of the same node. */
  partner?: Trace;
  /** On a wall, a gradient q that is derived from the unknowns adds this much of itself to σ, and to the equation. */
  derived?: { sigma: number; jump: Complex };
}

/** The density ratio below which a body counts as a gas, and the β of `onInterface` that elements give it. */
export const LIGHT = 0.1;
const GAS_COUPLING = 1;

const ZERO: Complex = [0, 0];
const ONE: Complex = [1, 0];
const NOTHING: Trace = { p: ZERO, q: ZERO };
const ABSENT: Side = { mu: ZERO, sigma: ZERO, value: ZERO, slope: ZERO };
const UNDRIVEN = { known: NOTHING, driven: ABSENT, load: NOTHING };

/** One for each family of unknowns. */
export function coefficientsOf(
  { model, layout, space }: Discretisation,
  waves: Wave[],
  frequency: number,
): Coefficients[] {
  return layout.families.map((family) => {
    const { role, group, back } = family;
    const condition = model.conditions[group];
    const wave = waves[back ? family.backRegion : family.region];
    const body = model.bodies[bodySeen(family, back)];
    const kappa = Math.max(abs(wave.k), 1 / (body?.size ?? model.size));
    if (role === Role.interface) {
      const g = divide(waves[body.inside].density, wave.density);
      const beta = isElements(space) ? GAS_COUPLING / (1 + (abs(g) / LIGHT) ** 2) : 0;
      return onInterface(family, wave, { g, kappa, beta });
    }
    // A room's own wall has no false resonance to remove: behind it lies all of space.
    const alpha: Complex = body && body.outside !== NO_FLUID ? [0, 1] : ZERO;
    const impedance = transferOf(condition, waves[0], frequency);
    if (role === Role.passage || role === Role.mouth) {
      const [front, behind] = [waves[family.region], waves[family.backRegion]];
      const shared = Math.max(abs(front.k), 1 / model.bodies[family.backBody].size);
      return onPassage(family, { front, behind, impedance }, { alpha, kappa: shared });
    }
    // The odd part of the field sees a cloth as two linings, each of half its impedance. On a solid it is rigid.
    const own: Condition =
      condition.type === "transfer" && role === Role.sheet
        ? { type: "impedance", value: constant(scale(impedance, 0.5)), normalised: false }
        : condition;
    const traces = tracesOf(own, { wave, kappa, frequency });
    // A sheet's two faces move alike, so its velocity has no even part.
    if (role === Role.sheet && family.part === "even" && hasLosses(condition)) traces.known = NOTHING;
    if (!back) return onWall(family, wave, traces, { alpha, kappa });
    const follows = condition.type === "velocity" && model.diaphragms?.includes(group);
    const known = follows ? { p: ZERO, q: scale(traces.known.q, -1) } : traces.known;
    return fromBehind(onWall(family, wave, { ...traces, known }, { alpha, kappa }), wave);
  });
}

/** The drop of pressure through a face over the velocity. */
function transferOf(condition: Condition, { k, inertia }: Wave, frequency: number): Complex {
  if (condition.type !== "transfer") return ZERO;
  const value = valueAt(condition.value, frequency);
  return condition.normalised ? multiply(value, divide(inertia, multiply([0, 1], k))) : value;
}

/** `kappa` turns an unknown into a gradient. */
export function tracesOf(
  condition: Condition,
  { wave, kappa, frequency }: { wave: Wave; kappa: number; frequency: number },
): Pick<Coefficients, "unknown" | "known"> {
  // The thermal loss of a hard wall is an admittance. wall-losses.ts has the viscous one.
  const heat = hasLosses(condition) ? wave.thermalDepth * wave.k[0] ** 2 : 0;
  const pressure = { p: ONE, q: heat ? scale([-0.5, -0.5], heat) : ZERO };
  const gradient = { p: ZERO, q: scale(ONE, kappa) };
  // q = −iωρ p/Z, with the larger of p and q/κ as the unknown, so that Z and 1/Z may both be zero.
  const [relative, absolute] = [multiply([0, -1], wave.k), scale(wave.inertia, -1)];
  const absorbing = (p: Complex, q: Complex, known = NOTHING): ReturnType<typeof tracesOf> => {
    const larger = abs(p) * kappa > abs(q) ? p : scale(q, 1 / kappa);
    return { unknown: { p: divide(p, larger), q: divide(q, larger) }, known };
  };
  if (condition.type === "lining")
    return absorbing(ONE, multiply(absolute, liningAdmittance(condition, frequency)));
  const value = "value" in condition ? valueAt(condition.value, frequency) : ZERO;
  switch (condition.type) {
    case "soft":
      return { unknown: gradient, known: NOTHING };
    case "pressure":
      return { unknown: gradient, known: { p: value, q: ZERO } };
    case "velocity":
      return { unknown: pressure, known: { p: ZERO, q: multiply(wave.inertia, value) } };
    case "impedance":
      return absorbing(value, condition.normalised ? relative : absolute);
    case "admittance":
      return absorbing(ONE, multiply(condition.normalised ? relative : absolute, value));
    case "absorption":
      return absorbing(ONE, scale(relative, absorbingAdmittance(value[0], condition.incidence)));
    // Of a plane wave, (p + q/ik)/2 comes in through the end, and the rest leaves through it.
    case "anechoic":
      return {
        unknown: { p: ONE, q: relative },
        known: { p: ZERO, q: scale(multiply(relative, value), -2) },
      };
    default:
      return { unknown: pressure, known: NOTHING };
  }
}

function onWall(
  { part, role }: Family,
  { inertia }: Wave,
  traces: Pick<Coefficients, "unknown" | "known">,
  { alpha, kappa }: { alpha: Complex; kappa: number },
): Coefficients {
  // A sheet's layer is twice the trace on its front; in a plane, the panel's image brings the second half.
  const copies = role === Role.sheet ? 2 : 1;
  const layers = [part === "even" ? 0 : copies, part === "odd" ? 0 : copies];
  const value = part === "odd" ? ZERO : ONE;
  const slope: Complex = part === "wall" ? alpha : [part === "odd" ? 1 / kappa : 0, 0];
  const layersOf = ({ p, q }: Trace): Coefficients["driven"] => ({
    mu: scale(p, layers[0]),
    sigma: scale(q, layers[1]),
  });
  const jump = part === "wall" ? 0.5 : 1;
  const jumpOf = ({ p, q }: Trace, factor: number): Trace => ({
    p: scale(multiply(value, p), factor),
    q: scale(multiply(slope, q), factor),
  });
  return {
    ...traces,
    valuesOf({ p, q }) {
      const velocity = divide(q, inertia);
      // Each of the two sides of a partition brings its own term of the jump.
      const [ofP, ofQ] = role === Role.sheet ? layers : role >= Role.partition ? [1, 1] : [0, 0];
      return { pressure: p, velocity, pressureJump: scale(p, ofP), velocityJump: scale(velocity, ofQ) };
    },
    front: { ...layersOf(traces.unknown), value, slope },
    back: ABSENT,
    driven: layersOf(traces.known),
    diagonal: jumpOf(traces.unknown, jump),
    load: jumpOf(traces.known, -jump),
    derived: { sigma: layers[1], jump: scale(slope, jump) },
  };
}

/** The back of a partition is a wall whose normal is reversed. */
function fromBehind(wall: Coefficients, { inertia }: Wave): Coefficients {
  const { front, driven } = wall;
  return {
    ...wall,
    valuesOf: ({ p, q }) => ({ pressureJump: scale(p, -1), velocityJump: divide(q, inertia) }),
    front: ABSENT,
    back: { ...front, mu: scale(front.mu, -1), slope: scale(front.slope, -1) },
    driven: { ...driven, mu: scale(driven.mu, -1) },
  };
}

/**
 * Each region keeps its own D + αN, and the two share p and q in front of the face. Behind it the gradient is g q, and
 * the pressure is p + Z q/iωρ. In a rigid plane the front has only a single layer, and its equation is Rayleigh's.
 */
function onPassage(
  { part, role }: Family,
  { front, behind, impedance }: { front: Wave; behind: Wave; impedance: Complex },
  { alpha, kappa }: { alpha: Complex; kappa: number },
): Coefficients {
  const g = divide(behind.density, front.density);
  const lag = divide(impedance, front.inertia);
  // The unknown is the largest of the pressures that the flow stands for.
  const q: Complex = [kappa / Math.max(1, abs(g), abs(lag) * kappa), 0];
  const [rise, gq] = [multiply(lag, q), multiply(g, q)];
  if (part === "pressure") {
    const inPlane = role === Role.mouth;
    return {
      ...UNDRIVEN,
      unknown: { p: ONE, q: ZERO },
      valuesOf: ({ p }) => ({ pressure: p }),
      front: { mu: inPlane ? ZERO : ONE, sigma: ZERO, value: ONE, slope: alpha },
      back: { ...ABSENT, mu: [-1, 0] },
      diagonal: { p: [inPlane ? 1 : 0.5, 0], q: ZERO },
      partner: { p: ZERO, q: scale(multiply(alpha, q), 0.5) },
    };
  }
  return {
    ...UNDRIVEN,
    unknown: { p: ZERO, q },
    valuesOf: ({ q }) => ({ velocity: divide(q, front.inertia), pressureJump: scale(multiply(lag, q), -1) }),
    front: { ...ABSENT, sigma: q },
    back: { mu: scale(rise, -1), sigma: scale(gq, -1), value: ONE, slope: scale(alpha, -1) },
    diagonal: { p: scale(rise, 0.5), q: scale(multiply(alpha, gq), -0.5) },
    partner: { p: [0.5, 0], q: ZERO },
  };
}

/**
 * Müller's pair for a density ratio g: D₁ + D₂/g and N₁ + N₂ − iβκD₁, each scaled to a unit diagonal. With β = 0 a
 * small gas body all but loses D₁, and its breathing then hangs on the error of L′.
 */
function onInterface(
  { part }: Family,
  { inertia }: Wave,
  { g, kappa, beta }: { g: Complex; kappa: number; beta: number },
): Coefficients {
  const share = divide([2, 0], add(ONE, g));
  const common = {
    ...UNDRIVEN,
    valuesOf: ({ p, q }: Trace): NodeValues => ({ pressure: p, velocity: divide(q, inertia) }),
    diagonal: { p: ONE, q: ZERO },
  };
  if (part === "pressure") {
    return {
      ...common,
      unknown: { p: ONE, q: ZERO },
      front: { mu: ONE, sigma: ZERO, value: multiply(g, share), slope: ZERO },
      back: { mu: [-1, 0], sigma: ZERO, value: share, slope: ZERO },
    };
  }
  const q = scale(share, kappa);
  const front: Side = { mu: ZERO, sigma: q, value: [0, -beta], slope: [1 / kappa, 0] };
  return {
    ...common,
    unknown: { p: ZERO, q },
    front,
    partner: { p: [0, -beta / 2], q: ZERO },
    back: { ...front, value: ZERO, sigma: scale(multiply(g, q), -1) },
  };
}
