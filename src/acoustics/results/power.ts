// Acoustic power: from the flux through the surface, or from the far field where that flux is mostly reactive.

import { absorbs, isDriven } from "../../case/conditions.js";
import { isLossless } from "../../case/media.js";
import { valueAt } from "../../case/spectrum.js";
import { gaussLegendre } from "../../integrals/gauss.js";
import { abs, type Complex, conjugate, divide } from "../../linalg/complex.js";
import { addScaled, type ComplexArray, entry } from "../../linalg/complex-array.js";
import { boundsOf } from "../../mesh/measure.js";
import type { OperatorOptions } from "../../operators/operator.js";
import { widthOf } from "../../space/space.js";
import type { BoundaryValues } from "../equations/boundary-values.js";
import { faceRule } from "../equations/face.js";
import { type Emitter, emittersOf, fieldOf, fieldOn, ownFarField } from "../equations/incident.js";
import { densitiesOf } from "../equations/layers.js";
import { narrowed, type Problem } from "../equations/problem.js";
import { realShare } from "../model/mirrors.js";
import { type Excitation, isTwoSided, originals, originsOf, Role, regionBehind } from "../model/model.js";
import { dissipationOf } from "./dissipation.js";
import { farFieldsOf } from "./fields.js";

export interface Power {
  /** In watts, over the real part of the mirrored world. Of a plane wave, only what is scattered. */
  outgoing?: number;
  absorbed?: number;
  /** The integral of |f|² over the real directions, a point source's own field included. */
  pattern?: number;
  /** In a room: the power that goes missing, over the apparent power that drives it. */
  imbalance?: number;
}

/** A sum of active powers, and of the apparent powers that its error is a fraction of. */
interface Flux {
  active: number;
  apparent: number;
}

/** The flux is trusted where this much of it is active. */
const POWER_FACTOR = 0.5;
/** The far field is integrated anyway up to this many nodes times directions, and never over more directions than this. */
const FEW_ENTRIES = 200_000;
const MOST_DIRECTIONS = 200_000;

export async function powersOf(
  problem: Problem,
  fields: BoundaryValues[],
  options: OperatorOptions & { pattern: boolean },
): Promise<Power[]> {
  const { model, waves, sources } = problem;
  const { space } = problem.discretisation;
  const copies = 2 ** model.mirrors.length * realShare(model.mirrors);
  const fluxes = fields.map((field, index) => outgoingFlux(problem, field, sources[index]));
  const powers = fields.map((field, index): Power => {
    const { active } = fluxes[index];
    const taken = absorbedFlux(problem, field, sources[index]);
    return {
      outgoing: Number.isNaN(active) ? undefined : copies * active,
      absorbed: Number.isNaN(taken) ? undefined : copies * taken,
    };
  });
  if (model.domain === "interior") {
    if (waves[0].density[1] !== 0) return powers;
    const losses = await dissipationOf(problem, fields, options);
    return powers.map((power, index) => {
      const [field, source] = [fields[index], sources[index]];
      const surfaces = fluxOf(problem, field, { counts: (_, region) => region === 0 });
      const given = surfaces.active + (source?.region === 0 ? sourceFlux(problem, field, source).active : 0);
      const missing = Math.abs(given - losses[index].power) - losses[index].doubt;
      return { ...power, imbalance: missing / (fluxes[index].apparent + planeWavePower(problem, field)) };
    });
  }
  const lossless = isLossless(waves[0]);
  const nodes = nodesFor(problem);
  const chosen = [...fields.keys()].filter((index) => {
    const directions = 2 * nodes[index] ** 2;
    const { active, apparent } = fluxes[index];
    if (directions > MOST_DIRECTIONS) return false;
    if (!lossless) return options.pattern;
    return directions * space.count <= FEW_ENTRIES || active < POWER_FACTOR * apparent;
  });
  const rings = chosen.reduce((most, index) => Math.max(most, nodes[index]), 0);
  const patterns = await patternIntegrals(problem, { fields, chosen, rings }, options);
  for (const [at, index] of chosen.entries()) powers[index].pattern = realShare(model.mirrors) * patterns[at];
  if (!lossless) return powers;
  const unit = intensityOf(problem, [1, 0]);
  return powers.map(({ pattern, outgoing = 0, absorbed }) =>
    pattern === undefined
      ? { outgoing, absorbed, pattern: outgoing / unit }
      : { outgoing: pattern * unit, absorbed, pattern },
  );
}

/** |p|²/2ρc of a plane wave in the lossless medium. */
export function intensityOf({ waves: [{ k, inertia }] }: Problem, amplitude: Complex): number {
  return (abs(amplitude) ** 2 * k[0]) / (2 * inertia[1]);
}

