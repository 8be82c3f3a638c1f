// The units that a heading names are found and parsed here, so that any product of known ones has a size and a
// dimension: "mm/s", "kPa·s/m", "kg m⁻² s⁻¹", "m/(Pa s)", "dB/100 m", "v_mm_per_s".

/** The powers are those of the metre, the kilogram, the second and the decibel. */
type Powers = number[];

interface Measure {
  /** The size is in SI units. It is NaN where a part of the unit is unknown. */
  size: number;
  powers: Powers;
}

export interface FoundUnit {
  text: string;
  size: number;
  /** Units of one quantity have the same dimension. */
  dimension: string;
  /** A power of ten stands in front, as in "(1e-3 m/s)". That may be a remark too, as in "(10 mm)". */
  scaled: boolean;
}

const LENGTH = [1, 0, 0, 0];
const MASS = [0, 1, 0, 0];
const TIME = [0, 0, 1, 0];
const SPEED = [1, 0, -1, 0];
const PRESSURE = [-1, 1, -2, 0];
const LEVEL = [0, 0, 0, 1];
const NUMBER = [0, 0, 0, 0];

/** Each row has a pattern of names, a size, its powers and the prefixes that it takes. */
const UNITS: [string, number, Powers, string?][] = [
  ["m|met(?:re|er)s?", 1, LENGTH, "kdcmun"],
  ["microns?", 1e-6, LENGTH],
  ["in|inch(?:es)?", 0.0254, LENGTH],
  ["mils?", 2.54e-5, LENGTH],
  ["ft|foot|feet", 0.3048, LENGTH],
  ["yd", 0.9144, LENGTH, "k"],
  ["s|sec(?:onds?)?", 1, TIME, "m"],
  ["min", 60, TIME],
  ["h|hr|hour", 3600, TIME],
  ["Hz", 1, [0, 0, -1, 0], "kmg"],
  ["mps", 1, SPEED, "cm"],
  ["ips", 0.0254, SPEED],
  ["mph", 0.44704, SPEED],
  ["knots?", 1852 / 3600, SPEED],
  ["g", 1e-3, MASS, "k"],
  ["lbs?", 0.45359237, MASS],
  ["l", 1e-3, [3, 0, 0, 0], "m"],
  ["cc", 1e-6, [3, 0, 0, 0]],
  ["N", 1, [1, 1, -2, 0], "k"],
  ["dyne?s?", 1e-5, [1, 1, -2, 0]],
  ["Pa|pascals?", 1, PRESSURE, "ghkmu"],
  ["bar", 1e5, PRESSURE, "mu"],
  ["atm", 101325, PRESSURE],
  ["psi", 6894.757293168, PRESSURE],
  ["Rayls?", 1, [-2, 1, -1, 0], "km"],
  ["dB", 1, LEVEL],
  ["Np|nepers?", 20 / Math.LN10, LEVEL],
];

const PREFIXES: Record<string, number> = {
  g: 1e9,
  k: 1e3,
  h: 100,
  d: 0.1,
  c: 0.01,
  m: 1e-3,
  u: 1e-6,
  n: 1e-9,
};
const SPELT_PREFIXES = { mega: "M", kilo: "k", centi: "c", milli: "m", micro: "u", nano: "n" };

/** These are also words or symbols, so alone they count only in brackets, or after "in" or a slash. */
const WORDLIKE = /^(.\d?|in|mils?|min|bar|sec(onds?)?|hour|foot|feet|met(re|er)s?|ms|um|psi|cc)$/i;

/** This begins a word that is run on to another, as in "velocityRMS" or "freqkHz". */
export const RUN_ON = /(?<=[a-z]{3})(?:dB|k(?:Hz|Pa|Rayl)|(?<!\bmicro|\bmilli|\bkilo)[A-Z])/g;

const POWER_OF_TEN = /(?:1(?:\.0)?e|10\^)([+-]?\d+) ?|(10*|0\.0*1) ?(?=[a-zà-ÿα-ω/])/iy;
const WORD = /([a-zà-ÿα-ω]+)(?:\^\(?([+-]?\d)\)?|(-\d|[2-4])(?![\d.]))?/iy;
const OPERATOR = / ?([/·⋅•.*]) ?|(-)(?=[a-zà-ÿα-ω])| ?/iy;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function unitNamed(word: string): Measure | undefined {
  const short = Object.entries(SPELT_PREFIXES).reduce(
    (text, [spelt, prefix]) =>
      /^microns?$/i.test(text) ? text : text.replace(RegExp(`^${spelt}`, "i"), prefix),
    word,
  );
  for (const [names, size, powers, prefixes = ""] of UNITS) {
    const [, prefix, base] = RegExp(`^([${prefixes}]?)(${names})$`, "i").exec(short) ?? [];
    if (base) return { size: size * (prefix ? sizeOfPrefix(prefix, base) : 1), powers };
  }
  return undefined;
}

/** An m is milli or mega by its case, unless the unit's own case shows that the text was not typed with care. */
function sizeOfPrefix(prefix: string, base: string): number {
  if (!/m/i.test(prefix) || !/^(pa|rayl|hz)/i.test(base)) return PREFIXES[prefix.toLowerCase()];
  if (/^(Pa|pascal|Rayl|Hz)/.test(base)) return prefix === "M" ? 1e6 : 1e-3;
  return /^pa/i.test(base) ? Number.NaN : 1e6;
}

