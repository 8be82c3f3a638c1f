type WideEncoding = "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

const SAMPLE_BYTES = 512;

/** The encoding of text in two or four bytes a character, by its byte-order mark or by where its zeros fall. */
function wideEncoding(bytes: Uint8Array): WideEncoding | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return "utf-32be";
  const pairs = Math.min(bytes.length, SAMPLE_BYTES) >> 1;
  let little = 0;
  let big = 0;
  for (let pair = 0; pair < pairs; pair++) {
    const [first, second] = [bytes[2 * pair], bytes[2 * pair + 1]];
    if (first === 0 && second === 0) return undefined;
    if (second === 0) little++;
    if (first === 0) big++;
  }
  if (little > 0.7 * pairs) return "utf-16le";
  return big > 0.7 * pairs ? "utf-16be" : undefined;
}

function decodeWide(bytes: Uint8Array, encoding: WideEncoding): string {
  if (encoding.startsWith("utf-16")) return new TextDecoder(encoding).decode(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 4; at + 4 <= bytes.length; at += 4) {
    const code = view.getUint32(at, encoding === "utf-32le");
    text += String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  }
  return text;
}

/** Text in UTF-8, UTF-16 or UTF-32, less its byte-order mark. What is none of these is read as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = wideEncoding(bytes);
  if (encoding) return decodeWide(bytes, encoding);
  const narrow = narrowText(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(narrow);
  } catch {
    // Some Node versions take Windows-1252 for Latin-1 unless they stream.
    return new TextDecoder("windows-1252").decode(narrow, { stream: true });
  }
}

/** The same text with one byte for each ASCII character and no byte-order mark; not copied if it is so already. */
export function narrowText(bytes: Uint8Array): Uint8Array {
  const encoding = wideEncoding(bytes);
  if (encoding) return new TextEncoder().encode(decodeWide(bytes, encoding));
  let start = 0;
  while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
  return bytes.subarray(start);
}

const C_NUMBER = /^[+-]?\d+(?:\.\d*)?(?:e[+-]?\d+)?$/i;
const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[edq]([+-]?\d+))?$/i;
const BARE_EXPONENT = /^([+-]?(?:\d+\.\d*|\.\d+))([+-]\d+)$/;

/** A decimal number, with an exponent as C or Fortran writes it (1.5e-3, 1.5D-3, 1.5-3). NaN for anything else. */
export function parseNumber(text: string): number {
  if (C_NUMBER.test(text)) return Number(text);
  const plain = text.trim().replaceAll("\u2212", "-");
  const parts = NUMBER.exec(plain) ?? BARE_EXPONENT.exec(plain);
  return parts ? Number(`${parts[1]}e${parts[2] ?? 0}`) : Number.NaN;
}

/** A user's text made fit for one line of a terminal: control characters shown as escapes, and cut if long. */
export function printable(text: string, limit = 80): string {
  const short = text.length > limit ? `${text.slice(0, limit)}…` : text;
  return short.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** "1 panel", "1,280 panels". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  // By hand, because the first call of toLocaleString takes tens of milliseconds.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? singular : plural}`;
}
