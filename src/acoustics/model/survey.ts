// Finds what each panel is and which fluid it faces, and refuses surfaces that bound no fluid properly.
import { InputError } from "../../base/errors.js";
import { counted } from "../../base/text.js";
import type { Assignment } from "../../case/conditions.js";
import type { Medium } from "../../case/media.js";
import { shellAround } from "../../mesh/contains.js";
import { formatPoint, groupLabel, inGroups } from "../../mesh/describe.js";
import { type Fault, faultsOf, summarise } from "../../mesh/faults.js";
import { areaVector, panelCentre } from "../../mesh/measure.js";
import { panelCount } from "../../mesh/mesh.js";
import { orient } from "../../mesh/orient.js";
import { mirrorTolerance, type Shell, type Topology, topologyOf } from "../../mesh/topology.js";
import { mirrorLabel } from "./mirrors.js";
import { type Body, type Model, NO_FLUID, panelsWhere, Role } from "./model.js";

export type Survey = Pick<
  Model,
  "mesh" | "domain" | "mirrors" | "regions" | "bodies" | "roles" | "fronts" | "panelBodies"
>;

export interface Setup extends Pick<Model, "mesh" | "domain" | "mirrors"> {
  medium: Medium;
  assignments: Assignment[];
}

export function survey(setup: Setup, warnings: string[]): Survey {
  const { mesh, domain, mirrors, medium, assignments } = setup;
  const roles = new Uint8Array(panelCount(mesh));
  for (let panel = 0; panel < roles.length; panel++) {
    const mirror = mirrorHolding(setup, panel);
    if (mirror) roles[panel] = mirror.sign > 0 ? Role.inRigidPlane : Role.inSoftPlane;
    else roles[panel] = assignments[mesh.panelGroups[panel]].thin ? Role.sheet : Role.wall;
  }
  const walls = panelsWhere(roles, (role) => role === Role.wall);
  const topology = topologyOf(mesh, { panels: walls.length < roles.length ? walls : undefined, mirrors });
  judge(faultsOf(topology), warnings);
  if (domain === "interior" && topology.shells.length === 0) {
    throw new InputError(
      'domain: "interior" needs a closed surface that is not marked "thin", and the mesh has none.',
    );
  }
  const regions = [{ medium, mirrors: mirrors.map((_, index) => index) }];
  const bodies = bodiesOf(topology, setup, regions);
  const oriented = orient(topology, (_, index) => bodies[index].outside === NO_FLUID).mesh;
  const fronts = new Int32Array(roles.length).fill(NO_FLUID);
  const found: Survey = {
    mesh: oriented,
    domain,
    mirrors,
    regions,
    bodies,
    roles,
    fronts,
    panelBodies: topology.shellOf,
  };
  for (const panel of walls) {
    const { inside, outside } = bodies[topology.shellOf[panel]];
    fronts[panel] = outside === NO_FLUID ? inside : outside;
    if (inside !== NO_FLUID && outside !== NO_FLUID) roles[panel] = Role.interface;
  }
  if (walls.length < roles.length) {
    placeSheets(found, topology, warnings);
    placePatches(found, topology, assignments);
  }
  markDry(found, assignments, warnings);
  return found;
}

function mirrorHolding(
  { mesh: { vertices, triangles }, mirrors }: Pick<Model, "mesh" | "mirrors">,
  panel: number,
) {
  for (const mirror of mirrors) {
    let corner = 0;
    while (corner < 3 && vertices[3 * triangles[3 * panel + corner] + mirror.axis] === mirror.at) corner++;
    if (corner === 3) return mirror;
  }
  return undefined;
}

/** Bodies that only touch still bound the fluid properly. */
function judge(faults: Fault[], warnings: string[]): void {
  const fatal = faults.filter(({ kind }) => kind !== "touch" && kind !== "unchecked");
  if (fatal.length > 0) throw new InputError(summarise(fatal, 2).join("\n"));
  warnings.push(...summarise(faults));
}

/** One body for each shell. Each fluid body adds a region. */
function bodiesOf({ shells }: Topology, setup: Setup, regions: Model["regions"]): Body[] {
  const bodies: Body[] = [];
  const outermostFirst = shells.map((_, index) => index).sort((a, b) => shells[a].depth - shells[b].depth);
  for (const index of outermostFirst) {
    const shell = shells[index];
    const isRoom = setup.domain === "interior" && shell.parent < 0;
    const outside = shell.parent >= 0 ? bodies[shell.parent].inside : isRoom ? NO_FLUID : 0;
    const mirrors = shell.mirrored ? mirrorsTouching(shell, setup) : [];
    const medium = fluidIn(shell, setup, isRoom);
    const filled = medium && outside !== NO_FLUID;
    const inside = isRoom ? 0 : filled ? regions.push({ medium, mirrors }) - 1 : NO_FLUID;
    const size = Math.sqrt((shell.area * 2 ** mirrors.length) / (4 * Math.PI));
    bodies[index] = { inside, outside, depth: shell.depth, size };
  }
  return bodies;
}

function mirrorsTouching({ panels }: Shell, { mesh: { vertices, triangles }, mirrors }: Setup): number[] {
  return mirrors.flatMap(({ axis, at }, index) => {
    const lies = (corner: number): boolean => vertices[3 * triangles[corner] + axis] === at;
    return panels.some((panel) => lies(3 * panel) || lies(3 * panel + 1) || lies(3 * panel + 2))
      ? [index]
      : [];
  });
}

