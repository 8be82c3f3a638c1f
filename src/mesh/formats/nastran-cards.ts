import { parseNumber, printable } from "../../base/text.js";
import { MAX_COORDINATE } from "../check.js";
import type { Include } from "./includes.js";
import { CUT_SHORT, type Scanner } from "./scanner.js";

const LONGEST_LINE = 1000;
/** The name of a file may run over several lines, but over no more bytes than this. */
const LONGEST_STATEMENT = 2000;
const STATEMENT = /^include\s*(?:'([^']*)'|"([^"]*)"|[ \t]([^\s$'"]+))/i;
const LEADING_WORD = /^\s*([a-z][a-z0-9]*)(\*?)/i;

/** An entry of the bulk data, with its continuation lines. `fields` leaves out the name and the continuation marks. */
export class Card {
  readonly fields: string[] = [];

  constructor(
    private readonly scanner: Scanner,
    readonly name: string,
    readonly at: number,
  ) {}

  error(message: string): Error {
    return this.scanner.error(`${this.name} ${printable(this.fields[0] ?? "", 16)} ${message}`, this.at);
  }

  /** A blank field gives `blank`, or is an error without one. */
  integer(field: number, blank?: number): number {
    const text = this.fields[field] ?? "";
    if (text === "" && blank !== undefined) return blank;
    if (/^\+?\d{1,15}$/.test(text)) return Number(text);
    throw this.badField(text, "a whole number");
  }

  /** Three coordinates from `field` on; a blank one is 0. */
  point(field: number): [number, number, number] {
    return [this.real(field), this.real(field + 1), this.real(field + 2)];
  }

  private real(field: number): number {
    const text = this.fields[field] ?? "";
    const value = text === "" ? 0 : parseNumber(text);
    if (Math.abs(value) <= MAX_COORDINATE) return value;
    throw this.badField(text, "a finite coordinate");
  }

  private badField(text: string, what: string): Error {
    const found = text === "" ? "a blank" : `"${printable(text, 20)}"`;
    return this.error(
      `has ${found} where ${what} should be. Fields are 8 columns wide, 16 after a *, or parted by commas.`,
    );
  }
}

/** The cards of the bulk data whose names are `wanted`, in small, large or free field. */
export function* cardsOf(scanner: Scanner, wanted: (name: string) => boolean): Iterable<Card> {
  const begun = seekBulk(scanner);
  let card: Card | undefined;
  while (scanner.at < scanner.bytes.length) {
    const start = scanner.at;
    const line = takeLine(scanner);
    if (line.trim() === "") continue;
    const free = line.includes(",");
    const head = (free ? line.slice(0, line.indexOf(",")) : line.slice(0, 8)).trim();
    // A replicated card repeats the one before it, and matters only if that one does.
    if (head.startsWith("=") && card)
      throw scanner.error("replicated cards (=) are not supported. Export the deck in full.", start);
    const [word = "", first = "", star = ""] = LEADING_WORD.exec(head) ?? [];
    if (first !== "" || (!free && /^\s*ENDDATA/i.test(line))) {
      if (card) yield card;
      const name = first.toUpperCase();
      if (/^\s*ENDDATA/i.test(line)) return warnOfRest(scanner, wanted);
      card = wanted(name) ? new Card(scanner, name, start) : undefined;
      if (card && !/^\s*\*?$/.test(head.slice(word.length))) {
        throw card.error(
          "has its fields out of their columns. They are 8 columns wide, 16 after a *, or parted by commas.",
        );
      }
    }
    if (card) addFields(card.fields, line, star !== "" || head.includes("*") ? 16 : 8);
  }
  if (begun || scanner.bytes[scanner.bytes.length - 1] > 32) {
    throw scanner.error(`the file ends without ENDDATA. ${CUT_SHORT} If it is whole, add that line.`);
  }
  scanner.warnings.add("The file has no ENDDATA, so it may be truncated.");
  if (card) yield card;
}

/** Nastran stops at ENDDATA even in an INCLUDE file, which is easily overlooked. */
function warnOfRest(scanner: Scanner, wanted: (name: string) => boolean): void {
  while (scanner.at < scanner.bytes.length) {
    const name = LEADING_WORD.exec(takeLine(scanner).slice(0, 8))?.[1].toUpperCase();
    if (name === undefined || !wanted(name)) continue;
    scanner.warnings.add(
      `${name} and any other cards after ENDDATA were ignored. If they belong, remove that line.`,
    );
    return;
  }
}

/** Moves past BEGIN BULK, if the file has that line; otherwise it is all bulk data. */
function seekBulk(scanner: Scanner): boolean {
  for (; scanner.seekWord(); scanner.skipLine()) {
    if (!(scanner.accept("begin") && scanner.accept("bulk"))) continue;
    scanner.skipLine();
    return true;
  }
  scanner.at = 0;
  return false;
}

/** The next line, less its comment, with tabs set every eight columns. */
function takeLine(scanner: Scanner): string {
  let line = scanner.text(scanner.at, Math.min(scanner.lineEnd(), scanner.at + LONGEST_LINE));
  scanner.skipLine();
  if (line.includes("$")) line = line.slice(0, line.indexOf("$"));
  if (!line.includes("\t")) return line;
  return line.split("\t").reduce((text, part) => text.padEnd(text.length + 8 - (text.length % 8)) + part);
}

function addFields(fields: string[], line: string, width: number): void {
  const count = 64 / width;
  if (!line.includes(",")) {
    for (let field = 0; field < count; field++)
      fields.push(line.slice(8 + width * field, 8 + width * (field + 1)).trim());
    return;
  }
  const parts = line
    .split(",")
    .slice(1)
    .map((part) => part.trim());
  // A free-field line may run on past its last field, in which case it has no continuation mark.
  if (parts.length === count + 1 && !/^-?[\d.]/.test(parts[count])) parts.pop();
  while (parts.length % count !== 0) parts.push("");
  fields.push(...parts);
}

export function* includesOf(file: Scanner): Iterable<Include> {
  const { bytes } = file;
  for (; file.seekWord(); file.skipLine()) {
    const start = file.at;
    if ((bytes[start] | 32) !== 105 || !/^include\b/i.test(file.rest())) continue;
    const match = STATEMENT.exec(file.text(start, Math.min(bytes.length, start + LONGEST_STATEMENT)));
    if (!match) throw file.error("INCLUDE needs the name of a file, as in INCLUDE 'mesh.bdf'.", start);
    file.at = start;
    for (const _ of match[0].matchAll(/\r\n?|\n/g)) file.skipLine();
    const name = (match[1] ?? match[2] ?? match[3]).replace(/\s*[\r\n]\s*/g, "").trim();
    yield { name, start, end: file.lineEnd() };
  }
}
