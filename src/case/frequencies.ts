import { InputError } from "../base/errors.js";
import type { Case } from "./case.js";

export function listFrequencies(given: Case["frequencies"]): number[] {
  if (typeof given === "number") return [given];
  if (!("count" in given)) return [...given];
  const { from, to, count, spacing } = given;
  if (count === 1 && from !== to)
    throw new InputError('frequencies: one frequency cannot span a range. Raise "count", or give a list.');
  // Rounded, so that a frequency that two ranges share is the same number in both.
  return Array.from({ length: count }, (_, index) => {
    const t = index / (count - 1);
    if (index === 0 || t === 1) return index === 0 ? from : to;
    return Number((spacing === "log" ? from * (to / from) ** t : from + (to - from) * t).toPrecision(12));
  });
}
