// A caller in JavaScript has no compiler to catch a misspelt option, which would then be ignored in silence.
// The package's functions are wrapped here, where they are exported, since within it options are passed on freely.
import { nearest } from "./suggest.js";
import { printable } from "./text.js";

/**
 * An option is a "keyword", which takes any letter case; a "list" of numbers; a list of points with 2 or 3
 * coordinates; an object with options of its own; or any other "value".
 */
type Kind = "keyword" | "list" | 2 | 3 | { [key: string]: Kind } | "value";

/** The compiler holds such a table to the keys of its options' type. */
export type OptionTable<Options> = Record<keyof Options, Kind>;

export function isTypedArray(value: unknown): value is Float64Array {
  return ArrayBuffer.isView(value) && !(value instanceof DataView);
}

/** Returns plain lists of `width` numbers, from one typed array of coordinates or from a list of typed arrays. */
export function pointsIn(given: ArrayLike<unknown>, width: number): unknown[] {
  if (!isTypedArray(given))
    return Array.from(given, (point) => (isTypedArray(point) ? Array.from(point) : point));
  return Array.from({ length: Math.ceil(given.length / width) }, (_, index) =>
    Array.from(given.subarray(width * index, width * (index + 1))),
  );
}

function tidied(value: unknown, kind: Kind, place: string, warnings: string[]): unknown {
  if (kind === "keyword") return typeof value === "string" ? value.toLowerCase() : value;
  if (kind === "value" || typeof value !== "object" || value === null) return value;
  if (kind === "list") return isTypedArray(value) ? Array.from(value) : value;
  if (typeof kind === "number") return "length" in value ? pointsIn(value as unknown[], kind) : value;
  let options = value;
  for (const [key, given] of Object.entries(value)) {
    if (Object.hasOwn(kind, key)) {
      const meant = tidied(given, kind[key], `${place}, in ${key}`, warnings);
      if (!Object.is(meant, given)) options = { ...options, [key]: meant };
    } else if (given !== undefined) {
      const meant = nearest(key, Object.keys(kind));
      const cure = meant ? `Did you mean "${meant}"?` : `The options are ${Object.keys(kind).join(", ")}.`;
      warnings.push(`${place}: there is no option "${printable(key)}", so it is ignored. ${cure}`);
    }
  }
  return options;
}

/** Returns `result` with the warnings put first among its own, if it has a list of them. */
function withWarnings(result: unknown, warnings: string[]): unknown {
  if (result instanceof Promise) return result.then((settled) => withWarnings(settled, warnings));
  const own = (result as { warnings?: unknown } | undefined)?.warnings;
  return Array.isArray(own) ? { ...(result as object), warnings: [...warnings, ...own] } : result;
}

/**
 * Returns `run`, with the options at `position` among its arguments tidied by `table`. An unknown option is no error.
 * It is told on the console the first time, and in the result's `warnings` if there are such.
 */
export function withOptions<Run extends (...values: never[]) => unknown>(
  name: string,
  run: Run,
  position: number,
  table: Record<string, Kind>,
): Run {
  const told = new Set<string>();
  const wrapped = (...values: unknown[]): unknown => {
    const warnings: string[] = [];
    if (position < values.length) values[position] = tidied(values[position], table, name, warnings);
    for (const warning of warnings) {
      if (!told.has(warning)) console.warn(`helmbem: ${warning}`);
      told.add(warning);
    }
    const result = run(...(values as never[]));
    return warnings.length > 0 ? withWarnings(result, warnings) : result;
  };
  return Object.defineProperty(wrapped, "name", { value: name }) as unknown as Run;
}
