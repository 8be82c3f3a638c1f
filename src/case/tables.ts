// What the columns of a table mean: values over frequency, or one value a panel.
import { InputError } from "../base/errors.js";
import { nearest } from "../base/suggest.js";
import { printable } from "../base/text.js";
import { type ComplexArray, complexArray } from "../linalg/complex-array.js";
import type { Table } from "./case.js";
import { type Column, readCsv } from "./csv.js";
import { hertzIn, radiansIn, siFactorIn } from "./table-units.js";

const FREQUENCY = /freq|fréq|hz\b|^f\b|^(omega|ω)/i;
const IMAGINARY = /imag|reactan|(^|[^a-z])im([^a-z]|$)/i;
const REAL = /real|réel|resistan|(^|[^a-z])re([^a-z]|$)/i;
const MAGNITUDE = /magn|betrag|(^|[^a-z])(mag|mod(ul(e|us))?|abs)([^a-z]|$)|\|.+\|/i;
const PHASE = /phase|angle|theta|[θφϕ∠]|(^|[^a-z])(arg|deg|rad|phi([^a-z]|$))|°/i;
const INDEX = /^(#|(panel|element|face|index|id|no|nr|row)\b)/i;

export interface FrequencyTable {
  frequencies: Float64Array;
  values: ComplexArray;
  /** The rows were given as magnitudes and phases. */
  polar?: boolean;
  /** The line of each row, for messages. */
  lines: number[];
}

/** Hertz, then a real part and an imaginary part, unless headings or `columns` say otherwise. */
export function readFrequencyTable(
  bytes: Uint8Array,
  name: string,
  { columns: chosen, decibels }: Pick<Table, "columns"> & { decibels?: boolean },
): FrequencyTable {
  const { columns, lines } = readCsv(bytes, name);
  const given = chosen?.map((choice) => findColumn(columns, choice, name)) ?? withoutIndex(columns);
  const frequency = (chosen ? undefined : given.find(({ heading }) => FREQUENCY.test(heading))) ?? given[0];
  const rest = given.filter((column) => column !== frequency);
  if (rest.length < 1 || rest.length > 2) {
    throw new InputError(
      `${name}: a table needs two or three columns (hertz, real part, imaginary part), and this has ${given.length}.` +
        (rest.length > 2 ? ' Choose among them with "columns", by heading or number.' : ""),
    );
  }
  if (!decibels) refuseDecibels(rest, name);
  const hertz = hertzIn(frequency.heading);
  return {
    frequencies: frequency.values().map((value) => value * hertz),
    values: complexOf(rest, name),
    polar: rest.some(({ heading }) => PHASE.test(heading)),
    lines,
  };
}

/** One row for each panel: a real part and an imaginary part, unless headings say otherwise. */
export function readPanelTable(bytes: Uint8Array, name: string): ComplexArray {
  const { columns, lines, doubtful } = readCsv(bytes, name);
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
  refuseDecibels(given, name);
  return complexOf(given, name);
}

function findColumn(columns: Column[], choice: string | number, name: string): Column {
  const found = columns.find(({ heading, number }) => choice === number || choice === heading);
  if (found) return found;
  const headings = columns.map(({ heading }) => heading).filter(Boolean);
  const meant = nearest(String(choice), headings);
  const cure = meant
    ? `Did you mean "${printable(meant)}"?`
    : `Numbers stand in columns ${columns.map(({ number }) => number).join(", ")}.`;
  throw new InputError(
    `${name}: there is no column ${printable(JSON.stringify(choice))} of numbers. ${cure}`,
  );
}

/** Without a column that only numbers the rows. */
function withoutIndex(columns: Column[]): Column[] {
  const [first, second] = columns;
  if (!second) return columns;
  const index =
    columns.find(({ heading }) => INDEX.test(heading)) ?? (!first.heading && second.heading && first);
  return columns.filter((column) => column !== index);
}

function refuseDecibels(columns: Column[], name: string): void {
  const level = columns.find(({ heading }) => /(^|[^a-z])(db|spl)/i.test(heading));
  if (level)
    throw new InputError(
      `${name}: the column "${printable(level.heading)}" is in decibels. Give linear SI values.`,
    );
}

function complexOf(columns: Column[], name: string): ComplexArray {
  const phase = columns.find(({ heading }) => PHASE.test(heading));
  const imaginary = columns.find(({ heading }) => IMAGINARY.test(heading));
  const real = columns.find(({ heading }) => REAL.test(heading));
  const second = phase ?? imaginary ?? columns.find((column) => column !== (real ?? columns[0]));
  const first = columns.find((column) => column !== second);
  if (!first)
    throw new InputError(
      `${name}: "${printable(columns[0].heading)}" is only half of a complex number. Add the other column.`,
    );
  if (second && !phase && MAGNITUDE.test(first.heading)) {
    throw new InputError(
      `${name}: "${printable(first.heading)}" needs a phase beside it. Head that column "phase (deg)" or "phase (rad)".`,
    );
  }
  // A unit that only one part names holds for both.
  const [ofFirst, ofSecond] = [first, phase ? undefined : second].map(
    (column) => column && siFactorIn(column.heading, name),
  );
  const a = first.values().map((value) => value * (ofFirst ?? ofSecond ?? 1));
  const b = second?.values().map((value) => (phase ? value : value * (ofSecond ?? ofFirst ?? 1)));
  const radians = phase && radiansIn(phase.heading, name);
  const values = complexArray(a.length);
  for (let row = 0; row < a.length; row++) {
    const other = b?.[row] ?? 0;
    values[2 * row] = radians ? a[row] * Math.cos(other * radians) : a[row];
    values[2 * row + 1] = radians ? a[row] * Math.sin(other * radians) : other;
  }
  return values;
}