/** What the vibrating surfaces would send into an endless duct. It stays finite where their own power passes through zero. */
function planeWavePower(problem: Problem, { pressure, velocity }: BoundaryValues): number {
  const { conditions } = problem.model;
  const { space, groups } = problem.discretisation;
  const unit = intensityOf(problem, [1, 0]);
  return space.areas.reduce((sum, area, node) => {
    const condition = conditions[groups[node]];
    const { type } = condition;
    if (type === "anechoic" && "value" in condition)
      return sum + area * intensityOf(problem, valueAt(condition.value, problem.frequency));
    if (type === "velocity") return sum + (area * abs(entry(velocity, node)) ** 2) / (4 * unit);
    return type === "pressure" ? sum + area * abs(entry(pressure, node)) ** 2 * unit : sum;
  }, 0);
}

/**
 * What linings, cloths and lossy regions take, for the mesh alone. The medium does not count, nor does a "fluid" body
 * that touches nothing. It is NaN if there is nothing to count, or if it is infinite.
 */
function absorbedFlux(problem: Problem, field: BoundaryValues, source?: Excitation): number {
  const { model, waves, discretisation } = problem;
  const lined = model.conditions.map(absorbs);
  const lossy = model.regions.map(
    ({ ambient }, region) => region > 0 && !ambient && !isLossless(waves[region]),
  );
  for (const { role, group, body } of discretisation.layout.families)
    if (role === Role.interface && model.conditions[group].type === "fluid")
      lossy[model.bodies[body].inside] = false;
  if (!lined.includes(true) && !lossy.includes(true)) return Number.NaN;
  const given = fluxOf(problem, field, { counts: (node) => lined[discretisation.groups[node]] }).active;
  if (!lossy.includes(true)) return 0 - given;
  const own = source && lossy[source.region] ? sourceFlux(problem, field, source).active : 0;
  return own + fluxOf(problem, field, { counts: (_, region) => lossy[region] }).active - given;
}

/** For the mesh alone, without its images. */
function outgoingFlux(problem: Problem, field: BoundaryValues, source?: Excitation): Flux {
  const { domain, conditions } = problem.model;
  const { groups } = problem.discretisation;
  const counts =
    domain === "interior"
      ? (node: number) => isDriven(conditions[groups[node]])
      : (_: number, region: number) => region === 0;
  const less = source && emittersOf(problem, source).filter(({ vector }) => vector);
  const flux = fluxOf(problem, field, { counts, less: less?.length ? less : undefined });
  if (!source || (domain === "exterior" && source.region !== 0)) return flux;
  const own = sourceFlux(problem, field, source);
  return { active: flux.active + own.active, apparent: flux.apparent + own.apparent };
}

/** ½ Re Σ p v̄ A into the fluid, over the sides of the nodes that count, of the field `less` an incident wave. */
function fluxOf(
  problem: Problem,
  field: BoundaryValues,
  { counts, less }: { counts(node: number, region: number): boolean; less?: Emitter[] },
): Flux {
  const { waves, model } = problem;
  const { roles, fronts, space, elements } = problem.discretisation;
  const { pressureJump, velocityJump } = field;
  const width = widthOf(space);
  const [p, v] = less ? [field.pressure.slice(), field.velocity.slice()] : [field.pressure, field.velocity];
  if (less) {
    const incident = fieldOn(problem, less);
    addScaled(p, [-1, 0], incident.p);
    addScaled(v, divide([-1, 0], waves[0].inertia), incident.q);
  }
  const flux = { active: 0, apparent: 0 };
  const add = (half: number, pRe: number, pIm: number, vRe: number, vIm: number): void => {
    flux.active += half * (pRe * vRe + pIm * vIm);
    flux.apparent += Math.abs(half) * Math.sqrt((pRe * pRe + pIm * pIm) * (vRe * vRe + vIm * vIm));
  };
  for (let node = 0, re = 0, im = 1; node < roles.length; node++, re += 2, im += 2) {
    const half = space.areas[node] / 2;
    if (counts(node, fronts[node])) add(half, p[re], p[im], v[re], v[im]);
    if (!isTwoSided(roles[node])) continue;
    if (!counts(node, regionBehind(model, elements.origins[Math.floor(node / width)]))) continue;
    if (!pressureJump || !velocityJump) add(-half, p[re], p[im], v[re], v[im]);
    else
      add(
        -half,
        p[re] - pressureJump[re],
        p[im] - pressureJump[im],
        v[re] - velocityJump[re],
        v[im] - velocityJump[im],
      );
  }
  return flux;
}

/**
 * A source of amplitude a puts out (2π/ωρ) Im(ā · p), p being the finite part of the pressure at it. That of the
 * layers comes by reciprocity from the source's own field on them. NaN in a fluid with drag, where it is infinite.
 */
