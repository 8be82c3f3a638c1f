// parameters.json is a project's record of its export. NumCalc does not read it, but Mesh2HRTF's later steps do.
import * as z from "zod/mini";
import { InputError } from "../../base/errors.js";
import { printable } from "../../base/text.js";
import { parseJson } from "../../case/parse-case.js";
import type { Material } from "./boundary.js";
import type { Deck } from "./deck.js";

function parametersSchema() {
  const range = z.partial(z.looseObject({ index_start: z.number(), index_end: z.number() }));
  return z.partial(
    z.looseObject({
      sourceType: z.string(),
      numSources: z.int().check(z.gte(1)),
      speedOfSound: z.number(),
      densityOfMedium: z.number(),
      frequencies: z.array(z.number()),
      evaluationGrids: z.array(z.string()),
      materials: z.nullable(z.record(z.string(), range)),
      reference: z.boolean(),
      computeHRIRs: z.boolean(),
    }),
  );
}

export type Parameters = z.infer<ReturnType<typeof parametersSchema>>;

/** NC.inp rounds a frequency to this many hertz. */
const ROUNDING = 0.01;

export function readParameters(bytes: Uint8Array, name: string): Parameters {
  const { value, locate } = parseJson(bytes, name, "Export the project again.");
  const { data, error } = parametersSchema().safeParse(value);
  if (data) return data;
  const path = error.issues[0].path.map(String);
  throw new InputError(
    `${locate(path)}${printable(path.join(".")) || "this"} is not as Mesh2HRTF writes it.`,
  );
}

export function materialsOf({ materials }: Parameters): Material[] {
  return Object.entries(materials ?? {}).flatMap(([name, { index_start: first, index_end: last }]) =>
    first === undefined || last === undefined ? [] : [{ name, first, last }],
  );
}

/** Returns the deck's frequencies, with the digits that it dropped if the parameters still have them. */
export function frequenciesOf({ frequencies }: Deck, { frequencies: exact }: Parameters): number[] {
  const agree =
    exact?.length === frequencies.length && exact.every((f, at) => Math.abs(f - frequencies[at]) <= ROUNDING);
  return agree ? exact : frequencies;
}

/** One of the two files may have been edited since the export. */
export function disagreements(deck: Deck, parameters: Parameters, grids: (string | undefined)[]): string[] {
  const {
    speedOfSound = deck.speed,
    densityOfMedium = deck.density,
    frequencies,
    evaluationGrids,
  } = parameters;
  return [
    speedOfSound !== deck.speed && "speed of sound",
    densityOfMedium !== deck.density && "density",
    frequencies && frequenciesOf(deck, parameters) !== frequencies && "frequencies",
    evaluationGrids && String(evaluationGrids.toSorted()) !== String(grids.toSorted()) && "evaluation grids",
  ].flatMap((what) =>
    what ? [`parameters.json and NC.inp differ in the ${what}. NC.inp is followed, as by NumCalc.`] : [],
  );
}
