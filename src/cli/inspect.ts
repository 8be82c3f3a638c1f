import { dirname } from "node:path";
import { InputError } from "../base/errors.js";
import { host } from "../base/host.js";
import { counted, printable } from "../base/text.js";
import { abs } from "../linalg/complex.js";
import { cellInWords } from "../mesh/cells.js";
import { isCurvedPanel } from "../mesh/curved/cubic.js";
import { formatNumber, formatPoint } from "../mesh/describe.js";
import { type Inspection, type InspectOptions, inspectMesh } from "../mesh/inspect.js";
import { openMesh, prepareMesh, trustedUnit, unitWarnings } from "../mesh/load.js";
import type { Mesh } from "../mesh/mesh.js";
import { AIR_SPEED, highestFrequency } from "../mesh/resolution.js";
import { smoothed } from "../mesh/smoothing.js";
import { metresPer } from "../mesh/units.js";
import { driverInWords } from "../output/drivers.js";
import { isProject, readProject } from "./project.js";
import { type Smooth, withSmooth } from "./smooth-flag.js";
import { printTable, withProgress } from "./terminal.js";

const GROUPS_LISTED = 50;
const CELLS_LISTED = 12;

type Flags = InspectOptions & { smooth?: Smooth };

interface Findings {
  mesh: Mesh;
  report: Inspection;
  options: InspectOptions;
  tables?: string[];
}

export async function runInspect(
  path: string,
  { json, ...flags }: Flags & { json?: boolean },
): Promise<void> {
  const examine = /\.jsonc?$/i.test(path) || isProject(path) ? ofCase : ofMesh;
  const {
    mesh,
    report,
    options,
    tables = [],
  } = await withProgress(() => examine(path, flags), { blocks: true });
  for (const line of tables) (json ? console.error : console.log)(line);
  if (json) console.log(JSON.stringify(report));
  else printReport(mesh, report, options);
  for (const warning of report.warnings) console.error(`warning: ${warning}`);
}

async function ofMesh(path: string, { smooth, ...flags }: Flags): Promise<Findings> {
  metresPer(flags.units ?? "m");
  const file = await openMesh(path, (each) => host.readFile(each));
  // The figures stay in the file's own unit.
  const unscaled = {
    ...file,
    units: undefined,
    warnings: [...file.warnings, ...unitWarnings(file, flags.units)],
  };
  const mesh = await smoothed(prepareMesh(unscaled, path), smooth);
  const options = { ...flags, units: flags.units ?? trustedUnit(file) };
  return { mesh, report: inspectMesh(mesh, options), options };
}

/** The mesh as it would be solved, with the warnings and refusals that `solve` would give before it starts. */
async function ofCase(path: string, { units, speed, frequency, smooth }: Flags): Promise<Findings> {
  if (units || speed)
    throw new InputError(`${units ? "--units" : "--speed"} is for a mesh file: a case states its own.`);
  const [{ parseCase }, { prepare }, { waveIn }] = await Promise.all([
    import("../case/parse-case.js"),
    import("../acoustics/model/prepare.js"),
    import("../case/media.js"),
  ]);
  const project = isProject(path) ? await readProject(path, {}) : undefined;
  const input = project?.case ?? parseCase(await host.readFile(path), path);
  const {
    model,
    frequencies,
    outputs,
    warnings,
    tables,
    cells = [],
  } = await prepare(
    { ...withSmooth(input, smooth), frequencies: frequency ?? input.frequencies },
    { base: dirname(path), cells: true },
  ).catch((error) => {
    throw error instanceof InputError ? new InputError(`${printable(path, 400)}: ${error.message}`) : error;
  });
  const highest = frequencies.reduce((a, b) => Math.max(a, b));
  const options = { speed: (2 * Math.PI * highest) / abs(waveIn(model.regions[0].medium, highest).k) };
  const report = {
    ...inspectMesh(model.mesh, options),
    cells,
    warnings: [...(project?.warnings ?? []), ...warnings, ...outputs.warnings],
  };
  return {
    mesh: model.mesh,
    report,
    options,
    tables: [...(tables ?? []), ...(model.drivers ?? []).map(driverInWords)],
  };
}

function printReport(
  mesh: Mesh,
  report: Inspection,
  { units = "m", speed = AIR_SPEED }: InspectOptions,
): void {
  const { groups } = mesh;
  const curved = mesh.panelGroups.filter((_, panel) => isCurvedPanel(mesh, panel)).length;
  const { low, high } = report.bounds;
  const size = high.map((end, axis) => formatNumber(end - low[axis]));
  const cavities = report.cavities > 0 ? `, of which ${report.cavities} inside a solid` : "";
  const lines = {
    panels: `${counted(report.panels, "triangle")} on ${counted(report.vertices, "vertex", "vertices")}`,
    curved: report.curved ? `${counted(curved, "panel")}; the figures below are of their facets` : "no",
    bodies: `${report.bodies}${cavities}; ${report.closed ? "closed" : "not closed"}`,
    size: `${size.join(" × ")} ${units}, from ${formatPoint(low)} to ${formatPoint(high)}`,
    area: `${formatNumber(report.area, 6)} ${units}²`,
    ...((report.volume !== 0 || report.cells.length === 0) && {
      volume: `${formatNumber(report.volume, 6)} ${units}³${report.closed ? "" : ", of the closed parts"}`,
    }),
    edges: `up to ${formatNumber(report.longestEdge, 3)} ${units}: good to ${report.highestFrequency} Hz at ${formatNumber(speed, 6)} m/s at order 0, and ${highestFrequency(report.longestEdge * metresPer(units), speed, 2)} Hz at order 2`,
  };
  for (const [label, text] of Object.entries(lines)) console.log(label.padEnd(8) + text);
  for (const [index, cell] of report.cells.slice(0, CELLS_LISTED).entries())
    console.log((index === 0 ? "cells" : "").padEnd(8) + cellInWords(cell, units));
  if (report.cells.length > CELLS_LISTED) console.log(`${"".padEnd(8)}and smaller ones, which --json lists`);
  console.log();
  const rows = groups
    .slice(0, GROUPS_LISTED)
    .map(({ name, number }) => [printable(name), `${number ?? ""}`, `${report.groups[name]}`]);
  printTable(["group", "number", "panels"], rows);
  if (groups.length > GROUPS_LISTED)
    console.log(`and ${groups.length - GROUPS_LISTED} more, which --json lists`);
  const { materials = [] } = report;
  const names = materials.slice(0, GROUPS_LISTED).map((name) => `"${printable(name)}"`);
  if (names.length > 0) console.log(`\nA case may also name the materials: ${names.join(", ")}.`);
}
