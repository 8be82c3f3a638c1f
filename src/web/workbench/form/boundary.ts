// These functions read and write the entry of a case's "boundary" that applies to a group.
import type { Boundary, Case } from "../../../case/case.js";
import { DEFAULT, namesLike } from "../../../case/names.js";
import type { Group } from "../../../mesh/mesh.js";

/** The key is found as the solver finds it: by the name in any letter case, or else by the number. */
function keyOf({ boundary = {} }: Case, { name, number }: Group, groups: Group[]): string | undefined {
  const keys = Object.keys(boundary);
  const names = [...groups.map((group) => group.name), DEFAULT];
  return keys.find((key) => namesLike(key, names)[0] === name) ?? keys.find((key) => key === String(number));
}

export function boundaryOf(input: Case, groups: Group[], group: Group): Boundary {
  const key = keyOf(input, group, groups) ?? keyOf(input, { name: DEFAULT }, groups);
  return (key === undefined ? undefined : input.boundary?.[key]) ?? { type: "rigid" };
}

/** A group that is itself called "default" shares its entry with those that have none, so they are given theirs. */
export function withBoundary(input: Case, groups: Group[], group: Group, boundary: Boundary): Case {
  const key = keyOf(input, group, groups) ?? group.name;
  const others =
    group.name === DEFAULT ? groups.filter((other) => keyOf(input, other, groups) === undefined) : [];
  const pinned = Object.fromEntries(others.map((other) => [other.name, boundaryOf(input, groups, other)]));
  return { ...input, boundary: { ...input.boundary, ...pinned, [key]: boundary } };
}
