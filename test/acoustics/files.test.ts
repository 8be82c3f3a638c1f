// Case files and tables, as people save them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { caseJsonSchema } from "../../scripts/json-schema.js";
import { InputError } from "../../src/base/errors.js";
import { listFrequencies } from "../../src/case/frequencies.js";
import { parseCase } from "../../src/case/parse-case.js";
import { readSpectrum, valueAt } from "../../src/case/spectrum.js";
import { readFrequencyTable, readPanelTable } from "../../src/case/tables/index.js";
import { expectClose } from "../support/close.js";
import { ROOT } from "../support/command.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const ENCODINGS = {
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 with no mark": utf16,
  "Windows-1252 and CRLF": (text) => Buffer.from(text.replaceAll("\n", "\r\n"), "latin1"),
};

describe("a case file", () => {
  const TEXT = `// Größe\n{\t"mesh": "a//b.stl", /* Hz */ "frequencies": [1.5D2, 2e2,],\n"boundary": { "Gehäuse": { "type": "soft" }, },\n}\n`;

  test.each(Object.entries(ENCODINGS))("with comments and trailing commas reads in %s", (_, encode) => {
    expect(parseCase(encode(TEXT))).toEqual({
      mesh: "a//b.stl",
      frequencies: [150, 200],
      boundary: { Gehäuse: { type: "soft" } },
    });
  });

  const withKeys = (keys) => `{ "mesh": "a.stl", "frequencies": 1,\n${keys} }`;
  test.each([
    ["", /the file is empty/],
    ["// nothing", /a value should come here/],
    ["[1]", /The case: a list of 1 will not do/],
    ['{ "mesh": "a.stl"', /closing \} is missing/],
    ['{ "title": "C:\\Users\\a.stl" }', /backslash/],
    ["{ “mesh”: 1 }", /straight double quotes/],
    ['{ "mesh": "a.stl", "frequency": 1 }', /unknown key "frequency". Did you mean "frequencies"\?/],
    [withKeys('"mesh": "b.stl"'), /line 2, column 1: "mesh" is given twice/],
    [withKeys('"farfield": []'), /line 2, column 1: .*Did you mean "farField"\?/],
    [withKeys('"medium": { "speed": "343" }'), /medium.speed: "343" will not do/],
    [withKeys('"medium": { "speed": 1e999 }'), /medium.speed/],
    [withKeys('"points": [[1, 2]]'), /points\[0\]/],
    [withKeys('"sources": [{ "type": "plain" }]'), /sources\[0\].type: .*did you mean "plane"/],
    [
      withKeys('"boundary": { "a b": { "type": "velocity", "vaule": 1 } }'),
      /boundary\["a b"\]: .*Did you mean "value"\?/,
    ],
    [withKeys('"boundary": { "__proto__": { "type": "hard" } }'), /"hard"/],
    ['{ "mesh": { "file": "a.stl", "unit": "mm" }, "frequencies": 1 }', /Did you mean "units"\?/],
  ])("%s is refused", (text, message) => {
    expect(() => parseCase(text, "a.json")).toThrow(InputError);
    expect(() => parseCase(text, "a.json")).toThrow(message);
  });

  test("cut or mutated, ends in a case or a clear error", () => {
    const text = readFileSync(join(ROOT, "examples/room.json"), "utf8");
    const edit = fc.tuple(
      fc.nat(text.length),
      fc.nat(12),
      fc.constantFrom("", "null", "[]", "{}", '"', ",", "-", "true"),
    );
    const property = fc.property(edit, ([at, length, insert]) => {
      try {
        expect(parseCase(text.slice(0, at) + insert + text.slice(at + length))).toHaveProperty("mesh");
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 400 });
  });

  test("has a JSON Schema that is up to date", () => {
    expect(JSON.parse(readFileSync(join(ROOT, "case.schema.json"), "utf8"))).toEqual(caseJsonSchema());
  });

  test("may give a range of frequencies", () => {
    expect(listFrequencies({ from: 100, to: 800, count: 4, spacing: "log" })).toEqual([100, 200, 400, 800]);
    expect(listFrequencies({ from: 0.1, to: 0.4, count: 4 })).toEqual([0.1, 0.2, 0.3, 0.4]);
  });
});

