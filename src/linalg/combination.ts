// Sums over many vectors. Four go through each pass, which so reads and writes the other vector a quarter as often.
import type { Complex } from "./complex.js";
import { addScaled, type ComplexArray, dot } from "./complex-array.js";

/** A long loop goes in runs of this many numbers. Compiled in the middle of one, it can be ten times slower. */
const RUN = 512;
/** These are the four complex factors of a pass, or its four sums. */
const four = new Float64Array(8);

// biome-ignore format: the arguments form groups
function addFour(
  y: ComplexArray, a: ComplexArray, b: ComplexArray, c: ComplexArray, d: ComplexArray, from: number, to: number,
): void {
  const aRe = four[0], aIm = four[1], bRe = four[2], bIm = four[3];
  const cRe = four[4], cIm = four[5], dRe = four[6], dIm = four[7];
  for (let i = from; i < to; i += 2) {
    const a0 = a[i], a1 = a[i + 1], b0 = b[i], b1 = b[i + 1];
    const c0 = c[i], c1 = c[i + 1], d0 = d[i], d1 = d[i + 1];
    y[i] += aRe * a0 - aIm * a1 + (bRe * b0 - bIm * b1) + (cRe * c0 - cIm * c1 + (dRe * d0 - dIm * d1));
    y[i + 1] += aRe * a1 + aIm * a0 + (bRe * b1 + bIm * b0) + (cRe * c1 + cIm * c0 + (dRe * d1 + dIm * d0));
  }
}

// biome-ignore format: the arguments form groups
function addFourDots(
  y: ComplexArray, a: ComplexArray, b: ComplexArray, c: ComplexArray, d: ComplexArray, from: number, to: number,
): void {
  let aRe = 0, aIm = 0, bRe = 0, bIm = 0, cRe = 0, cIm = 0, dRe = 0, dIm = 0;
  for (let i = from; i < to; i += 2) {
    const re = y[i], im = y[i + 1];
    aRe += a[i] * re + a[i + 1] * im;
    aIm += a[i] * im - a[i + 1] * re;
    bRe += b[i] * re + b[i + 1] * im;
    bIm += b[i] * im - b[i + 1] * re;
    cRe += c[i] * re + c[i + 1] * im;
    cIm += c[i] * im - c[i + 1] * re;
    dRe += d[i] * re + d[i + 1] * im;
    dIm += d[i] * im - d[i + 1] * re;
  }
  four[0] += aRe;
  four[1] += aIm;
  four[2] += bRe;
  four[3] += bIm;
  four[4] += cRe;
  four[5] += cIm;
  four[6] += dRe;
  four[7] += dIm;
}

function inRuns(pass: typeof addFour, y: ComplexArray, x: readonly ComplexArray[], first: number): void {
  for (let from = 0; from < y.length; from += RUN)
    pass(y, x[first], x[first + 1], x[first + 2], x[first + 3], from, Math.min(y.length, from + RUN));
}

/** y += Σ aⱼ xⱼ, over as many vectors as there are factors. */
export function addCombination(y: ComplexArray, a: readonly Complex[], x: readonly ComplexArray[]): void {
  let j = 0;
  for (; j + 4 <= a.length; j += 4) {
    four.set(a.slice(j, j + 4).flat());
    inRuns(addFour, y, x, j);
  }
  for (; j < a.length; j++) addScaled(y, a[j], x[j]);
}

/** Takes from y its part along each of the `orthonormal` vectors, and returns the factors of those parts. */
export function takeParts(y: ComplexArray, orthonormal: readonly ComplexArray[]): Complex[] {
  const factors: Complex[] = [];
  let j = 0;
  for (; j + 4 <= orthonormal.length; j += 4) {
    four.fill(0);
    inRuns(addFourDots, y, orthonormal, j);
    for (let at = 0; at < 8; at += 2) factors.push([four[at], four[at + 1]]);
    for (let at = 0; at < 8; at++) four[at] = -four[at];
    inRuns(addFour, y, orthonormal, j);
  }
  for (; j < orthonormal.length; j++) {
    const [re, im] = dot(orthonormal[j], y);
    addScaled(y, [-re, -im], orthonormal[j]);
    factors.push([re, im]);
  }
  return factors;
}
