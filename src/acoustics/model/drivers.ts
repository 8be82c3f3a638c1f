// The case's "drivers": which groups each one moves, what the planes make of it, and its parameters.

import { InputError } from "../../base/errors.js";
import { printable } from "../../base/text.js";
import type { Case } from "../../case/case.js";
import { type Assignment, hasLosses, isDriven } from "../../case/conditions.js";
import type { Driver, DriverSummary } from "../../case/loudspeaker.js";
import { waveIn } from "../../case/media.js";
import { nameOf } from "../../case/names.js";
import { constant, type Reading } from "../../case/spectrum.js";
import { inner, length, plus, times, unit, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { completeParameters } from "../../loudspeaker/parameters.js";
import { formatNumber, groupLabel } from "../../mesh/describe.js";
import type { Mesh } from "../../mesh/mesh.js";
import { type Space, spaceOf, widthOf } from "../../space/space.js";
import { findGroup } from "./conditions.js";
import { mirrorLabel } from "./mirrors.js";
import { isTwoSided, type Mirror, type Model, type PlacedDriver, panelsWhere, Role } from "./model.js";
import type { Survey } from "./survey.js";

const DEFAULT_VOLTAGE = 2.83;
/** Sd may differ from the meshed area by this factor, since the share of a surround that counts is a guess. */
const AREA_AGREEMENT = 1.1;
/** A rear volume of more than this many times Sd^1.5 was probably given in litres. */
const LARGEST_REAR_VOLUME = 1000;
/** A fluid of more than this many kg/m³ is no gas. */
const DENSEST_GAS = 100;

/** Returns the groups of the mesh that a driver names, those of its first name first. A name may cover several. */
function groupsOf({ groups: keys }: Driver, mesh: Mesh, place: string): number[][] {
  return keys.map((key) => {
    const found = findGroup(mesh, key, `${place}.groups`);
    const { name, number } = mesh.groups[found];
    if (String(number) === key && name !== key) return [found];
    return [...mesh.groups.keys()].filter((group) => mesh.groups[group].name === name);
  });
}

/** Returns the assignments with each driver's groups moving. `readDrivers` gives them their axes. */
export function assignDrivers(given: Case, mesh: Mesh, boundary: Assignment[]): Assignment[] {
  const { drivers = [], sources = [], hrtf } = given;
  if (drivers.length === 0) return boundary;
  if (sources.length > 0 || hrtf)
    throw new InputError(`drivers: they are the sources. Remove "${hrtf ? "hrtf" : "sources"}".`);
  const assignments = [...boundary];
  for (const [index, driver] of drivers.entries()) {
    const place = `drivers[${index}]`;
    for (const group of new Set(groupsOf(driver, mesh, place).flat())) {
      const { condition, thin, place: other } = assignments[group];
      const label = groupLabel(mesh.groups[group]);
      if (assignments[group] !== boundary[group])
        throw new InputError(`${place}: group ${label} is part of ${other} already.`);
      if (condition.type !== "rigid" && other !== "boundary.default") {
        throw new InputError(
          `${other}: ${place} moves group ${label}, so it cannot be "${condition.type}" too. ` +
            'Remove the entry, or make it { "type": "rigid", "thin": true } for a sheet.',
        );
      }
      assignments[group] = {
        place,
        condition: { type: "velocity", value: constant(1), ...(hasLosses(condition) && { losses: true }) },
        thin,
        motion: {},
      };
    }
  }
  const stray = assignments.find((each, group) => each === boundary[group] && isDriven(each.condition));
  if (!stray) return assignments;
  throw new InputError(
    `${stray.place}: with "drivers", nothing else may vibrate. Make it a driver too: with no parameters, it moves at 1 m/s.`,
  );
}

/** Places the drivers on the surveyed mesh, and sets the motion of their assignments. */
export function readDrivers(
  { drivers: given = [] }: Case,
  scene: Survey,
  { assignments, reading }: { assignments: Assignment[]; reading: Reading },
): Pick<Model, "drivers"> {
  if (given.length === 0) return {};
  const { warnings, frequencies } = reading;
  const space = spaceOf(scene.mesh, scene.mesh.bulges ? 2 : 0);
  const inLiquid = waveIn(scene.regions[0].medium, frequencies[0]).density[0] > DENSEST_GAS;
  const drivers = given.map((driver, index): PlacedDriver => {
    const place = `drivers[${index}]`;
    const cone = coneOf(driver, { scene, space, place, warnings });
    for (const group of cone.groups) assignments[group].motion = { translation: cone.axis };
    if (cone.hasBack && (driver.rearVolume || driver.sameBoxAs)) {
      throw new InputError(
        `${place}.${driver.rearVolume ? "rearVolume" : "sameBoxAs"}: the back of the cone is meshed, so the fluid there loads it already. Remove one or the other.`,
      );
    }
    return {
      name: driver.name ?? scene.mesh.groups[cone.groups[0]].name,
      ...motorOf(driver, { place, area: cone.area, inLiquid, warnings }),
      ...cone,
    };
  });
  for (const [index, { name }] of drivers.entries()) {
    const first = drivers.findIndex((other) => other.name === name);
    if (first < index)
      throw new InputError(`drivers[${index}].name: "${printable(name)}" is that of drivers[${first}] too.`);
  }
  for (const [index, driver] of drivers.entries()) {
    const { sameBoxAs } = given[index];
    if (sameBoxAs !== undefined) driver.sameBoxAs = ownerOfBox(drivers, index, sameBoxAs);
    else if (driver.kind === "passive" && !driver.hasBack && scene.domain === "exterior") {
      warnings.push(
        `drivers[${index}]: nothing drives the back of this passive radiator. Mesh it, or give "sameBoxAs" the name of the driver whose "rearVolume" it shares.`,
      );
    }
  }
  return { drivers };
}

function ownerOfBox(drivers: PlacedDriver[], index: number, key: string): number {
  const place = `drivers[${index}].sameBoxAs`;
  const names = drivers.map(({ name }) => name);
  const owner = names.indexOf(nameOf(key, names, place) as string);
  if (drivers[index].rearVolume)
    throw new InputError(`${place}: give either this or "rearVolume", not both.`);
  if (!drivers[owner]?.rearVolume)
    throw new InputError(`${place}: there is no driver "${printable(key)}" with a "rearVolume".`);
  return owner;
}

function motorOf(
  driver: Driver,
  context: Parameters<typeof completeParameters>[1],
): Pick<DriverSummary, "kind" | "parameters" | "rearVolume" | "voltage"> {
  const { place, area, warnings } = context;
  const { rearVolume, voltage, Sd = area } = driver;
  const parameters = completeParameters(driver, context);
  const kind = parameters ? (parameters.Bl ? "motor" : "passive") : "piston";
  if (voltage !== undefined && kind !== "motor")
    throw new InputError(`${place}.voltage: there is no motor to take it. Give "Re", "Bl" and the rest.`);
  if (voltage === 0) throw new InputError(`${place}.voltage: 0 would make no sound. The default is 2.83.`);
  if (rearVolume && !parameters) {
    throw new InputError(
      `${place}.rearVolume: a driver with no parameters moves at 1 m/s, whatever is behind it. Give them, or remove this.`,
    );
  }
  if (rearVolume && rearVolume > LARGEST_REAR_VOLUME * Sd ** 1.5) {
    warnings.push(
      `${place}.rearVolume: ${rearVolume} looks like litres, but the unit is m³. If so, give ${formatNumber(rearVolume / 1000, 6)}.`,
    );
  }
  if (Math.max(Sd / area, area / Sd) > AREA_AGREEMENT) {
    warnings.push(
      `${place}.Sd: it is ${formatNumber(Sd, 3)} m², but the meshed cone has ${formatNumber(area, 3)} m². The mesh is what ` +
        `radiates, so levels are about ${formatNumber(Math.abs(20 * Math.log10(area / Sd)), 2)} dB too ${area > Sd ? "high" : "low"}. ` +
        "Check the groups, the mesh's units and the planes of symmetry.",
    );
  }
  return {
    kind,
    ...(parameters && { parameters }),
    ...(rearVolume && { rearVolume }),
    ...(kind === "motor" && { voltage: voltage ?? DEFAULT_VOLTAGE }),
  };
}

interface Setting {
  scene: Survey;
  space: Space;
  place: string;
  warnings: string[];
}

function coneOf(
  driver: Driver,
  setting: Setting,
): Pick<PlacedDriver, "groups" | "axis" | "area" | "pieces" | "copies" | "facing" | "hasBack"> {
  const { scene, space, place, warnings } = setting;
  const { mesh, roles, mirrors } = scene;
  const named = groupsOf(driver, mesh, place);
  const groups = [...new Set(named.flat())];
  const wetted = (some: number[]): Uint32Array =>
    panelsWhere(mesh.panelGroups, (group, panel) => some.includes(group) && roles[panel] !== Role.dry);
  const dry = named.findIndex((some) => wetted(some).length === 0);
  if (dry >= 0) {
    throw new InputError(
      `${place}: no fluid reaches group ${groupLabel(mesh.groups[named[dry][0]])}. If it is the back of the cone in a ` +
        'sealed box, leave it out and give "rearVolume".',
    );
  }
  const panels = wetted(groups);
  if (driver.axis && length(driver.axis) === 0)
    throw new InputError(`${place}.axis: a direction cannot be [0, 0, 0].`);
  const axis = unit(driver.axis ?? facingOf(wetted(named[0]), setting));
  // These are the areas that face along the axis and against it.
  const faces = [0, 0];
  let whole = 0;
  for (const panel of panels) {
    const vector = areaVectorOf(space, panel);
    const along = inner(vector, axis);
    faces[along > 0 ? 0 : 1] += Math.abs(along);
    if (isTwoSided(roles[panel])) faces[along > 0 ? 1 : 0] += Math.abs(along);
    whole += length(vector);
  }
  const [front, back] = [Math.max(...faces), Math.min(...faces)];
  if (front < 1e-6 * whole)
    throw new InputError(
      `${place}.axis: it lies along the cone, so nothing would be pushed. Give it across.`,
    );
  let [pieces, copies] = [1, 1];
  for (const mirror of mirrors) {
    const across = Math.abs(axis[mirror.axis]);
    const meets = panels.some((panel) => cornersIn(mesh, panel, mirror) >= 2);
    // The image is part of the same rigid body only if it moves the same way.
    const movesAlike = mirror.sign > 0 ? across < 1e-3 : across > 1 - 1e-6;
    if (mirror.symmetry && meets && movesAlike) pieces *= 2;
    else if (mirror.symmetry) copies *= 2;
    if (!meets || (mirror.symmetry ? movesAlike : across > 0.9)) continue;
    warnings.push(
      mirror.symmetry
        ? `${place} meets ${mirrorLabel(mirror)}, but its image there moves another way, so that is a second driver. If the plane is a baffle, remove "symmetry".`
        : `${place} ends at ${mirrorLabel(mirror)}. If that plane cuts it in two, give the plane "symmetry": true, or only a part of the cone loads the motor.`,
    );
  }
  const hasBack = back > front / 2;
  const facing = hasBack || front === faces[0] ? 1 : -1;
  return { groups, axis, area: pieces * front, pieces, copies, facing, hasBack };
}

/** Returns the mean normal of some panels and of the images that complete them. */
function facingOf(panels: Uint32Array, { scene, space, place }: Setting): Vector3 {
  const { mesh, roles, mirrors } = scene;
  let sum: Vector3 = [0, 0, 0];
  let whole = 0;
  for (const panel of panels) {
    if (roles[panel] === Role.sheet) continue;
    const vector = areaVectorOf(space, panel);
    sum = plus(sum, vector);
    whole += length(vector);
  }
  for (const mirror of mirrors) {
    const cuts = mirror.symmetry && panels.some((panel) => cornersIn(mesh, panel, mirror) === 2);
    if (cuts && mirror.sign > 0) sum[mirror.axis] = 0;
  }
  if (!(length(sum) > 0.01 * whole))
    throw new InputError(`${place}: its first group faces both ways, so give "axis", the way that it moves.`);
  // What rounding leaves across the axis would spoil the symmetry of the circles.
  return sum.map((part) => (Math.abs(part) > 1e-4 * length(sum) ? part : 0)) as Vector3;
}

/** Returns the integral of the normal over a panel. */
function areaVectorOf(space: Space, panel: number): Vector3 {
  const width = widthOf(space);
  let sum: Vector3 = [0, 0, 0];
  for (let node = width * panel; node < width * (panel + 1); node++)
    sum = plus(sum, times(vectorAt(space.normals, node), space.areas[node]));
  return sum;
}

function cornersIn({ vertices, triangles }: Mesh, panel: number, { axis, at }: Mirror): number {
  return triangles.subarray(3 * panel, 3 * panel + 3).filter((vertex) => vertices[3 * vertex + axis] === at)
    .length;
}
