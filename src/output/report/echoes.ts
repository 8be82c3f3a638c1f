// The backscatter of plane waves, against their heading and the frequency.
import type { Job } from "../../acoustics/model/prepare.js";
import type { Case } from "../../case/case.js";
import { angleOf } from "../../case/entries.js";
import { countDirections } from "../../case/point-sets.js";
import type { Entry } from "../../case/result.js";
import type { Echoes } from "./data.js";

export const TARGET_STRENGTH = "Target strength (dB re 1 m²)";

type Fan = Pick<Echoes, "name" | "angles" | "sources">;

/** Returns the waves of each arc, and then all others that travel in the xy plane. Each fan has two headings at least. */
export function fansOf({ sources = [] }: Case, { model, outputs }: Job): Fan[] {
  if (!outputs.backscatter) return [];
  const arcs: [name: string, members: number[]][] = [];
  const others: number[] = [];
  let first = 0;
  for (const source of sources) {
    const direction = source.type === "plane" ? source.direction : [];
    const members = Array.from({ length: countDirections(direction) }, () => first++);
    if ("type" in direction && direction.type === "arc")
      arcs.push([source.name ?? direction.name ?? `arc ${arcs.length + 1}`, members]);
    else for (const member of members) others.push(member);
  }
  return [...arcs, ["the xy plane", others] as const].flatMap(([name, members]) => {
    const headings = members.flatMap((member) => {
      const angle = angleOf(model.sources[member]);
      return angle === undefined ? [] : [[angle, member] as const];
    });
    const sorted = [...new Map(headings)].sort(([a], [b]) => a - b);
    if (sorted.length < 2) return [];
    return {
      name,
      angles: Float32Array.from(sorted, ([angle]) => angle),
      sources: sorted.map(([, at]) => at),
    };
  });
}

/** Returns the level of each of a fan's waves, from the entries of one frequency. */
export function echoLevels({ sources }: Fan, entries: Entry[]): Float32Array {
  return Float32Array.from(sources, (source) => {
    const { converged, targetStrength } = entries[source];
    return (converged ? targetStrength?.[0] : null) ?? Number.NaN;
  });
}

/** Returns the source whose echo is the strongest at the highest frequency, which is usually the one at broadside. */
export function strongestOf({ sources, levels }: Echoes): number {
  const last = levels.subarray(-sources.length);
  return sources[
    last.reduce((best, level, at) => (level > last[best] || Number.isNaN(last[best]) ? at : best), 0)
  ];
}
