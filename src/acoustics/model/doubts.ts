// Panels and regions that can be solved as they stand, but are unlikely to be what was meant.
import { counted } from "../../base/text.js";
import { isDriven } from "../../case/conditions.js";
import { formatPoint, inGroups, placeOfPanel } from "../../mesh/describe.js";
import { panelCentre } from "../../mesh/measure.js";
import { Sets } from "../../mesh/sets.js";
import { type Setup, SUNK } from "./division.js";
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
