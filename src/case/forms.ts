// A view of a zod schema as a tree, for the code that walks it beside a value.
import type * as z from "zod/mini";

export type Schema = z.core.$ZodType;

/** A form is one alternative of a schema: an object, a list, a keyword and so on, but never a union. */
export type Form = z.core.$ZodTypes["_zod"]["def"];

export type ObjectForm = Extract<Form, { type: "object" }>;

export function formsOf(schema: Schema | undefined): Form[] {
  const form = (schema as z.core.$ZodTypes | undefined)?._zod.def;
  if (form?.type === "optional") return formsOf(form.innerType);
  if (form?.type === "union") return form.options.flatMap(formsOf);
  return form ? [form] : [];
}

export function keywordsOf(forms: Form[]): unknown[] {
  return forms.flatMap((form): unknown[] => {
    if (form.type === "enum") return Object.values(form.entries);
    return form.type === "literal" ? form.values : [];
  });
}

/** Returns the key that tells this kind of object from its siblings, and the keywords that select it. */
export function kindOf({ shape }: ObjectForm): { key: string; keywords: unknown[] } | undefined {
  const key = ["type", "shape"].find((name) => shape[name] && shape[name]._zod.def.type !== "optional");
  return key ? { key, keywords: keywordsOf(formsOf(shape[key])) } : undefined;
}
