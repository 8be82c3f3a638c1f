// What `solve` and `field` print.

import { join } from "node:path";
import type { Estimate } from "../acoustics/frequency.js";
import type { Job } from "../acoustics/model/prepare.js";
import type { Backend } from "../backends/backend.js";
import { sizeInWords } from "../base/bytes.js";
import { counted, printable } from "../base/text.js";
import { angleOf, errorInDecibels, labelsOf } from "../case/entries.js";
import type { Change, Entry, MeshCheck } from "../case/result.js";
import { abs, type Complex } from "../linalg/complex.js";
import { formatNumber, formatPoint } from "../mesh/describe.js";
import type { Mesh } from "../mesh/mesh.js";
import { shown } from "../node/disk.js";
import { Tally } from "../output/accuracy.js";
import { batched, type LazyResult } from "../output/chunks.js";
import { driverInWords } from "../output/drivers.js";
import { jsonChunks } from "../output/json.js";
import { printTable } from "./terminal.js";

const ROWS_SHOWN = 24;

export interface Voice {
  json?: boolean;
}

/** A line for people. With --json it goes to standard error, since standard output holds only the value. */
export function say({ json }: Voice, line: string): void {
  (json ? process.stderr : process.stdout).write(`${line}\n`);
}

/** Tells how each table of a case was understood. A dry run keeps standard output for its script. */
export function sayTables(voice: Voice & { dryRun?: boolean }, { tables = [] }: { tables?: string[] }): void {
  for (const line of tables) say({ json: voice.json || voice.dryRun }, line);
}

export function sayFolder(voice: Voice & { report?: boolean }, out: string): void {
  const pointer = voice.report ? ` Open ${shown(join(out, "report.html"))} to see them.` : "";
  say(voice, `The results are in ${shown(out)}.${pointer}`);
}

export function warn(warnings: Iterable<string>): void {
  for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
}

/** A smooth response takes about ten solves, so interpolation is suggested from this many frequencies on. */
const LONG_SWEEP = 40;

/** Tells what is about to be solved, on what, and in how much memory at most. */
export function announce(
  {
    name,
    model,
    frequencies,
    interpolate,
  }: Pick<Job, "model" | "frequencies" | "interpolate"> & { name: string },
  { method, order, unknowns, bytes }: Estimate,
  options: Voice & { backend: Backend; reason?: string; integrator?: string },
): void {
  const { backend, reason = "" } = options;
  const [low, high] = [Math.min, Math.max].map((pick) => frequencies.reduce((a, b) => pick(a, b)));
  const range = `${counted(frequencies.length, "frequency", "frequencies")} from ${formatNumber(low, 7)} to `;
  const sources = model.sources.length > 0 ? `, ${counted(model.sources.length, "source")}` : "";
  const band = `${low < high ? range : ""}${formatNumber(high, 7)} Hz`;
  say(options, `${printable(name)}: ${counted(model.roles.length, "panel")}${sources}, ${band}.`);
  for (const driver of model.drivers ?? []) say(options, driverInWords(driver));
  say(options, `Back end ${backend.name} (${backend.device}). ${backend.reason ?? reason}`);
  const size = `${counted(unknowns, "unknown")}, about ${sizeInWords(bytes)} of memory`;
  say(options, `Method ${method}: ${size}${low < high ? " at most" : ""}.`);
  if (interpolate)
    say(
      options,
      `Frequencies are solved until the rest can be interpolated to ${formatNumber(100 * interpolate, 3)}%.`,
    );
  else if (new Set(frequencies).size >= LONG_SWEEP)
    say(options, "With --interpolate, a sweep this long may need only a few of its frequencies solved.");
  if (model.order !== "auto" || model.accuracy === undefined || (options.integrator ?? "auto") !== "auto")
    return;
  const goal = `${formatNumber(100 * model.accuracy, 3)}%`;
  say(
    options,
    `That is at order ${order}. Where the error is above ${goal}, it goes higher as far as memory allows.`,
  );
}

export async function printJson(value: unknown): Promise<void> {
  const { stdout } = process;
  for (const chunk of batched(jsonChunks(value))) {
    if (await new Promise((resolve) => stdout.write(chunk, resolve))) return;
  }
  stdout.write("\n");
}

function decibels(level: number | null | undefined): string {
  return level?.toFixed(2) ?? "–";
}

