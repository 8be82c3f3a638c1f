// One or two columns of a table become complex values in SI units, as their headings direct.
import { InputError } from "../../base/errors.js";
import { printable } from "../../base/text.js";
import { type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import type { TimeConvention } from "../case.js";
import type { Column } from "./csv.js";
import {
  AMPLITUDES,
  conventionIn,
  isNegated,
  type Meaning,
  meaningOf,
  type Part,
  partIn,
  phaseUnit,
} from "./headings.js";
import { type Purpose, TAKEN, unitPhrase } from "./quantities.js";

export interface Values extends Pick<Meaning, "motion" | "timeConvention"> {
  /** They are peak amplitudes, in the table's own time convention if it has one. */
  values: ComplexArray;
  /** The rows were given as magnitudes and phases. */
  polar: boolean;
  /** The unit is ρc, or its inverse. */
  normalised: boolean;
  /** The headings said this, taken together. */
  meaning: Meaning;
  /** One phrase for each column says how it was understood. */
  phrases: string[];
  warnings: string[];
}

export interface Source {
  name: string;
  zma: boolean;
  /** The case picked the columns, and so vouches for their order. */
  chosen: boolean;
}

const DEGREES = { text: "degrees", size: Math.PI / 180 };

const PART_NAMES: Record<Part, string> = {
  real: "real part",
  imaginary: "imaginary part",
  magnitude: "magnitude",
  phase: "phase",
};

const quoted = ({ heading }: Column): string => `"${printable(heading)}"`;

/** Returns the real part or the magnitude first. */
function pairUp(
  columns: Column[],
  { name, zma }: Source,
): { first: Column; second?: Column; polar: boolean } {
  const parts = columns.map(({ heading }) => partIn(heading));
  const isSecond = (part?: Part): boolean => part === "phase" || part === "imaginary";
  if (columns.length === 1) {
    // "x" alone is a symbol for anything.
    if (!isSecond(parts[0]) || /^[xbij]\b/i.test(columns[0].heading))
      return { first: columns[0], polar: false };
    throw new InputError(
      `${name}: ${quoted(columns[0])} is only half of a complex number. Add the other column.`,
    );
  }
  if (/^x\b/i.test(columns[0].heading) && parts[1] !== "real") parts[0] = undefined;
  const swapped = isSecond(parts[0]) || (!parts[0] && parts[1] !== undefined && !isSecond(parts[1]));
  const [first, second] = swapped ? columns.toReversed() : columns;
  const [ofFirst, ofSecond = zma ? "phase" : "imaginary"] = swapped ? parts.toReversed() : parts;
  const polar = ofSecond === "phase";
  if (ofFirst === "magnitude" && !polar) {
    throw new InputError(
      `${name}: ${quoted(first)} needs a phase beside it. Head that column "phase (deg)" or "phase (rad)".`,
    );
  }
  if (!isSecond(ofSecond) || (ofFirst && ofFirst !== (polar ? "magnitude" : "real")) || (zma && !polar)) {
    const wanted = zma
      ? "a magnitude and a phase, as a .zma file has"
      : "real and imaginary parts, or a magnitude and a phase";
    throw new InputError(`${name}: the columns ${quoted(first)} and ${quoted(second)} are not ${wanted}.`);
  }
  return { first, second, polar };
}

/** What only one part's heading says holds for both. */
function meaningsOf(columns: Column[], name: string, { quantity }: Purpose): Meaning[] {
  const said = columns.map((column) => {
    const meaning = meaningOf(column.heading, quantity);
    if (meaning.fault) throw new InputError(`${name}: the column ${quoted(column)} ${meaning.fault}`);
    return meaning;
  });
  const [a, b] = said;
  if (b && a.unit && b.unit && a.motion !== b.motion)
    throw new InputError(
      `${name}: the columns ${columns.map(quoted).join(" and ")} hold different quantities.`,
    );
  return b
    ? [
        { ...b, ...a },
        { ...a, ...b },
      ]
    : said;
}

/** Returns whether the table is in units of ρc. A heading and a case that disagree are refused. */
function isNormalised({ isRatio, unit }: Meaning, place: string, purpose: Purpose): boolean {
  const { quantity, isFactor, normalised } = purpose;
  const { noun, units } = TAKEN[quantity];
  const refuse = (fault: string): never => {
    throw new InputError(`${place} ${fault}`);
  };
  if (quantity !== "impedance" && quantity !== "admittance") {
    if (isRatio && !isFactor && !unit && units.length > 0)
      refuse(`holds a ratio, but the key takes ${noun}, in ${units[0]}.`);
    return false;
  }
  if (isRatio && unit)
    refuse(`is both normalised and in ${printable(unit.text)}. Head it with one of the two.`);
  if (unit && normalised)
    refuse(`is in ${printable(unit.text)}, but the case says "normalised": true. Remove that key.`);
  if (isRatio && normalised === false)
    refuse('is normalised, but the case says "normalised": false. Remove that key.');
  return isRatio ?? normalised ?? false;
}

/** The case does not vouch for a second column that is headed, yet not as the other part of the first. */
function doubtsOf(
  { first, second }: { first: Column; second?: Column },
  source: Source,
  purpose: Purpose,
): string[] {
  const { name, zma, chosen } = source;
  const surface = purpose.quantity === "impedance" || purpose.quantity === "admittance";
  if (!second && surface && (zma || partIn(first.heading) === "magnitude"))
    return [`${name}: a magnitude has no phase beside it, so the ${purpose.quantity} is taken to be real.`];
  if (!second?.heading || chosen || zma || partIn(second.heading)) return [];
  return [
    `${name}: the column ${quoted(second)} is taken for the imaginary part of ${quoted(first)}. ` +
      'If it is that, head it "imaginary"; if not, leave it out.',
  ];
}

/** A bracket that ends a heading is nearly always a unit, unless it holds an argument, as in "Re(Z)". */
const LIKE_A_UNIT = /(?<!\b(?:re|im|real|imag|abs|mag) ?)[[(](?:\D[^[(]*|1)[\])]$|\s-$/i;

function unknownUnits(columns: Column[], meaning: Meaning, name: string, unit: string): string[] {
  if (meaning.unit || meaning.isRatio || meaning.amplitude || meaning.timeConvention) return [];
  return columns
    .filter(({ heading }) => LIKE_A_UNIT.test(heading.slice(-80)) && !partIn(heading.split(/[[(]/)[1] ?? ""))
    .slice(0, 1)
    .map(
      (column) => `${name}: the heading ${quoted(column)} names no unit that is known, so ${unit} is taken.`,
    );
}

/** Returns the unit of a column of phases. */
function angleOf(column: Column, { name, zma }: Source): NonNullable<Meaning["unit"]> {
  const refuse = (fault: string): never => {
    throw new InputError(`${name}: the column ${quoted(column)} ${fault}`);
  };
  if (/\blag\b|delay/i.test(column.heading))
    refuse('is a lag, which under "+iwt" is minus the phase. Give the phase, and head it "phase (deg)".');
  return (
    phaseUnit(column.heading) ?? (zma ? DEGREES : refuse('has no unit. Add "deg" or "rad" to its heading.'))
  );
}

export function valuesOf(columns: Column[], source: Source, purpose: Purpose): Values {
  const { name, zma } = source;
  const { first, second, polar } = pairUp(columns, source);
  const linear = second && !polar ? [first, second] : [first];
  const meanings = meaningsOf(linear, name, purpose);
  const [meaning] = meanings;
  const normalised = isNormalised(meaning, `${name}: the column ${quoted(first)}`, purpose);
  const angle = second && polar ? angleOf(second, source) : undefined;
  const [a, b] = (second ? [first, second] : [first]).map((column, index) => {
    const { unit, amplitude = "peak" } = meanings[index] ?? { unit: angle };
    const factor = (unit?.size ?? 1) * AMPLITUDES[amplitude] * (isNegated(column.heading) ? -1 : 1);
    return column.values().map((value) => value * factor);
  });
  const values = complexArray(a.length);
  for (let row = 0; row < a.length; row++) {
    values[2 * row] = polar ? a[row] * Math.cos(b[row]) : a[row];
    values[2 * row + 1] = polar ? a[row] * Math.sin(b[row]) : (b?.[row] ?? 0);
  }
  const implied = impliedUnit(purpose, normalised);
  const phraseOf = (column: Column, part: Part, { unit, amplitude }: Meaning): string => {
    const what = `${isNegated(column.heading) ? "negated " : ""}${second ? PART_NAMES[part] : "value"}`;
    const size = unit ? `in ${printable(unit.text)}` : implied;
    return `column ${column.number} ${what} ${size}${amplitude ? ` ${amplitude}` : ""}`;
  };
  const stated: TimeConvention | undefined =
    meaning.timeConvention ?? (second && conventionIn(second.heading));
  return {
    ...{ values, polar, normalised, meaning, motion: meaning.motion },
    timeConvention: stated ?? (zma ? "+iwt" : undefined),
    phrases: [
      phraseOf(first, polar ? "magnitude" : "real", meaning),
      ...(second ? [phraseOf(second, polar ? "phase" : "imaginary", meanings[1] ?? { unit: angle })] : []),
    ],
    warnings: [
      ...doubtsOf({ first, second }, source, purpose),
      ...(polar && a.some((size) => size < 0)
        ? [`${name}: a magnitude is negative. Check that it is not in decibels.`]
        : []),
      ...(normalised
        ? []
        : unknownUnits(linear, meaning, name, TAKEN[purpose.quantity].units[0] ?? "a plain ratio")),
    ],
  };
}

/** Returns the words for the unit of numbers that come with none. */
export function impliedUnit({ quantity, isFactor }: Purpose, normalised: boolean): string {
  if (normalised) return quantity === "impedance" ? "in units of ρc" : "in units of 1/ρc";
  return isFactor ? "as a factor" : unitPhrase(quantity);
}
