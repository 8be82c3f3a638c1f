// What the entries of a result have in common, in two dimensions and in three.
import { type MemoryOptions, requireHeap } from "../base/memory.js";
import { counted } from "../base/text.js";
import { formatNumber } from "../mesh/describe.js";
import type { Entry, Result, SourceLabel } from "./result.js";

/** A complex number in a result is a small array, and has a level beside it. */
const VALUE_BYTES = 100;
const FREQUENCIES_NAMED = 6;

const NOT_CONVERGED =
  "the solve did not converge, so those entries are not to be trusted. A resonance of a lossless enclosure, or slivers in the mesh, can cause that.";

export const DEFAULT_ACCURACY = 0.05;

/** A relative error may lower a level by this many decibels, and raise it by fewer. Near 1 there is no bound. */
export function errorInDecibels(error: number): number | undefined {
  return error < 0.9 ? (-20 * Math.log1p(-error)) / Math.LN10 : undefined;
}

/** A relative error in words, with what it means for a level. */
export function errorInWords(error: number): string {
  const level = errorInDecibels(error);
  return `${formatNumber(100 * error, 2)}% (${level === undefined ? "many decibels" : `${formatNumber(level, 2)} dB`})`;
}

export function excessInWords(error: number, accuracy: number): string {
  return `The estimated error is ${errorInWords(error)}, above the accuracy of ${formatNumber(100 * accuracy, 3)}%.`;
}

/**
 * Gives each different warning once, with the frequencies that it holds for. Those that differ only in the estimated
 * error are one, which states the largest.
 */
export function entryWarnings(entries: Entry[]): string[] {
  const found = new Map<string, { text: string; entry: Entry; frequencies: Set<number> }>();
  const figureOf = ({ estimatedError = 0 }: Entry): string => `error is ${errorInWords(estimatedError)}`;
  for (const entry of entries) {
    const { frequency, converged, warnings = [], estimatedError = 0 } = entry;
    for (const text of converged ? warnings : [NOT_CONVERGED, ...warnings]) {
      const key = text.replace(figureOf(entry), "");
      const kind = found.get(key) ?? { text, entry, frequencies: new Set<number>() };
      kind.frequencies.add(frequency);
      found.set(key, estimatedError > (kind.entry.estimatedError ?? 0) ? { ...kind, text, entry } : kind);
    }
  }
  return [...found.values()].map(({ text, entry, frequencies }) => {
    const named = [...frequencies].slice(0, FREQUENCIES_NAMED).map((frequency) => formatNumber(frequency, 6));
    const more = frequencies.size > named.length ? ` and ${frequencies.size - named.length} more` : "";
    const worst = `${figureOf(entry)} at worst, at ${formatNumber(entry.frequency, 6)} Hz`;
    const told = frequencies.size > 1 ? text.replace(figureOf(entry), worst) : text;
    return `At ${named.join(", ")} Hz${more}, ${told[0].toLowerCase()}${told.slice(1)}`;
  });
}

/** Gives the level of a ratio of amplitudes, or null for that of zero, since JSON has no −∞. */
export function decibels(ratio: number): number | null {
  return ratio > 0 && Number.isFinite(ratio) ? 20 * Math.log10(ratio) : null;
}

export type ResultSizeOptions = MemoryOptions & { surface?: boolean };

/** Throws an InputError if so many entries, of `values` numbers each, would not fit in memory together. */
export function requireRoomForEntries(entries: number, values: number, options: ResultSizeOptions): void {
  requireHeap(
    options,
    `The result, ${counted(entries, "entry", "entries")} of ${counted(values, "value")},`,
    // The positions and directions take as much as one entry more.
    VALUE_BYTES * values * (entries + 1),
    `Ask for fewer points, frequencies or sources at a time${options.surface ? ", or leave the surface values out" : ""}.`,
  );
}

/** Returns what the `source` of an entry counts: the drivers if there are any, and otherwise the sources. */
export function labelsOf({
  drivers,
  sources,
}: Pick<Result, "drivers" | "sources">): readonly { name?: string }[] {
  return drivers ?? sources;
}

/** Returns the degrees of a plane wave's heading: its angle in its arc, or else from +x towards +y if it is level. */
export function angleOf(source: SourceLabel | undefined): number | undefined {
  if (source?.type !== "plane") return undefined;
  const [x, y, z] = source.direction;
  return source.angle ?? (z === 0 ? Number(((Math.atan2(y, x) * 180) / Math.PI).toFixed(9)) : undefined);
}
