// This writes the entry of a case's "boundary" that applies to a group.
import type { Boundary, Case } from "../../../case/case.js";
import { boundaryOf, keyOf } from "../../../case/groups.js";
import { DEFAULT } from "../../../case/names.js";
import type { Group } from "../../../mesh/mesh.js";

/** A group that is itself called "default" shares its entry with those that have none, so they are given theirs. */
export function withBoundary(input: Case, groups: Group[], group: Group, boundary: Boundary): Case {
  const key = keyOf(input, group, groups) ?? group.name;
  const others =
    group.name === DEFAULT ? groups.filter((other) => keyOf(input, other, groups) === undefined) : [];
  const pinned = Object.fromEntries(others.map((other) => [other.name, boundaryOf(input, groups, other)]));
  return { ...input, boundary: { ...input.boundary, ...pinned, [key]: boundary } };
}
