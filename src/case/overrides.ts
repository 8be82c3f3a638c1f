import type { Case } from "./case.js";

/** These options of `solve`, and flags of the command, take the place of the case's keys of the same names. */
export type Overrides = Pick<Case, "order" | "accuracy">;

export function withOverrides(input: Case, { order, accuracy }: Overrides): Case {
  if (order === undefined && accuracy === undefined) return input;
  return { ...input, ...(order !== undefined && { order }), ...(accuracy !== undefined && { accuracy }) };
}
