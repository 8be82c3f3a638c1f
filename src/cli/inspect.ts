import { counted, printable } from "../base/text.js";
import { formatNumber, formatPoint } from "../mesh/describe.js";
import { type Inspection, type InspectOptions, inspectMesh } from "../mesh/inspect.js";
import { loadMesh } from "../mesh/load.js";
import type { Mesh } from "../mesh/mesh.js";
import { AIR_SPEED } from "../mesh/resolution.js";
import { metresPer } from "../mesh/units.js";
import { printTable } from "./terminal.js";

const GROUPS_LISTED = 50;

export async function runInspect(
  path: string,
  { json, ...options }: InspectOptions & { json?: boolean },
): Promise<void> {
  metresPer(options.units ?? "m");
  const mesh = await loadMesh(path);
  const report = inspectMesh(mesh, options);
  if (json) console.log(JSON.stringify(report));
  else printReport(mesh, report, options);
  for (const warning of report.warnings) console.error(`warning: ${warning}`);
}

function printReport(
  { groups }: Mesh,
  report: Inspection,
  { units = "m", speed = AIR_SPEED }: InspectOptions,
): void {
  const { low, high } = report.bounds;
  const size = high.map((end, axis) => formatNumber(end - low[axis]));
  const cavities = report.cavities > 0 ? `, of which ${report.cavities} inside a solid` : "";
  const lines = {
    panels: `${counted(report.panels, "triangle")} on ${counted(report.vertices, "vertex", "vertices")}`,
    bodies: `${report.bodies}${cavities}; ${report.closed ? "closed" : "not closed"}`,
    size: `${size.join(" × ")} ${units}, from ${formatPoint(low)} to ${formatPoint(high)}`,
    area: `${formatNumber(report.area, 6)} ${units}²`,
    volume: `${formatNumber(report.volume, 6)} ${units}³${report.closed ? "" : ", of the closed parts"}`,
    edges: `up to ${formatNumber(report.longestEdge, 3)} ${units}: good to ${report.highestFrequency} Hz at ${speed} m/s`,
  };
  for (const [label, text] of Object.entries(lines)) console.log(label.padEnd(8) + text);
  console.log();
  const rows = groups
    .slice(0, GROUPS_LISTED)
    .map(({ name, number }) => [printable(name), `${number ?? ""}`, `${report.groups[name]}`]);
  printTable(["group", "number", "panels"], rows);
  if (groups.length > GROUPS_LISTED)
    console.log(`and ${groups.length - GROUPS_LISTED} more, which --json lists`);
}
