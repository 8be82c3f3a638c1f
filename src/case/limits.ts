// The sizes above which a case is taken for a slip, and is refused before it costs any time or memory.
import { counted } from "../base/text.js";

export const LIMITS = {
  /** This admits the 65,536 lines of a long FFT. */
  frequencies: { most: 100_000, noun: "frequencies" },
  /** This admits a sphere of plane waves in steps of 1°. */
  sources: { most: 100_000, noun: "sources" },
  points: { most: 10_000_000, noun: "points" },
  farField: { most: 10_000_000, noun: "directions" },
};

export type Limited = keyof typeof LIMITS;

/** Brackets may nest this deep in a file. No valid case goes beyond 7. */
export const MOST_DEPTH = 32;

export function isLimited(key: unknown): key is Limited {
  return typeof key === "string" && Object.hasOwn(LIMITS, key);
}

/** Returns what to tell the user if `count` is above the limit of `key`. With `atLeast`, counting stopped there. */
export function excess(key: Limited, count: number, atLeast = false): string | undefined {
  const { most, noun } = LIMITS[key];
  if (count <= most) return undefined;
  const asked = atLeast || !(count < 1e15) ? "too many" : counted(count, noun, noun);
  const limit = most < 1e6 ? counted(most, noun, noun) : `${most / 1e6} million ${noun}`;
  return `this is ${asked}; the limit is ${limit}. Ask for fewer, or split the case.`;
}

/** A rate in hertz below the least was meant in kilohertz. */
export const SAMPLING_RATES = { least: 1000, most: 768_000 };
