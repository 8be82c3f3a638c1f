// The polynomials on the reference triangle, whose coordinates a and b run from its centroid along its first two
// edges. Monomials are ordered by degree: 1, a, b, a², ab, b², a³ and so on.
import { SIX_POINTS } from "../integrals/element-rules.js";
import { symmetricRule, type TriangleRule, triangleRule } from "../integrals/rules.js";
import { complexArray, fromReals } from "../linalg/complex-array.js";
import { factorise } from "../linalg/lu.js";

/** The Lagrange polynomials of one degree, each being 1 at one node and 0 at the others. */
export interface Basis {
  order: number;
  /** The number of nodes. */
  size: number;
  /** The nodes lie inside the triangle, and are the points of this Gauss rule. */
  nodes: TriangleRule;
  /** Row j holds the coefficients of the monomials in the polynomial of node j. */
  coefficients: Float64Array;
}

/** The rules of orders 3 and 4 are those of Williams, Shunn and Jameson (2014). Order 4 serves the error estimate. */
const NODES: (() => TriangleRule)[] = [
  () => triangleRule(0),
  () => triangleRule(1),
  () => SIX_POINTS,
  () =>
    symmetricRule(5, [
      [0.20154298858473],
      [0.041955512996649, 0.055564052669793],
      [0.112098412070887, 0.295533711735893, 0.070255540518384],
    ]),
  () =>
    symmetricRule(7, [
      [0.017915455012303, 0.035870877695734],
      [0.127712195881265, 0.241729395767967],
      [0.076206062385535, 0.474308787777079],
      [0.055749810027115, 0.2015038818818, 0.047312487011716],
    ]),
];

export function nodesPerElement(order: number): number {
  return ((order + 1) * (order + 2)) / 2;
}

/** Fills `out` with the monomials up to degree `order` at (a, b). */
export function monomialsAt(order: number, a: number, b: number, out: Float64Array): Float64Array {
  out[0] = 1;
  for (let degree = 1, at = 1; degree <= order; degree++) {
    for (let j = 0; j < degree; j++, at++) out[at] = a * out[at - degree];
    out[at] = b * out[at - degree - 1];
    at++;
  }
  return out;
}

/** The coefficients, row by row, of the Lagrange polynomials of the points a₀, b₀, a₁, b₁, … */
export function lagrangeCoefficients(order: number, points: ArrayLike<number>): Float64Array {
  const size = nodesPerElement(order);
  const vandermonde = new Float64Array(size * size);
  for (let j = 0; j < size; j++)
    monomialsAt(order, points[2 * j], points[2 * j + 1], vandermonde.subarray(j * size));
  const { solve } = factorise(fromReals(vandermonde), size);
  const coefficients = new Float64Array(size * size);
  for (let j = 0; j < size; j++) {
    const polynomial = solve(complexArray(size).fill(1, 2 * j, 2 * j + 1));
    for (let m = 0; m < size; m++) coefficients[j * size + m] = polynomial[2 * m];
  }
  return coefficients;
}

const bases: Basis[] = [];

export function basisOf(order: number): Basis {
  if (bases[order]) return bases[order];
  const nodes = NODES[order]();
  const places = nodes.points.filter((_, at) => at % 3 < 2);
  bases[order] = {
    order,
    size: nodesPerElement(order),
    nodes,
    coefficients: lagrangeCoefficients(order, places),
  };
  return bases[order];
}

/** The value of each polynomial at each of a rule's points: a row for each node. */
export function basisValues(
  { order, size, coefficients }: Basis,
  { points }: Pick<TriangleRule, "points">,
): Float64Array {
  const count = points.length / 3;
  const values = new Float64Array(size * count);
  const monomials = new Float64Array(size);
  for (let q = 0; q < count; q++) {
    monomialsAt(order, points[3 * q], points[3 * q + 1], monomials);
    for (let j = 0; j < size; j++)
      for (let m = 0; m < size; m++) values[j * count + q] += coefficients[j * size + m] * monomials[m];
  }
  return values;
}
