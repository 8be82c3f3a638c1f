// The Mie series of a sphere, and its counterpart for a circle. Each order is one linear condition on the surface.
import { InputError } from "../base/errors.js";
import {
  abs,
  type Complex,
  type ComplexLike,
  checkedComplex,
  divide,
  expI,
  multiply,
  scale,
} from "../linalg/complex.js";
import { complexArray, entry, fromPairs } from "../linalg/complex-array.js";
import { cylindricalHankel } from "../special/bessel.js";
import {
  besselLadder,
  createLadder,
  type Dimension,
  hankelLadder,
  slopeAt,
  valueAt,
} from "../special/ladder.js";
import {
  narrow,
  type Wide,
  wide,
  wideDifference,
  wideProduct,
  wideQuotient,
  wideSum,
} from "../special/wide.js";
import { flatten, nonZero, positive, unitVector } from "./arguments.js";
import { axialField, type ExactField, powerOfI, type Region } from "./axial-field.js";

/** A surface with no sound behind it. `impedanceRatio` is Z/ρc, Z being p over the velocity into the wall. */
export type ExactWall =
  { type: "rigid" } | { type: "soft" } | { type: "impedance"; impedanceRatio: ComplexLike };

/** What a round body is made of. All ratios, a core's too, are to the medium outside the whole body. */
export type ExactBoundary =
  | ExactWall
  | {
      type: "fluid";
      speedRatio: ComplexLike;
      densityRatio: ComplexLike;
      core?: ExactBoundary & { radius: number };
    };

/** amplitude·e^{ik d·x}; or amplitude·e^{ikr}/r about a position, which in 2D is amplitude·H₀(kr). */
export type ExactSource =
  | { type: "plane"; direction: readonly number[]; amplitude?: ComplexLike }
  | { type: "point"; position: readonly number[]; amplitude?: ComplexLike };

export interface ScatteringOptions {
  k: ComplexLike;
  source: ExactSource;
  /** Default rigid. */
  boundary?: ExactBoundary;
  /** Default 1. */
  radius?: number;
  /** Default the origin. */
  centre?: readonly number[];
}

export function sphereScattering(options: ScatteringOptions): ExactField {
  return scattering(3, options);
}

export function circleScattering(options: ScatteringOptions): ExactField {
  return scattering(2, options);
}

interface Setting {
  dimension: Dimension;
  k: Complex;
  radius: number;
  centre: number[];
}

function scattering(dimension: Dimension, options: ScatteringOptions): ExactField {
  const k = nonZero("k", options.k);
  const radius = positive("radius", options.radius ?? 1);
  const centre = Array.from(flatten([options.centre ?? Array(dimension).fill(0)], dimension));
  const setting = { dimension, k, radius, centre };
  const wave = incidentWave(setting, options.source);
  const ka = abs(k) * radius;
  if (ka > 1e5) throw new InputError(`k·radius is ${ka}: the limit is 1e5.`);
  // Past ka the terms of a plane wave collapse, and those of a point source fall geometrically.
  const orderAt = (r: number) =>
    Math.ceil(
      ka +
        12 * Math.cbrt(ka) +
        12 +
        40 / Math.log((wave.distance / radius) * Math.max(r / radius, radius / r)),
    );
  const order = orderAt(radius);
  const outside = layer(
    { ...setting, order },
    { k, density: [1, 0] },
    { ...(options.boundary ?? RIGID), radius },
  );
  const incident = wave.coefficients(order);
  const regions = outside.regions(incident);
  regions[0].regular = [];
  const onSurface = (part: keyof Trace, factor: number) =>
    fromPairs(incident.map((c, n) => scale(narrow(wideProduct(c, outside.inner[n][part])), factor)));
  const surface = { pressure: onSurface("p", 1), normalDerivative: onSurface("q", 1 / radius) };
  return axialField({
    dimension,
    centre,
    axis: wave.axis,
    regions,
    incident: wave.pressure,
    surface,
    orderAt,
  });
}

const RIGID: ExactWall = { type: "rigid" };

interface IncidentWave {
  axis: number[];
  distance: number;
  pressure(point: readonly number[]): Complex;
  /** Of Jₙ(kr) cos nθ, or of jₙ(kr) Pₙ(cos θ). */
  coefficients(order: number): Wide[];
}

function incidentWave({ dimension, k, radius, centre }: Setting, source: ExactSource): IncidentWave {
  const amplitude = checkedComplex(source.amplitude ?? 1, "source.amplitude");
  const expand = (order: number, factor: Complex, term: (n: number) => Wide) =>
    Array.from({ length: order + 1 }, (_, n) =>
      wideProduct(wide(scale(factor, dimension === 3 ? 2 * n + 1 : n ? 2 : 1)), term(n)),
    );
  if (source.type === "plane") {
    const axis = unitVector("source.direction", source.direction, dimension);
    const along = (point: readonly number[]) => axis.reduce((sum, x, d) => sum + x * point[d], 0);
    const pressure = (point: readonly number[]) => multiply(amplitude, expI(scale(k, along(point))));
    const coefficients = (order: number) => expand(order, pressure(centre), (n) => wide(powerOfI(n)));
    return { axis, distance: Number.POSITIVE_INFINITY, pressure, coefficients };
  }
  if (source.type !== "point") throw new InputError('source.type must be "plane" or "point".');
  const position = Array.from(flatten([source.position], dimension));
  const offset = position.map((x, d) => x - centre[d]);
  const distance = Math.hypot(...offset);
  if (distance < 1.00009 * radius) {
    throw new InputError("source.position must be outside the body, by 0.0001 radii or more.");
  }
  return {
    axis: offset.map((x) => x / distance),
    distance,
    pressure(point) {
      const r = Math.hypot(...point.map((x, d) => x - position[d]));
      if (r === 0)
        throw new InputError(`(${point.join(", ")}) is the source, where the pressure is infinite.`);
      const z = scale(k, r);
      return multiply(
        amplitude,
        dimension === 3 ? scale(expI(z), 1 / r) : entry(cylindricalHankel(z, complexArray(1)), 0),
      );
    },
    coefficients(order) {
      const hankel = hankelLadder(dimension, scale(k, distance), createLadder(order));
      return expand(order, dimension === 3 ? multiply(amplitude, [-k[1], k[0]]) : amplitude, (n) =>
        valueAt(hankel, n),
      );
    },
  };
}

