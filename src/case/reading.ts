import type { Case, TimeConvention } from "./case.js";
import { type FileOptions, fileReader } from "./files.js";
import { listFrequencies } from "./frequencies.js";
import type { Medium } from "./media.js";

/** Every part of a case is read with this, and adds to its lists. */
export interface Reading {
  readFile(path: string): Promise<Uint8Array>;
  timeConvention: TimeConvention;
  frequencies: number[];
  warnings: string[];
  /** One line for each table says how it was understood. */
  tables?: string[];
  /** This is the case's medium, once it has been read. */
  ambient?: Medium;
}

export function startReading(
  { frequencies, timeConvention = "-iwt" }: Pick<Case, "frequencies" | "timeConvention">,
  options: FileOptions,
): Reading & { tables: string[] } {
  const readFile = fileReader(options);
  return { readFile, timeConvention, frequencies: listFrequencies(frequencies), warnings: [], tables: [] };
}
