// Panels and regions that can be solved as they stand, but are unlikely to be what was meant.
import { InputError } from "../../base/errors.js";
import { counted } from "../../base/text.js";
import { isDriven } from "../../case/conditions.js";
import { pointInside } from "../../mesh/cells.js";
import { formatPoint, inGroups, placeOfPanel } from "../../mesh/describe.js";
import { areaVector, panelCentre } from "../../mesh/measure.js";
import { Sets } from "../../mesh/sets.js";
import { FLAT } from "../../mesh/topology.js";
import { NO_CELL, type Setup, SUNK } from "./division.js";
import { mirrorLabel } from "./mirrors.js";
import { type Model, NO_FLUID, panelsWhere, Role, regionBehind } from "./model.js";
import type { Filled, Survey, Surveyed } from "./survey.js";

/** The floor of a body on a plane is dry as a matter of course, like the back of a cabinet in a baffle. */
export function dryWarnings(
  setup: Setup,
  { cellOf, planeOf, regionOf }: Filled,
  { mesh, roles }: Survey,
): string[] {
  const { assignments, baffle, mouth } = setup;
  const wet = new Uint8Array(mesh.groups.length);
  for (let panel = 0; panel < roles.length; panel++)
    if (roles[panel] !== Role.dry) wet[mesh.panelGroups[panel]] = 1;
  const dry = panelsWhere(roles, (role, panel) => role === Role.dry && mesh.panelGroups[panel] !== mouth);
  const isIdle = (panel: number): boolean => planeOf[panel] < 0 && regionOf(cellOf[2 * panel]) !== NO_FLUID;
  const idle = dry.filter(isIdle);
  const lost = dry.filter((panel) => {
    const group = mesh.panelGroups[panel];
    const { condition, place } = assignments[group];
    const meant =
      !wet[group] && !["rigid", "fluid", "open"].includes(condition.type) && place !== "boundary.default";
    const buried =
      baffle && wet.includes(1) && (cellOf[2 * panel] === SUNK || cellOf[2 * panel + 1] === SUNK);
    return !isIdle(panel) && (meant || (planeOf[panel] < 0 && !buried));
  });
  const those = (panels: Uint32Array): string =>
    `${counted(panels.length, "panel")}${inGroups(mesh, [...new Set(panels.map((panel) => mesh.panelGroups[panel]))])}, ` +
    `one of them at ${formatPoint(panelCentre(mesh, panels[0]))}`;
  return [
    lost.length > 0 &&
      `No fluid reaches ${those(lost)}: they lie in a sealed cavity, under a body or outside the room, and take no part in the solution.`,
    idle.length > 0 &&
      `One cell lies on both sides of ${those(idle)}. They are "open" and close nothing, so they take no part in the solution.`,
  ].filter((warning) => warning !== false);
}

/** A velocity is positive into the fluid, so a wall between two fluids swells unless it is known to be a diaphragm. */
export function breathingWarnings(
  { assignments }: Setup,
  { mesh, roles, diaphragms = [] }: Survey,
): string[] {
  const panel = roles.findIndex((role, panel) => {
    const group = mesh.panelGroups[panel];
    const isPartition = role === Role.partition || role === Role.lid;
    return isPartition && isDriven(assignments[group].condition) && !diaphragms.includes(group);
  });
  if (panel < 0) return [];
  const { place, condition } = assignments[mesh.panelGroups[panel]];
  const cure = condition.type === "velocity" ? ' For a diaphragm, which moves as one, give a "motion".' : "";
  return [
    `${place}: the wall at ${placeOfPanel(mesh, panel)} has fluid on both sides, and sends the same ${condition.type} into each.${cure}`,
  ];
}

/**
 * Walls that end open within a mouth are taken for those of a solid, such as a phase plug, and get no lid. A fluid there
 * is refused, since a sunk cell has no image to close it. A vibration there suggests a horn within an open casing.
 */
export function judgeIslands({ mesh, baffle, assignments }: Setup, filled: Filled): string[] {
  if (!baffle) return [];
  const { cells, cellOf, fluids, names } = filled;
  const [gaps, areas, driven] = [0, 1, 2].map(() => new Float64Array(cells.length));
  const normal = new Float64Array(3);
  for (let face = 0; face < cellOf.length; face++) {
    const cell = cellOf[face];
    if (cell === NO_CELL) continue;
    const [a, b, c] = mesh.triangles.subarray(3 * (face >> 1));
    areas[cell] += areaVector(mesh.vertices, a, b, c, normal);
    gaps[cell] += (face & 1 ? -1 : 1) * normal[baffle.axis];
    if (isDriven(assignments[mesh.panelGroups[face >> 1]].condition)) driven[cell] = 1;
  }
  return cells.flatMap(({ zone, hull }, cell) => {
    const isIsland = zone === SUNK && hull !== undefined && Math.abs(gaps[cell]) > FLAT * areas[cell];
    if (!isIsland || !(fluids[cell] || driven[cell])) return [];
    const doubt =
      `The cell round ${formatPoint(names[cell]?.at ?? pointInside(filled, cell))} ends open in ${mirrorLabel(baffle)}, ` +
      "within a mouth, so its walls are taken for those of a solid.";
    if (fluids[cell]) throw new InputError(`${doubt} Mesh its lid, and make that "open" or a wall.`);
    return [`${doubt} If it is a horn, remove the casing round it or mesh the casing's front.`];
  });
}

/** A face with no entry is rigid, so a region is sealed off unless the case opens it. */
export function silenceWarnings(model: Model, names: Surveyed["names"]): string[] {
  const { mesh, regions, roles, fronts, conditions, sources } = model;
  if (names.length === 0) return [];
  const heard = new Sets(regions.length + 1);
  const sound = regions.length;
  for (const { region } of sources) heard.join(region, sound);
  for (let panel = 0; panel < roles.length; panel++) {
    const sides = [fronts[panel], regionBehind(model, panel)].filter((region) => region !== NO_FLUID);
    const passes =
      roles[panel] === Role.interface || roles[panel] === Role.passage || roles[panel] === Role.mouth;
    if (passes) heard.join(sides[0], sides[1]);
    else if (isDriven(conditions[mesh.panelGroups[panel]]))
      for (const region of sides) heard.join(region, sound);
  }
  return names.flatMap((named, region) =>
    named && heard.find(region) !== heard.find(sound)
      ? [
          `No sound reaches ${named.place}, at ${formatPoint(named.at)}: walls seal it off from every source. Make the faces that sound passes "open".`,
        ]
      : [],
  );
}
