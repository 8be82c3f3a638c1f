// The flags take frequencies and keywords in the same forms as a case does.
import { type Command, InvalidArgumentError } from "commander";
import { InputError } from "../base/errors.js";
import { listFrequencies } from "../case/frequencies.js";
import { keywordOf } from "../case/names.js";
import { UNITS } from "../mesh/units.js";

/** The flag may be repeated, and each may hold a list or a range. */
export function frequencyList(text: string, earlier: number[] = []): number[] {
  try {
    return earlier.concat(listFrequencies(text));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InvalidArgumentError(error.message[0].toUpperCase() + error.message.slice(1));
  }
}

/** A mesh is judged by the highest of the frequencies given. */
export function highestOf(text: string): number {
  return frequencyList(text).reduce((a, b) => Math.max(a, b));
}

/** Lets every flag with a choice of keywords, in every command, take them in any letter case. */
export function acceptAnyCase(program: Command): void {
  for (const option of program.commands.flatMap(({ options }) => options)) {
    const keywords = option.long === "--units" ? Object.keys(UNITS) : option.argChoices;
    const { parseArg } = option;
    if (!keywords) continue;
    option.argParser((text: string, earlier: unknown) =>
      parseArg ? parseArg(keywordOf(text, keywords), earlier) : keywordOf(text, keywords),
    );
  }
}
