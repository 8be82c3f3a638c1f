// The Laplace–Beltrami operator Δ on elements whose polynomials are independent of each other.
//
// R averages them into continuous polynomials φ, and Δp is then the function with ∫ v Δp = −∫ ∇Rv · ∇Rp for every v.
// So it is symmetric, negative and free of any net flux, and it holds the line sources at creases and at free borders.
import { type ComplexArray, complexArray } from "../linalg/complex-array.js";
import { mapped, type SparseMap, sparseMapOf } from "../linalg/sparse-map.js";
import { cross, inner, plus, times, type Vector3 } from "../linalg/vector3.js";
import { edgesOf, panelOf, sidesAround } from "../mesh/edges.js";
import { Sets } from "../mesh/sets.js";
import { basisOf, basisValues, lagrangeCoefficients } from "./basis.js";
import { type Elements, SHAPE_LENGTH } from "./elements.js";

/** Some elements, with what tells how they hang together. */
export interface Surface {
  elements: Elements;
  /** Each element has three vertices, and lies in one piece. Functions are continuous within a piece. */
  triangles: Uint32Array;
  pieces: ArrayLike<number>;
}

/** The powers of a and b in each monomial, up to degree 4. */
const POWERS = [0, 1, 2, 3, 4].flatMap((degree) =>
  Array.from({ length: degree + 1 }, (_, j) => [degree - j, j]),
);

/** Returns the derivatives along a and b of a polynomial, whose coefficients lie `stride` apart. */
function slopesOf(coefficients: Float64Array, count: number, stride: number, a: number, b: number): number[] {
  const slopes = [0, 0];
  for (let m = 1; m < count; m++) {
    const [i, j] = POWERS[m];
    if (i > 0) slopes[0] += coefficients[stride * m] * i * a ** (i - 1) * b ** j;
    if (j > 0) slopes[1] += coefficients[stride * m] * j * a ** i * b ** (j - 1);
  }
  return slopes;
}

export class SurfaceLaplacian {
  private readonly average: SparseMap;
  private readonly spread: SparseMap;
  /** For each evenly spaced point of each element, the continuous polynomial that is 1 there. */
  private readonly numbers: Uint32Array;
  /** For each node and each of those points of an element, the derivatives of that polynomial along a and b. */
  private readonly slopes: number[][][];

  constructor(private readonly surface: Surface) {
    const { order, count, areas } = surface.elements;
    const basis = basisOf(order);
    const { size, nodes } = basis;
    const lattice = POWERS.slice(0, size);
    const places = lattice.map((point) => point.map((steps) => steps / order - 1 / 3));
    const shapes = lagrangeCoefficients(order, places.flat());
    this.slopes = lattice.map((_, node) =>
      lattice.map((_, point) =>
        slopesOf(shapes.subarray(size * point), size, 1, nodes.points[3 * node], nodes.points[3 * node + 1]),
      ),
    );
    this.numbers = numberPoints(surface, lattice);
    const { numbers } = this;
    const total = numbers.reduce((most, number) => Math.max(most, number + 1), 0);

    // The mean at a point weighs the elements by their areas, so that a uniform load comes back uniform.
    const weights = areas.map((_, at) =>
      areas.subarray(at - (at % size), at - (at % size) + size).reduce(sum),
    );
    const totals = new Float64Array(total);
    for (const [at, number] of numbers.entries()) totals[number] += weights[at];
    const values = basisValues(basis, { points: Float64Array.from(places.flatMap(([a, b]) => [a, b, 0])) });
    const [average, spread] = [total, count].map(emptyRows);
    for (let first = 0; first < count; first += size) {
      for (let i = 0; i < size; i++) {
        const number = numbers[first + i];
        for (let j = 0; j < size; j++) {
          const share = (values[j * size + i] * weights[first]) / totals[number];
          add(average[number], first + j, share);
          add(spread[first + j], number, share / areas[first + j]);
        }
      }
    }
    this.average = sparseMapOf(count, average);
    this.spread = sparseMapOf(total, spread);
  }

