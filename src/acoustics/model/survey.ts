// Finds what each panel is and which fluids it faces, from the cells that the panels cut space into.
import { InputError } from "../../base/errors.js";
import { isPassage } from "../../case/conditions.js";
import type { NamedRegion } from "../../case/regions.js";
import { type CellReport, type Hull, reportCells } from "../../mesh/cells.js";
import { formatPoint } from "../../mesh/describe.js";
import { panelCentre } from "../../mesh/measure.js";
import { flipPanels } from "../../mesh/orient.js";
import { type Division, divide, FRONT, NO_CELL, type Setup, SUNK } from "./division.js";
import { breathingWarnings, dryWarnings, judgeIslands } from "./doubts.js";
import { type Filling, fill } from "./filling.js";
import { mirrorLabel } from "./mirrors.js";
import { type Model, NO_BODY, NO_FLUID, type Region, Role } from "./model.js";

export type Survey = Pick<
  Model,
  | "mesh"
  | "domain"
  | "mirrors"
  | "regions"
  | "bodies"
  | "roles"
  | "fronts"
  | "panelBodies"
  | "backBodies"
  | "diaphragms"
>;

/** The cells, with their fluids and the region that each is. */
export interface Filled extends Division, Filling {
  regionOf(cell: number): number;
}

export interface Surveyed {
  found: Survey;
  /** For each region, the entry of the case that names it. */
  names: (NamedRegion | undefined)[];
  /** It describes the cells that were found, which costs a few rays each. */
  cells(): CellReport[];
}

export function survey(setup: Setup, warnings: string[]): Surveyed {
  const { mesh, domain, mirrors, assignments } = setup;
  const division = divide(setup, warnings);
  const filling = fill(setup, division, warnings);
  const { regions, numbers } = regionsOf(setup, division, filling);
  const filled: Filled = { ...division, ...filling, regionOf: (cell) => numbers[cell] ?? NO_FLUID };
  const count = division.planeOf.length;
  // The face that is to be the front of each panel.
  const faces = new Uint32Array(count);
  for (let panel = 0; panel < count; panel++) faces[panel] = frontFace(setup, filled, panel);
  const found: Survey = {
    mesh: flipPanels(mesh, (panel) => faces[panel] % 2 === 1).mesh,
    ...{ domain, mirrors, regions, bodies: [] },
    roles: new Uint8Array(count),
    fronts: new Int32Array(count),
    panelBodies: new Int32Array(count).fill(NO_BODY),
  };
  for (let panel = 0; panel < count; panel++) {
    found.roles[panel] = roleOf(setup, filled, faces[panel]);
    found.fronts[panel] =
      found.roles[panel] === Role.dry ? NO_FLUID : filled.regionOf(filled.cellOf[faces[panel]]);
  }
  warnings.push(...judgeIslands(setup, filled));
  addBodies(setup, filled, faces, found);
  const diaphragms = [...assignments.keys()].filter(
    (group) => assignments[group].thin || assignments[group].motion,
  );
  if (found.backBodies && diaphragms.length > 0) found.diaphragms = diaphragms;
  warnings.push(...dryWarnings(setup, filled, found), ...breathingWarnings(setup, found));
  const names: Surveyed["names"] = [];
  for (const [cell, named] of filling.names.entries()) if (named) names[numbers[cell]] = named;
  return { found, names, cells: () => reportOf(setup, filled) };
}

/** The medium's own cells are the first region. If the case names them all, the nearest that holds the medium is. */
function regionsOf(
  { medium, mirrors, baffle }: Setup,
  { cells, hulls }: Division,
  { fluids, names, depths }: Filling,
): { regions: Region[]; numbers: number[] } {
  const hullOf = (cell: number): Hull | undefined => hulls[cells[cell].hull ?? -1];
  const wet = [...cells.keys()].filter((cell) => fluids[cell]);
  wet.sort((a, b) => depths[a] - depths[b] || (hullOf(a)?.face ?? 0) - (hullOf(b)?.face ?? 0));
  const own = wet.filter((cell) => depths[cell] === 0 && !names[cell]);
  const first = own.length > 0 ? own : [wet.find((cell) => fluids[cell] === medium) ?? wet[0]];
  const regionAt = (cell: number, closing: number[]): Region => ({
    medium: fluids[cell] ?? medium,
    mirrors: closing.filter((mirror) => cells[cell].zone === FRONT || mirrors[mirror] !== baffle),
  });
  const regions = [regionAt(first[0], [...mirrors.keys()])];
  const numbers: number[] = [];
  for (const cell of first) numbers[cell] = 0;
  for (const cell of wet) {
    if (numbers[cell] === 0) continue;
    const region = regionAt(cell, hullOf(cell)?.mirrors ?? []);
    numbers[cell] = regions.push(region.medium === medium ? { ...region, ambient: true } : region) - 1;
  }
  return { regions, numbers };
}

