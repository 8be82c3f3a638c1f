// Reads and writes the entry of a case's "boundary" that applies to a group.
import type { Boundary, Case } from "../../../case/case.js";
import type { Group } from "../../../mesh/mesh.js";

function keyOf({ boundary = {} }: Case, { name, number }: Group): string | undefined {
  const keys = Object.keys(boundary);
  return (
    keys.find((key) => key.normalize() === name.normalize()) ?? keys.find((key) => key === String(number))
  );
}

export function boundaryOf(input: Case, group: Group): Boundary {
  return input.boundary?.[keyOf(input, group) ?? "default"] ?? { type: "rigid" };
}

/** A group that is itself called "default" shares its entry with those that have none, so they are given theirs. */
export function withBoundary(input: Case, groups: Group[], group: Group, boundary: Boundary): Case {
  const key = keyOf(input, group) ?? group.name;
  const others = key === "default" ? groups.filter((other) => keyOf(input, other) === undefined) : [];
  const pinned = Object.fromEntries(others.map((other) => [other.name, boundaryOf(input, other)]));
  return { ...input, boundary: { ...input.boundary, ...pinned, [key]: boundary } };
}
