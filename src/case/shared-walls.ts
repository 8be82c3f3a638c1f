// Two solids that touch each bring a copy of the wall between them. Only the case tells whether they are one solid, and
// if they are not, which copy counts.
import { checkMesh } from "../mesh/check.js";
import type { FileMesh } from "../mesh/formats/format.js";
import type { WallRule } from "../mesh/repair.js";
import { metresPer, type Unit } from "../mesh/units.js";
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

function hasCells({ regions = [], boundary = {} }: Partial<Case>): boolean {
  return regions.length > 0 || Object.values(boundary).some(isPassage);
}

/**
 * Where a case has other fluids or open faces, a flat face may lie on another that is cut differently. This is the file
 * with such faces cut alike, and the triangle of the file that each new one came from.
 */
export async function imprinted(
  file: FileMesh,
  given: Partial<Case>,
  units: Unit,
): Promise<{ file: FileMesh; origins?: Uint32Array }> {
  const hasFluids = Object.values(given.boundary ?? {}).some(({ type }) => type === "fluid");
  if (!hasCells(given) && !(hasFluids && file.groups.length + (file.materials?.names.length ?? 0) > 1))
    return { file };
  checkMesh(file);
  const { imprint } = await import("../mesh/imprint.js");
  const { materials, groups, panelGroups } = file;
  const mirrors = (given.planes ?? [])
    .filter(({ facing }) => !facing)
    .map(({ axis, at = 0 }) => ({ axis: "xyz".indexOf(axis), at: at / metresPer(units) }));
  const cut = imprint(
    file,
    (panel) => panelGroups[panel] + groups.length * (materials?.ofTriangle[panel] ?? 0),
    mirrors,
  );
  if (!cut) return { file };
  const { mesh, origins } = cut;
  const ofTriangle = Int32Array.from(origins, (panel) => materials?.ofTriangle[panel] ?? -1);
  const told = "Cut flat faces that lie on each other into the same triangles.";
  return {
    file: {
      ...file,
      bulges: undefined,
      ...mesh,
      warnings: [...file.warnings, told],
      materials: materials && { ...materials, ofTriangle },
    },
    origins,
  };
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
  const always = hasCells(given);
  const backed = new Set<number>();
  return {
    backed,
    isRoom: given.domain === "interior",
    parts: (a, b) => always || fluidOf(a) !== fluidOf(b),
    choose(first, second) {
      const [kept, other] =
        rankOf(entryOf(second)) > rankOf(entryOf(first)) ? [second, first] : [first, second];
      if (entryOf(other).type === "rigid") backed.add(kept);
      return kept;
    },
  };
}
