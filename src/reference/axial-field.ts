import { InputError } from "../base/errors.js";
import { abs, add, type Complex, divide, expI, multiply, scale } from "../linalg/complex.js";
import { type ComplexArray, complexArray, entry, fromPairs, setEntry } from "../linalg/complex-array.js";
import { besselLadder, createLadder, type Dimension, hankelLadder, valueAt } from "../special/ladder.js";
import { narrow, type Wide, wideProduct } from "../special/wide.js";
import { angularSum, angularSums } from "./angular.js";
import { type Coordinates, flatten } from "./arguments.js";
import { CENTRE_OFFSET } from "./layers.js";

/** An exact sound field about a sphere or a circle. Every array holds re, im for each point in turn. */
export interface ExactField {
  /** The total pressure and its outward derivative on the outer side, where the ray to each point meets the surface. */
  surface(points: Coordinates): { pressure: ComplexArray; normalDerivative: ComplexArray };
  /** The total pressure, outside the body or inside a fluid one. */
  pressure(points: Coordinates): ComplexArray;
  /** f: the scattered or radiated pressure tends to f·e^{ikr}/r, or f·e^{ikr}/√r in 2D, with r from the origin. */
  farField(directions: Coordinates): ComplexArray;
}

/** The fluid outside `radius`, as far as the region before it, and the coefficients of J and of H there. */
export interface Region {
  radius: number;
  k: Complex;
  regular: Wide[];
  outgoing: Wide[];
}

/** A field with an axis of symmetry, as series in Pₙ(cos θ) or cos nθ. */
export interface AxialSeries {
  dimension: Dimension;
  centre: readonly number[];
  axis: readonly number[];
  /** From the outside in. The first has no regular part: `incident` stands for it. */
  regions: Region[];
  incident?: (point: number[]) => Complex;
  surface: { pressure: ComplexArray; normalDerivative: ComplexArray };
  /** The highest order that counts at a distance from the centre. */
  orderAt(distance: number): number;
}

export function axialField(series: AxialSeries): ExactField {
  const { dimension, centre, surface } = series;
  return {
    surface(points) {
      const angles = anglesFromAxis(series, flatten(points, dimension), centre);
      return {
        pressure: angularSums(dimension, surface.pressure, angles),
        normalDerivative: angularSums(dimension, surface.normalDerivative, angles),
      };
    },
    pressure: (points) => pressures(series, flatten(points, dimension)),
    farField: (directions) => farField(series, flatten(directions, dimension)),
  };
}

function anglesFromAxis(
  { dimension, axis }: AxialSeries,
  points: ArrayLike<number>,
  origin: readonly number[],
) {
  const angles = new Float64Array(points.length / dimension);
  for (let i = 0; i < angles.length; i++) {
    let along = 0;
    let across = 0;
    for (let d = 0; d < dimension; d++) along += (points[dimension * i + d] - origin[d]) * axis[d];
    for (let d = 0; d < dimension; d++)
      across += (points[dimension * i + d] - origin[d] - along * axis[d]) ** 2;
    angles[i] = Math.atan2(Math.sqrt(across), along);
  }
  return angles;
}

function pointAt(points: ArrayLike<number>, dimension: number, index: number): number[] {
  return Array.from({ length: dimension }, (_, d) => points[dimension * index + d]);
}

function pressures(series: AxialSeries, points: ArrayLike<number>): ComplexArray {
  const { dimension, centre, regions, incident } = series;
  const angles = anglesFromAxis(series, points, centre);
  const out = complexArray(angles.length);
  for (let i = 0; i < angles.length; i++) {
    const point = pointAt(points, dimension, i);
    const r = Math.max(Math.hypot(...point.map((x, d) => x - centre[d])), CENTRE_OFFSET * regions[0].radius);
    const region = regions.find(({ radius }) => r >= radius * (1 - 1e-12));
    if (!region) {
      throw new InputError(`(${point.join(", ")}) is inside the body. For values on it, call surface().`);
    }
    angularSum(dimension, radialTerms(series, region, r), angles[i], out.subarray(2 * i));
    if (incident && region === regions[0]) setEntry(out, i, add(entry(out, i), incident(point)));
  }
  return out;
}

function radialTerms({ dimension, orderAt }: AxialSeries, region: Region, r: number): ComplexArray {
  const ladder = createLadder(orderAt(r));
  const terms = complexArray(ladder.order + 1);
  for (const [coefficients, fill] of [
    [region.regular, besselLadder],
    [region.outgoing, hankelLadder],
  ] as const) {
    if (coefficients.length === 0) continue;
    fill(dimension, scale(region.k, r), ladder);
    for (let n = 0; n <= ladder.order; n++) {
      setEntry(terms, n, add(entry(terms, n), narrow(wideProduct(coefficients[n], valueAt(ladder, n)))));
    }
  }
  return terms;
}

/** iⁿ. */
export function powerOfI(n: number): Complex {
  return [[1, 0, -1, 0][n & 3], [0, 1, 0, -1][n & 3]];
}

/** hₙ(kr) tends to (−i)ⁿ e^{ikr}/(ikr), and Hₙ(kr) to (−i)ⁿ √(2/iπkr) e^{ikr}. */
function farField(series: AxialSeries, directions: ArrayLike<number>): ComplexArray {
  const { dimension, centre } = series;
  const { k, outgoing } = series.regions[0];
  const lag = Math.PI / 4 + Math.atan2(k[1], k[0]) / 2;
  const limit =
    dimension === 3 ? divide([0, -1], k) : scale(expI([-lag, 0]), Math.sqrt(2 / (Math.PI * abs(k))));
  const terms = outgoing
    .slice(0, series.orderAt(Number.POSITIVE_INFINITY) + 1)
    .map((coefficient, n) => multiply(multiply(narrow(coefficient), powerOfI(-n)), limit));
  const out = angularSums(dimension, fromPairs(terms), anglesFromAxis(series, directions, [0, 0, 0]));
  for (let i = 0; i < out.length / 2; i++) {
    const direction = pointAt(directions, dimension, i);
    const lead = direction.reduce((sum, x, d) => sum + x * centre[d], 0) / Math.hypot(...direction);
    if (Number.isNaN(lead)) throw new InputError(`Direction ${i} is zero: give a vector with a length.`);
    setEntry(out, i, multiply(entry(out, i), expI(scale(k, -lead))));
  }
  return out;
}
