import { type JSONPath, type JSONVisitor, printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "../base/errors.js";
import { decodeText, printable } from "../base/text.js";
import type { Case } from "./case.js";
import { checkCase } from "./check-case.js";
import { excess, isLimited, MOST_DEPTH } from "./limits.js";
import type { KeyPath, Locate } from "./locate.js";

const SYNTAX: Record<string, string> = {
  InvalidSymbol:
    "this is not JSON. Keys and text need straight double quotes, and numbers a form like 0.5 or 1e-3",
  InvalidNumberFormat: "this number is malformed",
  UnexpectedEndOfNumber: "this number is unfinished",
  PropertyNameExpected: "a key in double quotes should come here. Decimals take a point, not a comma",
  ValueExpected: "a value should come here",
  ColonExpected: "a colon should come here",
  CommaExpected: "a comma is missing before this",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "the case has ended, yet text follows",
  UnexpectedEndOfComment: "this comment is never closed",
  UnexpectedEndOfString: "the closing quote is missing",
  InvalidEscapeCharacter: "a backslash must be doubled",
  InvalidUnicode: "a backslash must be doubled",
};

/** Reads a case file: JSON in any common encoding, with comments and trailing commas. Faults name their line. */
export function parseCase(content: Uint8Array | string, name = "case"): Case {
  const { value, locate } = parseJson(content, name);
  return checkCase(value, locate);
}

export function parseJson(
  content: Uint8Array | string,
  name: string,
  hint = 'A case needs "mesh" and "frequencies".',
): { value: unknown; locate: Locate } {
  const text = (typeof content === "string" ? content : decodeText(content)).replace(/^\uFEFF/, "");
  const file = printable(name, 400);
  if (text.trim() === "") throw new InputError(`${file}: the file is empty. ${hint}`);
  const at = (offset: number): string => {
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    return `${file}, line ${lines.length}, column ${lines[lines.length - 1].length + 1}: `;
  };
  const plain = text.replace(LOOSE, (_, kept, space) => kept ?? (space ? " " : "e"));
  return { value: valueIn(plain, at), locate: (path) => at(offsetNear(plain, path)) };
}

/** This matches a string or a comment, which stays, or else a space that word processors use, or a Fortran exponent. */
const LOOSE =
  /("[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"|\/\/[^\r\n]*|\/\*[\s\S]*?(?:\*\/|$))|([\u00a0\u2009\u202f\ufeff\f\v])|(?<=\d)[dD](?=[+-]?\d)/g;

const DIALECT = { allowTrailingComma: true };

/** These keys hold paths, in which a lone backslash is taken as Windows means it. */
const PATH_KEYS = ["mesh", "file", "table", "$schema"];

/** An open list or object is kept with the key that is being read in it. */
interface Level {
  holder: unknown[] | Record<string, unknown>;
  key?: string;
}

/** The value is built in one pass with no syntax tree, which stops at the first fault or limit. */
function valueIn(text: string, at: (offset: number) => string): unknown {
  const top: unknown[] = [];
  const levels: Level[] = [{ holder: top }];
  let rawPath: string | undefined;
  const refuse = (offset: number, fault: string): never => {
    throw new InputError(`${at(offset)}${fault}`);
  };
  const add = (value: unknown, offset: number): void => {
    const { holder, key = "" } = levels[levels.length - 1];
    if (!Array.isArray(holder)) holder[key] = value;
    else if (holder.push(value) && levels.length === 3 && isLimited(levels[1].key)) {
      const fault = excess(levels[1].key, holder.length, true);
      if (fault) refuse(offset, `${levels[1].key}: ${fault}`);
    }
  };
  const open = (holder: Level["holder"], offset: number): void => {
    if (levels.length > MOST_DEPTH)
      refuse(offset, `the brackets nest too deeply for a case; the limit is ${MOST_DEPTH} levels.`);
    add(holder, offset);
    levels.push({ holder });
  };
  const visitor: JSONVisitor = {
    onObjectBegin: (offset) => open(Object.create(null), offset),
    onArrayBegin: (offset) => open([], offset),
    onObjectEnd: () => void levels.pop(),
    onArrayEnd: () => void levels.pop(),
    onObjectProperty(key, offset) {
      const level = levels[levels.length - 1];
      // JSON would keep the last of two equal keys, in silence.
      if (key in level.holder) refuse(offset, `"${printable(key)}" is given twice. Keep one.`);
      level.key = key;
    },
    onLiteralValue(value, offset) {
      add(rawPath ?? value, offset);
      rawPath = undefined;
    },
    onError(error, offset, length) {
      const code = printParseErrorCode(error);
      const token = text.slice(offset, offset + length);
      const inPath =
        /^Invalid(EscapeCharacter|Unicode)$/.test(code) &&
        PATH_KEYS.includes(levels[levels.length - 1].key ?? "") &&
        /:\s*$/.test(text.slice(Math.max(0, offset - 200), offset));
      if (inPath) rawPath = token.slice(1, -1).replaceAll("\\\\", "\\");
      else
        refuse(offset, `${SYNTAX[code] ?? "this is not JSON"}${token && ` (at ${printable(token, 30)})`}.`);
    },
  };
  visit(text, visitor, DIALECT);
  return top[0];
}

/** Returns where the key or item at `path` begins, or else the nearest one above it that the text has. */
function offsetNear(text: string, path: KeyPath): number {
  let found = { depth: -1, offset: 0 };
  const consider = (here: JSONPath, offset: number): void => {
    if (here.length > found.depth && here.every((step, index) => step === path[index]))
      found = { depth: here.length, offset };
  };
  visit(
    text,
    {
      onObjectProperty: (key, offset, _length, _line, _column, here) => consider([...here(), key], offset),
      onObjectBegin: (offset, _length, _line, _column, here) => consider(here(), offset),
      onArrayBegin: (offset, _length, _line, _column, here) => consider(here(), offset),
      onLiteralValue: (_value, offset, _length, _line, _column, here) => consider(here(), offset),
    },
    DIALECT,
  );
  return found.offset;
}