describe("a table over frequency", () => {
  const read = (content, options = {}) => {
    const { frequencies, values } = readFrequencyTable(Buffer.from(content), "z.csv", {
      quantity: "impedance",
      ...options,
    });
    return [...frequencies, ...values];
  };
  const RIGHT = [100, 2000, 1250.5, -30, 0, 2.5];
  const GERMAN = "Messung 3 für Schaum;;\n;;\nFrequenz (Hz);Real;Imag\n100;1.250,5;-30\n;;\n2.000;0;2,5\n\n";

  test.each([
    "100,1250.5,-30\n2000,0,2.5",
    GERMAN,
    'sep=,\nf,re,im\n100,"1,250.5",-30\n"2,000",0,2.5',
    'f,re,im\n100,"1250,5",-30\n2000,0,"2,5"',
    "f\tre\tim\t\n100\t1 250,5\t−30\t\n2 000\t0\t2,5\t",
    "% exported\n  1.0D2   1250.5  -3E1\n  2.0D3   0       2.5\n",
    "Imaginary,Frequency (kHz),Real\n-30,0.1,1250.5\n2.5,2,0",
    ",f,re,im\n0,100,1250.5,-30\n1,2000,0,2.5",
    ";f;re;im;note\n;100;1250,5;-30;first\n;2000;0;2,5;",
  ])("%j", (text) => expect(read(text)).toEqual(RIGHT));

  test.each(Object.entries(ENCODINGS))("in %s", (_, encode) => expect(read(encode(GERMAN))).toEqual(RIGHT));

  test("in magnitude and phase, or with chosen columns", () => {
    expectClose(read("Hz,Magnitude,Phase (deg)\n100,2,90"), [100, 0, 2], 1e-15);
    expect(read("Hz,alpha,R,X\n100,0.5,400,-3.5", { columns: [1, "R", "X"] })).toEqual([100, 400, -3.5]);
  });

  test.each([
    ["f;re\n100;1,250\n200;2,500", /line 2, column 2: "1,250" is ambiguous/],
    ["100,1.5,2\n200,,3", /line 2, column 2: the cell is empty/],
    ["100,1.5\n200,#DIV/0!", /line 2, column 2: "#DIV\/0!" is not a number/],
    ["100;1,5\n200;2.5", /Use one mark/],
    ["Hz,SPL (dB)\n100,80", /in decibels/],
    ["Hz,abs,phase\n100,1,30", /has no unit/],
    ["100,1,2,3", /Choose among them with "columns"/],
    ["Hz,real,imaginary\n100,1.5,\n200,2,", /line 2, column 3: the cell is empty/],
    ["only words", /no row of numbers/],
  ])("%j is refused", (text, message) => expect(() => read(text)).toThrow(message));

  test("is interpolated, runs up or down, and has no row out of order", async () => {
    const reading = { timeConvention: "+iwt", frequencies: [150], warnings: [] };
    const spectrum = await readSpectrum(
      {
        table: [
          [300, 0, 0],
          [200, 4, 2],
          [100, 2],
        ],
      },
      "z",
      reading,
      { quantity: "impedance" },
    );
    expect(valueAt(spectrum, 150)).toEqual([3, -1]);
    await expect(
      readSpectrum(
        {
          table: [
            [100, 1],
            [200, 1],
            [1.2, 1],
          ],
        },
        "z",
        reading,
        { quantity: "impedance" },
      ),
    ).rejects.toThrow(/row 3: 1.2 Hz follows 200/);
  });
});

describe("a table of one value a panel", () => {
  const read = (text) => [...readPanelTable(Buffer.from(text), "v.csv", { quantity: "velocity" }).values];

  test.each(["0.5\n-1\n", "Schnelle 2\n0,5\n-1", "panel;re;im\n1;0,5;0\n2;-1;0", "0.5,0\n-1,0"])(
    "%j",
    (text) => expect(read(text)).toEqual([0.5, 0, -1, 0]),
  );

  test("with decimal commas after a zero", () => expect(read("0,01\n0,2")).toEqual([0.01, 0, 0.2, 0]));

  test("with its numbers in the last column, a row of units and wide digits", () =>
    expect(read("re,im,panel\n(m/s),(m/s),(-)\n０．５,0,1\n-1,2,2")).toEqual([0.5, 0, -1, 2]));

  test.each(["NaN", "#N/A", "#DIV/0!"])("does not take a first %s for a heading", (cell) =>
    expect(() => read(`v\n${cell}\n0.5`)).toThrow(/line 2, column 1/),
  );

  test("that may be read in two ways is refused", () => expect(() => read("1,5\n2,25")).toThrow(/ambiguous/));
});
