// What the heading of one column says is worked out here. Whatever it says is obeyed, or else refused.
import { printable } from "../../base/text.js";
import type { TimeConvention } from "../case.js";
import {
  ACCELERATION,
  DISPLACEMENT,
  type Kind,
  OTHERS,
  type Quantity,
  TAKEN,
  unitPhrase,
} from "./quantities.js";
import { dimensionOf, type FoundUnit, RUN_ON, unitsIn } from "./units.js";

export type Part = "real" | "imaginary" | "magnitude" | "phase";

/** Each key is absent where the heading is silent about it. */
export interface Meaning {
  /** The size turns the column's numbers into SI units. */
  unit?: Pick<FoundUnit, "text" | "size">;
  /** The column holds this in place of a velocity. */
  motion?: "displacement" | "acceleration";
  amplitude?: keyof typeof AMPLITUDES;
  /** The column is a ratio, which for an impedance is that to ρc. */
  isRatio?: true;
  timeConvention?: TimeConvention;
  /** This completes "the column …" with the reason why it cannot serve. */
  fault?: string;
  /** The column holds this, where that is the fault. */
  other?: Kind;
}

/** Each factor turns such an amplitude into a peak one. */
export const AMPLITUDES = { "r.m.s.": Math.SQRT2, "peak-to-peak": 0.5, peak: 1 };

const STANDARD_GRAVITY = 9.80665;

/** A heading is cut to this length, which bounds the work on a damaged file. */
const LONGEST = 200;

/** A number with its unit tells how something was measured, as in "at 2.83 V rms" or "45°". */
const REMARK =
  /(?<![a-zà-ÿα-ω\d^/.,-])\d[\d.,]* ?(?:°[CF]?|deg(?:rees?)?|%|k?hz|db ?(?:spl)?|m?v ?(?:rms)?|w|ohms?|Ω)(?![a-zà-ÿα-ω])/gi;

const RMS =
  /(?<!fo|te|no|wa|\ba)rms(?![a-z])|r\.m\.s\.?|root.mean.square|(?<![a-z])eff(?:ective|ektiv\w*|icace)?(?![a-z])/i;
const PEAK_TO_PEAK = /(?<![a-z])(?:p(?:ea)?k?[ -]?(?:to|2|-)[ -]?p(?:ea)?k?|pp|pkpk)(?![a-z])/i;
const PEAK = /(?<![a-z])(?:peak|pk|0-p)(?![a-z])/i;

const RHO_C = "(?:rho|ρ|ϱ) ?[0₀]?[ *·⋅.x×]*c ?[0₀]?";
const RATIO = RegExp(
  [
    "(?<!un|non-?|not )normali[sz]|normiert|normé|\\b[zy]?norm\\b|dimensionless|non-?dimensional|\\breduced\\b|\\brel(ative)?\\b",
    `${RHO_C}(?![a-z])`,
    "/ ?\\(?[zyvup] ?(?:[0₀c]|air|ref|max)\\b|[*·⋅] ?z ?[0₀]|zeta|ζ",
    "[[(] ?[-–] ?[\\])]",
  ].join("|"),
  "i",
);

const PERCENT = /%|per ?cent/i;

