import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { InputError } from "../base/errors.js";
import { decodeText, printable } from "../base/text.js";
import type { Case } from "./case.js";
import { checkCase } from "./check-case.js";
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
  InvalidEscapeCharacter: "a backslash must be doubled. In a path, use / instead",
  InvalidUnicode: "a backslash must be doubled. In a path, use / instead",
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
  const root = treeOf(text, at);
  refuseRepeats(root, at);
  return { value: getNodeValue(root), locate: (path) => at(nodeNear(root, path).offset) };
}

/** Strings and comments, which stay as they are, or else a space that word processors use, or a Fortran exponent. */
const LOOSE =
  /("(?:[^"\\\r\n]|\\.)*"|\/\/[^\r\n]*|\/\*[\s\S]*?\*\/)|([\u00a0\u2009\u202f\ufeff\f\v])|(?<=\d)[dD](?=[+-]?\d)/g;

function treeOf(text: string, at: (offset: number) => string): Node {
  const plain = text.replace(LOOSE, (_, kept, space) => kept ?? (space ? " " : "e"));
  const errors: ParseError[] = [];
  let root: Node | undefined;
  try {
    root = parseTree(plain, errors, { allowTrailingComma: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(`${at(0)}the brackets nest too deeply for a case.`);
  }
  if (root && errors.length === 0) return root;
  const { error, offset, length } = errors[0];
  const token = length > 0 ? ` (at ${printable(text.slice(offset, offset + length), 30)})` : "";
  throw new InputError(`${at(offset)}${SYNTAX[printParseErrorCode(error)] ?? "this is not JSON"}${token}.`);
}

/** JSON keeps the last of two equal keys, in silence. */
function refuseRepeats(node: Node, at: (offset: number) => string): void {
  const seen = new Set<string>();
  for (const child of node.children ?? []) {
    if (child.type === "property" && child.children) {
      const key = child.children[0].value;
      if (seen.has(key))
        throw new InputError(`${at(child.offset)}"${printable(key)}" is given twice. Keep one.`);
      seen.add(key);
    }
    if (child.children) refuseRepeats(child, at);
  }
}

function nodeNear(root: Node, path: KeyPath): Node {
  const node = findNodeAtLocation(root, path) ?? nodeNear(root, path.slice(0, -1));
  return node.parent?.type === "property" ? node.parent : node;
}