function amount(value: number | undefined): string | undefined {
  if (value === undefined) return undefined;
  return value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e4)
    ? value.toPrecision(4)
    : value.toExponential(3);
}

function farFieldHeading(dimension?: 2): string {
  return dimension ? "|f| Pa·√m" : "|f| Pa·m";
}

function degrees([re, im]: Complex): string {
  return ((Math.atan2(im, re) * 180) / Math.PI).toFixed(1);
}

function largest(values: readonly (number | null)[]): number | undefined {
  return values.reduce<number | undefined>(
    (most, value) => (value === null ? most : Math.max(most ?? value, value)),
    undefined,
  );
}

function errorCell({ estimatedError }: Entry): string | undefined {
  if (estimatedError === undefined) return undefined;
  const level = errorInDecibels(estimatedError);
  return level === undefined ? ">20" : level.toFixed(3);
}

/** A driver with no motor shows its radiation impedance over ρcS in place of its impedance and its excursion. */
function loudspeakerCells({
  driver,
  spinorama,
  beamwidth,
  portSpeeds = [],
}: Entry): Record<string, string | undefined> {
  const { impedance, excursion, throatImpedance } = driver ?? {};
  return {
    "axis dB": spinorama && decibels(spinorama.onAxis),
    "power dB": spinorama && decibels(spinorama.soundPower),
    "beam °": beamwidth && (beamwidth.horizontal?.toFixed(0) ?? "–"),
    "|Z| Ω": impedance && abs(impedance).toFixed(2),
    "cone mm": impedance && excursion && (1000 * abs(excursion)).toFixed(3),
    "Re Z/ρcS": impedance ? undefined : throatImpedance?.[0].toFixed(3),
    "Im Z/ρcS": impedance ? undefined : throatImpedance?.[1].toFixed(3),
    "port m/s": largest(portSpeeds)?.toFixed(2),
  };
}

/** The cells of an entry, by heading. Of several points or directions, the largest value is shown. */
function cellsOf(entry: Entry, result: LazyResult): Record<string, string | undefined> {
  const [sources, { dimension }] = [labelsOf(result), result];
  const { points, farField, targetStrength, directivityIndex } = entry;
  const [atPoints, inDirections] = [points, farField].map(({ length }) => (length > 1 ? "max " : ""));
  const gains = entry.hrtf?.map((ratio) => ratio && 20 * Math.log10(abs(ratio)));
  const name = sources[entry.source]?.name;
  const angle = sources.length > 1 ? angleOf(result.sources[entry.source]) : undefined;
  return {
    Hz: formatNumber(entry.frequency, 7),
    [entry.driver ? "driver" : "source"]:
      sources.length > 1 ? (name ? printable(name, 16) : String(entry.source)) : undefined,
    "angle °": angle === undefined ? undefined : formatNumber(angle, 5),
    order: entry.order?.toString(),
    elements: entry.elements?.toString(),
    unknowns: entry.unknowns?.toString(),
    // A loudspeaker's own columns need the room.
    ...(!entry.driver && { iterations: String(entry.iterations), residual: entry.residual.toExponential(0) }),
    ...loudspeakerCells(entry),
    [`${atPoints}${gains ? "HRTF" : "SPL"} dB`]:
      points.length > 0 ? decibels(largest(gains ?? entry.soundPressureLevel)) : undefined,
    [`${inDirections}${farFieldHeading(dimension)}`]: targetStrength
      ? undefined
      : amount(largest(farField.map(abs))),
    [`${inDirections}TS dB`]: targetStrength?.length ? decibels(largest(targetStrength)) : undefined,
    [`${inDirections}DI dB`]:
      directivityIndex && !targetStrength ? decibels(largest(directivityIndex)) : undefined,
    "TL dB": entry.transmissionLoss === undefined ? undefined : decibels(entry.transmissionLoss),
    "radiated W": gains || entry.driver ? undefined : amount(entry.radiatedPower),
    "absorbed W": entry.driver ? undefined : amount(entry.absorbedPower),
    "scattered m²": amount(entry.scatteringCrossSection),
    "error dB": errorCell(entry),
    "": entry.converged ? undefined : "NOT CONVERGED",
  };
}

function printRows(rows: Record<string, string | undefined>[]): void {
  const headings = [...new Set(rows.flatMap(Object.keys))].filter((heading) =>
    rows.some((row) => row[heading] !== undefined),
  );
  console.log();
  printTable(
    headings,
    rows.map((row) => headings.map((heading) => row[heading] ?? "")),
  );
}

