// The lines of an Abaqus input file: keywords with their parameters, each followed by lines of data.
import { parseNumber, printable } from "../../base/text.js";
import { MAX_COORDINATE } from "../check.js";
import type { Include } from "./includes.js";
import type { Scanner } from "./scanner.js";

const STAR = 42;
const LONGEST_LINE = 4000;

export interface Keyword {
  /** In upper case and with no spaces, as are the names of the parameters. */
  name: string;
  parameters: Map<string, string>;
  at: number;
}

export class AbaqusLines {
  /** Where the last line begins. */
  at = 0;

  constructor(private readonly scanner: Scanner) {}

  error(message: string): Error {
    return this.scanner.error(message, this.at);
  }

  /** The next keyword. Any data before it is skipped. */
  keyword(): Keyword | undefined {
    while (this.seek() && this.scanner.bytes[this.scanner.at] !== STAR) this.scanner.skipLine();
    if (!this.seek()) return undefined;
    const { at } = this.scanner;
    let line = this.take();
    // A keyword's line goes on after a comma, but many writers leave a stray one before the data.
    while (
      line.endsWith(",") &&
      line.length < LONGEST_LINE &&
      this.seek() &&
      /^[a-z][\w ]*=/i.test(this.peek())
    )
      line += this.take();
    this.at = at;
    const [name, ...rest] = fieldsOf(line.slice(1));
    const parameters = rest.map((field): [string, string] => {
      const [, key, value] = /^([^=]*)=?(.*)$/s.exec(field) as string[];
      return [plain(key), unquoted(value.trim())];
    });
    return { name: plain(name ?? ""), parameters: new Map(parameters), at };
  }

  /** The fields of the next line of data, or undefined at a keyword or the end. */
  data(): string[] | undefined {
    if (!this.seek() || this.scanner.bytes[this.scanner.at] === STAR) return undefined;
    return fieldsOf(this.take()).map(unquoted);
  }

  integer(field: string | undefined): number {
    if (field !== undefined && /^\+?\d{1,15}$/.test(field)) return Number(field);
    throw this.unexpected("a whole number", field);
  }

  /** A blank field is zero. */
  real(field = ""): number {
    const value = field === "" ? 0 : parseNumber(field);
    if (Math.abs(value) <= MAX_COORDINATE) return value;
    throw this.unexpected("a finite coordinate", field);
  }

  private unexpected(what: string, field: string | undefined): Error {
    const found = field ? `"${printable(field, 40)}"` : "nothing";
    return this.error(`expected ${what}, but found ${found}. Correct it, or export the file again.`);
  }

  /** Moves to the next line that is no comment, if there is one. */
  private seek(): boolean {
    const { scanner } = this;
    for (; scanner.seekWord(); scanner.skipLine())
      if (scanner.bytes[scanner.at] !== STAR || scanner.bytes[scanner.at + 1] !== STAR) return true;
    return false;
  }

  private peek(): string {
    const { scanner } = this;
    return scanner.text(scanner.at, Math.min(scanner.lineEnd(), scanner.at + LONGEST_LINE)).trim();
  }

  private take(): string {
    this.at = this.scanner.at;
    if (this.scanner.lineEnd() - this.at > LONGEST_LINE && this.scanner.bytes[this.at] !== STAR)
      throw this.error(`a line of data is over ${LONGEST_LINE} characters long. Break it after a comma.`);
    const line = this.peek();
    this.scanner.skipLine();
    return line;
  }
}

/** Commas part the fields, except within quotes. Empty ones at the end do not count. */
function fieldsOf(line: string): string[] {
  const fields = line
    .split(line.includes('"') ? /,(?=(?:[^"]*"[^"]*")*[^"]*$)/ : ",")
    .map((field) => field.trim());
  while (fields.at(-1) === "") fields.pop();
  return fields;
}

function unquoted(text: string): string {
  return text.replaceAll('"', "");
}

function plain(word: string): string {
  return word.replace(/\s/g, "").toUpperCase();
}

/** *INCLUDE stands for a file, and INPUT= gives one as the data of nodes or elements. */
export function* includesOf(file: Scanner): Iterable<Include> {
  const lines = new AbaqusLines(file);
  for (let keyword = lines.keyword(); keyword; keyword = lines.keyword()) {
    const name = keyword.parameters.get("INPUT");
    if (name && ["INCLUDE", "NODE", "ELEMENT"].includes(keyword.name))
      yield { name, start: keyword.name === "INCLUDE" ? keyword.at : file.at, end: file.at };
  }
}
