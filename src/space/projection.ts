// The nearest polynomial on an element to a function that its nodes would sample badly, and the way between orders.
import { elementRules } from "../integrals/element-rules.js";
import { type ComplexArray, complexArray } from "../linalg/complex-array.js";
import { factorise } from "../linalg/lu.js";
import { cross, inner, minus, type Vector3, vectorAt } from "../linalg/vector3.js";
import type { Mesh } from "../mesh/mesh.js";
import { basisOf, basisValues } from "./basis.js";
import { type Elements, type Nodes, SHAPE_LENGTH, sample } from "./elements.js";
import { sliceNodes } from "./space.js";

/** Within this many radii of a singular point, the nodes are too few. A piece within the second number is split. */
const SAMPLED_RADII = 8;
const PIECE_RADII = 2.5;
const DEEPEST = 24;
/** The rule of 16 points. */
const PIECE_RULE = 4;

/** The nodal values of one element from a function's values at some points of it. */
export interface Projection {
  /** The element's first node. */
  first: number;
  points: Nodes;
  /** A row for each node, and a column for each point. */
  matrix: Float64Array;
}

/**
 * For each node, the values at a rule's points of the polynomial whose mean against any other of the same degree is
 * that one's value at the node. It is the node's own polynomial over its weight, where the nodes integrate products.
 */
function dualValues(order: number, rule: { points: Float64Array }): Float64Array {
  const basis = basisOf(order);
  const { size } = basis;
  const exact = elementRules()[PIECE_RULE];
  const values = basisValues(basis, exact);
  const count = exact.points.length / 3;
  const mass = complexArray(size * size);
  for (let at = 0; at < size * size; at++)
    for (let q = 0; q < count; q++)
      mass[2 * at] +=
        exact.points[3 * q + 2] * values[Math.floor(at / size) * count + q] * values[(at % size) * count + q];
  const { solve } = factorise(mass, size);
  const coefficients = new Float64Array(size * size);
  for (let m = 0; m < size; m++) {
    const column = solve(
      complexArray(size).map((_, at) => (at & 1 ? 0 : basis.coefficients[(at >> 1) * size + m])),
    );
    for (let node = 0; node < size; node++) coefficients[node * size + m] = column[2 * node];
  }
  return basisValues({ ...basis, coefficients }, rule);
}

/** A rule for one element whose pieces are small beside their distance from each of the `singular` points. */
function gradedRule(element: Elements, singular: Vector3[]): { points: Float64Array } {
  const { points: rule } = elementRules()[PIECE_RULE];
  const points: number[] = [];
  const add = (corners: number[][], depth: number): void => {
    const [p, q, r] = corners;
    const centre = [0, 1].map((axis) => (p[axis] + q[axis] + r[axis]) / 3);
    const { centres } = sample(element, {
      points: Float64Array.from([...corners, centre].flatMap(([a, b]) => [a, b, 0])),
    });
    const apart = (at: number, point: Vector3): number => Math.hypot(...minus(vectorAt(centres, at), point));
    const radius = Math.max(...[0, 1, 2].map((at) => apart(at, vectorAt(centres, 3))));
    if (depth < DEEPEST && singular.some((point) => apart(3, point) < PIECE_RADII * radius)) {
      const lengths = [0, 1, 2].map((at) => apart(at, vectorAt(centres, (at + 1) % 3)));
      const [from, to, apex] = [0, 1, 2].map(
        (step) => corners[(lengths.indexOf(Math.max(...lengths)) + step) % 3],
      );
      const middle = [0, 1].map((axis) => (from[axis] + to[axis]) / 2);
      add([from, middle, apex], depth + 1);
      add([middle, to, apex], depth + 1);
      return;
    }
    for (let at = 0; at < rule.length; at += 3) {
      for (const axis of [0, 1])
        points.push(centre[axis] + rule[at] * (q[axis] - p[axis]) + rule[at + 1] * (r[axis] - p[axis]));
      points.push(rule[at + 2] / 2 ** depth);
    }
  };
  add(
    [
      [-1, -1],
      [2, -1],
      [-1, 2],
    ].map((thirds) => thirds.map((third) => third / 3)),
    0,
  );
  return { points: Float64Array.from(points) };
}

/** One for each element near any of the `singular` points. It keeps a function's integral over the element. */
export function projectionsNear(elements: Elements, singular: Vector3[]): Projection[] {
  const { size, nodes } = basisOf(elements.order);
  const projections: Projection[] = [];
  for (let index = 0, first = 0; first < elements.count; index++, first += size) {
    const centre = vectorAt(elements.shapes, (SHAPE_LENGTH / 3) * index);
    const near = singular.filter(
      (point) => Math.hypot(...minus(point, centre)) < SAMPLED_RADII * elements.radii[index],
    );
    if (near.length === 0) continue;
    const element = sliceNodes(elements, first, first + size);
    const rule = gradedRule(element, near);
    const points = sample(element, rule);
    const matrix = dualValues(elements.order, rule).map((value, at) => {
      const node = Math.floor(at / points.count);
      return (value * points.areas[at % points.count] * nodes.points[3 * node + 2]) / element.areas[node];
    });
    projections.push({ first, points, matrix });
  }
  return projections;
}

/** Writes an element's nodal values into `out`, from the `values` at its projection's points. */
export function project(
  { first, points, matrix }: Projection,
  values: ComplexArray,
  out: ComplexArray,
): void {
  out.set(byElement(matrix, points.count, values), 2 * first);
}

/** Applies a real matrix of `columns` columns to each run of as many complex values. */
function byElement(matrix: Float64Array, columns: number, values: ComplexArray): ComplexArray {
  const rows = matrix.length / columns;
  const out = complexArray((rows * values.length) / (2 * columns));
  for (let from = 0, to = 0; from < values.length; from += 2 * columns) {
    for (let at = 0; at < matrix.length; to += 2) {
      for (let j = from; j < from + 2 * columns; j += 2, at++) {
        out[to] += matrix[at] * values[j];
        out[to + 1] += matrix[at] * values[j + 1];
      }
    }
  }
  return out;
}

/** The same polynomials at the nodes of the next order. */
export function raiseOrder(order: number, values: ComplexArray): ComplexArray {
  const [coarse, fine] = [basisOf(order), basisOf(order + 1)];
  const byNode = basisValues(coarse, fine.nodes);
  const matrix = byNode.map((_, at) => byNode[(at % coarse.size) * fine.size + Math.floor(at / coarse.size)]);
  return byElement(matrix, coarse.size, values);
}

/** The nearest polynomials of `order` to values at the nodes of the next. */
export function lowerOrder(order: number, values: ComplexArray): ComplexArray {
  const { nodes, size } = basisOf(order + 1);
  const matrix = dualValues(order, nodes).map((value, at) => value * nodes.points[3 * (at % size) + 2]);
  return byElement(matrix, size, values);
}

/** The coordinates a and b of a point in the plane of a flat panel. */
export function coordinatesIn(
  { vertices, triangles }: Mesh,
  panel: number,
  point: Vector3,
): [a: number, b: number] {
  const first = vectorAt(vertices, triangles[3 * panel]);
  const [u, v] = [1, 2].map((corner) => minus(vectorAt(vertices, triangles[3 * panel + corner]), first));
  const [normal, offset] = [cross(u, v), minus(point, first)];
  const squared = inner(normal, normal);
  return [
    inner(cross(offset, v), normal) / squared - 1 / 3,
    inner(cross(u, offset), normal) / squared - 1 / 3,
  ];
}
