// The first step from what was typed to a Case: keywords get the schema's spelling, and typed arrays become lists.
// The walk follows the schema, so a name or a path is never touched, and what does not fit is left for the check.
import { isTypedArray, pointsIn } from "../base/options.js";
import { type Form, formsOf, keywordsOf, kindOf, type ObjectForm, type Schema } from "./forms.js";
import { keywordOf } from "./names.js";

/** The value is never changed; the parts that need no change are shared with it. */
export function respell(schema: Schema, value: unknown): unknown {
  return respelt(value, formsOf(schema));
}

function respelt(value: unknown, forms: Form[]): unknown {
  if (typeof value === "string")
    return forms.some(({ type }) => type === "string") ? value : keywordOf(value, keywordsOf(forms));
  if (typeof value !== "object" || value === null) return value;
  return Array.isArray(value) || isTypedArray(value)
    ? respeltList(value, forms)
    : respeltObject(value as Record<string, unknown>, forms);
}

function respeltList(given: unknown[] | Float64Array, forms: Form[]): unknown {
  const form = forms.find(({ type }) => type === "array" || type === "tuple");
  if (form?.type !== "array" && form?.type !== "tuple") return given;
  // The items of each tuple in a case have one schema.
  const items = formsOf(form.type === "array" ? form.element : form.items[0]);
  if (isTypedArray(given)) return form.type === "array" ? listOf(given, items) : Array.from(given);
  if (given.every((item) => typeof item === "number")) return given;
  return given.map((item) => respelt(item, items));
}

/** Where points are wanted, a typed array holds the coordinates of one after another. */
function listOf(numbers: Float64Array, items: Form[]): unknown[] {
  const width = items.find((form) => form.type === "tuple")?.items.length;
  return width ? pointsIn(numbers, width) : Array.from(numbers);
}

function respeltObject(given: Record<string, unknown>, forms: Form[]): unknown {
  const record = forms.find((form) => form.type === "record");
  const shape = record ? undefined : likeliest(given, forms)?.shape;
  const changes = Object.entries(given).flatMap(([key, value]) => {
    const schema = record?.valueType ?? (shape && Object.hasOwn(shape, key) ? shape[key] : undefined);
    const meant = schema ? respelt(value, formsOf(schema)) : value;
    return Object.is(meant, value) ? [] : [[key, meant]];
  });
  return changes.length > 0 ? { ...given, ...Object.fromEntries(changes) } : given;
}

/** Returns the form that the object's "type" or "shape" names, or else the first that has no such key. */
function likeliest(given: Record<string, unknown>, forms: Form[]): ObjectForm | undefined {
  const objects = forms.filter((form) => form.type === "object");
  const named = objects.find((form) => {
    const kind = kindOf(form);
    const typed = kind && given[kind.key];
    return typeof typed === "string" && kind?.keywords.includes(keywordOf(typed, kind.keywords));
  });
  return named ?? objects.find((form) => !kindOf(form));
}
