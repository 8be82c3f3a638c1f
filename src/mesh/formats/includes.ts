import { InputError } from "../../base/errors.js";
import { narrowText, printable } from "../../base/text.js";
import { type ReadBeside, resolveBeside } from "./format.js";
import { Scanner } from "./scanner.js";

const DEEPEST = 20;
const MOST_FILES = 5000;
const MOST_BYTES = 2 ** 31 - 1;
const NEWLINE = Uint8Array.of(10);

/** A statement whose bytes from `start` to `end` stand for the file `name`. */
export interface Include {
  name: string;
  start: number;
  end: number;
}

/** A stretch of one file, which begins at the offset `start` of the whole deck. */
interface Piece {
  file: Scanner;
  from: number;
  to: number;
  start: number;
}

/** A deck with its INCLUDE files pasted in. An error names the file and the line that it came from. */
class Deck extends Scanner {
  constructor(
    private readonly pieces: Piece[],
    length: number,
    name: string,
  ) {
    super(new Uint8Array(length), name);
    for (const { file, from, to, start } of pieces) this.bytes.set(file.bytes.subarray(from, to), start);
  }

  override error(message: string, at = this.at): InputError {
    const { file, from, start } = this.pieces.findLast((piece) => piece.start <= at) as Piece;
    return file.error(message, from + at - start);
  }
}

/** Follows INCLUDE statements. A file that cannot be read gets a warning, since most hold only loads or materials. */
export async function openDeck(
  main: Scanner,
  readBeside: ReadBeside,
  includesOf: (file: Scanner) => Iterable<Include>,
): Promise<Scanner> {
  const pieces: Piece[] = [];
  const warnings: string[] = [];
  let length = 0;
  let files = 0;
  const take = (file: Scanner, from: number, to: number): void => {
    pieces.push({ file, from, to, start: length });
    length += to - from;
  };
  const paste = async (file: Scanner, path: string, depth: number): Promise<void> => {
    let from = 0;
    for (const { name, start, end } of includesOf(file)) {
      const label = `INCLUDE '${printable(name, 200)}'`;
      if (depth === DEEPEST)
        throw file.error(
          `${label} lies ${DEEPEST} files deep, so a file must include itself. Remove the loop.`,
          start,
        );
      if (++files > MOST_FILES || length > MOST_BYTES)
        throw file.error(
          `${label} takes the deck past ${MOST_FILES} files or 2 GiB. Export it as one file.`,
          start,
        );
      take(file, from, start);
      from = end;
      const found = await firstReadable([resolveBeside(path, name), resolveBeside("", name)], readBeside);
      if (!found) {
        warnings.push(`${label} cannot be read, so any grids and elements in it are missing.`);
        continue;
      }
      take(new Scanner(NEWLINE, file.name), 0, 1);
      await paste(new Scanner(narrowText(found.bytes), printable(found.path, 400)), found.path, depth + 1);
      take(new Scanner(NEWLINE, file.name), 0, 1);
    }
    take(file, from, file.bytes.length);
  };
  await paste(main, "", 0);
  main.at = 0;
  if (length > MOST_BYTES)
    throw new InputError(`${main.name}: the deck and its INCLUDE files are over 2 GiB.`);
  const deck = pieces.length === 1 ? main : new Deck(pieces, length, main.name);
  for (const warning of warnings) deck.warnings.add(warning);
  return deck;
}

/** Solvers look beside the file that has the statement, or beside the main file. */
async function firstReadable(
  paths: string[],
  readBeside: ReadBeside,
): Promise<{ path: string; bytes: Uint8Array } | undefined> {
  for (const path of new Set(paths)) {
    try {
      return { path, bytes: await readBeside(path) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

/** The warning about the first INCLUDE file that could not be read, which may explain what a deck lacks. */
export function unreadInclude({ warnings }: Scanner): string | undefined {
  return [...warnings].find((warning) => warning.startsWith("INCLUDE"));
}