/** The fluid that fills a shell, on which all of its groups must agree. */
function fluidIn(
  { groups, panels }: Shell,
  { mesh, assignments }: Setup,
  isRoom: boolean,
): Medium | undefined {
  const fluid = groups.find((group) => assignments[group].medium);
  if (fluid === undefined) return undefined;
  const { medium, place } = assignments[fluid];
  const body = `the closed surface through ${formatPoint(panelCentre(mesh, panels[0]))}`;
  if (isRoom) {
    throw new InputError(
      `${place}: ${body} is the outer wall of an "interior" domain, so it cannot be a "fluid" body. ` +
        'Put that fluid in "medium", or make the domain "exterior".',
    );
  }
  const text = JSON.stringify(medium);
  const odd = groups.find((group) => JSON.stringify(assignments[group].medium) !== text);
  if (odd === undefined) return medium;
  const other = assignments[odd].medium ? "another fluid" : `"${assignments[odd].condition.type}"`;
  throw new InputError(
    `${place}: ${body} is "fluid" in group ${groupLabel(mesh.groups[fluid])} but ${other} in group ${groupLabel(mesh.groups[odd])}. ` +
      "A fluid body needs the same fluid on the whole of its surface.",
  );
}

/** The region inside a shell, or outside them all for −1. */
export function regionWithin({ domain, bodies }: Pick<Model, "domain" | "bodies">, body: number): number {
  if (body >= 0) return bodies[body].inside;
  return domain === "exterior" ? 0 : NO_FLUID;
}

/** A sheet may end on a body or on another sheet, but not pass through or lie on one. */
function placeSheets(found: Survey, solids: Topology, warnings: string[]): void {
  const { mesh, roles, fronts, mirrors } = found;
  if (!roles.includes(Role.sheet)) return;
  const all = topologyOf(mesh, { panels: panelsWhere(roles, (role) => role <= Role.sheet), mirrors });
  judge(
    faultsOf(all).filter(({ kind }) => kind === "cut" || kind === "overlap"),
    warnings,
  );
  for (const { panels, volume, groups } of all.shells) {
    if (roles[panels[0]] !== Role.sheet) continue;
    const centre = panelCentre(mesh, panels[0]);
    const region = regionWithin(found, shellAround(solids, centre));
    for (const panel of panels) fronts[panel] = region;
    if (volume === 0) continue;
    warnings.push(
      `The "thin" surface through ${formatPoint(centre)}${inGroups(mesh, groups)} is closed, so the fluid sealed in it ` +
        'resonates and can spoil the solution. Unless that fluid matters, remove "thin".',
    );
  }
}

/** A panel in a mirror plane faces what lies just above it: fluid, or the solid whose floor it is. */
function placePatches(found: Survey, solids: Topology, assignments: Assignment[]): void {
  const { roles, fronts } = found;
  const mesh = { ...found.mesh, triangles: found.mesh.triangles.slice() };
  const { vertices, triangles } = mesh;
  const lift = mirrorTolerance(mesh) / 2;
  const normal = new Float64Array(3);
  for (let panel = 0; panel < roles.length; panel++) {
    const mirror = mirrorHolding(found, panel);
    if (!mirror) continue;
    const at = 3 * panel;
    areaVector(vertices, triangles[at], triangles[at + 1], triangles[at + 2], normal);
    if (normal[mirror.axis] * mirror.side < 0) triangles.subarray(at + 1, at + 3).reverse();
    const above = panelCentre(mesh, panel);
    above[mirror.axis] += mirror.side * lift;
    const region = regionWithin(found, shellAround(solids, above));
    const { medium, place } = assignments[mesh.panelGroups[panel]];
    if (medium && region === 0) {
      throw new InputError(
        `${place}: the "fluid" panel at ${formatPoint(panelCentre(mesh, panel))} lies in ${mirrorLabel(mirror)} and encloses nothing. ` +
          'Give a patch of a plane an "impedance" instead.',
      );
    }
    fronts[panel] = medium ? NO_FLUID : region;
  }
  found.mesh = mesh;
}

/** The floor of a body on a plane is dry as a matter of course. Anything else that is dry is worth a word. */
function markDry({ mesh, roles, fronts }: Survey, assignments: Assignment[], warnings: string[]): void {
  const wet = new Uint8Array(mesh.groups.length);
  for (let panel = 0; panel < roles.length; panel++)
    if (fronts[panel] !== NO_FLUID) wet[mesh.panelGroups[panel]] = 1;
  const dry = panelsWhere(fronts, (front) => front === NO_FLUID);
  const lost = dry.filter((panel) => {
    const group = mesh.panelGroups[panel];
    const { type } = assignments[group].condition;
    const meant =
      !wet[group] && type !== "rigid" && type !== "fluid" && assignments[group].place !== "boundary.default";
    return roles[panel] <= Role.sheet || meant;
  });
  for (const panel of dry) roles[panel] = Role.dry;
  if (lost.length === 0) return;
  const groups = [...new Set(lost.map((panel) => mesh.panelGroups[panel]))];
  warnings.push(
    `No fluid reaches ${counted(lost.length, "panel")}${inGroups(mesh, groups)}, one of them at ${formatPoint(panelCentre(mesh, lost[0]))}: ` +
      "they lie in a sealed cavity, under a body or outside the room, and take no part in the solution.",
  );
}
