import { expect, test } from "vitest";
import { nearest } from "../../src/base/suggest.js";
import { counted, decodeText, parseNumber, printable } from "../../src/base/text.js";
import { formatPoint } from "../../src/mesh/describe.js";

test("text reads the same in every encoding", () => {
  const text = "name = Tieftöner €";
  const little = Buffer.from(text, "utf16le");
  const marked = Buffer.from(`\ufeff${text}`, "utf16le");
  const forms = [
    Buffer.from(text),
    Buffer.from(`\ufeff${text}`),
    little,
    marked,
    Buffer.from(little).swap16(),
    Buffer.from(marked).swap16(),
    Buffer.from(Uint32Array.from(`\ufeff${text}`, (character) => character.codePointAt(0)).buffer),
    Buffer.from(text.replace("€", "\x80"), "latin1"),
  ];
  for (const bytes of forms) expect(decodeText(bytes)).toBe(text);
});

test("numbers may have Fortran's exponents, and nothing else passes", () => {
  for (const text of ["-1.5e-3", "-1.5D-03", "-.15d-2", "-1.5-3", " \u22120.0015 "])
    expect(parseNumber(text)).toBe(-0.0015);
  expect(parseNumber("1.+9")).toBe(1e9);
  for (const text of ["", ".", "1e", "0x10", "1,5", "1-3", "nan", "Infinity", "1 2"])
    expect(parseNumber(text)).toBeNaN();
});

test("the nearest word is suggested only when it is near", () => {
  const keys = ["frequencies", "sources", "points", "woofer"];
  expect(["frequency", "Woofer", "ponits", "source"].map((word) => nearest(word, keys))).toEqual([
    "frequencies",
    "woofer",
    "points",
    "sources",
  ]);
  expect(nearest("colour", keys)).toBeUndefined();
});

test("messages show counts, places and foreign text plainly", () => {
  expect([counted(1, "panel"), counted(1234567, "panel")]).toEqual(["1 panel", "1,234,567 panels"]);
  expect(printable("a\u001b[2J\nb")).toBe("a\\u001b[2J\\u000ab");
  expect(formatPoint([0.1 + 0.2, -1e-17, 2])).toBe("(0.3, 0, 2)");
  expect(formatPoint([5e6 + 0.25, 0, 0], 1)).toBe("(5000000.25, 0, 0)");
  expect(formatPoint([0, 0, 0])).toBe("(0, 0, 0)");
});