function raised({ size, powers }: Measure, power: number): Measure {
  return { size: size ** power, powers: powers.map((each) => each * power) };
}

function product(a: Measure, b: Measure): Measure {
  return { size: a.size * b.size, powers: a.powers.map((each, index) => each + b.powers[index]) };
}

type Parsed = Measure & { end: number };

/** A factor may be a number or a bracket only where it is `free`: at the start, or after an operator. */
function factorAt(text: string, at: number, free: boolean): Parsed | undefined {
  if (free && text[at] === "(") {
    const inner = productAt(text, at + 1);
    return inner && text[inner.end] === ")" ? { ...inner, end: inner.end + 1 } : undefined;
  }
  const number = free && matchAt(POWER_OF_TEN, text, at);
  if (number) {
    const scale = { size: Number(number[2] ?? `1e${number[1]}`), powers: NUMBER };
    const end = at + number[0].length;
    if (text[end] === "/") return { ...scale, end };
    const unit = factorAt(text, end, false);
    return unit && { ...product(scale, unit), end: unit.end };
  }
  const [whole = "", word = "", ...exponents] = matchAt(WORD, text, at) ?? [];
  const isPreposition = /^in (?!s\b)/i.test(text.slice(at, at + 5));
  const unit = isPreposition ? undefined : unitNamed(word);
  return unit && { ...raised(unit, Number(exponents[0] ?? exponents[1] ?? 1)), end: at + whole.length };
}

/** All that follows a slash divides, as people mean it in "kg/m²·s". */
function productAt(text: string, at: number): Parsed | undefined {
  let found = factorAt(text, at, true);
  let power = 1;
  while (found) {
    const [gap = "", operator] = matchAt(OPERATOR, text, found.end) ?? [];
    if (operator === "/") power = -1;
    const next = factorAt(text, found.end + gap.length, operator !== undefined);
    if (!next && operator !== "/") break;
    if (!next)
      return { ...found, size: Number.NaN, end: found.end + text.slice(found.end).search(/[)\]]|$/) };
    found = { ...product(found, raised(next, power)), end: next.end };
  }
  return found;
}

/** Returns the text with one way of writing each power, quotient and run-together pair. */
function plainly(heading: string): string {
  return heading
    .replace(/[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/g, "^$&")
    .normalize("NFKC")
    .replace(/[\u2212–]/g, "-")
    .replace(/μ/g, "u")
    .replace(/\*\*/g, "^")
    .replace(/\^\{([^}]*)\}/g, "^$1")
    .replace(/[ _]per[ _]/gi, "/")
    .replace(/(?<=_(?:[a-z]?m|in|ft|s|k?g|db|np|pas))_(?=(?:s|[kc]?m)\d?(?:_|$))/gi, "/")
    .replace(/[\s_]+/g, " ")
    .replace(RUN_ON, " $&")
    .replace(/\b([cmu]m)s\b(?!\^?-)/gi, "$1/s")
    .replace(/\b(?:[kKMG] (?:Hz|Pa|Rayl)|[dD] B)/g, (parted) => parted.replace(" ", "").toLowerCase())
    .replace(/\b([kcmu]?m|kg|[kM]?Pa|N)(?=(?:s|m)\^?-\d)|\b([kM]?Pa|N)(?=s\b)/gi, "$& ")
    .replace(/cgs[ -]?rayls?|rayls? \(?cgs\b/gi, "dyn s/cm3");
}

/** Returns the units in a heading. One that follows a number, as in "at 1 m", is a remark and is left out. */
export function unitsIn(heading: string): FoundUnit[] {
  const text = plainly(heading);
  const found: FoundUnit[] = [];
  let end = 0;
  for (const { index } of text.matchAll(/(?<![a-zà-ÿα-ω])[a-zà-ÿα-ω]|(?<![a-zà-ÿα-ω\d.,^-])\d|\(/gi)) {
    const parsed = index >= end && productAt(text, index);
    if (!parsed) continue;
    end = parsed.end;
    const before = text.slice(0, index);
    const unit = text.slice(index, end).replace(/^\(([^()]*)\)$/, "$1");
    const bracketed = text[index] === "(" || (/[[(] ?$/.test(before) && /^ ?[,\])]/.test(text.slice(end)));
    const scaled = /^\d(?!\/)/.test(unit);
    if (/\d ?$/.test(before) && !bracketed && !/[a-zà-ÿα-ω]\d+ $/i.test(before)) continue;
    if (scaled && !bracketed && !/^(1(\.0)?e|10\^)/i.test(unit)) continue;
    if (
      WORDLIKE.test(unit.replace(/\/.*/, Number.isNaN(parsed.size) ? "" : "$&")) &&
      !bracketed &&
      !/(\/|\bin) ?$/i.test(before)
    )
      continue;
    found.push({ text: unit, size: parsed.size, dimension: String(parsed.powers), scaled });
  }
  return found;
}

/** `unit` is one that this module knows, such as "Pa·s/m". */
export function dimensionOf(unit: string): string {
  return String(productAt(plainly(unit), 0)?.powers);
}
