// The JSON Schema of a case, made from the schema that checks it.
import * as z from "zod/mini";
import { caseSchema } from "../src/acoustics/schema.js";

export function caseJsonSchema(): object {
  const { $schema, ...shape } = z.toJSONSchema(caseSchema(false), {
    target: "draft-7",
    override({ jsonSchema }) {
      if (!Array.isArray(jsonSchema.items)) return;
      jsonSchema.minItems = jsonSchema.items.length;
      jsonSchema.maxItems = jsonSchema.items.length;
    },
  });
  // VS Code reads the last two, and then accepts what helmbem does.
  return { $schema, title: "A helmbem case", ...shape, allowComments: true, allowTrailingCommas: true };
}
