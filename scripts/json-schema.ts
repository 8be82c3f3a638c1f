// The JSON Schema of a case, made from the schemas that check it.
import * as z from "zod/mini";
import { caseSchema } from "../src/case/schema/index.js";
import { modesSchema, sectionSchema } from "../src/planar/schema.js";

function shapeOf(schema: z.ZodMiniType): object {
  const { $schema, ...shape } = z.toJSONSchema(schema, {
    target: "draft-7",
    override({ jsonSchema }) {
      if (!Array.isArray(jsonSchema.items)) return;
      jsonSchema.minItems = jsonSchema.items.length;
      jsonSchema.maxItems = jsonSchema.items.length;
    },
  });
  return shape;
}

export function caseJsonSchema(): object {
  const outlines = [{ required: ["polygon"] }, { required: ["circle"] }];
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A helmbem case",
    anyOf: [
      shapeOf(caseSchema(false)),
      { ...shapeOf(sectionSchema()), oneOf: outlines },
      shapeOf(modesSchema()),
    ],
    // VS Code reads these two, and then accepts what helmbem does.
    allowComments: true,
    allowTrailingCommas: true,
  };
}