/** A sheet keeps its winding, which says which way it moves. Between two solids the front is the inner face. */
function frontFace({ mesh, assignments }: Setup, filled: Filled, panel: number): number {
  const { cellOf, planeOf, cells, depths, regionOf } = filled;
  const [a, b] = [cellOf[2 * panel], cellOf[2 * panel + 1]];
  const [first, second] = [regionOf(a), regionOf(b)];
  let turned: boolean;
  if (a === NO_CELL || b === NO_CELL) turned = a === NO_CELL;
  else if ((first === NO_FLUID) !== (second === NO_FLUID)) turned = first === NO_FLUID;
  else if (planeOf[panel] >= 0) turned = cells[a].zone === SUNK;
  else if (a === b || assignments[mesh.panelGroups[panel]].thin) turned = false;
  else turned = first === NO_FLUID ? depths[a] < depths[b] : first > second;
  return 2 * panel + Number(turned);
}

/** A passage that is the whole skin of a fluid body becomes an interface later. */
function roleOf(setup: Setup, { cellOf, planeOf, cells, regionOf }: Filled, face: number): number {
  const { mesh, mirrors, assignments } = setup;
  const panel = face >> 1;
  const [front, back] = [cellOf[face], cellOf[face ^ 1]];
  const { condition, medium, place } = assignments[mesh.panelGroups[panel]];
  const passes = medium !== undefined || isPassage(condition);
  const mirror = mirrors[planeOf[panel]];
  if (regionOf(front) === NO_FLUID) return Role.dry;
  if (front === back) return condition.type === "open" ? Role.dry : Role.sheet;
  if (regionOf(back) !== NO_FLUID) {
    if (mirror) return passes ? Role.mouth : Role.lid;
    return passes ? Role.passage : Role.partition;
  }
  if (!mirror || (mirror === setup.baffle && cells[front].zone === SUNK)) return Role.wall;
  if (!passes) return mirror.sign > 0 ? Role.inRigidPlane : Role.inSoftPlane;
  // This is the floor of a fluid body.
  if (regionOf(front) > 0 && (mirror.sign > 0 || condition.type !== "transfer")) return Role.dry;
  throw new InputError(
    `${place}: the "${condition.type}" panel at ${formatPoint(panelCentre(mesh, panel))} lies in ${mirrorLabel(mirror)} and encloses nothing. ` +
      `Give a patch of a plane an "impedance" instead${medium || mirror.facing ? "" : ', or give the plane "facing" if the mesh is sunk behind it'}.`,
  );
}

/** A closed surface that touches nothing is one body, unless it is a wall or a cloth between two fluids. */
function addBodies(setup: Setup, filled: Filled, faces: Uint32Array, found: Survey): void {
  const { mesh, mirrors, baffle, assignments } = setup;
  const { cells, hulls, hullOf, cellOf, regionOf } = filled;
  const { bodies, roles, panelBodies } = found;
  const sizeOf = ({ area, mirrors }: Hull): number => Math.sqrt((area * 2 ** mirrors.length) / (4 * Math.PI));
  const shells = filled.zones.flatMap((zone) => zone.shells);
  const shellCounts = new Uint32Array(hulls.length);
  for (const { panels } of shells) shellCounts[hulls[hullOf[2 * panels[0]]].component]++;
  for (const { panels, groups } of shells) {
    const [island, outer] = [0, 1]
      .map((back) => hulls[hullOf[2 * panels[0] + back]])
      .sort((a, b) => a.volume - b.volume);
    const [inside, outside] = [regionOf(outer.cell), regionOf(island.cell)];
    const isFilled = inside !== NO_FLUID && outside !== NO_FLUID;
    const isFree = groups.every((group) => ["fluid", "open"].includes(assignments[group].condition.type));
    if (outer.volume <= 0 || shellCounts[outer.component] > 1 || (isFilled && !(isFree && inside > outside)))
      continue;
    if (outer.mirrors.some((mirror) => mirrors[mirror] === baffle)) continue;
    const body = bodies.push({ inside, outside, size: sizeOf(outer) }) - 1;
    for (const panel of panels) {
      panelBodies[panel] = body;
      if (isFilled) roles[panel] = Role.interface;
    }
  }
  const views: number[] = [];
  const bodyOf = (face: number): number => {
    // What lies in the plane of a baffle closes the cell behind it.
    const index = hullOf[face] >= 0 ? hullOf[face] : (cells[cellOf[face]].hull as number);
    const hull = hulls[index];
    const [inside, outside] =
      hull.volume > 0 ? [regionOf(hull.cell), NO_FLUID] : [NO_FLUID, regionOf(hull.cell)];
    views[index] ??= bodies.push({ inside, outside, size: sizeOf(hull), joined: true }) - 1;
    return views[index];
  };
  for (let panel = 0; panel < roles.length; panel++) {
    const [role, face] = [roles[panel], faces[panel]];
    const parts = hullOf[face] >= 0 && cellOf[face] !== cellOf[face ^ 1];
    if (panelBodies[panel] === NO_BODY && (parts || role === Role.wall)) panelBodies[panel] = bodyOf(face);
    if (role < Role.partition) continue;
    found.backBodies ??= new Int32Array(mesh.panelGroups.length).fill(NO_BODY);
    found.backBodies[panel] = bodyOf(face ^ 1);
  }
}

function reportOf({ medium }: Setup, filled: Filled): CellReport[] {
  return reportCells(filled, (cell) => {
    const [fluid, named] = [filled.fluids[cell], filled.names[cell]];
    const holds = !fluid ? "solid" : fluid === medium ? "medium" : "fluid";
    return { holds, ...(named && { at: named.at, name: named.name ?? named.place }) };
  });
}
