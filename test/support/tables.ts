import { readSpectrum, valueAt } from "../../src/case/spectrum.js";

export function readingOf(text, timeConvention = "-iwt") {
  const readFile = async () => Buffer.from(text, typeof text === "string" ? "utf8" : undefined);
  return { readFile, timeConvention, frequencies: [], warnings: [], tables: [] };
}

export async function read(
  text,
  quantity,
  { at = 100, name = "t.csv", timeConvention = "-iwt", ...purpose } = {},
) {
  const reading = readingOf(text, timeConvention);
  const spectrum = await readSpectrum({ table: name }, "value", reading, { quantity, ...purpose });
  return { ...reading, value: valueAt(spectrum, at), normalised: spectrum.normalised ?? false };
}
