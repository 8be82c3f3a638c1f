// What the entries of a result have in common, in two dimensions and in three.
import { type MemoryOptions, requireHeap } from "../base/memory.js";
import { counted } from "../base/text.js";
import { formatNumber } from "../mesh/describe.js";
import type { Entry } from "./result.js";

/** A complex number in a result is a small array, and has a level beside it. */
const VALUE_BYTES = 100;
const FREQUENCIES_NAMED = 6;

const NOT_CONVERGED =
  "the solve did not converge, so those entries are not to be trusted. A resonance of a lossless enclosure, or slivers in the mesh, can cause that.";

/** Gives each different warning once, with the frequencies that it holds for. */
export function entryWarnings(entries: Entry[]): string[] {
  const found = new Map<string, Set<number>>();
  for (const { frequency, converged, warnings = [] } of entries) {
    for (const text of converged ? warnings : [NOT_CONVERGED, ...warnings])
      found.set(text, (found.get(text) ?? new Set<number>()).add(frequency));
  }
  return [...found].map(([text, frequencies]) => {
    const named = [...frequencies].slice(0, FREQUENCIES_NAMED).map((frequency) => formatNumber(frequency, 6));
    const more = frequencies.size > named.length ? ` and ${frequencies.size - named.length} more` : "";
    return `At ${named.join(", ")} Hz${more}, ${text[0].toLowerCase()}${text.slice(1)}`;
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
