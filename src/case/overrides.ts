import type { Case } from "./case.js";

const KEYS = ["order", "accuracy", "interpolate", "allowCoarse"] as const;

/** These options of `solve`, and flags of the command, take the place of the case's keys of the same names. */
export type Overrides = Pick<Case, (typeof KEYS)[number]>;

export function withOverrides<T extends Overrides>(input: T, overrides: Overrides): T {
  const given = KEYS.filter((key) => overrides[key] !== undefined).map((key) => [key, overrides[key]]);
  return given.length > 0 ? { ...input, ...Object.fromEntries(given) } : input;
}
