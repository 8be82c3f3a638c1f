// A table gives values over frequency, or one value a panel. This file finds which column is which.
import { InputError } from "../../base/errors.js";
import { nearest } from "../../base/suggest.js";
import { printable } from "../../base/text.js";
import type { Table, TimeConvention } from "../case.js";
import { namesLike } from "../names.js";
import { type Column, type Csv, readCsv } from "./csv.js";
import { checkFormat } from "./formats.js";
import { frequencyUnit, isFrequency } from "./headings.js";
import { ACCELERATION, DISPLACEMENT, type Purpose } from "./quantities.js";
import { checkTitles } from "./titles.js";
import { type Source, type Values, valuesOf } from "./values.js";

const INDEX = /^(#|(panel|element|face|index|id|no|nr|row)\b(?!.*(veloc|pressure|[[(/].*(m\/s|pa\b))))/i;

/** The time convention is the case's, which a table has unless it names its own. */
export type Request = Purpose & Pick<Table, "columns"> & { timeConvention: TimeConvention };

export type PanelTable = Pick<Values, "values" | "phrases" | "warnings"> & { timeConvention: TimeConvention };

export interface FrequencyTable extends PanelTable, Partial<Pick<Values, "polar" | "normalised" | "motion">> {
  frequencies: Float64Array;
  /** Messages name the line of each row. */
  lines: number[];
}

/** The columns are hertz, a real part and an imaginary part, unless the file or `columns` says otherwise. */
export function readFrequencyTable(bytes: Uint8Array, name: string, request: Request): FrequencyTable {
  const { zma } = checkFormat(bytes, name, request.quantity);
  const csv = readCsv(bytes, name);
  const { columns, lines } = csv;
  const chosen = request.columns?.map((choice) => findColumn(columns, choice, name));
  const given = chosen ?? withoutIndex(columns);
  const frequency = (chosen ? undefined : given.find(({ heading }) => isFrequency(heading))) ?? given[0];
  const rest = given.filter((column) => column !== frequency);
  if (rest.length < 1 || rest.length > 2) {
    throw new InputError(
      `${name}: a table needs two or three columns (hertz, real part, imaginary part), and this has ${given.length}.` +
        (rest.length > 2 ? ' Choose among them with "columns", by heading or number.' : ""),
    );
  }
  const unit = frequencyUnit(frequency.heading);
  if (!unit) {
    throw new InputError(
      `${name}: the column "${printable(frequency.heading)}" is not a frequency. Give the table over hertz.`,
    );
  }
  const table = understood(csv, rest, { name, zma, chosen: chosen !== undefined }, request, frequency);
  return {
    ...table,
    frequencies: frequency.values(unit.size === 1).map((value) => value * unit.size),
    phrases: [`column ${frequency.number} frequency in ${printable(unit.text)}`, ...table.phrases],
    lines,
  };
}

/** Each row is a panel's real part and imaginary part, unless headings say otherwise. */
export function readPanelTable(bytes: Uint8Array, name: string, request: Request): PanelTable {
  checkFormat(bytes, name, request.quantity);
  const csv = readCsv(bytes, name);
  const { columns, lines, doubtful } = csv;
  const given = withoutIndex(columns);
  const index = columns.find((column) => !given.includes(column))?.values() ?? [];
  const skip = index.findIndex((value, row) => row > 0 && value <= index[row - 1]);
  if (skip >= 0)
    throw new InputError(`${name}, line ${lines[skip]}: the panels are out of order. Sort the rows.`);
  if (given.length > 2) {
    throw new InputError(
      `${name}: there are ${given.length} columns. Give a real part and, if need be, an imaginary part.`,
    );
  }
  if (doubtful && given.length === 2) {
    throw new InputError(
      `${name}, line ${lines[0]}: a row such as "1,5" is ambiguous: it may be 1.5 or 1 + 5i. ` +
        'Use decimal points, or put the heading "real,imaginary" above two columns.',
    );
  }
  const table = understood(csv, given, { name, zma: false, chosen: false }, request);
  if (!table.motion) return table;
  const { noun, cure } = table.motion === "displacement" ? DISPLACEMENT : ACCELERATION;
  throw new InputError(`${name}: it holds ${noun}, but a file of one value a panel takes m/s. ${cure}`);
}

/** Returns the values of `columns`, which have been checked against the lines above the table. */
function understood(
  csv: Csv,
  columns: Column[],
  source: Source,
  request: Request,
  frequency?: Column,
): Values & PanelTable {
  const table = valuesOf(columns, source, request);
  const { timeConvention = request.timeConvention } = table;
  const above = frequency?.heading ?? "";
  const taken = {
    ...table,
    timeConvention,
    headed: columns.some(({ heading }) => heading !== ""),
    complex: columns.length > 1,
    assumesHertz: frequency !== undefined && !/hz|rad/i.test(above),
  };
  // A title of two words, cut at its space, stands where two headings would.
  const isTitle = above !== "" && !isFrequency(above);
  const titles = isTitle ? [...csv.titles, above] : csv.titles;
  const warnings = checkTitles(
    titles,
    source.name,
    { ...taken, headed: taken.headed && (source.chosen || !isTitle) },
    request,
  );
  return { ...table, timeConvention, warnings: [...table.warnings, ...warnings] };
}

function findColumn(columns: Column[], choice: string | number, name: string): Column {
  const headings = columns.map(({ heading }) => heading).filter(Boolean);
  const [spelt, other] = typeof choice === "string" ? namesLike(choice, headings) : [];
  const found = columns.find(({ heading, number }) => choice === number || heading === spelt);
  if (found && other === undefined) return found;
  const meant = nearest(String(choice), headings);
  const cure = meant
    ? `Did you mean "${printable(meant)}"?`
    : `Numbers stand in columns ${columns.map(({ number }) => number).join(", ")}.`;
  throw new InputError(
    `${name}: there is no column ${printable(JSON.stringify(choice))} of numbers. ${cure}`,
  );
}

/** Returns the columns less one that only numbers the rows. */
function withoutIndex(columns: Column[]): Column[] {
  const [first, second] = columns;
  if (!second) return columns;
  const index =
    columns.find(({ heading }) => INDEX.test(heading)) ?? (!first.heading && second.heading && first);
  return columns.filter((column) => column !== index);
}
