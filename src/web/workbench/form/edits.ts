// These are the edits of a case that touch more than one of its keys.
import type { Boundary, Case, Ears, MeshSpec, PointSet } from "../../../case/case.js";
import { boundaryOf } from "../../../case/groups.js";
import type { Driver } from "../../../case/loudspeaker.js";
import { namesLike } from "../../../case/names.js";
import { plus, times, type Vector3 } from "../../../linalg/vector3.js";
import type { Group } from "../../../mesh/mesh.js";
import type { FacePick } from "../../../mesh/picks.js";
import { metresPer, type Unit } from "../../../mesh/units.js";
import { FIRST_SOURCE, firstFrequencies, meshSpec, ROUND_Z } from "../project.js";
import { withBoundary } from "./boundary.js";

const FIRST_GLOBE = { type: "sphere", radius: 1.2, step: 10 } as const;

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export function someOrNone<T>(items: T[]): T[] | undefined {
  return items.length > 0 ? items : undefined;
}

function sounds(boundary: Boundary): boolean {
  return boundary.type === "anechoic"
    ? Boolean(boundary.value)
    : ["velocity", "pressure"].includes(boundary.type);
}

export function hasVibratingGroup({ boundary = {} }: Case): boolean {
  return Object.values(boundary).some(sounds);
}

/** Returns the centre of a head, unless the ears are groups or still being typed. */
function centreOf({ left, right, centre }: Ears = {}): Readonly<Vector3> | undefined {
  if (centre || !left || !right) return centre ?? [0, 0, 0];
  if (typeof left === "string" || typeof right === "string") return undefined;
  return times(plus([...left], [...right]), 0.5).map((part) => Number(part.toPrecision(12))) as Vector3;
}

/** A head is given a sphere of points, and a sphere about its centre follows the ears. */
function pointsRound(before: Case, { points, hrtf }: Case): Case["points"] {
  const [old, centre] = [centreOf(before.hrtf), centreOf(hrtf)];
  const sets = (points && "type" in points ? [points] : (points ?? [])) as (PointSet | Vector3)[];
  const isGlobe = (set: PointSet | Vector3): set is PointSet & { type: "sphere" } =>
    typeof set === "object" && "type" in set && set.type === "sphere";
  if (!before.hrtf && !sets.some(isGlobe)) return [...sets, { ...FIRST_GLOBE, centre }];
  if (same(old, centre)) return points;
  const follows = (own: unknown): boolean => !old || same(own ?? [0, 0, 0], old);
  return sets.map((set) => (centre && isGlobe(set) && follows(set.centre) ? { ...set, centre } : set));
}

/**
 * Returns an edited case with what follows from the edit. Whatever the page had only proposed makes way: the plane
 * wave, which would drown a vibrating surface, and the frequencies of a bare mesh.
 */
export function settled(before: Case, after: Case, carries?: number): Case {
  const next = { ...after };
  const gainsDrivers = !before.drivers?.length && Boolean(after.drivers?.length);
  const beginsToVibrate = !hasVibratingGroup(before) && hasVibratingGroup(after);
  if (after.hrtf && before.hrtf !== after.hrtf) next.points = pointsRound(before, after);
  const gainsEars = !before.hrtf && Boolean(after.hrtf);
  if (gainsDrivers || gainsEars || (beginsToVibrate && same(after.sources, [FIRST_SOURCE])))
    next.sources = undefined;
  if (!next.sources?.length && next.farField === "backscatter")
    next.farField = beginsToVibrate ? ROUND_Z : undefined;
  const [origin] = after.drivers?.[0]?.groups ?? [];
  if (gainsDrivers && after.domain !== "interior") next.speaker ??= { origin };
  else if (after.speaker?.origin && after.speaker.origin === before.drivers?.[0]?.groups[0])
    next.speaker = origin === undefined ? undefined : { ...after.speaker, origin };
  if (
    carries &&
    same(before.frequencies, firstFrequencies(carries, before)) &&
    before.frequencies === after.frequencies
  )
    next.frequencies = firstFrequencies(carries, after);
  return next;
}

