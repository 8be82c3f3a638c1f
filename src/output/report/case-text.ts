import type { Case } from "../../acoustics/case.js";

/** A case as JSON, with each list of numbers on one line. */
export function caseText(input: Case): string {
  // JSON has no line break inside a string, so no text of the user's can match.
  const joined = (_: string, numbers: string): string => `[${numbers.trim().replace(/\s+/g, " ")}]`;
  return `${JSON.stringify(input, undefined, 2).replace(/\[(\n[^[\]{}"]*)\]/g, joined)}\n`;
}
