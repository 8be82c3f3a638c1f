// One entry of a case's "boundary" is read here. It means the same in two dimensions and in three.
import { InputError } from "../base/errors.js";
import type { ComplexArray } from "../linalg/complex-array.js";
import { formatNumber } from "../mesh/describe.js";
import { type Lining, MOST_DIFFUSE_ABSORPTION } from "./absorbers.js";
import type { Boundary, Incidence, Motion } from "./case.js";
import { type Medium, readMedium } from "./media.js";
import { findValue, type Reading, readPanelValues, readSpectrum, type Spectrum } from "./spectrum.js";

export type Condition =
  | { type: "rigid" | "soft" | "fluid" | "open"; losses?: true }
  | { type: "velocity" | "pressure"; value: Spectrum; losses?: true }
  | ({ type: "lining" } & Lining)
  | { type: "absorption"; value: Spectrum; incidence: Incidence }
  | { type: "anechoic" }
  /** This end sends in a plane wave of that pressure. */
  | { type: "anechoic"; value: Spectrum }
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

/** A lining that is deeper than this many metres was probably given in millimetres. */
const THICKEST_LINING = 2;
/** A reverberation room may report more than 1, since a sample draws in sound round its edges, but not this much. */
const LARGEST_REPORTED = 1.5;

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
  if (given.type === "lining") {
    const { flowResistivity, thickness, gap = 0 } = given;
    const porous = await readMedium({ flowResistivity }, place, reading);
    if (thickness + gap > THICKEST_LINING)
      reading.warnings.push(
        `${place}: the lining is ${formatNumber(thickness + gap)} m deep. Lengths in a case are in metres.`,
      );
    return { ...common, condition: { type: "lining", porous, thickness, gap } };
  }
  if (given.type === "absorption") {
    const value = await readAbsorption(given, `${place}.value`, reading);
    return { ...common, condition: { type: "absorption", value, incidence: given.incidence } };
  }
  if (given.type === "anechoic") {
    if (given.value === undefined) return { ...common, condition: { type: "anechoic" } };
    const value = await readSpectrum(given.value, `${place}.value`, reading, { quantity: "pressure" });
    return { ...common, condition: { type: "anechoic", value } };
  }
  const losses = "losses" in given && given.losses ? { losses: true as const } : {};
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
    return { ...common, condition: { type: given.type, ...losses } };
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
  const condition = { type: quantity, value, ...losses };
  if (!given.file) return { ...common, condition, motion };
  const purpose = { quantity, isFactor: given.value !== undefined };
  return { ...common, condition, file: await readPanelValues(given.file, place, reading, purpose) };
}

async function readAbsorption(
  { value, incidence }: Extract<Boundary, { type: "absorption" }>,
  place: string,
  reading: Reading,
): Promise<Spectrum> {
  const spectrum = await readSpectrum(value, place, reading, { quantity: "absorption" });
  const largest = incidence === "normal" ? 1 : LARGEST_REPORTED;
  const wrong = findValue(spectrum, reading, ([re, im]) => re < 0 || re > largest || im !== 0);
  if (wrong) {
    const fault = wrong[1] === 0 ? `${formatNumber(wrong[0])} will not do` : "this one has a second part";
    throw new InputError(`${place}: an absorption coefficient is a real number from 0 to 1, and ${fault}.`);
  }
  const beyond =
    incidence === "random" && findValue(spectrum, reading, ([re]) => re > MOST_DIFFUSE_ABSORPTION);
  if (beyond) {
    reading.warnings.push(
      `${place}: a wall with an impedance absorbs at most ${formatNumber(MOST_DIFFUSE_ABSORPTION, 3)} of a diffuse field, ` +
        `so that is taken in place of ${formatNumber(beyond[0])} and the like.`,
    );
  }
  return spectrum;
}

/** Whether sound passes through a face, whatever lies on its two sides. */
export function isPassage({ type }: { type: string }): boolean {
  return type === "open" || type === "transfer";
}

export function isDriven(condition: Condition): boolean {
  const { type } = condition;
  return type === "velocity" || type === "pressure" || (type === "anechoic" && "value" in condition);
}

/** Returns whether a wall has viscous and thermal boundary layers. */
export function hasLosses(condition: Condition): boolean {
  return "losses" in condition;
}

/** Returns whether a surface takes power and gives none. */
export function absorbs(condition: Condition): boolean {
  const passive = ["impedance", "admittance", "transfer", "lining", "absorption", "anechoic"].includes(
    condition.type,
  );
  return (passive || hasLosses(condition)) && !isDriven(condition);
}