export function withMesh(input: Case, part: Partial<MeshSpec>): Case {
  return { ...input, mesh: { ...meshSpec(input), ...part } as MeshSpec };
}

export function picksOf(input: Case): readonly FacePick[] {
  return meshSpec(input).picks ?? [];
}

/** Picks and ears are in metres, so they are scaled to stay on their faces. */
export function withUnits(input: Case, units?: Unit): Case {
  const factor = metresPer(units ?? "m") / metresPer(meshSpec(input).units ?? "m");
  const scaled = (value: number): number =>
    typeof value === "number" ? Number((factor * value).toPrecision(12)) : value;
  const picks = picksOf(input).map((pick) => ({
    ...pick,
    at: Array.isArray(pick.at) ? (pick.at.map(scaled) as Vector3) : pick.at,
    ...(pick.radius && { radius: scaled(pick.radius) }),
  }));
  const ears = Object.entries(input.hrtf ?? {}).map(([key, at]) => [
    key,
    Array.isArray(at) ? at.map(scaled) : at,
  ]);
  return {
    ...withMesh(input, { units, picks: someOrNone(picks) }),
    ...(input.hrtf && { hrtf: Object.fromEntries(ears) }),
  };
}

/** A group that loses its last pick is gone, so nothing may name it any more. */
export function withFacePicks(input: Case, picks: FacePick[]): Case {
  const gone = picksOf(input)
    .map(({ group }) => group)
    .filter((name) => !picks.some(({ group }) => group === name));
  const entries = Object.entries(input.boundary ?? {}).filter(([key]) => !gone.includes(key));
  return {
    ...withMesh(input, { picks: someOrNone(picks) }),
    boundary: entries.length > 0 ? Object.fromEntries(entries) : undefined,
    drivers: driversWithout(input, (key) => gone.includes(key)),
  };
}

function driversWithout({ drivers = [] }: Case, leaves: (key: string) => boolean): Driver[] | undefined {
  const rest = drivers.map((driver) => ({ ...driver, groups: driver.groups.filter((key) => !leaves(key)) }));
  return someOrNone(rest.filter(({ groups }) => groups.length > 0));
}

export function isKeyOf(key: string, { name, number }: Group, groups: Group[]): boolean {
  const [meant] = namesLike(
    key,
    groups.map((group) => group.name),
  );
  return meant === undefined ? key === String(number) : meant === name;
}

/** Returns the index of the driver that moves a group, or −1. */
export function driverOf({ drivers = [] }: Case, groups: Group[], group: Group): number {
  return drivers.findIndex((driver) => driver.groups.some((key) => isKeyOf(key, group, groups)));
}

/** The group becomes part of the driver with this index: of a new one past the last, and of none for −1. */
export function withDriver(input: Case, groups: Group[], group: Group, index: number): Case {
  const drivers = [...(input.drivers ?? []), { groups: [] }].map((driver, each) => ({
    ...driver,
    groups: [
      ...driver.groups.filter((key) => !isKeyOf(key, group, groups)),
      ...(each === index ? [group.name] : []),
    ],
  }));
  const moved = { ...input, drivers: driversWithout({ ...input, drivers }, () => false) };
  const { type, thin } = boundaryOf(input, groups, group);
  if (index < 0 || type === "rigid") return moved;
  return withBoundary(moved, groups, group, { type: "rigid", ...(thin && { thin }) });
}

/** Returns "driver 1", or the first after it that neither a group nor a driver is called. */
export function freshName(input: Case, groups: Group[], noun: string): string {
  const taken = [...groups, ...(input.drivers ?? [])].map(({ name = "" }) => name);
  taken.push(...picksOf(input).map(({ group }) => group));
  let count = 1;
  while (namesLike(`${noun} ${count}`, taken).length > 0) count++;
  return `${noun} ${count}`;
}
