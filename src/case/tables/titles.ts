// A line above a table is free text, so it is never obeyed. Where it says that the numbers are something other than
// they were taken for, that must not pass in silence.
import { InputError } from "../../base/errors.js";
import { printable } from "../../base/text.js";
import type { TimeConvention } from "../case.js";
import { frequencyUnit, meaningOf, partIn } from "./headings.js";
import type { Purpose } from "./quantities.js";
import type { Values } from "./values.js";

export interface Taken extends Pick<Values, "meaning" | "normalised" | "polar"> {
  timeConvention: TimeConvention;
  /** Some column has a heading. */
  headed: boolean;
  /** The table has a second part. */
  complex: boolean;
  /** It has a column of frequencies, whose heading names no unit. */
  assumesHertz: boolean;
}

/** Returns what the title says that is at odds with how the table was taken. */
function conflictIn(title: string, taken: Taken, { quantity, isFactor }: Purpose): string | undefined {
  const said = meaningOf(title, quantity);
  const { meaning, normalised, headed, complex, polar } = taken;
  if (said.amplitude && said.amplitude !== "peak" && !meaning.amplitude)
    return `gives ${said.amplitude} values`;
  if (complex && said.timeConvention && said.timeConvention !== taken.timeConvention)
    return "has the other time convention";
  if (taken.assumesHertz && (frequencyUnit(title)?.size ?? 1) !== 1) return "has another unit of frequency";
  if (!headed && complex && !polar && partIn(title) === "phase") return "gives a phase";
  if (meaning.unit || meaning.isRatio) return undefined;
  if (said.fault)
    return said.other?.lookalike ? `holds ${said.other.noun}, which the key does not take` : undefined;
  if (said.isRatio && !normalised && !isFactor && quantity !== "absorption") return "is normalised";
  const differs = said.unit && (said.unit.size !== 1 || said.motion || normalised);
  return differs ? `is in ${printable(said.unit?.text ?? "")}` : undefined;
}

/**
 * Returns warnings. In a table with no headings the last title stands in their place, and a conflict with it is
 * refused, unless it is a setting such as "Input level: 3".
 */
export function checkTitles(titles: string[], name: string, taken: Taken, purpose: Purpose): string[] {
  const conflicts = titles.flatMap((title, index) => {
    const conflict = conflictIn(title, taken, purpose);
    if (!conflict) return [];
    const message = `${name}: by the line "${printable(title)}", the table ${conflict}`;
    if (taken.headed || index < titles.length - 1 || /[:=]/.test(title))
      return [`${message}. That is not applied: only the headings of the columns count.`];
    throw new InputError(`${message}. Give each column a heading, with its unit, or remove that line.`);
  });
  return conflicts.slice(-1);
}
