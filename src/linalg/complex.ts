import { InputError } from "../base/errors.js";

/** A complex number, `[re, im]`. */
export type Complex = [re: number, im: number];

/** As input, a plain number also does. */
export type ComplexLike = number | Readonly<Complex>;

export function toComplex(z: ComplexLike): Complex {
  return typeof z === "number" ? [z, 0] : [z[0], z[1]];
}

/** `toComplex`, for a value that a caller's program supplied. */
export function checkedComplex(z: ComplexLike, what: string): Complex {
  if (Number.isFinite(z) || (Array.isArray(z) && z.length === 2 && z.every(Number.isFinite)))
    return toComplex(z);
  throw new InputError(`${what} must be a finite number or [re, im], but is ${String(z)}.`);
}

export function add(a: Complex, b: Complex): Complex {
  return [a[0] + b[0], a[1] + b[1]];
}

export function subtract(a: Complex, b: Complex): Complex {
  return [a[0] - b[0], a[1] - b[1]];
}

export function multiply(a: Complex, b: Complex): Complex {
  return [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
}

/** Smith's division, which neither overflows nor underflows on the way. */
export function divide(a: Complex, b: Complex): Complex {
  if (Math.abs(b[0]) < Math.abs(b[1])) return divide([a[1], -a[0]], [b[1], -b[0]]);
  const ratio = b[1] / b[0];
  const denominator = b[0] + b[1] * ratio;
  return [(a[0] + a[1] * ratio) / denominator, (a[1] - a[0] * ratio) / denominator];
}

export function scale(z: Complex, factor: number): Complex {
  return [z[0] * factor, z[1] * factor];
}

export function conjugate(z: Complex): Complex {
  return [z[0], -z[1]];
}

export function abs(z: Complex): number {
  return Math.hypot(z[0], z[1]);
}

/** e^{iz}. */
export function expI(z: Complex): Complex {
  const magnitude = Math.exp(-z[1]);
  return [magnitude * Math.cos(z[0]), magnitude * Math.sin(z[0])];
}
