// The case's "boundary" says which group has which condition, and how a vibration is shaped over its panels.

import { InputError } from "../../base/errors.js";
import { nearest } from "../../base/suggest.js";
import { counted, printable } from "../../base/text.js";
import type { Case, Motion } from "../../case/case.js";
import { placeOf } from "../../case/check-case.js";
import { type Assignment, readAssignment } from "../../case/conditions.js";
import { DEFAULT, nameOf } from "../../case/names.js";
import { convert, type Reading } from "../../case/spectrum.js";
import { toComplex } from "../../linalg/complex.js";
import { type ComplexArray, complexArray, fromPairs } from "../../linalg/complex-array.js";
import { groupLabel } from "../../mesh/describe.js";
import type { Mesh } from "../../mesh/mesh.js";
import { gather, panelsOf } from "../../mesh/panels.js";
import type { Nodes } from "../../space/elements.js";
import type { Model, RigidMotion } from "./model.js";

const GROUPS_LISTED = 12;

/** Returns the name that a key stands for. In "boundary", that may be "default". */
function spellingOf({ groups }: Mesh, key: string, place: string): string | undefined {
  return nameOf(key, [...groups.map(({ name }) => name), ...(place === "boundary" ? [DEFAULT] : [])], place);
}

/** A name, in any letter case, comes before a number. */
export function findGroup(mesh: Mesh, key: string, place: string): number {
  const { groups } = mesh;
  const spelt = spellingOf(mesh, key, place);
  const named = groups.findIndex(({ name }) => name === spelt);
  const index =
    named >= 0 ? named : groups.findIndex(({ number }) => number !== undefined && String(number) === key);
  if (index >= 0) return index;
  const meant = nearest(key, [...groups.map(({ name }) => name), ...(place === "boundary" ? [DEFAULT] : [])]);
  const labels = groups
    .slice(0, GROUPS_LISTED)
    .map(
      (group) =>
        groupLabel(group) +
        (group.number === undefined || String(group.number) === group.name ? "" : ` (${group.number})`),
    );
  const more = groups.length > GROUPS_LISTED ? ` and ${groups.length - GROUPS_LISTED} more` : "";
  throw new InputError(
    `${place}: the mesh has no group "${printable(key)}".${meant ? ` Did you mean "${printable(meant)}"?` : ""} ` +
      `Its groups are ${labels.join(", ")}${more}.`,
  );
}

/** Returns one assignment for each group of the mesh. The group `mouth` is open unless it has an entry of its own. */
export async function readAssignments(
  boundary: Case["boundary"],
  mesh: Mesh,
  reading: Reading,
  mouth?: number,
): Promise<Assignment[]> {
  const assigned = new Map<number | typeof DEFAULT, Assignment>();
  // One name may cover several groups of the file.
  const named = new Map<string | undefined, Assignment>();
  for (const [key, given] of Object.entries(boundary ?? {})) {
    const name = spellingOf(mesh, key, "boundary");
    const group = name === DEFAULT ? DEFAULT : findGroup(mesh, key, "boundary");
    const assignment = await readAssignment(given, placeOf(["boundary", key]), reading);
    const earlier = assigned.get(group);
    if (earlier)
      throw new InputError(`${earlier.place} and ${assignment.place} are the same group. Keep one.`);
    assigned.set(group, assignment);
    named.set(name, assignment);
  }
  const rigid: Assignment = { place: "boundary.default", condition: { type: "rigid" }, thin: false };
  const open: Assignment = { place: "planes", condition: { type: "open" }, thin: false };
  return mesh.groups.map(
    ({ name }, group) =>
      assigned.get(group) ?? named.get(name) ?? (group === mouth ? open : (assigned.get(DEFAULT) ?? rigid)),
  );
}

/** A repaired mesh knows the triangle of its file that each panel came from. */
export type TracedMesh = Mesh & { origins: Uint32Array; panelsInFile: number };

/**
 * Returns the factor of each panel of `mesh`, which is `coarse` refined: panel p came from `parents[p]`.
 * It is undefined if no vibration has a shape.
 */