/** One order of p and of q = (r/ρ) ∂p/∂r, which are both continuous across an interface. */
interface Trace {
  p: Wide;
  q: Wide;
}

interface Fluid {
  k: Complex;
  density: Complex;
}

/** A fluid in which order n is J + reflectionₙ·H. */
interface Layer {
  /** Those fields on the core. */
  inner: Trace[];
  at(radius: number): Trace[];
  /** This region and all within it, given the multiple of each order here. */
  regions(amplitudes: Wide[]): Region[];
}

type Series = Setting & { order: number };

function tracesOf(series: Series, fill: typeof besselLadder, fluid: Fluid, r: number): Trace[] {
  const ladder = fill(series.dimension, scale(fluid.k, r), createLadder(series.order));
  const density = wide(fluid.density);
  return Array.from({ length: series.order + 1 }, (_, n) => ({
    p: valueAt(ladder, n),
    q: wideQuotient(slopeAt(ladder, n), density),
  }));
}

function determinant(a: Trace, b: Trace): Wide {
  return wideDifference(wideProduct(a.p, b.q), wideProduct(a.q, b.p));
}

function layer(series: Series, fluid: Fluid, core?: ExactBoundary & { radius: number }): Layer {
  const { k } = fluid;
  if (!core) {
    return {
      inner: [],
      at: (r) => tracesOf(series, besselLadder, fluid, r),
      regions: (regular) => [{ radius: 0, k, regular, outgoing: [] }],
    };
  }
  const { radius } = core;
  const within = core.type === "fluid" ? fluidBody(series, core) : undefined;
  const allowed: Trace[] =
    within?.at(radius) ?? Array(series.order + 1).fill(wallTrace(series.k, core as ExactWall, radius));
  const J = tracesOf(series, besselLadder, fluid, radius);
  const H = tracesOf(series, hankelLadder, fluid, radius);
  // J + reflection·H = transmission·allowed, by Cramer's rule.
  const reflection = allowed.map((trace, n) =>
    wideQuotient(determinant(J[n], trace), determinant(trace, H[n])),
  );
  const transmission = allowed.map((trace, n) =>
    wideQuotient(determinant(J[n], H[n]), determinant(trace, H[n])),
  );
  const times = (factors: Wide[], others: Wide[]) =>
    factors.map((factor, n) => wideProduct(factor, others[n]));
  return {
    inner: allowed.map(({ p, q }, n) => ({
      p: wideProduct(p, transmission[n]),
      q: wideProduct(q, transmission[n]),
    })),
    at(r) {
      const outgoing = tracesOf(series, hankelLadder, fluid, r);
      return tracesOf(series, besselLadder, fluid, r).map(({ p, q }, n) => ({
        p: wideSum(p, wideProduct(reflection[n], outgoing[n].p)),
        q: wideSum(q, wideProduct(reflection[n], outgoing[n].q)),
      }));
    },
    regions: (regular) => [
      { radius, k, regular, outgoing: times(regular, reflection) },
      ...(within?.regions(times(regular, transmission)) ?? []),
    ],
  };
}

function fluidBody(series: Series, body: ExactBoundary & { type: "fluid"; radius: number }): Layer {
  if (body.core && positive("core.radius", body.core.radius) >= body.radius) {
    throw new InputError(`core.radius must be less than the ${body.radius} of the body around it.`);
  }
  const k = divide(series.k, nonZero("speedRatio", body.speedRatio));
  if (abs(k) * body.radius > 1e7)
    throw new InputError("speedRatio is too small: k·radius inside may reach 1e7.");
  return layer(series, { k, density: nonZero("densityRatio", body.densityRatio) }, body.core);
}

/** p and the velocity into the wall times ρc, up to a common factor. */
export function wallState(wall: ExactWall): { p: Complex; v: Complex } {
  if (wall.type === "rigid") return { p: [1, 0], v: [0, 0] };
  if (wall.type === "soft") return { p: [0, 0], v: [1, 0] };
  if (wall.type === "impedance")
    return { p: checkedComplex(wall.impedanceRatio, "impedanceRatio"), v: [1, 0] };
  throw new InputError(
    `"${(wall as { type: string }).type}" is no boundary type: see docs/reference.md for the list.`,
  );
}

function wallTrace(k: Complex, wall: ExactWall, radius: number): Trace {
  const { p, v } = wallState(wall);
  return { p: wide(p), q: wide(multiply(v, [k[1] * radius, -k[0] * radius])) };
}
