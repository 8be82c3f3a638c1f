import { InputError } from "../base/errors.js";
import { printable } from "../base/text.js";
import {
  abs,
  type Complex,
  type ComplexLike,
  divide,
  expI,
  multiply,
  scale,
  toComplex,
} from "../linalg/complex.js";
import { type ComplexArray, entry, fromPairs } from "../linalg/complex-array.js";
import { formatNumber } from "../mesh/describe.js";
import { gather } from "../mesh/panels.js";
import type { Table, TimeConvention, Value } from "./case.js";
import type { Reading } from "./reading.js";
import { type FrequencyTable, readFrequencyTable } from "./tables.js";

/** A value over frequency: a constant, or a table with ascending `frequencies`. */
export interface Spectrum {
  frequencies?: Float64Array;
  values: ComplexArray;
  /** Magnitude and phase are interpolated, and not the two parts. */
  polar?: boolean;
}

export type { Reading };

/** A frequency this close to the end of a table, relatively, is inside it. */
const SLACK = 1e-9;

/** Between a time convention and e^{−iωt}, either way, in place. */
export function convert(values: ComplexArray, convention: TimeConvention): ComplexArray {
  if (convention === "+iwt") for (let at = 1; at < values.length; at += 2) values[at] = 0 - values[at];
  return values;
}

export function isTable(value: Value): value is Table {
  return typeof value === "object" && "table" in value;
}

/** `place` names the key in messages. A table must cover every frequency of the case. */
export async function readSpectrum(value: Value, place: string, reading: Reading): Promise<Spectrum> {
  if (!isTable(value)) return constant(value, reading.timeConvention);
  const { table, columns } = value;
  const name = typeof table === "string" ? printable(table, 400) : `${place}.table`;
  const rows =
    typeof table === "string"
      ? readFrequencyTable(await reading.readFile(table), name, {
          columns,
          decibels: place.endsWith("attenuation"),
        })
      : inlineTable(table, name);
  const { frequencies, values } = ascending(rows, `${name}, ${typeof table === "string" ? "line" : "row"}`);
  const outside = reading.frequencies.find((frequency) => !covers(frequencies, frequency));
  if (outside !== undefined) {
    const [low, high, wanted] = [frequencies[0], frequencies[frequencies.length - 1], outside].map((f) =>
      formatNumber(f, 10),
    );
    throw new InputError(
      `${place}: ${wanted} Hz is outside the table ${name}, which runs from ${low} to ${high} Hz. ` +
        "Extend the table, or leave that frequency out.",
    );
  }
  return { frequencies, values: convert(values, reading.timeConvention), ...(rows.polar && { polar: true }) };
}

export function constant(value: ComplexLike, convention: TimeConvention = "-iwt"): Spectrum {
  return { values: convert(fromPairs([toComplex(value)]), convention) };
}

function inlineTable(rows: readonly (readonly number[])[], name: string): FrequencyTable {
  if (rows.length === 0)
    throw new InputError(`${name}: there are no rows. Give [hertz, value] or [hertz, re, im].`);
  return {
    frequencies: Float64Array.from(rows, (row) => row[0]),
    values: fromPairs(rows.map(([, re, im = 0]) => [re, im])),
    lines: rows.map((_, index) => index + 1),
  };
}

/** A table may run up or down. One that does neither has a slip in it, such as a misread thousands mark. */
function ascending(
  { frequencies, values, lines }: FrequencyTable,
  rowName: string,
): Pick<FrequencyTable, "frequencies" | "values"> {
  const direction = frequencies[1] < frequencies[0] ? -1 : 1;
  const slip = frequencies.findIndex(
    (f, row) => f < 0 || (row > 0 && direction * (f - frequencies[row - 1]) <= 0),
  );
  if (slip >= 0) {
    const fault = frequencies[slip] < 0 ? "is negative" : `follows ${frequencies[slip - 1]} Hz`;
    throw new InputError(
      `${rowName} ${lines[slip]}: ${frequencies[slip]} Hz ${fault}. Sort the rows by frequency, and give each once.`,
    );
  }
  const order = lines.map((_, row) => (direction > 0 ? row : lines.length - 1 - row));
  return { frequencies: gather(frequencies, 1, order), values: gather(values, 2, order) };
}

function covers(frequencies: Float64Array, frequency: number): boolean {
  return (
    frequency >= frequencies[0] * (1 - SLACK) &&
    frequency <= frequencies[frequencies.length - 1] * (1 + SLACK)
  );
}

/** Real and imaginary parts are interpolated linearly in frequency; or magnitude and phase, the short way round. */
export function valueAt({ frequencies, values, polar }: Spectrum, frequency: number): Complex {
  if (frequencies && !covers(frequencies, frequency)) {
    throw new InputError(`${frequency} Hz is outside a table of the case. Extend the table.`);
  }
  if (!frequencies || frequencies.length === 1) return entry(values, 0);
  let row = 1;
  while (row < frequencies.length - 1 && frequencies[row] < frequency) row++;
  const t = (frequency - frequencies[row - 1]) / (frequencies[row] - frequencies[row - 1]);
  const [low, high] = [entry(values, row - 1), entry(values, row)];
  if (polar && abs(low) * abs(high) > 0) {
    const [re, im] = divide(high, low);
    return scale(multiply(low, expI([t * Math.atan2(im, re), 0])), 1 - t + t * Math.hypot(re, im));
  }
  return [(1 - t) * low[0] + t * high[0], (1 - t) * low[1] + t * high[1]];
}

/** The first value, at the frequencies of the case, that passes `test`. */
export function findValue(
  spectrum: Spectrum,
  { frequencies }: Reading,
  test: (value: Complex) => boolean,
): Complex | undefined {
  return (spectrum.frequencies ? frequencies : [0])
    .map((frequency) => valueAt(spectrum, frequency))
    .find(test);
}
