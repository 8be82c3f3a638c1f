// Which fluid each cell holds. Sound spreads from the medium and from the case's regions through every face that lets
// it pass, and the cells that it does not reach are solid.
import { InputError } from "../../base/errors.js";
import { isPassage } from "../../case/conditions.js";
import type { Medium } from "../../case/media.js";
import type { NamedRegion } from "../../case/regions.js";
import { pointInside } from "../../mesh/cells.js";
import { nearestPanel } from "../../mesh/contains.js";
import { formatNumber, formatPoint, groupLabel, inGroups, placeOfPanel } from "../../mesh/describe.js";
import { panelCentre } from "../../mesh/measure.js";
import { mirrorTolerance, topologyOf } from "../../mesh/topology.js";
import { cellAt, type Division, FRONT, NO_CELL, type Setup } from "./division.js";
import { fold, mirrorLabel } from "./mirrors.js";

export interface Filling {
  /** For each cell, its fluid unless it is solid, and the region of the case that names it. */
  fluids: (Medium | undefined)[];
  names: (NamedRegion | undefined)[];
  /** For each cell, the fewest faces between it and the medium's own cells; for a fluid, on the way that sound takes. */
  depths: number[];
}

/** The panels of one group that lie between a cell and another, and the first of them. */
interface Link {
  to: number;
  group: number;
  panel: number;
  backed: boolean;
}

export function fill(setup: Setup, division: Division, warnings: string[]): Filling {
  const { medium, assignments, mouth } = setup;
  const links = linksOf(setup, division);
  const seeds = setup.domain === "exterior" ? [FRONT] : roomsOf(setup, division, links, warnings);
  const depths = depthsFrom(seeds, division, links);
  const names = namesOf(setup, division);
  const fluids: Filling["fluids"] = names.map(() => undefined);
  const rounds = depths.slice();
  const isOpening = ({ group }: Link): boolean => isPassage(assignments[group].condition) && group !== mouth;

  /** Whether the fluid of a cell brings one to the cell beyond a link. */
  const spreads = (cell: number, link: Link): boolean => {
    const { to, group, backed } = link;
    const { medium: skin, thin } = assignments[group];
    if (fluids[to] || division.cells[to].hull === undefined) return false;
    // A rigid body stays solid, unless it has a "fluid" face of its own or is a room of an "interior" domain.
    const isHollow = (each: Link): boolean =>
      !each.backed &&
      (skin ? !!assignments[each.group].medium : setup.domain === "interior" && each.to === FRONT);
    if (backed && !names[to] && !links[to].some(isHollow)) return false;
    // A fluid body's own skin has that fluid behind it, unless the cell beyond lies within the body.
    if (skin) return names[to] !== undefined || !isSame(skin, fluids[cell]) || depths[to] > depths[cell];
    return isOpening(link) || thin || group === mouth;
  };
  const fluidOf = (cell: number, from: number): Medium => {
    const skin = links[cell].filter(({ to, group }) => assignments[group].medium && fluids[to]);
    const named = names[cell];
    if (skin.length > 0) return fluidWithin(setup, { skin, links: links[cell], fluids, named });
    // A sheet, and a mouth that the user did not draw, do not end the fluid on their near side.
    return named?.medium ?? (named || links[cell].some(isOpening) ? undefined : fluids[from]) ?? medium;
  };

  let found = new Map(seeds.map((cell) => [cell, names[cell]?.medium ?? medium]));
  for (let round = 0; found.size > 0; round++) {
    for (const [cell, fluid] of found) [fluids[cell], rounds[cell]] = [fluid, round];
    const last = [...found.keys()];
    found = new Map();
    for (const cell of last)
      for (const link of links[cell])
        if (!found.has(link.to) && spreads(cell, link)) found.set(link.to, fluidOf(link.to, cell));
    if (found.size > 0) continue;
    // Sound starts again in a region that walls seal off.
    const sealed = names.findIndex((named, cell) => named && !fluids[cell]);
    if (sealed >= 0) found.set(sealed, names[sealed]?.medium ?? medium);
  }
  for (const [cell, own] of links.entries()) {
    const blind = fluids[cell] && own.find((link) => isOpening(link) && !link.backed && !fluids[link.to]);
    if (blind) refuseBlind(setup, blind);
  }
  return { fluids, names, depths: rounds };
}

