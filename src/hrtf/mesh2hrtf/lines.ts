// NumCalc's files are lines of words. A line whose first word holds # is a comment.
import { InputError } from "../../base/errors.js";
import { decodeText, parseNumber, printable } from "../../base/text.js";

/** This reads such a file from the top, and names the line in every refusal. */
export class Lines {
  /** They are those of the line last read. */
  words: string[] = [];
  /** It is the comment just above that line. */
  comment = "";
  private readonly lines: string[];
  private readonly name: string;
  private at = 0;

  constructor(bytes: Uint8Array, name: string) {
    this.lines = decodeText(bytes).split(/\r\n?|\n/);
    this.name = printable(name, 400);
  }

  get place(): string {
    return `${this.name}, line ${this.at}`;
  }

  get text(): string {
    return this.lines[this.at - 1].trim();
  }

  error(fault: string): InputError {
    return new InputError(`${this.place}: ${fault}`);
  }

  /** Goes to the next line that is neither empty nor a comment, and tells whether there is one. */
  advance(): boolean {
    this.comment = "";
    while (this.at < this.lines.length) {
      this.words = this.lines[this.at++].trim().split(/\s+/);
      if (this.words[0].includes("#")) this.comment = this.text;
      else if (this.words[0] !== "") return true;
    }
    return false;
  }

  /** Goes to the next line, which is to hold `what`. */
  next(what: string): this {
    if (!this.advance()) throw new InputError(`${this.name}: the file ends where ${what} should come.`);
    return this;
  }

  /** Refuses a line that does not begin with this keyword. */
  expect(keyword: string): this {
    if (this.words[0].toUpperCase() === keyword.split(" ")[0].toUpperCase()) return this;
    throw this.error(`${keyword} should come here, not "${printable(this.text)}".`);
  }

  number(index: number, what: string): number {
    const word = this.words[index];
    if (word === undefined) throw this.error(`${what} is missing.`);
    const value = parseNumber(word);
    if (!Number.isFinite(value)) throw this.error(`${what} should be a number, not "${printable(word)}".`);
    return value;
  }

  integer(index: number, what: string, least = 0, most = 2 ** 31): number {
    const value = this.number(index, what);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most < 2 ** 31 ? `from ${least} to ${most}` : `of at least ${least}`;
    throw this.error(`${what} should be a whole number ${range}, not ${value}.`);
  }

  /** Reads `count` further lines. */
  list<T>(count: number, what: string, read: () => T): T[] {
    const items: T[] = [];
    while (items.length < count) {
      this.next(`${what} ${items.length + 1} of ${count}`);
      items.push(read());
    }
    return items;
  }
}
