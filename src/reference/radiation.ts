import { InputError } from "../base/errors.js";
import {
  add,
  type Complex,
  type ComplexLike,
  checkedComplex,
  divide,
  expI,
  multiply,
  scale,
  subtract,
} from "../linalg/complex.js";
import { complexArray, entry, setEntry } from "../linalg/complex-array.js";
import { cylindricalBessel, sphericalHankel } from "../special/bessel.js";
import { wide } from "../special/wide.js";
import { flatten, nonZero, positive, unitVector } from "./arguments.js";
import { axialField, type ExactField } from "./axial-field.js";
import { mutualImpedance, selfImpedance } from "./piston.js";
import { type ExactWall, wallState } from "./scattering.js";

export interface VibrationOptions {
  k: ComplexLike;
  /** In m/s, positive into the fluid. Default 1. */
  velocity?: ComplexLike;
  /** ρc of the medium, in Pa·s/m. Default that of air, 1.204 × 343. */
  characteristicImpedance?: ComplexLike;
}

export interface VibratingSphereOptions extends VibrationOptions {
  /** Default 1. */
  radius?: number;
  /** Default the origin. */
  centre?: readonly number[];
}

/** ρcv, the pressure of a plane wave with that velocity. */
function planePressure({ velocity = 1, characteristicImpedance = 1.204 * 343 }: VibrationOptions): Complex {
  return multiply(
    checkedComplex(velocity, "velocity"),
    checkedComplex(characteristicImpedance, "characteristicImpedance"),
  );
}

/** A sphere whose whole surface has one normal velocity. */
export function pulsatingSphere(options: VibratingSphereOptions): ExactField {
  return vibratingSphere(options, 0, [0, 0, 1]);
}

/** A rigid sphere that moves to and fro along `direction`. */
export function oscillatingSphere(
  options: VibratingSphereOptions & { direction: readonly number[] },
): ExactField {
  return vibratingSphere(options, 1, unitVector("direction", options.direction, 3));
}

/** The normal velocity v·Pₗ(cos θ) radiates iρcv·Pₗ(cos θ)·hₗ(kr)/hₗ′(ka). */
function vibratingSphere(options: VibratingSphereOptions, order: number, axis: number[]): ExactField {
  const k = nonZero("k", options.k);
  const radius = positive("radius", options.radius ?? 1);
  const centre = Array.from(flatten([options.centre ?? [0, 0, 0]], 3));
  const derivatives = complexArray(order + 1);
  const values = sphericalHankel(scale(k, radius), complexArray(order + 1), derivatives);
  const drive = multiply([0, 1], planePressure(options));
  const coefficient = divide(drive, entry(derivatives, order));
  const surface = { pressure: complexArray(order + 1), normalDerivative: complexArray(order + 1) };
  setEntry(surface.pressure, order, multiply(coefficient, entry(values, order)));
  setEntry(surface.normalDerivative, order, multiply(drive, k));
  const outgoing = Array.from({ length: order + 1 }, (_, n) => wide(n === order ? coefficient : [0, 0]));
  const regions = [{ radius, k, regular: [], outgoing }];
  return axialField({ dimension: 3, centre, axis, regions, surface, orderAt: () => order });
}

export interface DuctOptions extends VibrationOptions {
  length: number;
  /** Default rigid. An `impedanceRatio` of 1 is anechoic. */
  end?: ExactWall;
}

/** The plane wave in a rigid duct with a piston at one end; `distance` is from the piston. */
export function pistonDuct(options: DuctOptions): { pressure(distance: number): Complex } {
  const k = nonZero("k", options.k);
  const length = positive("length", options.length);
  const { p, v } = wallState(options.end ?? { type: "rigid" });
  const forward = (x: number) => multiply(add(p, v), expI(scale(k, x)));
  const backward = (x: number) => multiply(subtract(p, v), expI(scale(k, 2 * length - x)));
  const amplitude = divide(planePressure(options), subtract(forward(0), backward(0)));
  return {
    pressure(distance) {
      if (!(distance >= 0 && distance <= length)) {
        throw new InputError(`distance must be from 0 to the length, ${length}, not ${distance}.`);
      }
      return multiply(amplitude, add(forward(distance), backward(distance)));
    },
  };
}

export interface BaffledPiston {
  /** On the axis, at a distance from the piston. */
  pressure(distance: number): Complex;
  /** f of f·e^{ikr}/r, at an angle in radians from the axis. */
  farField(angle: number): Complex;
  /** This is the force of the fluid on the piston over its velocity. */
  impedance(): Complex;
  /** This is the force on an equal piston, whose centre is `spacing` away, over this one's velocity. */
  mutualImpedance(spacing: number): Complex;
}

/** A flat circular piston in an infinite rigid baffle. The default radius is 1. */
export function baffledPiston(options: VibrationOptions & { radius?: number }): BaffledPiston {
  const k = nonZero("k", options.k);
  const a = positive("radius", options.radius ?? 1);
  const drive = planePressure(options);
  const planeWave = scale(planePressure({ ...options, velocity: 1 }), Math.PI * a * a);
  return {
    impedance: () => multiply(planeWave, selfImpedance(scale(k, a))),
    mutualImpedance(spacing) {
      if (!(spacing >= 2 * a)) throw new InputError("spacing must be at least the pistons' diameter.");
      return multiply(planeWave, mutualImpedance(scale(k, a), spacing / a));
    },
    pressure(distance) {
      const z = distance === 0 ? 0 : positive("distance", distance);
      return multiply(drive, subtract(expI(scale(k, z)), expI(scale(k, Math.hypot(z, a)))));
    },
    farField(angle) {
      // 2J₁(x)/x = J₀(x) + J₂(x), which needs no care on the axis.
      const J = cylindricalBessel(scale(k, a * Math.sin(angle)), complexArray(3));
      return multiply(multiply(drive, multiply(k, [0, (-a * a) / 2])), add(entry(J, 0), entry(J, 2)));
    },
  };
}
