// A reader of XML tags straight from bytes. A library for strings will not do: a VTK file may end in raw binary data,
// which is no XML, and a large model is longer than a string can be.
import { printable } from "../../base/text.js";
import { CUT_SHORT, type Scanner } from "./scanner.js";

const [OPEN, CLOSE, QUOTE, APOSTROPHE] = [60, 62, 34, 39];
const LONGEST_TAG = 20_000;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** An opening tag. Names have no namespace prefix, except those of attributes that declare one. */
export interface Tag {
  name: string;
  attributes: Map<string, string>;
  /** The tag that holds it. */
  parent?: Tag;
  /** The offsets of the tag, and of what follows it. */
  at: number;
  end: number;
}

/** Yields each opening tag, and refuses a document whose tags do not pair up. It expands no entities of a DTD. */
export function* tagsOf(scanner: Scanner): Iterable<Tag> {
  const { bytes } = scanner;
  let parent: Tag | undefined;
  for (let at = bytes.indexOf(OPEN); at >= 0; ) {
    const skipped = bytes[at + 1] === 33 || bytes[at + 1] === 63;
    const end = skipped ? endOfAside(scanner, at) : endOfTag(scanner, at);
    const text = skipped ? "" : scanner.text(at + 1, end - 1);
    const name = /^\/?(?:[^\s/:]+:)?([^\s/]*)/.exec(text)?.[1] ?? "";
    if (text.startsWith("/")) {
      if (parent?.name !== name)
        throw scanner.error(
          `the tag </${printable(name, 40)}> closes none that is open. Export the file again.`,
          at,
        );
      parent = parent.parent;
    } else if (!skipped) {
      const tag = { name, attributes: attributesOf(text), parent, at, end };
      yield tag;
      if (!text.endsWith("/")) parent = tag;
    }
    at = bytes.indexOf(OPEN, end);
  }
  if (parent)
    throw scanner.error(`the file ends before </${printable(parent.name, 40)}>. ${CUT_SHORT}`, bytes.length);
}

function endOfTag(scanner: Scanner, start: number): number {
  const { bytes } = scanner;
  let quote = 0;
  for (let at = start; at < Math.min(bytes.length, start + LONGEST_TAG); at++) {
    const byte = bytes[at];
    if (quote !== 0) quote = byte === quote ? 0 : quote;
    else if (byte === QUOTE || byte === APOSTROPHE) quote = byte;
    else if (byte === CLOSE) return at + 1;
  }
  throw scanner.error(`a tag does not end. ${CUT_SHORT}`, start);
}

/** The end of a comment, a CDATA section, a declaration or an instruction. */
function endOfAside(scanner: Scanner, start: number): number {
  const { bytes } = scanner;
  const mark = bytes[start + 2] === 45 ? 45 : bytes[start + 2] === 91 ? 93 : undefined;
  for (let at = bytes.indexOf(CLOSE, start); at >= 0; at = bytes.indexOf(CLOSE, at + 1))
    if (mark === undefined || (bytes[at - 1] === mark && bytes[at - 2] === mark)) return at + 1;
  throw scanner.error(`a comment does not end. ${CUT_SHORT}`, start);
}

function attributesOf(text: string): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const [, name, double, single] of text.matchAll(/\s([^\s="']+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)) {
    const value = double ?? single;
    attributes.set(
      name.startsWith("xmlns") ? name : name.slice(name.indexOf(":") + 1),
      value.includes("&") ? expanded(value) : value,
    );
  }
  return attributes;
}

function expanded(value: string): string {
  return value.replace(
    /&(?:#(x[\da-f]{1,5}|\d{1,6})|(amp|lt|gt|quot|apos));/gi,
    (whole, code?: string, name = "") =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name] ?? whole),
  );
}
