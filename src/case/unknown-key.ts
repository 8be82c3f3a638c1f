// What to say of a key that an object may not have: where it belongs, or which key was meant.
import { nearest } from "../base/suggest.js";
import { printable } from "../base/text.js";
import { formsOf, kindOf, type ObjectForm, type Schema } from "./forms.js";

/** A home is one place of the schema at which an object may stand. */
interface Home {
  form: ObjectForm;
  path: string[];
  /** It returns the JSON that puts `inner` into this object. */
  around(inner: string): string;
}

/** These say how to solve and not what, so a case does not hold them. */
const SETTINGS = [
  "backend",
  "threads",
  "memory",
  "method",
  "residual",
  "maxIterations",
  "tolerance",
  "surface",
  "check",
];

const HOMES_SHOWN = 2;

function homesOf(schema: Schema, path: string[] = [], wrap?: (value: string) => string): Home[] {
  return formsOf(schema).flatMap((form): Home[] => {
    if (form.type === "array" && wrap) return homesOf(form.element, path, (value) => wrap(`[${value}]`));
    if (form.type === "record" && wrap)
      return homesOf(form.valueType, path, (value) => wrap(`{ "NAME": ${value} }`));
    if (form.type !== "object") return [];
    const kind = kindOf(form);
    const around = (inner: string): string => {
      const tag = kind && !inner.startsWith(`"${kind.key}"`) ? `"${kind.key}": "${kind.keywords[0]}", ` : "";
      return wrap ? wrap(`{ ${tag}${inner} }`) : inner;
    };
    const below = Object.entries(form.shape).flatMap(([key, child]) =>
      homesOf(child, [...path, key], (value) => around(`"${key}": ${value}`)),
    );
    return [{ form, path, around }, ...below];
  });
}

function keysOf({ shape }: ObjectForm): string[] {
  return Object.keys(shape).filter((key) => key !== "$schema");
}

/** Returns the steps up and down the tree from one object to another. */
function distance(from: string[], to: string[]): number {
  const parting = from.findIndex((step, index) => step !== to[index]);
  return from.length + to.length - 2 * (parting < 0 ? from.length : parting);
}

/** Returns a sentence that shows the homes of `key` nearest to any of `starts`, if it has a home. */
function belonging(key: string, homes: Home[], starts: string[][]): string | undefined {
  const holders = homes.filter(({ form }) => Object.hasOwn(form.shape, key));
  const steps = holders.map(({ path }) => Math.min(...starts.map((start) => distance(start, path))));
  const closest = holders.filter((_, index) => steps[index] === Math.min(...steps));
  if (closest.length === 0) return undefined;
  if (closest[0].path.length === 0) return `"${key}" belongs at the top level of the case.`;
  const examples = [...new Set(closest.map(({ around }) => around(`"${key}": …`)))];
  return `"${key}" belongs in ${examples.slice(0, HOMES_SHOWN).join(" or in ")}.`;
}

/** "boundary" takes any name, so a key of the case that strays into it is first taken for a group. */
export function strayAmongGroups(root: Schema, key: string): string | undefined {
  return belonging(key, homesOf(root), [["boundary"]]);
}

/** `form` is the part of `root` that refused `key`, and `value` is what the key holds. */
export function unknownKey(root: Schema, form: ObjectForm, key: string, value: unknown): string {
  const homes = homesOf(root);
  const starts = homes.filter((home) => home.form.shape === form.shape).map(({ path }) => path);
  const known = keysOf(form);
  const meant = nearest(key, known);
  const elsewhere = nearest(key, new Set(homes.flatMap((home) => keysOf(home.form))));
  const exact = elsewhere?.toLowerCase() === key.toLowerCase();
  const misplaced = elsewhere !== undefined && !known.includes(elsewhere) && (exact || !meant);
  const home = misplaced ? belonging(elsewhere, homes, starts) : undefined;
  const here = meant ? `Did you mean "${meant}"?` : `The keys here are ${known.join(", ")}.`;
  const cures = [exact ? home : undefined, here, exact ? undefined : home];
  return [`unknown key "${printable(key)}".`, ...(outsider(key, value, known) ?? cures)]
    .filter(Boolean)
    .join(" ");
}

const CONDITION = /^(rigid|soft|velocity|pressure|impedance|admittance|lining|absorption|anechoic|fluid)$/i;

/** At the top level, a setting of the solver or the name of a group is told apart from a slip. */
function outsider(key: string, value: unknown, known: string[]): string[] | undefined {
  if (!known.includes("frequencies")) return undefined;
  if (SETTINGS.includes(key)) {
    const flag = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    return [`It belongs on the command line, as --${flag}, or among the options of solve().`];
  }
  const type = Object(value).type ?? value;
  if (typeof type !== "string" || !CONDITION.test(type) || nearest(key, ["boundary", "type"]))
    return undefined;
  return [`A group's condition belongs in "boundary": { "${printable(key)}": … }.`];
}
