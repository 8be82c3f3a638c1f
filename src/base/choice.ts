import { InputError } from "./errors.js";

/** Returns an option that a caller's program supplied, if it is one of the choices. */
export function checkChoice<T extends string>(name: string, value: T, choices: readonly string[]): T {
  if (choices.includes(value)) return value;
  throw new InputError(`${name} must be ${choices.map((each) => `"${each}"`).join(" or ")}, not "${value}".`);
}