function isSame(a: Medium | undefined, b: Medium | undefined): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** For each cell, the fewest faces of any kind between it and some others. No way leads through an unbounded cell. */
function depthsFrom(seeds: number[], { cells }: Division, links: Link[][]): number[] {
  const depths = cells.map(() => Infinity);
  for (const seed of seeds) depths[seed] = 0;
  const queue = [...seeds];
  for (const cell of queue) {
    for (const { to } of links[cell]) {
      if (cells[to].hull === undefined || depths[to] < Infinity) continue;
      depths[to] = depths[cell] + 1;
      queue.push(to);
    }
  }
  return depths;
}

function linksOf({ mesh, mouth, isBacked }: Setup, { cells, cellOf }: Division): Link[][] {
  const links: Link[][] = cells.map(() => []);
  const known = new Set<number>();
  for (let panel = 0, last = -1; 2 * panel < cellOf.length; panel++) {
    const [a, b, group] = [cellOf[2 * panel], cellOf[2 * panel + 1], mesh.panelGroups[panel]];
    const backed = group !== mouth && (isBacked?.(panel) ?? false);
    const key =
      2 * ((Math.min(a, b) * cells.length + Math.max(a, b)) * mesh.groups.length + group) + Number(backed);
    if (a === b || a === NO_CELL || b === NO_CELL || key === last || known.has(key)) continue;
    known.add(key);
    last = key;
    links[a].push({ to: b, group, panel, backed });
    links[b].push({ to: a, group, panel, backed });
  }
  return links;
}

function surfaceAt({ mesh }: Setup, { panel }: Link): string {
  return `the closed surface through ${formatPoint(panelCentre(mesh, panel))}`;
}

/** The medium of an "interior" domain fills the largest cell of each body that has an outer wall. */
function roomsOf(setup: Setup, division: Division, links: Link[][], warnings: string[]): number[] {
  const { assignments } = setup;
  const { cells, hulls } = division;
  const skinOf = (cell: number): Link | undefined =>
    links[cell].find(({ to, group }) => to === FRONT && assignments[group].medium);
  const hullOf = (cell: number): Division["hulls"][number] => hulls[cells[cell].hull as number];
  const outer = [...new Set(links[FRONT].map(({ to }) => to))].filter((cell) => cells[cell].zone === FRONT);
  outer.sort((a, b) => Number(!skinOf(b)) - Number(!skinOf(a)) || hullOf(b).volume - hullOf(a).volume);
  const rooms = new Map<number, number>();
  for (const cell of outer) if (!rooms.has(hullOf(cell).component)) rooms.set(hullOf(cell).component, cell);
  if (rooms.size === 0) {
    throw new InputError(
      'domain: "interior" needs a closed surface that is not marked "thin", and the mesh has none.',
    );
  }
  for (const room of rooms.values()) {
    const skin = skinOf(room);
    if (skin) {
      throw new InputError(
        `${assignments[skin.group].place}: ${surfaceAt(setup, skin)} is the outer wall of an "interior" domain, so it cannot be a "fluid" body. ` +
          'Put that fluid in "medium", or make the domain "exterior".',
      );
    }
    const doubt = links[room].find(
      ({ to, group }) => assignments[group].medium && outer.includes(to) && !skinOf(to),
    );
    if (!doubt) continue;
    warnings.push(
      `${assignments[doubt.group].place}: both sides of this "fluid" face reach the outer wall, so the fluid is taken to fill the smaller, ` +
        `of ${formatNumber(cells[doubt.to].volume, 3)} m³ round ${formatPoint(pointInside(division, doubt.to))}. ` +
        'To choose the side, put the fluid in "regions" and make the face "open".',
    );
  }
  return [...rooms.values()];
}