/** The values of a lone entry, where they are few. */
function printValues(entry: Entry, { positions, directions, dimension }: LazyResult): void {
  const polar = (z: Complex | null): [string | undefined, string] =>
    z ? [amount(abs(z)), degrees(z)] : ["–", "–"];
  if (positions.length > 0 && positions.length <= ROWS_SHOWN) {
    printRows(
      entry.points.map((p, index) => {
        const [size, phase] = polar(p);
        const level = decibels(entry.soundPressureLevel[index]);
        return { point: formatPoint(positions[index]), "|p| Pa": size, "phase °": phase, "SPL dB": level };
      }),
    );
  }
  if (directions.length > 1 && directions.length <= ROWS_SHOWN) {
    printRows(
      entry.farField.map((f, index) => {
        const [size, phase] = polar(f);
        const strength = entry.targetStrength && decibels(entry.targetStrength[index]);
        return {
          direction: formatPoint(directions[index]),
          [farFieldHeading(dimension)]: size,
          "phase °": phase,
          "TS dB": strength,
        };
      }),
    );
  }
}

/** A row an entry. A long list is thinned evenly, by whole frequencies if the sources are few; its ends stay. */
function printSummary(result: LazyResult, count: number, mesh?: Mesh): void {
  const sources = labelsOf(result).length || 1;
  const together = sources <= ROWS_SHOWN / 2 ? sources : 1;
  const step = Math.ceil(count / together / Math.floor(ROWS_SHOWN / together));
  const rows = [];
  let last: Entry | undefined;
  let index = 0;
  const tally = new Tally();
  for (last of result.results) {
    tally.add(last);
    if (Math.floor(index / together) % step === 0 || index >= count - together)
      rows.push(cellsOf(last, result));
    index++;
  }
  if (!last) return;
  printRows(rows);
  if (count === 1) printValues(last, result);
  if (step > 1)
    console.log(
      `These are ${rows.length} of ${counted(count, "entry", "entries")}. --json and --out give all.`,
    );
  console.log();
  const facts = tally.facts();
  for (const [heading, value] of facts) console.log(`${heading}: ${value}.`);
  for (const remark of tally.remarks(mesh)) console.log(remark);
  if (facts.length > 0) console.log();
}

const OUTPUT_NAMES: Record<Change["output"], string> = {
  points: "pressure",
  soundPressureLevel: "SPL",
  hrtf: "HRTF",
  farField: "far field",
  targetStrength: "target strength",
  directivityIndex: "directivity index",
  radiatedPower: "radiated power",
  absorbedPower: "absorbed power",
  transmissionLoss: "transmission loss",
  scatteringCrossSection: "cross-section",
  spinorama: "spinorama",
  impedance: "impedance",
  radiationImpedance: "radiation impedance",
};

function printCheck({ panels, changes }: MeshCheck, result: LazyResult): void {
  const [sources, { results }] = [labelsOf(result), result];
  console.log(`On a finer mesh of ${counted(panels, "panel")}:`);
  printRows(
    changes.map(({ output, unit, largest, frequency, source }) => ({
      output: OUTPUT_NAMES[output],
      "moved by": unit === "dB" ? `${largest.toFixed(3)} dB` : `${(100 * largest).toFixed(3)} %`,
      "most at Hz": formatNumber(frequency, 7),
      source: sources.length > 1 ? String(source) : undefined,
    })),
  );
  let ratio = "1.3 to 2 times that, besides what flat panels miss of a file's curves";
  for (const { order } of results)
    if (order) ratio = "1 to 2 times that, besides what the elements miss of the body's shape";
  console.log(`\nThe error is usually ${ratio}.\n`);
}

/** Prints a result and the warnings not yet `told`, and sets the exit code by whether all of it converged. */
export async function printResult(
  result: LazyResult,
  { json, told = [] }: Voice & { told?: string[] },
  mesh?: Mesh,
): Promise<void> {
  let count = 0;
  for (const { converged } of result.results) {
    count++;
    if (!converged) process.exitCode = 1;
  }
  if (json) await printJson(result);
  else printSummary(result, count, mesh);
  if (result.check && !json) printCheck(result.check, result);
  if (result.check?.converged === false) {
    warn(["The solve on the finer mesh did not converge, so the check is not to be trusted."]);
    process.exitCode = 1;
  }
  warn(result.warnings.filter((warning) => !told.includes(warning)));
}
