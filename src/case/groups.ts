// Which entry of a case's "boundary" applies to a group, for those who must know before the entries are read.
import type { Group } from "../mesh/mesh.js";
import type { Boundary, Case } from "./case.js";
import { DEFAULT, namesLike } from "./names.js";

type Given = Pick<Case, "boundary">;

/** The key is found as the solver finds it: by the name in any letter case, or else by the number. */
export function keyOf(
  { boundary = {} }: Given,
  { name, number }: Group,
  groups: Group[],
): string | undefined {
  const keys = Object.keys(boundary);
  const names = [...groups.map((group) => group.name), DEFAULT];
  return keys.find((key) => namesLike(key, names)[0] === name) ?? keys.find((key) => key === String(number));
}

export function boundaryOf(input: Given, groups: Group[], group: Group): Boundary {
  const key = keyOf(input, group, groups) ?? keyOf(input, { name: DEFAULT }, groups);
  return (key === undefined ? undefined : input.boundary?.[key]) ?? { type: "rigid" };
}
