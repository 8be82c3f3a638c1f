// NumCalc gives conditions to ranges of elements, and a case gives them to groups.
import { InputError } from "../../base/errors.js";
import { counted } from "../../base/text.js";
import type { Boundary, Value } from "../../case/case.js";
import { compact } from "../../mesh/edit.js";
import type { Mesh } from "../../mesh/mesh.js";
import { type Amount, type Condition, type Deck, valueOn } from "./deck.js";
import type { Geometry } from "./geometry.js";

export type Side = "left" | "right";

/** An ear is the elements that vibrate in its own deck. */
export interface Ear {
  side: Side;
  conditions: Condition[];
  deck: Deck;
}

/** parameters.json names a range of elements so. */
export interface Material {
  name: string;
  first: number;
  last: number;
}

export const EAR_GROUPS = { left: "Left ear", right: "Right ear" };
/** A curve is level beyond its ends, whereas a table must reach every frequency. So it is drawn out to this many hertz. */
const HIGHEST = 1e9;

/** Returns an amount, times `factor`, as a number or a table of a case. */
export function amountAsValue({ parts, place }: Amount, { curves }: Deck, factor = 1): Value {
  const own = parts.map(([, label]) => {
    if (label >= 0 && !curves.has(label))
      throw new InputError(`${place}: there is no curve ${label} under CURVES.`);
    return curves.get(label);
  });
  const at = (frequency: number): [number, number] =>
    parts.map(([value], part) => factor * value * (own[part] ? valueOn(own[part], frequency) : 1) + 0) as [
      number,
      number,
    ];
  const knots = own.flatMap((curve = []) => (curve.length > 1 ? curve.map(([frequency]) => frequency) : []));
  if (knots.length === 0) return at(0);
  const frequencies = [0, ...new Set(knots.filter((f) => f > 0 && f < HIGHEST)), HIGHEST].sort(
    (a, b) => a - b,
  );
  return { table: frequencies.map((frequency) => [frequency, ...at(frequency)]) };
}

function isZero(value: Value): boolean {
  return Array.isArray(value) && value.every((part) => part === 0);
}

export function vibrates(condition: Condition, deck: Deck): boolean {
  return condition.kind === "VELO" && !isZero(amountAsValue(condition, deck));
}

function boundaryOf(condition: Condition, deck: Deck): Boundary {
  const { kind } = condition;
  // The normals of a room point out of the fluid, and NumCalc's velocity is along them.
  const value = amountAsValue(condition, deck, kind === "VELO" && deck.interior ? -1 : 1);
  if (isZero(value)) return { type: kind === "VELO" || kind === "ADMI" ? "rigid" : "soft" };
  if (kind === "VELO" || kind === "PRES") return { type: kind === "VELO" ? "velocity" : "pressure", value };
  return { type: kind === "ADMI" ? "admittance" : "impedance", value, normalised: true };
}

/** Of the conditions on one element, this returns the one that holds. A later line replaces an earlier one of its kind. */
function ruling(conditions: Condition[], deck: Deck): Condition | undefined {
  const [velocity, pressure, wall] = [["VELO"], ["PRES"], ["ADMI", "IMPE"]].map((kinds) =>
    conditions.findLast(({ kind }) => kinds.includes(kind)),
  );
  const other = pressure ?? (wall && boundaryOf(wall, deck).type !== "rigid" ? wall : undefined);
  if (!(other && velocity && vibrates(velocity, deck))) return other ?? velocity;
  throw new InputError(
    `${velocity.place}: these elements also have the ${other.kind} of ${other.place}, and a surface can have only one of the two.`,
  );
}

/**
 * Parts the surface into groups of one material and one condition. `deck` has the conditions that all sources share,
 * and so none of the ears'.
 */
export function groupedSurface(
  { vertices, triangles, labels }: Geometry,
  { deck, ears, materials }: { deck: Deck; ears: Ear[]; materials: Material[] },
  warnings: string[],
): { mesh: Mesh; boundary: Record<string, Boundary> } {
  const ranges = [...deck.conditions, ...ears.flatMap(({ conditions }) => conditions)];
  const covers = ({ first, last }: Material | Condition, label: number): boolean =>
    first <= label && label <= last;
  for (const range of ranges) {
    if (!labels.some((label) => covers(range, label)))
      throw new InputError(
        `${range.place}: the surface has no element from ${range.first} to ${range.last}.`,
      );
    if ((range.kind === "VELO" || range.kind === "PRES") && range.parts.some(([, curve]) => curve >= 0))
      warnings.push(
        `${range.place}: this ${range.kind} follows its curves here. NumCalc 1.2 leaves them out, so its result differs.`,
      );
  }
  const groups: { name: string; key: string; boundary: Boundary }[] = [];
  const groupFor = (wanted: string, boundary: Boundary): number => {
    const key = JSON.stringify([wanted, boundary]);
    const known = groups.findIndex((group) => group.key === key);
    if (known >= 0) return known;
    const isTaken = (name: string): boolean =>
      ["default", "__proto__", ...groups.map((group) => group.name.toLowerCase())].includes(
        name.toLowerCase(),
      );
    let name = wanted;
    for (let copy = 2; isTaken(name); copy++) name = `${wanted} ${copy}`;
    return groups.push({ name, key, boundary }) - 1;
  };
  const earGroups = ears.map(({ side, conditions, deck: own }) => {
    const [boundary, ...others] = conditions.map((condition) => boundaryOf(condition, own));
    const odd = others.findIndex((other) => JSON.stringify(other) !== JSON.stringify(boundary));
    if (odd >= 0) throw new InputError(`${conditions[odd + 1].place}: all of an ear must have one velocity.`);
    return groupFor(EAR_GROUPS[side], boundary);
  });
  const groupOf = (label: number): number => {
    const own = deck.conditions.filter((range) => covers(range, label));
    const condition = ruling(own, deck);
    const boundary: Boundary = condition ? boundaryOf(condition, deck) : { type: "rigid" };
    const [ear, second] = ears.filter(({ conditions }) => conditions.some((range) => covers(range, label)));
    if (second) throw new InputError(`${second.conditions[0].place}: element ${label} belongs to both ears.`);
    if (!ear) {
      const material = materials.find((range) => covers(range, label))?.name;
      const ranged = condition && /^#\s*Material:\s*(.+)/.exec(condition.comment)?.[1];
      return groupFor(
        material ?? ranged ?? (condition ? `Elements ${condition.first} to ${condition.last}` : "Skin"),
        boundary,
      );
    }
    if (condition && boundary.type !== "rigid") {
      const fault = `${condition.place}: this ${condition.kind} covers the ${ear.side} ear, which can only vibrate`;
      if (condition.kind === "PRES") throw new InputError(`${fault}.`);
      const size = labels.filter((each) => ear.conditions.some((range) => covers(range, each))).length;
      warnings.push(`${fault}. It is left out on the ear's ${counted(size, "panel")}.`);
    }
    return earGroups[ears.indexOf(ear)];
  };
  // Elements that lie in the same ranges share their group.
  const all = [...ranges, ...materials];
  const known = new Map<string, number>();
  const panelGroups = Uint32Array.from(labels, (label) => {
    const key = all.map((range) => +covers(range, label)).join("");
    if (!known.has(key)) known.set(key, groupOf(label));
    return known.get(key) as number;
  });
  const active = groups.filter(({ boundary }) => boundary.type !== "rigid");
  return {
    mesh: compact({ vertices, triangles, panelGroups, groups: groups.map(({ name }) => ({ name })) }),
    boundary: Object.fromEntries(active.map(({ name, boundary }) => [name, boundary])),
  };
}
