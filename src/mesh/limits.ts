import { InputError } from "../base/errors.js";
import { counted } from "../base/text.js";

/** The most panels that a mesh may have, whether read or generated. */
export const MAX_PANELS = 20_000_000;

/** The most panels that refinement may be asked for. More than this is a slip of units. */
export const MAX_REFINED_PANELS = 5_000_000;

/** Refuses a count above the limit, before anything is allocated for it. */
export function checkPanelCount(count: number, subject: string, cure: string): void {
  if (count <= MAX_PANELS) return;
  const amount = count < 1e15 ? counted(Math.round(count), "panel") : "over 10^15 panels";
  throw new InputError(`${subject} would have ${amount}; the limit is ${MAX_PANELS / 1e6} million. ${cure}`);
}