const CONVENTION = /(?:e\^?|exp) ?[({]? ?([+\-\u2212]?) ?[ij] ?\*?(?:ω|w|omega) ?\*?t/i;

/** "v × 1000" may be a thousand times the velocity, or a velocity in thousands. */
const MULTIPLIED =
  /(?:(?<![a-z])x|[×*]) ?(?:10+(?![\d.,]| ?mm)|1e[+-]?\d|10[\^⁻²³])|(?<=[a-z)] ?)\/ ?\d{2,}(?![\d.]| ?[a-zà-ÿα-ω])/i;

const PARTS: [Part, RegExp][] = [
  [
    "phase",
    /phas(?!e.?(speed|veloc)|engeschw)|\bangle|winkel|theta|[θφϕ∠]|\b(arg|ang|deg(rees?)?|phi|ph|pha|grad)\b|°(?![CF])|[[(] ?m?rad(ians?)? ?[\])]|^rad(ians?)?$/i,
  ],
  [
    "imaginary",
    /imag|reactan|susceptan|quadrature|\b(im[zyvp]?|[zyvp] ?im?)\b|''|″|^-?[xbij]\b(?!.*(mm|displ))/i,
  ],
  [
    "real",
    /\breal|réel|resistance|conductan|in.phase|(?<!db )\b(re[zyvp]?|[zyvp] ?re?)\b|['′]\s*($|[[(])|^[rg]\b/i,
  ],
  ["magnitude", /magn|betrag|\b(mag|mod(ul(e|us))?|abs(?!\.? ?coef))\b|\|.+\|/i],
];

/** Returns the heading less its remarks, with the words of "v_rms" or "velocityRMS" set apart. */
function wordsOf(heading: string): string {
  return heading.slice(0, LONGEST).replace(REMARK, " ").replaceAll("_", " ").replace(RUN_ON, " $&").trim();
}

/** Returns the part of a complex number that a heading names. */
export function partIn(heading: string): Part | undefined {
  const words = wordsOf(heading).replace(/in.phase/i, "real");
  const matches = PARTS.filter(([, pattern]) => pattern.test(words)).map(([part]) => part);
  // The symbols R and X yield to words, as in "X real".
  return matches.length > 1 &&
    matches[0] === "imaginary" &&
    /^-?[xbij]\b/i.test(words) &&
    !/imag|\bim\b|react|suscept/i.test(words)
    ? matches[1]
    : matches[0];
}

/** Some instruments export −Im Z. */
export function isNegated(heading: string): boolean {
  return /^[-\u2212] ?[a-zà-ÿα-ω|]/i.test(heading);
}

export function conventionIn(heading: string): TimeConvention | undefined {
  const sign = CONVENTION.exec(heading.slice(0, LONGEST))?.[1];
  return sign === undefined ? undefined : sign === "" || sign === "+" ? "+iwt" : "-iwt";
}

function isIn({ units = [] }: Kind, { dimension }: FoundUnit): boolean {
  return units.some((unit) => dimensionOf(unit) === dimension);
}

function mismatch(other: Kind, wanted: Quantity): Meaning {
  const { noun, cure } = other;
  return {
    other,
    fault: `holds ${noun}, but the key takes ${TAKEN[wanted].noun}, ${unitPhrase(wanted)}.${cure ? ` ${cure}` : ""}`,
  };
}

/** Returns what a heading says of a column that is to give `wanted`. */
export function meaningOf(heading: string, wanted: Quantity): Meaning {
  const words = wordsOf(heading);
  const amplitude = RMS.test(words)
    ? "r.m.s."
    : PEAK_TO_PEAK.test(words)
      ? "peak-to-peak"
      : PEAK.test(words) && "peak";
  const timeConvention = conventionIn(heading);
  // A ratio of two amplitudes is the same however they are measured.
  const oscillates = wanted === "velocity" || wanted === "pressure";
  return {
    ...(amplitude && oscillates && { amplitude }),
    ...((RATIO.test(words) || (wanted === "admittance" && /\bbeta\b|β/i.test(words))) && { isRatio: true }),
    ...(timeConvention && { timeConvention }),
    ...quantityIn(heading.slice(0, LONGEST), words, wanted),
  };
}

/** A unit says more than a name, so the name decides only where there is no unit, or where it overrides. */
function quantityIn(heading: string, words: string, wanted: Quantity): Meaning {
  const own = TAKEN[wanted];
  if (wanted === "absorption" && PERCENT.test(words))
    return {
      ...quantityIn(heading.replace(PERCENT, " "), words.replace(PERCENT, " "), wanted),
      unit: { text: "%", size: 0.01 },
    };
  const bare = [CONVENTION, RMS, PEAK_TO_PEAK, PEAK].reduce((text, flag) => text.replace(flag, " "), heading);
  const units = unitsIn(bare).filter((unit) => !unit.scaled || isIn(own, unit));
  const unit = units.find((each) => isIn(own, each)) ?? units.at(-1);
  const named = [...OTHERS, ...Object.values(TAKEN)].filter((kind) => kind.words?.test(words));
  const isLoss =
    wanted === "attenuation" && (unit ? isIn(own, unit) || /^dB$/i.test(unit.text) : named.includes(own));
  const overriding = isLoss ? undefined : named.find(({ overrides, noun }) => overrides && noun !== own.noun);
  if (overriding) return mismatch(overriding, wanted);
  if (MULTIPLIED.test(words))
    return {
      fault: 'has a factor that may be read both ways. Put it in the unit, as in "(mm/s)" or "(1e-3 m/s)".',
    };
  if (!unit) return named.length === 0 || named.includes(own) ? {} : mismatch(named[0], wanted);
  const { text, size } = unit;
  const known = !Number.isNaN(size);
  if (known && (isLoss || isIn(own, unit))) return { unit: { text, size } };
  if (known && wanted === "velocity" && !(named.includes(own) && named.length === 1)) {
    if (text === "g" || text === "G")
      return { unit: { text, size: STANDARD_GRAVITY }, motion: "acceleration" };
    if (isIn(ACCELERATION, unit)) return { unit: { text, size }, motion: "acceleration" };
    // A length alone may be a velocity's unit cut short, as in "v_mm".
    if (isIn(DISPLACEMENT, unit) && (named.includes(DISPLACEMENT) || /^x\b/i.test(words)))
      return { unit: { text, size }, motion: "displacement" };
  }
  const other = known && [...Object.values(TAKEN), ...OTHERS].find((kind) => isIn(kind, unit));
  if (other) return mismatch(other, wanted);
  return {
    fault: `is in "${printable(text)}", a unit that no key takes. Give ${own.noun} ${unitPhrase(wanted)}.`,
  };
}

const FREQUENCY = /fr[eé]q|frecuen|hz(?![a-z])|hertz|rad\/s|\b[rc]pm\b|^f(?![a-z])|^(omega|ω)/i;
const NO_FREQUENCY =
  /\b(time|zeit|period|wave ?(number|length)|k[ar]|helmholtz|angle|depth|distance|log\d*|lg|ln|normali[sz]ed)\b|^[tkλ](?![a-z])|f ?\/ ?f|band ?(no|number|index)|[[(] ?(m?s|[cm]?m|deg|°|1\/m|rad\/m) ?[\])]/i;

export function isFrequency(heading: string): boolean {
  return FREQUENCY.test(wordsOf(heading));
}

/** Returns the unit of a column of frequencies, with its size in hertz. It is undefined for any other axis. */
export function frequencyUnit(heading: string): Meaning["unit"] {
  const words = wordsOf(heading);
  const radians = /(k?)rad(?:ians?)? ?(?:\/|per|[ ·.*]) ?s/i.exec(words);
  if (radians) return { text: `${radians[1]}rad/s`, size: (radians[1] ? 1e3 : 1) / (2 * Math.PI) };
  const hertz = unitsIn(words.replace(/hertz/i, "Hz")).find(({ text }) => /hz$/i.test(text));
  if (hertz) return { text: hertz.text, size: hertz.size };
  if (/\b[rc]pm\b|1\/min/i.test(words)) return { text: "1/min", size: 1 / 60 };
  if (/omega|ω|angular|kreisfreq|pulsation/i.test(words)) return { text: "rad/s", size: 1 / (2 * Math.PI) };
  const glued = /([kM])Hz/.exec(words) ?? /(k)hz/i.exec(words);
  if (glued) return { text: glued[0], size: glued[1] === "M" ? 1e6 : 1e3 };
  return NO_FREQUENCY.test(words) ? undefined : { text: "Hz", size: 1 };
}

/** Returns the unit of a column of phases, with its size in radians, if its heading has one. */
export function phaseUnit(heading: string): Meaning["unit"] {
  const words = wordsOf(heading);
  if (/π|\bpi\b|gon\b|gradian/i.test(words)) return undefined;
  if (/deg|grad|°|º/i.test(words)) return { text: "degrees", size: Math.PI / 180 };
  if (/mrad/i.test(words)) return { text: "mrad", size: 1e-3 };
  return /rad(ians?)?(?![a-z])/i.test(words) ? { text: "radians", size: 1 } : undefined;
}
