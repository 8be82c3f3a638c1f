// Every way of writing frequencies ends here, as a list in hertz.
import { InputError } from "../base/errors.js";
import type { Case, FrequenciesInput, FrequencyRange, FrequencyRangeInput } from "./case.js";
import { hertzOf, parseFrequencies } from "./frequency-text.js";
import { excess } from "./limits.js";

/** A series is a run of frequencies that is counted before it is made, so that a huge one costs nothing. */
interface Series {
  count: number;
  at(index: number): number;
}

/** The end of a range is taken if a step misses it by no more than this share of the step. */
const SLACK = 1e-6;

/** Frequencies are rounded, so that one which two ranges share is the same number in both. */
function rounded(hertz: number): number {
  return Number(hertz.toPrecision(12));
}

function seriesOf(range: FrequencyRangeInput): Series {
  const { count, perOctave, spacing } = range;
  const [from, to] = [hertzOf(range.from), hertzOf(range.to)];
  const [rule, second] = (["count", "step", "perOctave"] as const).filter((key) => range[key] !== undefined);
  if (!rule) throw new InputError('a range needs "count", "step" or "perOctave".');
  if (second) throw new InputError(`give either "${rule}" or "${second}", not both.`);
  if (count !== undefined) {
    if (count === 1 && from !== to)
      throw new InputError('one frequency cannot span a range. Raise "count", or give a list.');
    const between = (t: number): number =>
      rounded(spacing === "log" ? from * (to / from) ** t : from + (to - from) * t);
    return {
      count,
      at: (index) => (index === 0 ? from : index === count - 1 ? to : between(index / (count - 1))),
    };
  }
  if (spacing && (spacing === "log") !== (perOctave !== undefined))
    throw new InputError(`"${rule}" cannot go with "spacing": "${spacing}". Remove one.`);
  const sense = to < from ? -1 : 1;
  const step = perOctave === undefined ? hertzOf(range.step as number | string) : 1 / perOctave;
  const span = Math.abs(perOctave === undefined ? to - from : Math.log2(to / from));
  const steps = Math.floor(span / step + SLACK);
  if (steps === 0 && span > 0)
    throw new InputError(`the first step from ${from} Hz passes ${to} Hz. Give a smaller step, or a list.`);
  return {
    count: steps + 1,
    at: (index) =>
      rounded(perOctave === undefined ? from + sense * step * index : from * 2 ** (sense * step * index)),
  };
}

function partsOf(given: FrequenciesInput): Series[] {
  if (typeof given === "number") return [{ count: 1, at: () => given }];
  if (typeof given === "string") return parseFrequencies(given).flatMap(partsOf);
  return "length" in given ? Array.from<FrequenciesInput>(given).flatMap(partsOf) : [seriesOf(given)];
}

/** Returns the frequencies in hertz, in the order given. A message of refusal does not name the place. */
export function listFrequencies(given: FrequenciesInput): number[] {
  const parts = partsOf(given);
  const fault = excess(
    "frequencies",
    parts.reduce((sum, { count }) => sum + count, 0),
  );
  if (fault) throw new InputError(fault);
  return parts.flatMap(({ count, at }) => Array.from({ length: count }, (_, index) => at(index)));
}

/** A number and a range with a count keep their form, since a Case can hold them. The rest become a list. */
export function canonicalFrequencies(given: FrequenciesInput): Case["frequencies"] {
  const list = listFrequencies(given);
  if (typeof given === "number") return given;
  if (typeof given === "string" || "length" in given || given.count === undefined) return list;
  return { ...given, from: list[0], to: list[list.length - 1] } as FrequencyRange;
}
