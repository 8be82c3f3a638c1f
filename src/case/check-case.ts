import type * as z from "zod/mini";
import { InputError } from "../base/errors.js";
import { isTypedArray } from "../base/options.js";
import { nearest } from "../base/suggest.js";
import { counted, parseNumber, printable } from "../base/text.js";
import type { Case } from "./case.js";
import type { ObjectForm, Schema } from "./forms.js";
import { excess, isLimited } from "./limits.js";
import type { KeyPath, Locate } from "./locate.js";
import { respell } from "./respell.js";
import { caseSchema } from "./schema/index.js";
import { writeOut } from "./shorthand.js";
import { strayAmongGroups, unknownKey } from "./unknown-key.js";

type Issue = z.core.$ZodIssue;

const FAULTS_SHOWN = 5;
const ITEMS_TRIED_FIRST = 1000;

let schema: ReturnType<typeof caseSchema> | undefined;

/** A 2D case has an outline in place of the mesh. */
export function isSection(value: unknown): boolean {
  return "polygon" in Object(value) || "circle" in Object(value);
}

/** Returns the one canonical form of whatever was typed, which is all that the rest of the code sees. */
export function checkCase(value: unknown, locate?: Locate): Case {
  if (isSection(value)) {
    throw new InputError(
      `${locate?.([]) ?? ""}This is a 2D case. It takes \`helmbem solve\` or \`helmbem modes\`, or solveSection or findModes.`,
    );
  }
  schema ??= caseSchema(true);
  return writeOut(checkShape(schema, value, locate), locate);
}

/** Returns `given`, respelt, if it has that shape. Otherwise it throws an InputError with a line for each fault. */
export function checkShape<T>(shape: z.ZodMiniType<T>, given: unknown, locate: Locate = () => ""): T {
  refuseLongLists(given, locate);
  const value = respell(shape, given);
  const forms = new WeakMap<string[], ObjectForm>();
  const issuesOf = (part: unknown): Issue[] | undefined =>
    shape.safeParse(part, { reportInput: true, error: (issue) => wording(issue, forms), jitless: true }).error
      ?.issues;
  const head = headOf(value);
  const issues = (head && issuesOf(head)) ?? issuesOf(value);
  if (!issues) {
    // zod passes over a group of this name.
    const hidden = Object.getOwnPropertyDescriptor(Object(Object(value).boundary), "__proto__");
    if (hidden) checkShape(shape, { ...Object(value), boundary: { "__proto__ ": hidden.value } }, locate);
    return value as T;
  }
  // A misspelt key also leaves the right one missing, so it is told first.
  const faults = issues
    .flatMap((issue) => innermost(issue, []))
    .sort((a, b) => Number(b.code === "unrecognized_keys") - Number(a.code === "unrecognized_keys"));
  const lines = faults.slice(0, FAULTS_SHOWN).map((issue) => {
    const path = issue.path as KeyPath;
    if (issue.code === "unrecognized_keys") {
      const [key] = issue.keys;
      const told = unknownKey(shape, forms.get(issue.keys) as ObjectForm, key, issue.input?.[key]);
      return `${locate([...path, key])}${placeOf(path)}: ${told}`;
    }
    const stray = path[0] === "boundary" && path.length > 1 && strayAmongGroups(shape, String(path[1]));
    return `${locate(path)}${placeOf(path)}: ${sentence(issue)}${stray ? ` If it is no group, ${stray}` : ""}`;
  });
  if (faults.length > FAULTS_SHOWN)
    lines.push(`And ${head ? "at least " : ""}${counted(faults.length - FAULTS_SHOWN, "more fault")}.`);
  throw new InputError(lines.join("\n"));
}

/**
 * Returns the value with its long lists cut short, if it has any. A slip in such a list is usually in every item, and
 * to collect a million faults takes many seconds.
 */
function headOf(value: unknown): object | undefined {
  const heads = Object.entries(Object(value)).flatMap(([key, list]) =>
    Array.isArray(list) && list.length > ITEMS_TRIED_FIRST ? [[key, list.slice(0, ITEMS_TRIED_FIRST)]] : [],
  );
  return heads.length > 0 ? { ...Object(value), ...Object.fromEntries(heads) } : undefined;
}

/** A list is measured before it is copied or checked, which for millions of items takes long. */
function refuseLongLists(given: unknown, locate: Locate): void {
  for (const [key, list] of isTypedArray(given) ? [] : Object.entries(Object(given))) {
    if (!isLimited(key) || !(Array.isArray(list) || isTypedArray(list))) continue;
    const flat = isTypedArray(list) && key !== "frequencies";
    const fault = excess(key, flat ? Math.ceil(list.length / 3) : list.length);
    if (fault) throw new InputError(`${locate([key])}${key}: ${fault}`);
  }
}

