import { InputError } from "../base/errors.js";
import { type Complex, type ComplexLike, checkedComplex, multiply, scale } from "../linalg/complex.js";
import { positive } from "./arguments.js";

export interface SmallDiscOptions {
  k: ComplexLike;
  type: "rigid" | "soft";
  /** Default 1. */
  radius?: number;
  /** Radians between the disc's normal and the direction in which the plane wave travels. Default 0. */
  incidence?: number;
  /** Radians between the same normal and the direction of view. Default: back towards the source. */
  angle?: number;
}

/** The far field of a thin disc under a unit plane wave, to leading order as k·radius tends to 0. */
export function smallDiscFarField(options: SmallDiscOptions): Complex {
  const k = checkedComplex(options.k, "k");
  const a = positive("radius", options.radius ?? 1);
  const { type, incidence = 0, angle = Math.PI - incidence } = options;
  if (type === "soft") return [(-2 * a) / Math.PI, 0];
  if (type !== "rigid") throw new InputError('type must be "rigid" or "soft".');
  return scale(multiply(k, k), ((2 * a ** 3) / (3 * Math.PI)) * Math.cos(incidence) * Math.cos(angle));
}