export function profileOf(
  { mesh, parents, coarse }: { mesh: Mesh; parents?: Uint32Array; coarse: TracedMesh },
  assignments: Assignment[],
  reading: Reading,
): ComplexArray | undefined {
  const shaped = new Set(assignments.filter(({ motion, file }) => motion ?? file));
  if (shaped.size === 0) return undefined;
  const panels = panelsOf(mesh);
  const profile = complexArray(panels.count, [1, 0]);
  for (const assignment of shaped) {
    const { motion, file } = assignment;
    const holds = (group: number): boolean => assignments[group] === assignment;
    let values = motion
      ? normalVelocities(rigidMotion(motion, reading), panels)
      : panelValues(file as PanelFile, coarse, holds);
    if (!motion && parents) values = gather(values, 2, parents);
    for (let at = 0; at < profile.length; at++)
      if (holds(mesh.panelGroups[at >> 1])) profile[at] = values[at];
  }
  return profile;
}

/** The motion of each group, if any has one. */
export function motionsOf(assignments: Assignment[], reading: Reading): Model["motions"] {
  if (!assignments.some(({ motion }) => motion)) return undefined;
  return assignments.map(({ motion }) => (motion ? rigidMotion(motion, reading) : null));
}

function rigidMotion(motion: Motion, { timeConvention }: Reading): RigidMotion {
  const [translation, rotation] = [motion.translation, motion.rotation].map((vector = [0, 0, 0]) =>
    convert(fromPairs(vector.map(toComplex)), timeConvention),
  );
  return { translation, rotation, centre: [...(motion.centre ?? [0, 0, 0])] };
}

/** The model's profile at some nodes, which lie in these `panels` of it. */
export function profileAt(
  { profile, motions, mesh }: Model,
  nodes: Nodes,
  panels: Uint32Array,
): ComplexArray | undefined {
  const values = profile && gather(profile, 2, panels);
  for (const [group, motion] of motions?.entries() ?? []) {
    if (!motion || !values) continue;
    const velocities = normalVelocities(motion, nodes);
    for (let at = 0; at < values.length; at++)
      if (mesh.panelGroups[panels[at >> 1]] === group) values[at] = velocities[at];
  }
  return values;
}

/** Returns n·(t + Ω × (x − c)) at each node. */
function normalVelocities(
  { translation: t, rotation: omega, centre }: RigidMotion,
  { count, centres, normals }: Nodes,
): ComplexArray {
  const values = complexArray(count);
  for (let panel = 0; panel < count; panel++) {
    for (let axis = 0; axis < 3; axis++) {
      const next = (axis + 1) % 3;
      const last = (axis + 2) % 3;
      const at = 3 * panel;
      const arm =
        (centres[at + next] - centre[next]) * normals[at + last] -
        (centres[at + last] - centre[last]) * normals[at + next];
      values[2 * panel] += t[2 * axis] * normals[at + axis] + omega[2 * axis] * arm;
      values[2 * panel + 1] += t[2 * axis + 1] * normals[at + axis] + omega[2 * axis + 1] * arm;
    }
  }
  return values;
}

type PanelFile = NonNullable<Assignment["file"]>;

/** A file has a row for each triangle of the mesh's file, each panel of the repaired mesh, or each panel of its group. */
function panelValues(
  { name, values }: PanelFile,
  mesh: TracedMesh,
  holds: (group: number) => boolean,
): ComplexArray {
  const rows = values.length / 2;
  if (rows === mesh.panelsInFile) return gather(values, 2, mesh.origins);
  if (rows === mesh.origins.length) return values;
  let members = 0;
  const ranks = mesh.panelGroups.map((group) => (holds(group) ? members++ : 0));
  if (rows === members) return gather(values, 2, ranks);
  throw new InputError(
    `${name}: there are ${counted(rows, "value")}, but the group has ${counted(members, "panel")} and the whole mesh ` +
      `${mesh.origins.length}. Give one row for each panel of either, in the mesh's order, before any refinement.`,
  );
}
