// Which cell each face of a model's panels looks into. Surfaces that part no cells properly are refused.
import { InputError } from "../../base/errors.js";
import { type Assignment, isPassage } from "../../case/conditions.js";
import type { Medium } from "../../case/media.js";
import type { NamedRegion } from "../../case/regions.js";
import type { Vector3 } from "../../linalg/vector3.js";
import { type Cells, cellAround, cellsOf } from "../../mesh/cells.js";
import { placeOfPanel } from "../../mesh/describe.js";
import { type Fault, faultsAmong, faultsOf, summarise } from "../../mesh/faults.js";
import { areaVector, panelCentre } from "../../mesh/measure.js";
import { panelCount } from "../../mesh/mesh.js";
import { mirrorTolerance, type Topology, topologyOf } from "../../mesh/topology.js";
import { isBehind, turnedAbout } from "./mirrors.js";
import { type Mirror, type Model, panelsWhere } from "./model.js";

export interface Setup extends Pick<Model, "mesh" | "domain" | "mirrors"> {
  medium: Medium;
  assignments: Assignment[];
  named: NamedRegion[];
  /** The plane behind which parts of the mesh are sunk, and the group that closes their mouths. */
  baffle?: Mirror;
  mouth?: number;
  /** Whether a panel is shared with a rigid body. Sound passes it only if there is fluid behind for another reason. */
  isBacked?(panel: number): boolean;
}

/** The two zones, and their unbounded cells. */
export const FRONT = 0;
export const SUNK = 1;
/** In place of a cell's index: behind a mirror there is none. */
export const NO_CELL = -1;

export interface Division extends Cells {
  /** The cell of each face: 2p is in front of panel p, and 2p + 1 behind it. */
  cellOf: Int32Array;
  /** For each panel, the index of the mirror that it lies in, or −1. */
  planeOf: Int8Array;
}

export function divide(setup: Setup, warnings: string[]): Division {
  const { mesh, assignments } = setup;
  const planeOf = new Int8Array(panelCount(mesh));
  for (let panel = 0; panel < planeOf.length; panel++) planeOf[panel] = mirrorHolding(setup, panel);
  const standing = (panel: number): boolean => planeOf[panel] < 0;
  const isThin = (panel: number): boolean => assignments[mesh.panelGroups[panel]].thin;
  const solids = zonesOf(setup, (panel) => standing(panel) && !isThin(panel));
  const hasSheets = assignments.some(({ thin }) => thin);
  const sheetsDivide = hasSheets && mayBoundFluids(setup, solids);
  const zones = sheetsDivide ? zonesOf(setup, standing) : solids;
  const cells = cellsOf(...zones);
  const cellOf = cells.hullOf.map((hull) => (hull < 0 ? NO_CELL : cells.hulls[hull].cell));
  const division = { ...cells, cellOf, planeOf };
  for (const zone of zones) judge(setup, division, zone, warnings);
  if (hasSheets && !sheetsDivide) placeSheets(setup, division, warnings);
  placePatches(setup, division);
  return division;
}

/** The cell that holds a point on the mesh's side of the mirrors. */
export function cellAt({ baffle }: Setup, cells: Cells, point: Readonly<Vector3>): number {
  return cellAround(cells, baffle && isBehind(point, baffle) ? SUNK : FRONT, point);
}

function mirrorHolding({ mesh: { vertices, triangles }, mirrors }: Setup, panel: number): number {
  for (let mirror = 0; mirror < mirrors.length; mirror++) {
    const { axis, at } = mirrors[mirror];
    let corner = 0;
    while (corner < 3 && vertices[3 * triangles[3 * panel + corner] + axis] === at) corner++;
    if (corner === 3) return mirror;
  }
  return -1;
}

