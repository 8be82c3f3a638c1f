import { InputError } from "../base/errors.js";
import { counted, printable } from "../base/text.js";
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
import {
  type FrequencyTable,
  type PanelTable,
  type Request,
  readFrequencyTable,
  readPanelTable,
} from "./tables/index.js";
import type { Purpose } from "./tables/quantities.js";
import { impliedUnit } from "./tables/values.js";

/** A spectrum is a value over frequency: a constant, or a table with ascending `frequencies`. */
export interface Spectrum {
  frequencies?: Float64Array;
  values: ComplexArray;
  /** Magnitude and phase are interpolated, and not the two parts. */
  polar?: boolean;
  /** The table holds this, and the velocity follows from it after interpolation. */
  motion?: "displacement" | "acceleration";
}

export type { Reading };

/** A frequency this close to the end of a table, relatively, is inside it. */
const SLACK = 1e-9;

/** Converts between a time convention and e^{−iωt}, either way, in place. */
export function convert(values: ComplexArray, convention: TimeConvention): ComplexArray {
  if (convention === "+iwt") for (let at = 1; at < values.length; at += 2) values[at] = 0 - values[at];
  return values;
}

export function isTable(value: Value): value is Table {
  return typeof value === "object" && "table" in value;
}

/**
 * `place` names the key in messages. A table must cover every frequency of the case. It is `normalised` if its
 * heading or the case says so.
 */
export async function readSpectrum(
  value: Value,
  place: string,
  reading: Reading,
  purpose: Purpose,
): Promise<Spectrum & { normalised?: true }> {
  if (!isTable(value)) return constant(value, reading.timeConvention);
  const { table, columns } = value;
  const request = { ...purpose, columns, timeConvention: reading.timeConvention };
  const name = typeof table === "string" ? printable(table, 400) : `${place}.table`;
  const rows =
    typeof table === "string"
      ? readFrequencyTable(await reading.readFile(table), name, request)
      : inlineTable(table, name, request);
  const { frequencies, values } = ascending(rows, `${name}, ${typeof table === "string" ? "line" : "row"}`);
  const [low, high] = [frequencies[0], frequencies[frequencies.length - 1]].map((f) => formatNumber(f, 10));
  const outside = reading.frequencies.find((frequency) => !covers(frequencies, frequency));
  if (outside !== undefined) {
    throw new InputError(
      `${place}: ${formatNumber(outside, 10)} Hz is outside the table ${name}, which runs from ${low} to ${high} Hz. ` +
        "Extend the table, or leave that frequency out.",
    );
  }
  const { polar, motion, normalised, timeConvention } = rows;
  const subject = typeof table === "string" ? `${name}, for ${place}` : name;
  tell(reading, rows, `${subject}: ${motion ?? purpose.quantity} from ${low} to ${high} Hz`);
  return {
    ...{ frequencies, values: convert(values, timeConvention) },
    ...(polar && { polar }),
    ...(motion && { motion }),
    ...(normalised && { normalised }),
  };
}

/** Returns the values of a file that has one a panel, with the time factor e^{−iωt}. */
export async function readPanelValues(
  path: string,
  place: string,
  reading: Reading,
  purpose: Purpose,
): Promise<{ name: string; values: ComplexArray }> {
  const name = printable(path, 400);
  const request = { ...purpose, timeConvention: reading.timeConvention };
  const table = readPanelTable(await reading.readFile(path), name, request);
  tell(reading, table, `${name}, for ${place}: ${purpose.quantity} by panel`);
  return { name, values: convert(table.values, table.timeConvention) };
}

/** Adds the line that says how a table was understood, and its warnings. */
function tell(
  reading: Reading,
  { values, phrases, warnings, timeConvention }: PanelTable,
  subject: string,
): void {
  const complex = values.some((value, at) => at % 2 === 1 && value !== 0);
  const convention = complex ? `; time factor e^(${timeConvention[0]}iωt)` : "";
  const line = `${subject} in ${counted(values.length / 2, "row")}; ${phrases.join(", ")}${convention}`;
  reading.tables?.push(line.endsWith(".") ? line : `${line}.`);
  reading.warnings.push(...warnings.filter((warning) => !reading.warnings.includes(warning)));
}

export function constant(value: ComplexLike, convention: TimeConvention = "-iwt"): Spectrum {
  return { values: convert(fromPairs([toComplex(value)]), convention) };
}

function inlineTable(rows: readonly (readonly number[])[], name: string, request: Request): FrequencyTable {
  if (request.columns && String(request.columns) !== String([1, 2, 3].slice(0, rows[0]?.length)))
    throw new InputError(
      `${name}: "columns" is for a file. Give each row as [hertz, value] or [hertz, re, im].`,
    );
  if (rows.length === 0)
    throw new InputError(`${name}: there are no rows. Give [hertz, value] or [hertz, re, im].`);
  return {
    frequencies: Float64Array.from(rows, (row) => row[0]),
    values: fromPairs(rows.map(([, re, im = 0]) => [re, im])),
    lines: rows.map((_, index) => index + 1),
    phrases: [`hertz, real and imaginary parts ${impliedUnit(request, request.normalised ?? false)}`],
    timeConvention: request.timeConvention,
    warnings: [],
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

export function valueAt(spectrum: Spectrum, frequency: number): Complex {
  const value = interpolated(spectrum, frequency);
  if (!spectrum.motion) return value;
  // A derivative in time is a factor of −iω.
  const derivative: Complex = [0, -2 * Math.PI * frequency];
  return spectrum.motion === "displacement" ? multiply(value, derivative) : divide(value, derivative);
}

/** Real and imaginary parts are interpolated linearly in frequency; or magnitude and phase, the short way round. */
function interpolated({ frequencies, values, polar }: Spectrum, frequency: number): Complex {
  if (frequencies && !covers(frequencies, frequency)) {
    throw new InputError(`${frequency} Hz is outside a table of the case. Extend the table.`);
  }
  if (!frequencies || frequencies.length === 1) return entry(values, 0);
  let row = 1;
  for (let last = frequencies.length - 1; row < last; ) {
    const middle = (row + last) >> 1;
    if (frequencies[middle] < frequency) row = middle + 1;
    else last = middle;
  }
  const t = (frequency - frequencies[row - 1]) / (frequencies[row] - frequencies[row - 1]);
  const [low, high] = [entry(values, row - 1), entry(values, row)];
  if (polar && abs(low) * abs(high) > 0) {
    const [re, im] = divide(high, low);
    return scale(multiply(low, expI([t * Math.atan2(im, re), 0])), 1 - t + t * Math.hypot(re, im));
  }
  return [(1 - t) * low[0] + t * high[0], (1 - t) * low[1] + t * high[1]];
}

/** Returns the first value, at the frequencies of the case, that passes `test`. */
export function findValue(
  spectrum: Spectrum,
  { frequencies }: Reading,
  test: (value: Complex) => boolean,
): Complex | undefined {
  return (spectrum.frequencies ? frequencies : [0])
    .map((frequency) => valueAt(spectrum, frequency))
    .find(test);
}