/** Returns a place such as `sources[0].direction` or `boundary["left ear"]`. */
export function placeOf(path: KeyPath): string {
  const steps = path.map((step, index) => {
    if (typeof step === "number") return `[${step}]`;
    return /^[a-z_$]\w{0,40}$/i.test(step) ? `${index > 0 ? "." : ""}${step}` : `["${printable(step)}"]`;
  });
  return steps.join("") || "The case";
}

/** Of the forms that a value may take, the faults are those of the one that it most resembles. */
function innermost(issue: Issue, above: PropertyKey[]): Issue[] {
  const path = [...above, ...issue.path];
  const forms = issue.code === "invalid_union" ? issue.errors.filter((faults) => !isOtherKind(faults)) : [];
  if (forms.length === 0) return [{ ...issue, path }];
  const distance = (faults: Issue[]): number =>
    faults.reduce((sum, fault) => sum + (fault.code === "unrecognized_keys" ? fault.keys.length : 1), 0) +
    (faults.some((fault) => lacksKind(fault)) ? 100 : 0) +
    (faults.some((fault) => fault.code === "unrecognized_keys" && fault.keys.includes("shape")) ? 200 : 0);
  const closest = forms.reduce((best, faults) => (distance(faults) < distance(best) ? faults : best));
  return closest.flatMap((fault) => innermost(fault, path));
}

function isOtherKind(faults: Issue[]): boolean {
  return faults.some(
    ({ path, code }) => path.length === 0 && ["invalid_type", "invalid_value", "custom"].includes(code),
  );
}

/** Returns the key that tells which kind of thing an object is, such as "type", and its value there. */
function kindOf(issue: Issue): { key: string; given: unknown } | undefined {
  if (issue.code !== "invalid_union" || !issue.discriminator) return undefined;
  return { key: issue.discriminator, given: (issue.input as Record<string, unknown>)[issue.discriminator] };
}

function lacksKind(issue: Issue): boolean {
  const kind = kindOf(issue);
  return kind !== undefined && kind.given === undefined;
}

const KINDS: Record<string, string> = {
  int: "a whole number",
  number: "a finite number",
  string: "text in quotes",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
};

/** Returns what was wanted, where the schema itself does not say. `forms` notes which object refused which keys. */
function wording(issue: z.core.$ZodRawIssue, forms: WeakMap<string[], ObjectForm>): string | undefined {
  if (issue.code === "unrecognized_keys")
    forms.set(issue.keys, (issue.inst as Schema)._zod.def as ObjectForm);
  if (issue.code === "invalid_type") return KINDS[issue.expected] ?? "an object, { … }";
  if (issue.code === "too_small" || issue.code === "too_big") {
    const [limit, closed, open] =
      issue.code === "too_small" ? [issue.minimum, "least", "above"] : [issue.maximum, "most", "below"];
    const bound = issue.inclusive ? `at ${closed} ${limit}` : `${open} ${limit}`;
    if (issue.origin === "string") return "text that is not empty";
    return issue.origin === "array"
      ? `a list of ${bound}`
      : `a number ${issue.inclusive ? "of " : ""}${bound}`;
  }
  if (issue.code === "invalid_union" && issue.discriminator) {
    const kinds = (issue.inst as z.ZodMiniType)._zod.propValues?.[issue.discriminator as string];
    return choices(
      [...(kinds ?? [])],
      (issue.input as Record<string, unknown>)[issue.discriminator as string],
    );
  }
  return issue.code === "invalid_value" ? choices(issue.values, issue.input) : "something else";
}

function choices(values: unknown[], given: unknown): string {
  const meant = typeof given === "string" ? nearest(given, values.map(String)) : undefined;
  const list = `one of ${values.map((value) => `"${value}"`).join(", ")}`;
  return meant ? `${list} (did you mean "${meant}"?)` : list;
}

function sentence(issue: Issue): string {
  const given = (kindOf(issue) ?? { given: issue.input }).given;
  if (given === undefined) return `this is missing. Give ${issue.message}.`;
  const quoted =
    typeof given === "string" && issue.message.includes("number") && !Number.isNaN(parseNumber(given));
  return `${shown(given)} will not do. Give ${issue.message}${quoted ? ", without quotes" : ""}.`;
}

function shown(value: unknown): string {
  if (typeof value === "string") return `"${printable(value, 40)}"`;
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === "object" && value !== null ? "an object" : printable(String(value), 40);
}
