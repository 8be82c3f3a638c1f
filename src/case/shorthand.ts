// The last step from what was typed to a Case: short forms are written out, and the counts are held to their limits.
import { InputError } from "../base/errors.js";
import type { Arc, Case, FluidSpec, FrequenciesInput, Globe, Material } from "./case.js";
import { canonicalFrequencies } from "./frequencies.js";
import { excess } from "./limits.js";
import type { Locate } from "./locate.js";
import { DEFAULT } from "./names.js";
import { countDirections } from "./point-sets.js";

/** A 3D case and a 2D one share these keys. */
interface Written<Condition> {
  medium?: Material | FluidSpec;
  frequencies: FrequenciesInput;
  boundary?: "rigid" | "soft" | Record<string, Condition | "rigid" | "soft">;
  sources?: readonly { type: string; direction?: readonly number[] | Arc | Globe }[];
}

type WrittenOut<T, Condition> = Omit<T, "medium" | "frequencies" | "boundary"> & {
  medium?: FluidSpec;
  frequencies: Case["frequencies"];
  boundary?: Record<string, Condition | { type: "rigid" | "soft" }>;
};

/** `checked` has passed its schema. */
export function writeOut<Condition extends object, T>(
  checked: T & Written<Condition>,
  locate: Locate = () => "",
): WrittenOut<T, Condition> {
  const { medium, frequencies, boundary, sources = [] } = checked;
  const refusal = (key: string, fault: string): InputError =>
    new InputError(`${locate([key])}${key}: ${fault}`);
  const count = sources.reduce((sum, { direction }) => sum + (direction ? countDirections(direction) : 1), 0);
  const fault = excess("sources", count);
  if (fault) throw refusal("sources", fault);
  if (typeof boundary === "object" && typeof boundary.type === "string")
    throw refusal("boundary", `"type" belongs under a group's name, or "${DEFAULT}": { "type": … }.`);
  const entries =
    typeof boundary === "string" ? [[DEFAULT, boundary] as const] : Object.entries(boundary ?? {});
  const conditions = entries.map(([key, given]) => [
    key,
    typeof given === "string" ? { type: given } : given,
  ]);
  try {
    return {
      ...checked,
      ...(typeof medium === "string" && { medium: { material: medium } }),
      frequencies: canonicalFrequencies(frequencies),
      ...(boundary && { boundary: Object.fromEntries(conditions) }),
    } as WrittenOut<T, Condition>;
  } catch (error) {
    throw error instanceof InputError ? refusal("frequencies", error.message) : error;
  }
}
