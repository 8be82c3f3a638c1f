// What each family of unknowns means at one frequency. docs/equations.md derives these numbers.
//
// In a region the field is u = incident + Σ (Mμ − Lσ), and each unknown x has one equation there:
//     value · (jump · p − u) + slope · (jump · q − ∂u/∂n) = 0.
// Unknowns and equations are all pressures, so a residual means the same at any size and frequency.

import type { Condition } from "../../case/conditions.js";
import type { Wave } from "../../case/media.js";
import { valueAt } from "../../case/spectrum.js";
import { abs, add, type Complex, divide, multiply, scale } from "../../linalg/complex.js";
import { isElements } from "../../space/space.js";
import { NO_FLUID, Role } from "../model/model.js";
import type { Discretisation } from "./discretisation.js";
import type { Family } from "./layout.js";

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

/** What the unknowns of one family stand for, and how their equations are weighted. */
export interface Coefficients {
  /** In front of the panel the trace is x · unknown + profile · known. */
  unknown: Trace;
  known: Trace;
  /** μ over p, and σ over q. */
  layers: [mu: number, sigma: number];
  front: Side;
  /** Inside a fluid body. */
  back?: Side;
  /** The layers of the known trace. */
  driven: Pick<Side, "mu" | "sigma">;
  /** What the jumps of p and of q give: the factor of x, and the right side for a unit profile. */
  diagonal: Trace;
  load: Trace;
  /** In the equation for a gradient, the factor of the pressure at the same node. */
  partner?: Complex;
}

/** The density ratio below which a body counts as a gas, and the β of `onInterface` that elements give it. */
export const LIGHT = 0.1;
const GAS_COUPLING = 1;

const ZERO: Complex = [0, 0];
const ONE: Complex = [1, 0];
const NOTHING: Trace = { p: ZERO, q: ZERO };

/** One for each family of unknowns. */
export function coefficientsOf(
  { model, layout, space }: Discretisation,
  waves: Wave[],
  frequency: number,
): Coefficients[] {
  return layout.families.map((family) => {
    const wave = waves[family.region];
    const body = model.bodies[family.body];
    const kappa = Math.max(abs(wave.k), 1 / (body?.size ?? model.size));
    if (family.role === Role.interface) {
      const g = divide(waves[body.inside].density, wave.density);
      return onInterface(
        family,
        g,
        kappa,
        isElements(space) ? GAS_COUPLING / (1 + (abs(g) / LIGHT) ** 2) : 0,
      );
    }
    // A room's own wall has no false resonance to remove: behind it lies all of space.
    const alpha: Complex = body && body.outside !== NO_FLUID ? [0, 1] : ZERO;
    return onWall(family, tracesOf(model.conditions[family.group], { wave, kappa, frequency }), {
      alpha,
      kappa,
    });
  });
}

/** `kappa` turns an unknown into a gradient. */
export function tracesOf(
  condition: Condition,
  { wave, kappa, frequency }: { wave: Wave; kappa: number; frequency: number },
): Pick<Coefficients, "unknown" | "known"> {
  const pressure = { p: ONE, q: ZERO };
  const gradient = { p: ZERO, q: scale(ONE, kappa) };
  if (!("value" in condition))
    return { unknown: condition.type === "soft" ? gradient : pressure, known: NOTHING };
  const value = valueAt(condition.value, frequency);
  if (condition.type === "velocity")
    return { unknown: pressure, known: { p: ZERO, q: multiply(wave.inertia, value) } };
  if (!("normalised" in condition)) return { unknown: gradient, known: { p: value, q: ZERO } };
  // q = −iωρ p/Z, with the larger of p and q/κ as the unknown, so that Z and 1/Z may both be zero.
  const factor = condition.normalised ? multiply([0, -1], wave.k) : scale(wave.inertia, -1);
  const [p, q] = condition.type === "impedance" ? [value, factor] : [ONE, multiply(factor, value)];
  const larger = abs(p) * kappa > abs(q) ? p : scale(q, 1 / kappa);
  return { unknown: { p: divide(p, larger), q: divide(q, larger) }, known: NOTHING };
}

function onWall(
  { part, role }: Family,
  traces: Pick<Coefficients, "unknown" | "known">,
  { alpha, kappa }: { alpha: Complex; kappa: number },
): Coefficients {
  // A sheet's layer is twice the trace on its front; in a plane, the panel's image brings the second half.
  const copies = role === Role.sheet ? 2 : 1;
  const layers: Coefficients["layers"] = [part === "even" ? 0 : copies, part === "odd" ? 0 : copies];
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
    layers,
    front: { ...layersOf(traces.unknown), value, slope },
    driven: layersOf(traces.known),
    diagonal: jumpOf(traces.unknown, jump),
    load: jumpOf(traces.known, -jump),
  };
}

/**
 * Müller's pair for a density ratio g: D₁ + D₂/g and N₁ + N₂ − iβκD₁, each scaled to a unit diagonal. With β = 0 a
 * small gas body all but loses D₁, and its breathing then hangs on the error of L′.
 */
function onInterface({ part }: Family, g: Complex, kappa: number, beta: number): Coefficients {
  const share = divide([2, 0], add(ONE, g));
  const common = {
    known: NOTHING,
    driven: { mu: ZERO, sigma: ZERO },
    diagonal: { p: ONE, q: ZERO },
    load: NOTHING,
  };
  if (part === "pressure") {
    return {
      ...common,
      unknown: { p: ONE, q: ZERO },
      layers: [1, 0],
      front: { mu: ONE, sigma: ZERO, value: multiply(g, share), slope: ZERO },
      back: { mu: [-1, 0], sigma: ZERO, value: share, slope: ZERO },
    };
  }
  const q = scale(share, kappa);
  const front: Side = { mu: ZERO, sigma: q, value: [0, -beta], slope: [1 / kappa, 0] };
  return {
    ...common,
    unknown: { p: ZERO, q },
    layers: [0, 1],
    front,
    partner: [0, -beta / 2],
    back: { ...front, value: ZERO, sigma: scale(multiply(g, q), -1) },
  };
}
