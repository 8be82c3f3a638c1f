// Small dense complex matrices, each held as a list of vectors: its rows or its columns.
import { ComputationError } from "../base/errors.js";
import { abs, add, type Complex, multiply, scale, subtract } from "../linalg/complex.js";
import {
  addScaled,
  type ComplexArray,
  complexArray,
  dot,
  entry,
  fromPairs,
  norm,
} from "../linalg/complex-array.js";

export type Vectors = ComplexArray[];

/** The rows of a square matrix that is stored row by row, as views. */
export function rowsOf(matrix: ComplexArray): Vectors {
  const n = Math.sqrt(matrix.length / 2);
  return Array.from({ length: n }, (_, i) => matrix.subarray(2 * n * i, 2 * n * (i + 1)));
}

export function transpose(matrix: ComplexArray): ComplexArray {
  const n = Math.sqrt(matrix.length / 2);
  return matrix.map((_, at) => matrix[2 * (((at >> 1) % n) * n + Math.floor((at >> 1) / n)) + (at & 1)]);
}

/** Σ weightsⱼ·vectorsⱼ, added to `out`: a matrix of columns times a vector, or a vector times a matrix of rows. */
export function combine(
  vectors: Vectors,
  weights: ComplexArray,
  out: ComplexArray = complexArray(vectors[0].length / 2),
): ComplexArray {
  for (let j = 0; j < vectors.length; j++) {
    const re = weights[2 * j];
    const im = weights[2 * j + 1];
    if (re === 0 && im === 0) continue;
    const vector = vectors[j];
    for (let at = 0; at < vector.length; at += 2) {
      out[at] += re * vector[at] - im * vector[at + 1];
      out[at + 1] += re * vector[at + 1] + im * vector[at];
    }
  }
  return out;
}

/** Σ aⱼbⱼ, with no conjugate. */
export function sumOfProducts(a: ComplexArray, b: ComplexArray): Complex {
  let re = 0;
  let im = 0;
  for (let j = 0; j < a.length; j += 2) {
    re += a[j] * b[j] - a[j + 1] * b[j + 1];
    im += a[j] * b[j + 1] + a[j + 1] * b[j];
  }
  return [re, im];
}

export function apply(rows: Vectors, x: ComplexArray): ComplexArray {
  return fromPairs(rows.map((row) => sumOfProducts(row, x)));
}

export function identity(size: number): Vectors {
  return Array.from({ length: size }, (_, i) => complexArray(size).fill(1, 2 * i, 2 * i + 1));
}

/** The inner products of x with each of the vectors. */
export function project(vectors: Vectors, x: ComplexArray): ComplexArray {
  return fromPairs(vectors.map((vector) => dot(vector, x)));
}

/** Gram–Schmidt, the largest remainder first, until it falls to `floor`. `picked` lists the vectors taken. */
export function orthonormalise(vectors: Vectors, floor = 0): { basis: Vectors; picked: number[] } {
  const rest = new Map(vectors.map((vector, j) => [j, vector.slice()]));
  const basis: Vectors = [];
  const picked: number[] = [];
  while (rest.size > 0) {
    const sizes = [...rest].map(([j, vector]) => ({ j, vector, size: norm(vector) }));
    const { j, vector, size } = sizes.reduce((best, next) => (next.size > best.size ? next : best));
    if (!(size > floor)) break;
    rest.delete(j);
    for (const done of basis) addScaled(vector, scale(dot(done, vector), -1), done);
    const length = norm(vector);
    const unit = vector.map((part) => part / length);
    for (const other of rest.values()) addScaled(other, scale(dot(unit, other), -1), unit);
    basis.push(unit);
    picked.push(j);
  }
  return { basis, picked };
}

/** The eigenvalues of a square matrix, by reduction to Hessenberg form and the shifted QR algorithm. */
export function eigenvalues(matrix: Vectors): Complex[] {
  const rows = matrix.map((row) => row.slice());
  const at = (i: number, j: number) => entry(rows[i], j);
  for (let column = 0; column < rows.length - 2; column++) {
    for (let i = rows.length - 2; i > column; i--) rotate(rows, i, at(i, column), at(i + 1, column));
  }
  const negligible = 1e-15 * Math.hypot(...rows.map(norm));
  const found: Complex[] = [];
  for (let sweeps = 0; rows.length > 0; sweeps++) {
    const last = rows.length - 1;
    let first = last;
    while (first > 0 && abs(at(first, first - 1)) > negligible) first--;
    if (first === last) {
      found.push(at(last, last));
      rows.pop();
      sweeps = 0;
      continue;
    }
    if (sweeps > 200) throw new ComputationError("The QR algorithm did not converge.");
    // Wilkinson's shift, and now and then another, to break a cycle.
    const half = scale(subtract(at(last - 1, last - 1), at(last, last)), 0.5);
    const root = squareRoot(add(multiply(half, half), multiply(at(last, last - 1), at(last - 1, last))));
    const [plus, minus] = [add(half, root), subtract(half, root)];
    const step = sweeps % 10 === 9 ? at(last, last - 1) : abs(plus) < abs(minus) ? plus : minus;
    rotate(rows, first, subtract(at(first, first), add(at(last, last), step)), at(first + 1, first));
    for (let i = first + 1; i < last; i++) rotate(rows, i, at(i, i - 1), at(i + 1, i - 1));
  }
  return found;
}

function squareRoot(z: Complex): Complex {
  const angle = Math.atan2(z[1], z[0]) / 2;
  return scale([Math.cos(angle), Math.sin(angle)], Math.sqrt(abs(z)));
}

/** The similarity by the Givens rotation of coordinates i and i + 1 that takes (a, b) to (r, 0). */
function rotate(rows: Vectors, i: number, a: Complex, b: Complex): void {
  const r = Math.hypot(abs(a), abs(b));
  if (r === 0) return;
  const [cr, ci] = scale(a, 1 / r);
  const [sr, si] = scale(b, 1 / r);
  const turn = (u: ComplexArray, at: number, v: ComplexArray, to: number, sign: number) => {
    const ur = u[at];
    const ui = u[at + 1];
    const vr = v[to];
    const vi = v[to + 1];
    u[at] = cr * ur + sr * vr + sign * (ci * ui + si * vi);
    u[at + 1] = cr * ui + sr * vi - sign * (ci * ur + si * vr);
    v[to] = cr * vr - sr * ur + sign * (si * ui - ci * vi);
    v[to + 1] = cr * vi - sr * ui + sign * (ci * vr - si * ur);
  };
  for (let at = 0; at < 2 * rows.length; at += 2) turn(rows[i], at, rows[i + 1], at, 1);
  for (const row of rows) turn(row, 2 * i, row, 2 * i + 2, -1);
}

/** Vectors of pseudo-random entries, the same on every run. */
export function probeVectors(count: number, size: number, seed: number): Vectors {
  let state = seed;
  const next = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647 - 0.5;
  };
  return Array.from({ length: count }, () => Float64Array.from({ length: 2 * size }, next));
}