/** The plane of a baffle closes the cells on both of its sides, so each side is a zone of its own. */
function zonesOf({ mesh, mirrors, baffle }: Setup, counts: (panel: number) => boolean): Topology[] {
  const panels = panelsWhere(mesh.panelGroups, (_, panel) => counts(panel));
  if (!baffle)
    return [topologyOf(mesh, { panels: panels.length < panelCount(mesh) ? panels : undefined, mirrors })];
  return [false, true].map((sunk) =>
    topologyOf(mesh, {
      panels: panels.filter((panel) => isBehind(panelCentre(mesh, panel), baffle) === sunk),
      mirrors: sunk ? turnedAbout(mirrors, baffle) : mirrors,
    }),
  );
}

/** A sheet has one fluid on both sides, even where it seals a pocket, unless the case may bound a fluid with it. */
function mayBoundFluids({ assignments, named, baffle }: Setup, [{ holes }]: Topology[]): boolean {
  if (named.length > 0 || baffle || assignments.some(({ condition }) => isPassage(condition))) return true;
  return holes.some(({ groups }) => groups.some((group) => assignments[group].medium));
}

function judge({ mesh, assignments }: Setup, cells: Cells, zone: Topology, warnings: string[]): void {
  const mayBeSheet = assignments.map(({ thin, condition }) => thin || isPassage(condition));
  const { faults, leak } = faultsAmong(cells, zone, mayBeSheet);
  report(faults, warnings);
  if (leak === undefined) return;
  throw new InputError(
    `The surface at ${placeOfPanel(mesh, leak)} encloses nothing. Close it, or mark the group "thin" if it is a sheet.`,
  );
}

/** Bodies that only touch still bound the fluid properly. */
function report(faults: Fault[], warnings: string[]): void {
  const fatal = faults.filter(({ kind }) => kind !== "touch" && kind !== "unchecked");
  if (fatal.length > 0) throw new InputError(summarise(fatal, 2).join("\n"));
  warnings.push(...summarise(faults));
}

/** A sheet may end on a body or on another sheet, but not pass through or lie on one. */
function placeSheets(setup: Setup, division: Division, warnings: string[]): void {
  const { mesh, assignments } = setup;
  const [all] = zonesOf(setup, (panel) => division.planeOf[panel] < 0);
  report(
    faultsOf(all).filter(({ kind }) => kind === "cut" || kind === "overlap"),
    warnings,
  );
  for (const { panels, volume } of all.shells) {
    if (!assignments[mesh.panelGroups[panels[0]]].thin) continue;
    const cell = cellAround(division, FRONT, panelCentre(mesh, panels[0]));
    for (const panel of panels) division.cellOf.fill(cell, 2 * panel, 2 * panel + 2);
    if (volume === 0) continue;
    warnings.push(
      `The "thin" surface through ${placeOfPanel(mesh, panels[0])} is closed, so the fluid sealed in it ` +
        'resonates and can spoil the solution. Unless that fluid matters, remove "thin".',
    );
  }
}

/** A panel in a mirror plane faces what lies just above it, and in the plane of a baffle what lies just below too. */
function placePatches(setup: Setup, division: Division): void {
  const { mesh, mirrors, baffle } = setup;
  const { vertices, triangles } = mesh;
  const lift = mirrors.length > 0 ? mirrorTolerance(mesh) / 2 : 0;
  const normal = new Float64Array(3);
  for (const panel of panelsWhere(division.planeOf, (plane) => plane >= 0)) {
    const mirror = mirrors[division.planeOf[panel]];
    const at = 3 * panel;
    areaVector(vertices, triangles[at], triangles[at + 1], triangles[at + 2], normal);
    const upper = 2 * panel + Number(normal[mirror.axis] * mirror.side < 0);
    const beside = (step: number): number =>
      cellAt(
        setup,
        division,
        panelCentre(mesh, panel).with(mirror.axis, mirror.at + mirror.side * step) as Vector3,
      );
    division.cellOf[upper] = beside(lift);
    if (mirror === baffle) division.cellOf[upper ^ 1] = beside(-lift);
  }
}
