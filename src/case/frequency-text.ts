// Frequencies as people type them: "1k", "1 kHz", "100,200", "100..1k step 50", "20-20k 3/octave".
import { InputError } from "../base/errors.js";
import { printable } from "../base/text.js";
import type { FrequencyRangeInput } from "./case.js";
import { excess } from "./limits.js";

const NUMBER = String.raw`(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[ed][+-]?\d+)?`;
const HERTZ = String.raw`\+?${NUMBER}(?: ?[km]?hz| ?[km](?![a-z]))?`;

const ONE = new RegExp(`^\\+?(${NUMBER}) ?([km]?)(hz)?$`, "i");

/** An item is a frequency, or two with the rule of their range, and ends at a separator. */
const ITEM = new RegExp(
  `(?<from>${HERTZ})(?: ?(?:\\.{2,3}|[-–…:]|to) ?(?<to>${HERTZ})(?:` +
    [
      `[ ,:]+(?<perOctave>${NUMBER}) ?(?:points? ?)?(?:(?:/|per|an) ?oct(?:ave)?|ppo)`,
      `[ ,:]+1/(?<fraction>\\d+) ?oct(?:ave)?s?`,
      `[ ,:]+(?<count>\\d+) ?points?(?: (?<spacing>log|linear))?`,
      `(?: ?:|,? ?(?:step|by)) ?(?<step>${HERTZ})`,
    ].join("|") +
    `)?)?(?<separator> ?[,;] ?| |$)`,
  "iy",
);

const FORMS = 'Write 500, 1.5k, "1 kHz", 100,200 or a range such as "100..1k step 50".';

/** Returns one frequency in hertz. Text may end in Hz, k, kHz, M or MHz. */
export function hertzOf(given: number | string): number {
  if (typeof given === "number") return given;
  const [, number = "", prefix, unit] = ONE.exec(given.trim().replace(/\s+/g, " ")) ?? [];
  if (prefix === "m" && unit !== "hz")
    throw new InputError(
      `"${printable(given)}" has a small m, which means milli. Write MHz, or plain hertz.`,
    );
  // The prefix goes into the exponent, since 1.1 × 1000 is not 1100 in floating point.
  const [digits, exponent = 0] = number.split(/[ed]/i);
  const hertz = Number(`${digits}e${Number(exponent) + (prefix ? (/k/i.test(prefix) ? 3 : 6) : 0)}`);
  if (hertz > 0 && Number.isFinite(hertz)) return hertz;
  throw new InputError(`"${printable(given)}" is not a frequency above 0 Hz.`);
}

/** Returns the frequencies and the ranges of a text. What may be read in two ways is refused. */
export function parseFrequencies(given: string): (number | FrequencyRangeInput)[] {
  const text = given
    .replace(/\s{2,}|[^\S ]/g, " ")
    .trim()
    .replace(/^\[ ?(.*?) ?\]$/, "$1");
  const items: Record<string, string | undefined>[] = [];
  ITEM.lastIndex = 0;
  do {
    const rest = text.slice(ITEM.lastIndex, ITEM.lastIndex + 40);
    const groups = ITEM.exec(text)?.groups;
    const fault = rest === "" ? "there is no frequency" : `"${printable(rest, 30)}" is not a frequency`;
    if (!groups) throw new InputError(`${fault}. ${FORMS}`);
    const tooMany = excess("frequencies", items.push(groups), true);
    if (tooMany) throw new InputError(tooMany);
  } while (ITEM.lastIndex < text.length);
  refuseSplitNumbers(items);
  refuseSharedPrefix(items.flatMap(({ from, to }) => (to ? [from, to] : [from])) as string[]);
  return items.map((item) => (item.to ? rangeOf(item) : hertzOf(item.from as string)));
}

function rangeOf(item: Record<string, string | undefined>): FrequencyRangeInput {
  const [from, to] = [item.from, item.to].map((end) => hertzOf(end as string));
  const perOctave = Number(item.perOctave ?? item.fraction);
  const count = Number(item.count);
  if (perOctave > 0) return { from, to, perOctave };
  if (count > 0) return { from, to, count, spacing: /log/i.test(item.spacing ?? "") ? "log" : "linear" };
  if (!item.step) {
    const ends = `${from}..${to}`;
    throw new InputError(
      `the range ${ends} needs a step. Write "${ends} step 10", "${ends} 3/octave" or "${ends} 20 points".`,
    );
  }
  const step = hertzOf(item.step);
  // MATLAB writes from:step:to. A step cannot pass the end, so at most one of the two orders makes sense.
  const swapped = step > Math.abs(to - from) && to <= step - from;
  return swapped ? { from, to: step, step: to } : { from, to, step };
}

/** "100,200" is two frequencies, but "1,500", "1 000", "31,5" and "2,5k" are more likely one. */
function refuseSplitNumbers(items: Record<string, string | undefined>[]): void {
  items.slice(1).forEach(({ from = "", separator: after }, index) => {
    const { separator, ...before } = items[index];
    const left = before.step ?? before.to ?? before.from ?? "";
    const right = /^\d+/.exec(from)?.[0] ?? "";
    if (!/^\d+$/.test(left) || (separator !== "," && separator !== " ")) return;
    const [a, b] = [Number(left), Number(right)];
    const comma = separator === ",";
    const prefixed = /[km]/i.test(from);
    const pair = after !== separator && items[index - 1]?.separator !== separator;
    const thousands = right.length === 3 && (right[0] === "0" || (pair && a < (comma ? 20 : 10)));
    const decimals =
      comma &&
      /^\d{1,2}(?![\d.])/.test(from) &&
      (right[0] === "0" || (prefixed ? pair && a < 100 : pair ? b < a || a < 10 : b < 10 && b < a));
    if (!thousands && !decimals) return;
    throw new InputError(
      `"${left}${separator}${from}" may be one number or two. ` +
        `Write ${left}${thousands ? "" : "."}${from} for one, or "${left}; ${from}" for two.`,
    );
  });
}

/** In "1, 2, 4 kHz" the unit is probably meant for all, and in "500, 1 kHz" it is not. */
function refuseSharedPrefix(words: string[]): void {
  const first = words.findIndex((word) => /[kmz]$/i.test(word));
  const [, number, prefix] = ONE.exec(words[first] ?? "") ?? [];
  if (first < 1 || !prefix || !(hertzOf(words[first - 1]) < hertzOf(number))) return;
  const bare = words[first - 1];
  throw new InputError(
    `${bare} has no unit, and ${words[first]} follows it. Write ${bare}${prefix} or ${bare}Hz.`,
  );
}
