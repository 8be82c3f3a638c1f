// Two solids that touch each bring a copy of the wall between them. Only the case tells whether they are one solid, and
// if they are not, which copy counts.
import type { FileMesh } from "../mesh/formats/format.js";
import type { WallRule } from "../mesh/repair.js";
import type { Boundary, Case } from "./case.js";
import { isPassage } from "./conditions.js";
import { boundaryOf, keyOf } from "./groups.js";

export interface SharedWalls extends WallRule {
  /** The triangles that were kept to let sound through, though their other copies are rigid. */
  backed: Set<number>;
}

/** The copy that says more is kept. */
function rankOf({ type }: Boundary): number {
  return type === "rigid" ? 0 : type === "fluid" ? 1 : type === "open" ? 2 : type === "transfer" ? 4 : 3;
}

export function sharedWallsOf(
  { groups, panelGroups, materials }: FileMesh,
  given: Partial<Case>,
): SharedWalls {
  const known = new Map<string, Boundary>();
  const entryOf = (triangle: number): Boundary => {
    const name = materials?.names[materials.ofTriangle[triangle]];
    const key = `${panelGroups[triangle]} ${name}`;
    if (!known.has(key)) {
      const all =
        name === undefined || groups.some((group) => group.name === name) ? groups : [...groups, { name }];
      const isNamed = all !== groups && keyOf(given, all[groups.length], all) !== undefined;
      known.set(key, boundaryOf(given, all, all[isNamed ? groups.length : panelGroups[triangle]]));
    }
    return known.get(key) as Boundary;
  };
  const fluidOf = (triangle: number): string => {
    const entry = entryOf(triangle);
    const properties = Object.entries(entry).filter(([key]) => key !== "thin");
    return entry.type === "fluid" ? JSON.stringify(properties.sort()) : "";
  };
  const hasCells = Boolean(given.regions?.length) || Object.values(given.boundary ?? {}).some(isPassage);
  const backed = new Set<number>();
  return {
    backed,
    isRoom: given.domain === "interior",
    parts: (a, b) => hasCells || fluidOf(a) !== fluidOf(b),
    choose(first, second) {
      const [kept, other] =
        rankOf(entryOf(second)) > rankOf(entryOf(first)) ? [second, first] : [first, second];
      if (entryOf(other).type === "rigid") backed.add(kept);
      return kept;
    },
  };
}