  /** Returns R, −K and W⁻¹Rᵀ. In turn they take the values of p at the nodes to those of div(w∇p), w being each element's weight. */
  factors(weightOf: (element: number) => number = () => 1): [SparseMap, SparseMap, SparseMap] {
    const { count, areas } = this.surface.elements;
    const { numbers, slopes, average, spread } = this;
    const size = slopes.length;
    const stiffness = emptyRows(spread.size);
    for (let first = 0; first < count; first += size) {
      const gradients = slopes.map((_, node) => this.gradientsAt(first + node));
      const weight = weightOf(first / size);
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) {
          const energy = gradients.reduce(
            (all, at, node) => all + areas[first + node] * inner(at[i], at[j]),
            0,
          );
          add(stiffness[numbers[first + i]], numbers[first + j], -weight * energy);
        }
      }
    }
    return [average, sparseMapOf(spread.size, stiffness), spread];
  }

  /** Returns the divergence, in the same weak sense, of the tangential part of the complex vector at each node. */
  divergence(vectorAt: (node: number) => [re: Vector3, im: Vector3] | undefined): ComplexArray {
    const { count, areas } = this.surface.elements;
    const size = this.slopes.length;
    const loads = complexArray(this.spread.size);
    for (let node = 0; node < count; node++) {
      const vector = vectorAt(node);
      if (!vector) continue;
      for (const [point, gradient] of this.gradientsAt(node).entries()) {
        const at = 2 * this.numbers[node - (node % size) + point];
        for (const part of [0, 1]) loads[at + part] -= areas[node] * inner(gradient, vector[part]);
      }
    }
    return mapped(this.spread, loads);
  }

  /** Returns the gradient at a node of each continuous polynomial of its element. */
  private gradientsAt(node: number): Vector3[] {
    const { shapes, order } = this.surface.elements;
    const { size, nodes } = basisOf(order);
    const [own, start] = [node % size, SHAPE_LENGTH * Math.floor(node / size)];
    const parts = [0, 1, 2].map((axis) =>
      slopesOf(
        shapes.subarray(start + axis),
        SHAPE_LENGTH / 3,
        3,
        nodes.points[3 * own],
        nodes.points[3 * own + 1],
      ),
    );
    const [u, v] = [0, 1].map((along) => parts.map((part) => part[along]) as Vector3);
    const normal = cross(u, v);
    const dual = times(normal, 1 / inner(normal, normal));
    const [ofA, ofB] = [cross(v, dual), cross(dual, u)];
    return this.slopes[own].map(([a, b]) => plus(times(ofA, a), times(ofB, b)));
  }
}

function emptyRows(count: number): Map<number, number>[] {
  return Array.from({ length: count }, () => new Map<number, number>());
}

function add(row: Map<number, number>, column: number, value: number): void {
  row.set(column, (row.get(column) ?? 0) + value);
}

function sum(a: number, b: number): number {
  return a + b;
}

/** Numbers the points, given by their steps along a and b, so that two elements of a piece share those on their edge. */
function numberPoints(
  { elements: { order, count }, triangles, pieces }: Surface,
  lattice: number[][],
): Uint32Array {
  const corners = lattice.map(([i, j]) => [order - i - j, i, j]);
  const placeOf = (side: number, step: number): number =>
    lattice.length * panelOf(side) +
    corners.findIndex((point) => point[side % 3] === order - step && point[(side + 1) % 3] === step);
  const places = new Sets(count);
  const { ring } = edgesOf(
    triangles,
    triangles.reduce((most, vertex) => Math.max(most, vertex + 1), 0),
  );
  for (let side = 0; side < ring.length; side++) {
    const around = sidesAround(ring, side).filter((each) => pieces[panelOf(each)] === pieces[panelOf(side)]);
    const twin = around[1];
    if (around.length !== 2 || twin < side || triangles[twin] === triangles[side]) continue;
    for (let step = 0; step <= order; step++) places.join(placeOf(side, step), placeOf(twin, order - step));
  }
  const numbers = new Uint32Array(count);
  for (let at = 0, next = 0; at < count; at++)
    numbers[at] = places.find(at) === at ? next++ : numbers[places.find(at)];
  return numbers;
}
