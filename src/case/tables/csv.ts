// Numbers are read from a text table as spreadsheets and instruments save them.
import { InputError } from "../../base/errors.js";
import { decodeText, parseNumber, printable } from "../../base/text.js";
import { isFrequency } from "./headings.js";

export interface Column {
  /** The heading is empty if the table has none. */
  heading: string;
  /** This is its place in the file, from 1. */
  number: number;
  /** It throws an InputError at a cell that is not a number. With `inHertz`, a cell may end in Hz, k or kHz. */
  values(inHertz?: boolean): Float64Array;
}

export interface Csv {
  /** Columns that hold no digit are left out. */
  columns: Column[];
  /** These are the last lines above the data, other than its headings. */
  titles: string[];
  /** Messages name the line of each row. */
  lines: number[];
  /** Every row is like "1,5", which is two whole numbers, or one with a decimal comma. */
  doubtful: boolean;
}

interface Row {
  line: number;
  cells: string[];
}

const COMMENT = /^\s*(#(?![A-Z/]+[\d!?]|N\/A)|%|\*|!|```|\/\/)/;
const NUMERIC = /^[+\-\u2212]?[.,]?\d[\d.,'’\s]*(?:[edq][+\-\u2212]?\d+)?$/i;
/** A program writes these in place of a number. */
const FAILED = /^([+-]?(nan|inf(inity)?)|n\/?a|#N\/A|#[A-Z/]+\d?[!?])$/i;
const UNIT =
  /^(-|[km]?hz|rad\/s|deg(rees?)?|rad|°|rms|peak|%|ohms?|[kcmµμu]?m(\/s\^?[2²])?|k?g\/c?m\^?[3³]|[kcmµμu]?m\/s|[kmµμu]?(pa([ ·.*]?s\/m)?|rayls?)|db(\/.*)?|\[.*\]|\(.*\))$/i;
const ONE_OR_TWO = /^\s*-?\d+(,\d+(e[+-]?\d+)?)?\s*$/i;
const DELIMITERS = [";", "\t", "|", ",", " "];
const SAMPLE_LINES = 200;
const MOST_TITLES = 30;

export function readCsv(bytes: Uint8Array, name: string): Csv {
  const text = decodeText(bytes).replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
  const lines = text.split(/\r\n?|\n/);
  const delimiter = delimiterOf(lines);
  const rows = lines.map((line, index) => ({ line: index + 1, cells: split(line, delimiter) }));
  const remark = ({ line }: Row): boolean => COMMENT.test(lines[line - 1]);
  const first = rows.findIndex((row) => !remark(row) && isData(row.cells));
  if (first < 0) throw new InputError(`${name}: the file holds no row of numbers.`);
  const data = rows.slice(first).filter((row) => !remark(row) && row.cells.some(Boolean));
  const width = data.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const numeric = Array.from({ length: width }, (_, index) => index).filter((index) =>
    data.some(({ cells }) => /\d/.test(cells[index] ?? "")),
  );
  const above = lines
    .slice(0, first)
    .map((line) => line.replace(COMMENT, ""))
    .filter((line) => split(line, delimiter).some(Boolean))
    .slice(-MOST_TITLES);
  const { headings, height } = headingsOf(above, { used: numeric, width, delimiter });
  // An imaginary part that has lost its numbers must not pass for zero.
  const lost = headings.findIndex(
    (heading, index) => /^(imag|phase|im\b)/i.test(heading) && !numeric.includes(index),
  );
  const used = lost < 0 ? numeric : [...numeric, lost].sort((a, b) => a - b);
  const read = numberReader(data, used, { name, delimiter });
  return {
    columns: used.map((index) => ({
      heading: headings[index] ?? "",
      number: index + 1,
      values: (inHertz) =>
        Float64Array.from(data, (row) => {
          const [, number, kilo] = (inHertz && /^(.*\d) ?(k?)(?:hz)?$/i.exec(row.cells[index] ?? "")) || [];
          return number
            ? read({ ...row, cells: row.cells.with(index, number) }, index) * (kilo ? 1e3 : 1)
            : read(row, index);
        }),
    })),
    titles: above
      .slice(0, above.length - height)
      .map((line) => split(line, delimiter).filter(Boolean).join(" ")),
    lines: data.map(({ line }) => line),
    doubtful: headings.length === 0 && data.every(({ line }) => ONE_OR_TWO.test(lines[line - 1])),
  };
}

/** Returns the delimiter that cuts the last lines into the most rows of numbers; a space stands for any run of blanks. */
function delimiterOf(lines: string[]): string {
  const sample = lines.filter((line) => /\d/.test(line) && !COMMENT.test(line)).slice(-SAMPLE_LINES);
  // One column with decimal commas shows itself by a row such as "0,05", or by one with no comma.
  const numbers = sample.filter((line) => isData([line.trim()]) || isData(split(line, ",")));
  if (numbers.every((line) => ONE_OR_TWO.test(line)) && numbers.some((line) => /,0\d|^[^,]*$/.test(line)))
    return ";";
  const score = (delimiter: string): number =>
    sample.filter((line) => {
      const cells = split(line, delimiter);
      // "100 1,5" is two numbers with a space between them, and not "100 1" and "5".
      const spaced =
        delimiter === "," && cells.some((cell) => /^[^a-df-z]*\d [+-]?\d/i.test(cell) && !line.includes('"'));
      return cells.length > 1 && isData(cells) && !spaced;
    }).length;
  const scores = DELIMITERS.map(score);
  const best = Math.max(...scores);
  return best === 0 ? ";" : DELIMITERS[scores.findIndex((count) => 2 * count > best)];
}

function split(line: string, delimiter: string): string[] {
  const text = delimiter === " " ? line.trim().replace(/[ \t]+(?![[(]|\/)/g, "\0") : line;
  const mark = delimiter === " " ? "\0" : delimiter;
  if (!text.includes('"')) return text.split(mark).map((cell) => cell.trim());
  const cells = [""];
  text.split('"').forEach((piece, index) => {
    const [head, ...rest] = index % 2 ? [piece.replaceAll("\0", " ")] : piece.split(mark);
    cells[cells.length - 1] += head;
    cells.push(...rest);
  });
  return cells.map((cell) => cell.trim());
}

/** A first row with a slip in it is still data, and must not pass for a heading. */
function isData(cells: string[]): boolean {
  const filled = cells.filter(Boolean);
  const numbers = filled.filter((cell) => NUMERIC.test(cell) || FAILED.test(cell)).length;
  return (
    numbers > 0 &&
    (2 * numbers > filled.length || NUMERIC.test(filled[0]) || filled.every((cell) => /^[+-]?\d/.test(cell)))
  );
}

/** The headings are the last row above the data that spans its columns, with a row of units below it joined on. */
function headingsOf(
  above: string[],
  { used, width, delimiter }: { used: number[]; width: number; delimiter: string },
): { headings: string[]; height: number } {
  const spans = (cells: string[]): boolean =>
    (delimiter !== " " || cells.length === width) && Boolean(cells[used[used.length - 1]]);
  const [last, before] = above
    .slice(-2)
    .map((line) => split(line, delimiter))
    .reverse();
  if (!last) return { headings: [], height: 0 };
  const isUnits =
    last.some((cell) => UNIT.test(cell)) || (!last[used[0]] && isFrequency(before?.[used[0]] ?? ""));
  if (before && spans(before) && isUnits)
    return { headings: before.map((cell, index) => `${cell} ${last[index] ?? ""}`.trim()), height: 2 };
  // Instruments often part their headings otherwise than their numbers.
  const line = above[above.length - 1].trim();
  const parted = [line.split(/\s{2,}/), ...DELIMITERS.map((other) => split(line, other))].find(
    (cells) => cells.length === width && isFrequency(cells[used[0]]),
  );
  const headings = (delimiter === " " ? parted : undefined) ?? (spans(last) ? last : parted);
  return headings ? { headings, height: 1 } : { headings: [], height: 0 };
}

const GROUPED = {
  ".": /^[+\-\u2212]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/,
  ",": /^[+\-\u2212]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/,
};
const SPACED = /^[+\-\u2212]?[1-9]\d{0,2}(['’\s]\d{3})+([.,]\d*)?$/;

/** Returns the decimal mark that a cell proves, if any. "1,234" proves none. */
function markProvedBy(cell: string): string | undefined {
  const marks = NUMERIC.test(cell) ? (cell.match(/[.,]/g) ?? []) : [];
  if (marks.length === 0) return undefined;
  const first = marks[0] as "." | ",";
  if (!GROUPED[first].test(cell)) return first;
  return marks.length > 1 ? (first === "." ? "," : ".") : undefined;
}

function numberReader(
  data: Row[],
  used: number[],
  { name, delimiter }: { name: string; delimiter: string },
): (row: Row, index: number) => number {
  let decimal: string | undefined;
  for (let row = 0; row < data.length && !decimal; row++) {
    for (const index of used) decimal ??= markProvedBy(data[row].cells[index] ?? "");
  }
  return ({ line, cells }, index) => {
    const given = cells[index] ?? "";
    const refuse = (why: string): never => {
      throw new InputError(`${name}, line ${line}, column ${index + 1}: ${why}`);
    };
    if (given === "") refuse("the cell is empty. Fill it, or delete its row.");
    const cell = SPACED.test(given) ? given.replace(/['’\s]/g, "") : given;
    // Files with semicolons come from places where a point may mark thousands.
    if (!decimal && NUMERIC.test(cell) && (cell.includes(",") || (delimiter === ";" && cell.includes(".")))) {
      refuse(
        `"${printable(given)}" is ambiguous: its mark may stand for decimals or for thousands. ` +
          `Write ${cell}0 for the one, or ${cell.replace(/[.,]/, "")} for the other.`,
      );
    }
    const thousands = decimal === "," ? "." : ",";
    if (cell.includes(thousands) && NUMERIC.test(cell) && !GROUPED[thousands].test(cell)) {
      refuse(
        `"${printable(given)}" does not use the decimal mark "${decimal}" of the other numbers. Use one mark.`,
      );
    }
    const value = parseNumber(NUMERIC.test(cell) ? cell.replaceAll(thousands, "").replace(",", ".") : "");
    if (!Number.isFinite(value))
      refuse(`"${printable(given)}" is not a number. Give plain numbers, with no unit.`);
    return value;
  };
}
