// One entry of a case's "boundary", read. It means the same in two dimensions and in three.
import { InputError } from "../base/errors.js";
import { printable } from "../base/text.js";
import type { ComplexArray } from "../linalg/complex-array.js";
import type { Boundary, Motion } from "./case.js";
import { type Medium, readMedium } from "./media.js";
import { convert, findValue, type Reading, readSpectrum, type Spectrum } from "./spectrum.js";
import { readPanelTable } from "./tables.js";

export type Condition =
  | { type: "rigid" | "soft" | "fluid" }
  | { type: "velocity" | "pressure"; value: Spectrum }
  | { type: "impedance" | "admittance"; value: Spectrum; normalised: boolean };

/** An entry of "boundary", read. Groups that share the entry share the object. */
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
  const common = { place, thin: given.thin ?? false };
  if (given.type === "impedance" || given.type === "admittance") {
    const value = await readSpectrum(given.value, `${place}.value`, reading);
    if (findValue(value, reading, ([re]) => re < 0)) {
      reading.warnings.push(
        `${place}: the real part of the ${given.type} is negative, so the surface gives out energy. Check its sign.`,
      );
    }
    return { ...common, condition: { type: given.type, value, normalised: given.normalised ?? false } };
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
  const condition = {
    type: given.type,
    value: await readSpectrum(given.value ?? 1, `${place}.value`, reading),
  };
  if (!given.file) return { ...common, condition, motion };
  const name = printable(given.file, 400);
  const values = convert(readPanelTable(await reading.readFile(given.file), name), reading.timeConvention);
  return { ...common, condition, file: { name, values } };
}

export function isDriven(condition: Condition): boolean {
  return condition.type === "velocity" || condition.type === "pressure";
}
