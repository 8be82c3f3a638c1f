import { add, type Complex, divide, multiply } from "../linalg/complex.js";

/** The complex number value · 2^exponent. Bessel functions of high order leave the range of float64. */
export interface Wide {
  value: Complex;
  exponent: number;
}

/** x · 2^exponent, where 2^exponent alone may be out of range. */
export function shift(x: number, exponent: number): number {
  if (exponent === 0 || x === 0) return x;
  const half = exponent >> 1;
  return x * 2 ** half * 2 ** (exponent - half);
}

export function wide(value: Complex, exponent = 0): Wide {
  const size = Math.abs(value[0]) + Math.abs(value[1]);
  if (size === 0 || (size > 1e-60 && size < 1e60)) return { value, exponent };
  const excess = Math.round(Math.log2(size));
  return { value: [shift(value[0], -excess), shift(value[1], -excess)], exponent: exponent + excess };
}

export function narrow({ value, exponent }: Wide): Complex {
  return [shift(value[0], exponent), shift(value[1], exponent)];
}

export function wideProduct(a: Wide, b: Wide): Wide {
  return wide(multiply(a.value, b.value), a.exponent + b.exponent);
}

export function wideQuotient(a: Wide, b: Wide): Wide {
  return wide(divide(a.value, b.value), a.exponent - b.exponent);
}

export function wideSum(a: Wide, b: Wide): Wide {
  if (a.value[0] === 0 && a.value[1] === 0) return b;
  if (b.value[0] === 0 && b.value[1] === 0) return a;
  if (a.exponent < b.exponent) return wideSum(b, a);
  return wide(add(a.value, narrow({ value: b.value, exponent: b.exponent - a.exponent })), a.exponent);
}

export function wideDifference(a: Wide, b: Wide): Wide {
  return wideSum(a, { value: [-b.value[0], -b.value[1]], exponent: b.exponent });
}
