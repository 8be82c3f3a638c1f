// One entry of a case's "boundary" is read here. It means the same in two dimensions and in three.
import { InputError } from "../base/errors.js";
import type { ComplexArray } from "../linalg/complex-array.js";
import type { Boundary, Motion } from "./case.js";
import { type Medium, readMedium } from "./media.js";
import { findValue, type Reading, readPanelValues, readSpectrum, type Spectrum } from "./spectrum.js";

export type Condition =
  | { type: "rigid" | "soft" | "fluid" | "open" }
  | { type: "velocity" | "pressure"; value: Spectrum }
  | { type: "impedance" | "admittance" | "transfer"; value: Spectrum; normalised: boolean };

/** An assignment is an entry of "boundary" that has been read. Groups that share the entry share the object. */
export interface Assignment {
  place: string;
  condition: Condition;
  thin: boolean;
  medium?: Medium;
  motion?: Motion;
  file?: { name: string; values: ComplexArray };
}

export async function readAssignment(given: Boundary, place: string, reading: Reading): Promise<Assignment> {
  if (given.type === "fluid") {
    return {
      place,
      condition: { type: "fluid" },
      thin: false,
      medium: await readMedium(given, place, reading),
    };
  }
  const common = { place, thin: !isPassage(given) && (given.thin ?? false) };
  if (given.type === "impedance" || given.type === "admittance" || given.type === "transfer") {
    const quantity = given.type === "transfer" ? "impedance" : given.type;
    const purpose = { quantity, normalised: given.normalised };
    const { normalised = given.normalised ?? false, ...value } = await readSpectrum(
      given.value,
      `${place}.value`,
      reading,
      purpose,
    );
    if (findValue(value, reading, ([re]) => re < 0)) {
      reading.warnings.push(
        `${place}: the real part of the ${quantity} is negative, so the surface gives out energy. Check its sign.`,
      );
    }
    return { ...common, condition: { type: given.type, value, normalised } };
  }
  if (given.type !== "velocity" && given.type !== "pressure")
    return { ...common, condition: { type: given.type } };
  const motion = given.type === "velocity" ? given.motion : undefined;
  if (motion && given.file) throw new InputError(`${place}: give either "motion" or "file", not both.`);
  if (motion && !motion.translation && !motion.rotation)
    throw new InputError(`${place}.motion: give "translation" or "rotation".`);
  if (given.value === undefined && !motion && !given.file) {
    throw new InputError(
      `${place}: give the ${given.type} as "value"${given.type === "velocity" ? ', "motion"' : ""} or "file".`,
    );
  }
  const quantity = given.type;
  const isFactor = motion !== undefined || given.file !== undefined;
  const value = await readSpectrum(given.value ?? 1, `${place}.value`, reading, { quantity, isFactor });
  const condition = { type: quantity, value };
  if (!given.file) return { ...common, condition, motion };
  const purpose = { quantity, isFactor: given.value !== undefined };
  return { ...common, condition, file: await readPanelValues(given.file, place, reading, purpose) };
}

/** Whether sound passes through a face, whatever lies on its two sides. */
export function isPassage({ type }: { type: string }): boolean {
  return type === "open" || type === "transfer";
}

export function isDriven(condition: Condition): boolean {
  return condition.type === "velocity" || condition.type === "pressure";
}
