// The units that a table's headings name.
import { InputError } from "../base/errors.js";
import { printable } from "../base/text.js";

const PREFIXES: Record<string, number> = {
  G: 1e9,
  M: 1e6,
  k: 1e3,
  K: 1e3,
  h: 100,
  c: 0.01,
  m: 1e-3,
  µ: 1e-6,
  μ: 1e-6,
  u: 1e-6,
  n: 1e-9,
};
const METRES: Record<string, number> = { in: 0.0254, ft: 0.3048, "100m": 100, kyd: 914.4 };

const LENGTH = "(?:[kcmµμun]?m|in|ft|100 ?m|kyd)";
const PER_SECOND = "(?: ?/ ?s(?:ec)?|[ ·.*]?s(?:\\^?-1|⁻¹))";

function metresIn(unit: string): number {
  return METRES[unit.replace(" ", "")] ?? PREFIXES[unit.slice(0, -1)] ?? 1;
}

/** A unit is a whole word. */
function word(pattern: string): RegExp {
  return new RegExp(`(?<![\\p{L}/])${pattern}(?!\\p{L})`, "u");
}

/** Each with its size in SI units, from the group that its pattern captures. */
const UNITS: [RegExp, (part: string) => number][] = [
  [word("([GMkKhmµμu]?)(?:Pa|[Rr]ayls?)s?"), (prefix) => PREFIXES[prefix] ?? 1],
  [word(`(${LENGTH})${PER_SECOND}`), metresIn],
  [word(`dB ?/ ?(${LENGTH})`), (unit) => 1 / metresIn(unit)],
  [word(`Np ?/ ?(${LENGTH})`), (unit) => 20 / Math.LN10 / metresIn(unit)],
  [word("(g ?/ ?cm\\^?[3³]|g/cc|g/m[lL]|kg/[lL])"), () => 1000],
];

/** An acceleration, a displacement, a volume velocity, or a loss by the wavelength or the frequency. */
const OTHER_QUANTITY = new RegExp(
  [`/ ?s\\^?[2²]`, `[[(] ?${LENGTH} ?[\\])]`, `m\\^?[3³]${PER_SECOND}`, `dB ?/ ?\\(?(λ|wave|.*Hz)`].join("|"),
);

/** What turns a column's numbers into SI units, and a loss into dB/m. Undefined if it names no unit. */
export function siFactorIn(heading: string, name: string): number | undefined {
  if (OTHER_QUANTITY.test(heading)) {
    throw new InputError(
      `${name}: the column "${printable(heading)}" is in a unit that no key takes. Give m/s, Pa, Pa·s/m, kg/m³ or dB/m.`,
    );
  }
  // An admittance has its pascals below the line.
  const [, above, below] = /^(.*?)\/\s*\(?([GMkKhmµμu]?(?:Pa|[Rr]ayl).*)$/.exec(heading) ?? [];
  if (below && /(1|\b[cm]?m|\/s)\)?\s*$/.test(above))
    return (siFactorIn(above, name) ?? 1) / (siFactorIn(below, name) ?? 1);
  // "p/kPa" names a quantity and its unit.
  const text = heading.replace(/^([^/]*)\/(?=[GMkKhmµμu]?(Pa|Rayl)|\(|[kcmµμun]?m\/s)/, "$1 ");
  for (const [pattern, size] of UNITS) {
    const match = pattern.exec(text);
    if (match) return size(match[1]);
  }
  return undefined;
}

export function hertzIn(heading: string): number {
  if (/rad\s*\/\s*s/i.test(heading) || (/omega|ω|angular/i.test(heading) && !/hz/i.test(heading)))
    return 1 / (2 * Math.PI);
  return /mhz/i.test(heading) ? 1e6 : /khz/i.test(heading) ? 1e3 : 1;
}

export function radiansIn(heading: string, name: string): number {
  if (/deg|grad|°/i.test(heading)) return Math.PI / 180;
  if (/rad/i.test(heading)) return 1;
  throw new InputError(
    `${name}: the column "${printable(heading)}" has no unit. Add "deg" or "rad" to its heading.`,
  );
}
