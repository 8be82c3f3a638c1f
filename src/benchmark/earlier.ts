import * as z from "zod/mini";
import { InputError } from "../base/errors.js";
import { parseJson } from "../case/parse-case.js";

const positive = z.number().check(z.positive());
const rates = z.array(z.object({ backend: z.string(), task: z.string(), panels: positive, rate: positive }));

/** As much of a saved benchmark as a comparison needs. */
const SAVED = z.object({
  format: z.literal(1),
  date: z.string(),
  machine: z.string(),
  backends: z.array(z.object({ name: z.string(), device: z.string(), software: z.boolean() })),
  measurements: rates,
  jobs: z.optional(rates),
});

export type EarlierBenchmark = z.infer<typeof SAVED>;

export function parseEarlier(content: Uint8Array | string, name: string): EarlierBenchmark {
  const { value, locate } = parseJson(content, name, "Save a record with `helmbem bench --out`.");
  const { data, error } = SAVED.safeParse(value);
  if (data) return data;
  const path = error.issues[0].path as (string | number)[];
  const what = path.length > 0 ? `"${path.join(".")}" is missing or wrong, so this` : "this";
  throw new InputError(`${locate(path)}${what} is not what \`helmbem bench --out\` of this version saves.`);
}
