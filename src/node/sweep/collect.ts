// A result from the pieces of a folder. It holds one frequency in memory at a time.

import type { SurfaceSolution } from "../../acoustics/equations/surface.js";
import { collectResult, type Engine } from "../../acoustics/solve.js";
import { InputError } from "../../base/errors.js";
import { type Control, checkpoint, portion } from "../../base/progress.js";
import { counted } from "../../base/text.js";
import type { Entry } from "../../case/result.js";
import { formatNumber } from "../../mesh/describe.js";
import type { Solved } from "../../output/chunks.js";
import { surfaceReaders } from "../../output/elements.js";
import { shown } from "../disk.js";
import type { Run } from "./folder.js";
import { loadPiece, loadValues, type Piece, saveValues } from "./pieces.js";
import { type ActiveRun, isCloseEnough, valuesKey } from "./store.js";

const FREQUENCIES_NAMED = 6;

export interface Collected extends Solved {
  /** Those that have entries. */
  frequencies: number[];
  entriesAt(frequency: number): Entry[];
  solutionAt(frequency: number): SurfaceSolution;
}

/** "100, 200 Hz", or "100, …, 600 Hz and 4 more". */
export function frequenciesInWords(frequencies: readonly number[]): string {
  const named = frequencies.slice(0, FREQUENCIES_NAMED).map((frequency) => formatNumber(frequency, 7));
  const more = frequencies.length - named.length;
  return `${named.join(", ")} Hz${more > 0 ? ` and ${more} more` : ""}`;
}

function changed({ folder }: Run, frequency: number): never {
  throw new InputError(
    `${shown(folder)}: the files of ${frequency} Hz changed while they were being read. If another run uses this folder, let it end, and run this command again.`,
  );
}

/** Of a piece: its entries, perhaps with their lists emptied, and a way to get them whole later. */
export type Evaluator = (piece: Piece, control: Control) => Promise<{ heads: Entry[]; entries(): Entry[] }>;

/** Keeps the entries in the run's folder. They are evaluated anew only if the case now asks for others. */
function onDiskEvaluator(run: ActiveRun): Evaluator {
  return async (piece, control) => {
    const { frequency } = piece.about;
    const key = valuesKey(run, piece.about);
    const { heads } =
      loadValues(run.folder, frequency, key) ??
      saveValues(run.folder, await run.sweep.evaluate(piece.solution(), control), key);
    return { heads, entries: reader(run, frequency, key) };
  };
}

/** A function apart, so that what it returns holds no piece. */
function reader(run: Run, frequency: number, key: string): () => Entry[] {
  return () => loadValues(run.folder, frequency, key)?.entries() ?? changed(run, frequency);
}

/** Frequencies that are not saved are left out, and named in the result. Throws an InputError if none is saved. */
export async function collect(
  run: ActiveRun,
  options: Control,
  evaluator = onDiskEvaluator(run),
): Promise<Collected> {
  const wanted = [...new Set(run.frequencies)];
  const readers = new Map<number, () => Entry[]>();
  const engines = new Map<string, { engine: Engine; frequencies: number[] }>();
  const doubtful: Entry[] = [];
  for (const [index, frequency] of wanted.entries()) {
    const control = portion(options, index / wanted.length, (index + 1) / wanted.length);
    await checkpoint(control, "reading", 0);
    const piece = loadPiece(run, frequency);
    if (typeof piece === "string" || !isCloseEnough(piece.about, run)) continue;
    const { heads, entries } = await evaluator(piece, control);
    readers.set(frequency, entries);
    doubtful.push(...heads.filter(({ converged, warnings }) => !converged || warnings));
    const { backend, device, reason } = piece.about;
    if (!engines.get(backend)?.frequencies.push(frequency))
      engines.set(backend, { engine: { backend, device, reason }, frequencies: [frequency] });
  }
  const [main, ...others] = [...engines.values()].sort((a, b) => b.frequencies.length - a.frequencies.length);
  if (!main)
    throw new InputError(
      `${shown(run.folder)}: none of the frequencies is solved. \`helmbem status\` tells why.`,
    );

  const frequencies = run.frequencies.filter((frequency) => readers.has(frequency));
  const missing = wanted.filter((frequency) => !readers.has(frequency));
  const { results, ...summary } = collectResult(run, doubtful, main.engine);
  for (const { engine, frequencies } of others)
    summary.warnings.push(`At ${frequenciesInWords(frequencies)}, the back end was ${engine.backend}.`);
  if (missing.length > 0) {
    summary.warnings.push(
      `Not solved, and so left out: ${frequenciesInWords(missing)}, of ${counted(wanted.length, "frequency", "frequencies")}.`,
    );
  }
  const entriesAt = (frequency: number): Entry[] => readers.get(frequency)?.() ?? [];
  let last: SurfaceSolution | undefined;
  const solutionAt = (frequency: number): SurfaceSolution => {
    if (last?.frequency === frequency) return last;
    const piece = loadPiece(run, frequency);
    last = typeof piece === "string" ? changed(run, frequency) : run.sweep.shown(piece.solution());
    return last;
  };
  return {
    ...{ frequencies, entriesAt, solutionAt },
    ...surfaceReaders(run.model, ({ frequency, source }) => solutionAt(frequency).fields[source]),
    result: {
      ...summary,
      ...(missing.length > 0 && { missing }),
      results: {
        *[Symbol.iterator]() {
          for (const frequency of frequencies) yield* entriesAt(frequency);
        },
      },
    },
  };
}
