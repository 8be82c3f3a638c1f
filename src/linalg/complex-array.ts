import type { Complex } from "./complex.js";

/** Complex numbers, interleaved: re₀, im₀, re₁, im₁, … This is NumPy's complex128 layout. */
export type ComplexArray = Float64Array;

/** `count` complex numbers, each equal to `value`. */
export function complexArray(count: number, value?: Complex): ComplexArray {
  const array = new Float64Array(2 * count);
  if (value) fillEntries(array, value[0], value[1]);
  return array;
}

/** Sets every entry to one number. It copies by doubling, which is fast before any loop has been compiled. */
export function fillEntries(array: ComplexArray, re: number, im: number): void {
  array[0] = re;
  array[1] = im;
  for (let done = 2; done < array.length; done *= 2) array.copyWithin(done, 0, done);
}

export function entry(array: ArrayLike<number>, index: number): Complex {
  return [array[2 * index], array[2 * index + 1]];
}

export function setEntry(array: ComplexArray, index: number, value: Complex): void {
  array[2 * index] = value[0];
  array[2 * index + 1] = value[1];
}

export function toPairs(array: ComplexArray): Complex[] {
  return Array.from({ length: array.length / 2 }, (_, index) => entry(array, index));
}

export function fromPairs(pairs: readonly Complex[]): ComplexArray {
  const array = complexArray(pairs.length);
  for (let i = 0; i < pairs.length; i++) setEntry(array, i, pairs[i]);
  return array;
}

/** Real numbers, each times `factor`, as complex ones. */
export function fromReals(x: ArrayLike<number>, factor = 1): ComplexArray {
  const array = complexArray(x.length);
  for (let i = 0; i < x.length; i++) array[2 * i] = factor * x[i];
  return array;
}

export function realParts(array: ComplexArray): Float64Array {
  return array.filter((_, at) => at % 2 === 0);
}

/** The Euclidean norm; of a matrix, the Frobenius norm. */
export function norm(x: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * x[i];
  return Math.sqrt(sum);
}

/** ‖x − exact‖ / ‖exact‖. */
export function relativeError(x: ArrayLike<number>, exact: ArrayLike<number>): number {
  if (x.length !== exact.length) throw new RangeError(`Lengths differ: ${x.length} and ${exact.length}.`);
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += (x[i] - exact[i]) ** 2;
  return Math.sqrt(sum) / norm(exact);
}

/** A long sum goes in runs of this many numbers. Compiled in the middle of one long loop, it can be ten times slower. */
const RUN = 256;
const sums = new Float64Array(2);

function addDot(x: ComplexArray, y: ComplexArray, from: number, to: number): void {
  let re = 0;
  let im = 0;
  for (let i = from; i < to; i += 2) {
    re += x[i] * y[i] + x[i + 1] * y[i + 1];
    im += x[i] * y[i + 1] - x[i + 1] * y[i];
  }
  sums[0] += re;
  sums[1] += im;
}

/** Σ conj(xᵢ) yᵢ. */
export function dot(x: ComplexArray, y: ComplexArray): Complex {
  sums.fill(0);
  for (let from = 0; from < x.length; from += RUN) addDot(x, y, from, Math.min(x.length, from + RUN));
  return [sums[0], sums[1]];
}

/** y += a x. */
export function addScaled(y: ComplexArray, a: Complex, x: ComplexArray): void {
  const [re, im] = a;
  for (let i = 0; i < x.length; i += 2) {
    const xRe = x[i];
    const xIm = x[i + 1];
    y[i] += re * xRe - im * xIm;
    y[i + 1] += re * xIm + im * xRe;
  }
}

/** Multiplies x by a real number, and returns it. */
export function scaleInPlace(x: ComplexArray, factor: number): ComplexArray {
  for (let i = 0; i < x.length; i++) x[i] *= factor;
  return x;
}

/** Returns x times a real number. That is x itself if the number is 1. */
export function scaled(x: ComplexArray, factor: number): ComplexArray {
  return factor === 1 ? x : scaleInPlace(x.slice(), factor);
}

/** yᵢ += aᵢ xᵢ. */
export function addProducts(y: ComplexArray, a: ComplexArray, x: ComplexArray): void {
  for (let i = 0; i < a.length; i += 2) {
    y[i] += a[i] * x[i] - a[i + 1] * x[i + 1];
    y[i + 1] += a[i] * x[i + 1] + a[i + 1] * x[i];
  }
}

/** y = A x, for a matrix that is given row by row. */
export function multiplyRows(rows: ComplexArray, x: ComplexArray, y: ComplexArray): void {
  for (let start = 0, row = 0; start < rows.length; start += x.length, row += 2) {
    let re = 0;
    let im = 0;
    for (let at = 0; at < x.length; at += 2) {
      re += rows[start + at] * x[at] - rows[start + at + 1] * x[at + 1];
      im += rows[start + at] * x[at + 1] + rows[start + at + 1] * x[at];
    }
    y[row] = re;
    y[row + 1] = im;
  }
}