/** For each cell, the region whose point it holds. */
function namesOf(setup: Setup, division: Division): Filling["names"] {
  const { mesh, mirrors, named } = setup;
  const names: Filling["names"] = division.cells.map(() => undefined);
  if (named.length === 0) return names;
  const [surface, tolerance] = [topologyOf(mesh), mirrorTolerance(mesh)];
  for (const region of named) {
    const { point } = fold(region.at, mirrors);
    const subject = `${region.place}.at: the point ${formatPoint(region.at)}`;
    const face = nearestPanel(surface, point, tolerance, (panel) => {
      const mirror = mirrors[division.planeOf[panel]];
      return !mirror || mirror === setup.baffle;
    });
    if (face) {
      const where = inGroups(mesh, [mesh.panelGroups[face.panel]]);
      throw new InputError(
        `${subject} lies on a face${where}. Move it inside the cell that the region fills.`,
      );
    }
    const cell = cellAt(setup, division, point);
    if (division.cells[cell].hull === undefined) {
      throw new InputError(
        `${subject} lies outside every cell that the faces close. ${leakIn(setup, division) ?? cellsIn(division)} ` +
          "Positions are in metres, whatever the mesh's units.",
      );
    }
    const other = names[cell];
    if (other) {
      throw new InputError(
        `${subject} lies in the same cell as ${formatPoint(other.at)} of ${other.place}, and a cell holds one fluid. ` +
          (leakIn(setup, division) ?? "Part them with a face, or keep one."),
      );
    }
    names[cell] = region;
  }
  return names;
}

/** A face that was meant to close a cell may have a gap in it. */
function leakIn({ mesh, assignments }: Setup, { zones }: Division): string | undefined {
  const rim = zones
    .flatMap(({ holes }) => holes)
    .find(({ groups }) => groups.some((group) => isPassage(assignments[group].condition)));
  return (
    rim &&
    `A face${inGroups(mesh, rim.groups)} has a free rim through ${formatPoint(rim.place)}: close that gap.`
  );
}

function cellsIn(division: Division): string {
  const first = division.zones.length;
  return division.cells.length > first
    ? `One of those holds ${formatPoint(pointInside(division, first))}, and \`helmbem inspect\` lists them.`
    : "They close none.";
}

/** The fluid of a cell whose `skin`, towards the medium, is of the type "fluid". Its groups must agree. */
function fluidWithin(
  setup: Setup,
  cell: { skin: Link[]; links: Link[]; fluids: Filling["fluids"]; named?: NamedRegion },
): Medium {
  const { mesh, assignments } = setup;
  const { skin, links, fluids, named } = cell;
  const holds = ({ group }: Link, fluid?: Medium): boolean => isSame(assignments[group].medium, fluid);
  // A face that two fluid bodies share may be in the group of the outer one.
  const inner = skin.filter((link) => !holds(link, fluids[link.to]));
  const [first] = inner.length > 0 ? inner : skin;
  const { medium, place } = assignments[first.group];
  const subject = `${place}: ${surfaceAt(setup, first)} is "fluid" in group ${groupLabel(mesh.groups[first.group])}`;
  if (named) {
    const fluid = named.medium ?? setup.medium;
    if (inner.every((link) => holds(link, fluid))) return fluid;
    throw new InputError(
      `${subject}, but ${named.place} at ${formatPoint(named.at)} puts another fluid in the same cell. Make the face "open", or keep one.`,
    );
  }
  const isWall = ({ to, group }: Link): boolean => {
    const { medium, thin, condition } = assignments[group];
    return to === first.to && !medium && !thin && !isPassage(condition);
  };
  const odd = inner.find((link) => !holds(link, medium)) ?? links.find(isWall);
  if (!odd) return medium as Medium;
  const other = assignments[odd.group].medium
    ? "another fluid"
    : `"${assignments[odd.group].condition.type}"`;
  throw new InputError(
    `${subject} but ${other} in group ${groupLabel(mesh.groups[odd.group])}. A fluid body needs the same fluid on the whole of its surface. ` +
      'If it has walls, put the fluid in "regions" and make its other faces "open".',
  );
}

function refuseBlind({ mesh, assignments, baffle }: Setup, { group, panel }: Link): never {
  const { place, condition } = assignments[group];
  const beyond = baffle ? `the solid behind ${mirrorLabel(baffle)}` : 'the outside of an "interior" domain';
  throw new InputError(
    `${place}: the "${condition.type}" face at ${placeOfPanel(mesh, panel)} has no fluid beyond it, only ${beyond}. ` +
      'Make it a wall, such as "rigid" or "impedance".',
  );
}
