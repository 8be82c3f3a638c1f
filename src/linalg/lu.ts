import { divide } from "./complex.js";
import { type ComplexArray, entry } from "./complex-array.js";

export interface Factorisation {
  /** x with A x = b. It is not finite if A is exactly singular. */
  solve(b: ComplexArray): ComplexArray;
  /** ln |det A| */
  logModulus: number;
}

/** Columns eliminated together, so that the trailing matrix is read once for all of them. */
const PANEL = 4;

/** Row `i` loses a[i][j] times row `j`, in the columns from `from` up to `to`. */
function eliminate(a: ComplexArray, n: number, i: number, j: number, from: number, to: number): void {
  const re = a[2 * (i * n + j)];
  const im = a[2 * (i * n + j) + 1];
  for (let at = 2 * (i * n + from), pivot = 2 * (j * n + from); at < 2 * (i * n + to); at += 2, pivot += 2) {
    a[at] -= re * a[pivot] - im * a[pivot + 1];
    a[at + 1] -= re * a[pivot + 1] + im * a[pivot];
  }
}

/** `eliminate` with the four rows from `j` on, in all the columns after them. */
function eliminateFour(a: ComplexArray, n: number, i: number, j: number): void {
  const start = 2 * (i * n + j);
  const re0 = a[start];
  const im0 = a[start + 1];
  const re1 = a[start + 2];
  const im1 = a[start + 3];
  const re2 = a[start + 4];
  const im2 = a[start + 5];
  const re3 = a[start + 6];
  const im3 = a[start + 7];
  for (let at = start + 8, p = 2 * (j * n + j) + 8; at < 2 * n * (i + 1); at += 2, p += 2) {
    const q = p + 2 * n;
    const r = q + 2 * n;
    const s = r + 2 * n;
    const re =
      re0 * a[p] -
      im0 * a[p + 1] +
      (re1 * a[q] - im1 * a[q + 1]) +
      (re2 * a[r] - im2 * a[r + 1] + (re3 * a[s] - im3 * a[s + 1]));
    const im =
      re0 * a[p + 1] +
      im0 * a[p] +
      (re1 * a[q + 1] + im1 * a[q]) +
      (re2 * a[r + 1] + im2 * a[r] + (re3 * a[s + 1] + im3 * a[s]));
    a[at] -= re;
    a[at + 1] -= im;
  }
}

/** Swaps the row with the largest entry of column `j` into place, and returns which it was. */
function pivotOn(a: ComplexArray, n: number, j: number): number {
  let best = j;
  for (let i = j, largest = 0; i < n; i++) {
    const size = Math.abs(a[2 * (i * n + j)]) + Math.abs(a[2 * (i * n + j) + 1]);
    if (size > largest) {
      largest = size;
      best = i;
    }
  }
  for (let at = 0; best !== j && at < 2 * n; at++) {
    const kept = a[2 * n * j + at];
    a[2 * n * j + at] = a[2 * n * best + at];
    a[2 * n * best + at] = kept;
  }
  return best;
}

/** xᵢ −= Σ a[i][j] xⱼ over j from `from` up to `to`. */
function substitute(a: ComplexArray, x: ComplexArray, i: number, from: number, to: number): void {
  let re = 0;
  let im = 0;
  for (let j = 2 * from, at = i * x.length + j; j < 2 * to; j += 2, at += 2) {
    re += a[at] * x[j] - a[at + 1] * x[j + 1];
    im += a[at] * x[j + 1] + a[at + 1] * x[j];
  }
  x[2 * i] -= re;
  x[2 * i + 1] -= im;
}

/** LU factors, with partial pivoting, of an n × n complex matrix given row by row. It is left unchanged. */
export function factorise(matrix: ComplexArray, n: number): Factorisation {
  const a = matrix.slice();
  const order = Uint32Array.from({ length: n }, (_, i) => i);
  let logModulus = 0;
  for (let first = 0; first < n; first += PANEL) {
    const end = Math.min(first + PANEL, n);
    for (let j = first; j < end; j++) {
      const swapped = pivotOn(a, n, j);
      [order[j], order[swapped]] = [order[swapped], order[j]];
      const pivot = entry(a, j * n + j);
      const size = Math.hypot(...pivot);
      logModulus += Math.log(size);
      const [re, im] = size > 0 ? divide([1, 0], pivot) : pivot;
      for (let i = j + 1, at = 2 * (i * n + j); i < n; i++, at += 2 * n) {
        const scaled = a[at] * re - a[at + 1] * im;
        a[at + 1] = a[at] * im + a[at + 1] * re;
        a[at] = scaled;
        eliminate(a, n, i, j, j + 1, end);
      }
    }
    for (let i = first + 1; i < end; i++) for (let j = first; j < i; j++) eliminate(a, n, i, j, end, n);
    for (let i = end; i < n; i++) eliminateFour(a, n, i, first);
  }
  return {
    logModulus,
    solve(b) {
      const x = new Float64Array(2 * n);
      for (let i = 0; i < n; i++) {
        x[2 * i] = b[2 * order[i]];
        x[2 * i + 1] = b[2 * order[i] + 1];
        substitute(a, x, i, 0, i);
      }
      for (let i = n - 1; i >= 0; i--) {
        substitute(a, x, i, i + 1, n);
        x.set(divide(entry(x, i), entry(a, i * n + i)), 2 * i);
      }
      return x;
    },
  };
}
