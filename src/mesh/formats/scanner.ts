import { InputError } from "../../base/errors.js";
import { counted, decodeText, parseNumber, printable } from "../../base/text.js";
import { MAX_COORDINATE } from "../check.js";
import { nearestFloat, POWERS } from "./decimal.js";

const [LF, CR, SPACE, HASH, PLUS, MINUS, POINT, ZERO, BACKSLASH] = [10, 13, 32, 35, 43, 45, 46, 48, 92];
const LONGEST_WORD = 400;

export const CUT_SHORT = "The file is truncated: copy or export it again.";

/**
 * Reads words and numbers line by line, straight from bytes: a text file may be longer than a string can be.
 * Any control character separates words, and LF, CRLF or CR ends a line.
 */
export class Scanner {
  at = 0;
  /** Whether `at` is in binary data, where a line number would mean nothing. */
  binary = false;
  readonly warnings = new Set<string>();

  /** With `comments`, a word that begins with # ends its line, and a backslash at the end continues it. */
  constructor(
    readonly bytes: Uint8Array,
    readonly name: string,
    private readonly comments = false,
  ) {}

  /** The error for a fault at the offset `at`. */
  error(message: string, at = this.at): InputError {
    const { bytes } = this;
    if (this.binary) return new InputError(`${this.name}, byte ${at}: ${message}`);
    let line = 1;
    for (let i = 0; i < Math.min(at, bytes.length - 1); i++) {
      if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) line++;
    }
    return new InputError(`${this.name}, line ${line}: ${message}`);
  }

  /** Refuses a count of records that the rest of the file is too short to hold, at `least` bytes each. */
  checkPromise(count: number, least: number, noun: string, plural?: string): void {
    const left = this.bytes.length - this.at;
    if (count >= 0 && count * least <= left + 1) return;
    throw this.error(
      `the header promises ${counted(count, noun, plural)}, but only ${counted(left, "byte")} follow. ` +
        "The file is truncated or its header is damaged: copy or export it again.",
    );
  }

  /** Moves to the next word of this line, if it has one. */
  hasWord(): boolean {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte === LF || byte === CR || (byte === HASH && this.comments)) return false;
      if (byte === BACKSLASH && this.comments && this.continues()) continue;
      if (byte <= SPACE) continue;
      // A no-break space, in UTF-8 or in a code page.
      if (byte === 0xc2 && bytes[this.at + 1] === 0xa0) this.at++;
      else if (byte !== 0xa0) return true;
    }
    return false;
  }

  private continues(): boolean {
    const { bytes } = this;
    let end = this.at + 1;
    while (bytes[end] === SPACE) end++;
    if (bytes[end] !== LF && bytes[end] !== CR) return false;
    this.at = bytes[end] === CR && bytes[end + 1] === LF ? end + 1 : end;
    return true;
  }

  /** Moves to the next word, on whatever line, if there is one. */
  seekWord(): boolean {
    while (!this.hasWord()) {
      if (this.at >= this.bytes.length) return false;
      this.skipLine();
    }
    return true;
  }

  /** `seekWord`, where the file must go on. */
  needWord(what: string): void {
    if (!this.seekWord()) throw this.error(`the file ends where ${what} should be. ${CUT_SHORT}`);
  }

  lineEnd(): number {
    const { bytes } = this;
    let end = this.at;
    while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
    return end;
  }

  skipLine(): void {
    const end = this.lineEnd();
    this.at = Math.min(
      this.bytes.length,
      end + (this.bytes[end] === CR && this.bytes[end + 1] === LF ? 2 : 1),
    );
  }

  private wordEnd(): number {
    const { bytes } = this;
    let end = this.at;
    while (bytes[end] > SPACE && bytes[end] !== 0xa0 && !(bytes[end] === 0xc2 && bytes[end + 1] === 0xa0))
      end++;
    return end;
  }

  skipWord(): void {
    this.at = this.wordEnd();
  }

  /** The next word of this line, or "". */
  word(): string {
    if (!this.hasWord()) return "";
    const start = this.at;
    this.skipWord();
    return this.text(start, Math.min(this.at, start + LONGEST_WORD));
  }

  /** Takes the next word of this line if it is `keyword`, given in lower case, in any case. */
  accept(keyword: string): boolean {
    if (!this.hasWord()) return false;
    const { bytes, at } = this;
    for (let i = 0; i < keyword.length; i++)
      if (lowerCase(bytes[at + i]) !== keyword.charCodeAt(i)) return false;
    const next = bytes[at + keyword.length];
    if (next > SPACE && next !== 0xc2 && next !== 0xa0) return false;
    this.at += keyword.length;
    return true;
  }

  /** What is left of this line, trimmed. */
  rest(): string {
    if (!this.hasWord()) return "";
    const start = this.at;
    this.at = this.lineEnd();
    const text = this.text(start, Math.min(this.at, start + LONGEST_WORD));
    return (this.comments ? text.replace(/\s#.*/s, "") : text).replace(/[\0\t\xa0]/g, " ").trim();
  }

  /** `rest`, as the name of a group. A code page cannot be told from a few bytes, so a doubtful guess is reported. */
  groupName(): string {
    const start = this.at;
    const name = this.rest();
    const doubtful = /\P{ASCII}{3}|Ã\P{ASCII}/u.test(name);
    if (doubtful && new TextDecoder().decode(this.bytes.subarray(start, this.at)).includes("\ufffd")) {
      this.warnings.add(
        "Some group names are not in UTF-8 and were read as Windows-1252. If they look wrong, save the file as UTF-8.",
      );
    }
    return name;
  }

  /** Each piece is decoded alone, since a name may be in another encoding than a comment. */
  text(start: number, end: number): string {
    const { bytes } = this;
    const codes = new Array<number>(end - start);
    for (let at = start; at < end; at++) {
      if (bytes[at] > 127) return decodeText(bytes.subarray(start, end));
      codes[at - start] = bytes[at];
    }
    return String.fromCharCode(...codes);
  }

  /** The error for a word that is missing or is not `what`. */
  unexpected(what: string): InputError {
    const start = this.at;
    const word = this.word();
    if (!this.seekWord() && (word === "" || this.bytes[this.bytes.length - 1] > SPACE)) {
      const found = word === "" ? "" : ` with "${printable(word, 40)}"`;
      return this.error(`the file ends${found} where ${what} should be. ${CUT_SHORT}`, start);
    }
    const found = word === "" ? "the end of the line" : `"${printable(word, 40)}"`;
    return this.error(`expected ${what}, but found ${found}. Correct it, or export the file again.`, start);
  }

  /** The next word of this line as a whole number. It may also end at the byte `stop`. */
  integer(what: string, stop = SPACE): number {
    if (!this.hasWord()) throw this.unexpected(what);
    const { bytes } = this;
    let at = this.at;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (bytes[at] === MINUS || bytes[at] === PLUS) at++;
    const first = at;
    let value = 0;
    while (bytes[at] >= ZERO && bytes[at] <= ZERO + 9) value = 10 * value + (bytes[at++] - ZERO);
    if (at > first && at - first < 21 && (!(bytes[at] > SPACE) || bytes[at] === stop)) {
      this.at = at;
      return sign * value;
    }
    const start = this.at;
    value = parseNumber(this.word().replace(/#.*/s, ""));
    if (Number.isSafeInteger(value)) return value;
    this.at = start;
    throw this.unexpected(what);
  }

  /** `integer`, on whatever line. */
  nextInteger(what: string): number {
    this.needWord(what);
    return this.integer(what);
  }

  /** The next word of this line as a finite number. */
  coordinate(): number {
    const what = "a finite coordinate";
    if (!this.hasWord()) throw this.unexpected(what);
    const start = this.at;
    let value = this.plainNumber();
    if (Number.isNaN(value)) value = this.oddNumber();
    if (Math.abs(value) <= MAX_COORDINATE) return value;
    this.at = start;
    throw this.unexpected(what);
  }

  /** The next `count` numbers, on whatever lines. A result stored with a mesh may be NaN or infinite. */
  numbers(count: number): Float64Array {
    this.checkPromise(count, 2, "number");
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      this.needWord("a number");
      const start = this.at;
      values[i] = this.plainNumber();
      if (Number.isNaN(values[i])) values[i] = this.oddNumber();
      if (!Number.isNaN(values[i]) || /nan|inf/i.test(this.text(start, Math.min(this.at, start + 20))))
        continue;
      this.at = start;
      throw this.unexpected("a number");
    }
    return values;
  }

  /** A number as C prints it; NaN, without moving, for anything else. */
  private plainNumber(): number {
    const { bytes } = this;
    const start = this.at;
    let at = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
    let mantissa = 0;
    // The digits that the mantissa has no room for.
    let tail = 0;
    let tailDigits = 0;
    let digits = 0;
    let point = -1;
    for (; ; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        if (mantissa < 9e14) mantissa = 10 * mantissa + digit;
        else {
          tail = 10 * tail + digit;
          tailDigits++;
        }
        digits++;
      } else if (bytes[at] === POINT && point < 0) point = digits;
      else break;
    }
    let power = 0;
    if ((bytes[at] | 32) === 101) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (bytes[at] === MINUS || bytes[at] === PLUS) at++;
      const first = at;
      while (bytes[at] >= ZERO && bytes[at] <= ZERO + 9) power = 10 * power + sign * (bytes[at++] - ZERO);
      if (at === first) return Number.NaN;
    }
    if (digits === 0 || bytes[at] > SPACE || at - start > LONGEST_WORD) return Number.NaN;
    this.at = at;
    if (point >= 0) power -= digits - point;
    const value = nearestFloat(mantissa, tail / POWERS[tailDigits], power + tailDigits);
    if (Number.isNaN(value)) return Number(this.text(start, at));
    return bytes[start] === MINUS ? -value : value;
  }

  private oddNumber(): number {
    const start = this.at;
    let word = this.word();
    if (this.comments && word.includes("#")) {
      word = word.slice(0, word.indexOf("#"));
      this.at = this.bytes.indexOf(HASH, start);
    }
    if (!/^[+-]?\d+,\d+(e[+-]?\d+)?$/i.test(word)) return parseNumber(word);
    this.warnings.add("Commas in coordinates were read as decimal points.");
    return parseNumber(word.replace(",", "."));
  }
}

function lowerCase(byte: number): number {
  return byte >= 65 && byte <= 90 ? byte + 32 : byte;
}