function sourceFlux(problem: Problem, field: BoundaryValues, source: Excitation): Flux {
  const { inertia } = problem.waves[source.region];
  const emitters = emittersOf(problem, source).filter(
    ({ vector, amplitude }) => !vector && abs(amplitude) > 0,
  );
  if (emitters.length === 0) return { active: 0, apparent: 0 };
  const { indices, space } = problem.discretisation.layout.regions[source.region].boundary;
  const { mu, sigma } = densitiesOf(problem, field, source.region);
  const { p, q } = fieldOn(
    problem,
    emitters.map((each) => ({ ...each, amplitude: conjugate(each.amplitude) })),
  );
  const echo: Complex = [0, 0];
  for (let i = 0, re = 0, im = 1; i < indices.length; i++, re += 2, im += 2) {
    const at = 2 * indices[i];
    const weight = space.areas[i] / (4 * Math.PI);
    echo[0] += weight * (mu[re] * q[at] - mu[im] * q[at + 1] - sigma[re] * p[at] + sigma[im] * p[at + 1]);
    echo[1] += weight * (mu[re] * q[at + 1] + mu[im] * q[at] - sigma[re] * p[at + 1] - sigma[im] * p[at]);
  }
  const scale = inertia[0] === 0 ? (2 * Math.PI) / inertia[1] : Number.NaN;
  const free = originals(emitters).reduce((sum, own) => sum + directFlux(own, emitters), 0);
  return { active: scale * (free + echo[1]), apparent: scale * (Math.abs(free) + abs(echo)) };
}

/**
 * Returns one emitter's share of Im(ā · p) with no body present. The real part of e^{ikr}/r cancels between the two of
 * each pair, so only its imaginary part counts, which is smooth.
 */
function directFlux({ origin, face, k, amplitude: [re, im] }: Emitter, emitters: Emitter[]): number {
  const ruleOf = (isRound: boolean) =>
    face
      ? faceRule({ ...face, origin }, k, isRound)
      : { count: 1, centres: Float64Array.from(origin), areas: Float64Array.of(1) };
  // A face's own field is the same all round its axis.
  const own = ruleOf(true);
  const whole = emitters.length > 1 ? ruleOf(false) : own;
  return emitters.reduce((total, other) => {
    const rule = other.face === face && other.origin === origin ? own : whole;
    const { p } = fieldOf([{ ...other, amplitude: [1, 0] }], rule);
    // At a point source itself, sin(kr)/r is k.
    const mutual = rule.areas.reduce(
      (sum, area, at) => sum + area * (Number.isFinite(p[2 * at]) ? p[2 * at + 1] : k[0]),
      0,
    );
    return total + (re * other.amplitude[0] + im * other.amplitude[1]) * mutual;
  }, 0);
}

/** For each field, Gauss nodes in elevation that integrate |f|² to three digits or so, from the radius of all that radiates. */
function nodesFor({ model, waves, sources }: Problem): number[] {
  const bounds = boundsOf(model.mesh.vertices);
  return sources.map((source) => {
    const own = originals(source?.images ?? []).filter(({ vector }) => !vector);
    const spans = bounds.low.map((low, axis) => {
      const ends = [low, bounds.high[axis]];
      for (const { origin, face } of own) {
        const reach = face ? face.radius * Math.hypot(1, face.radius * face.curvature) : 0;
        ends.push(origin[axis] - reach, origin[axis] + reach);
      }
      const mirror = model.mirrors.find((each) => each.axis === axis);
      if (mirror) ends.push(...ends.map((end) => 2 * mirror.at - end));
      return Math.max(...ends) - Math.min(...ends);
    });
    const phase = (abs(waves[0].k) * Math.hypot(...spans)) / 2;
    return Math.ceil(phase + 1.5 * Math.cbrt(phase)) + 3;
  });
}

async function patternIntegrals(
  problem: Problem,
  { fields, chosen, rings }: { fields: BoundaryValues[]; chosen: number[]; rings: number },
  options: OperatorOptions,
): Promise<number[]> {
  if (chosen.length === 0) return [];
  const { sources } = problem;
  const { nodes, weights } = gaussLegendre(rings);
  const around = 2 * rings;
  const directions = new Float64Array(3 * rings * around);
  for (let i = 0; i < rings * around; i++) {
    const z = 2 * nodes[Math.floor(i / around)] - 1;
    const azimuth = (2 * Math.PI * i) / around;
    directions.set(
      [Math.sqrt(1 - z * z) * Math.cos(azimuth), Math.sqrt(1 - z * z) * Math.sin(azimuth), z],
      3 * i,
    );
  }
  const patterns = await farFieldsOf(
    narrowed(problem, chosen),
    chosen.map((at) => fields[at]),
    directions,
    options,
  );
  return patterns.map((layers, at) => {
    const f = outgoingField(problem, sources[chosen[at]], { layers, directions });
    return f.reduce(
      (sum, part, index) =>
        sum + (part * part * 4 * Math.PI * weights[Math.floor(index / (2 * around))]) / around,
      0,
    );
  });
}

/** The far field of the layers, and of the source too if it lies in the open. */
export function outgoingField(
  problem: Problem,
  source: Excitation | undefined,
  { layers, directions }: { layers: ComplexArray; directions: Float64Array },
): ComplexArray {
  if (source?.region !== 0 || originsOf(source).length === 0) return layers;
  const total = ownFarField(problem, source, directions);
  addScaled(total, [1, 0], layers);
  return total;
}
