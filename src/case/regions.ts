// The case's "regions" are read here: each is a fluid, and a point of the cell that it fills.
import type { Vector3 } from "../linalg/vector3.js";
import type { Case } from "./case.js";
import { type Medium, readMedium } from "./media.js";
import type { Reading } from "./reading.js";

export interface NamedRegion {
  /** Its place in the case, for messages. */
  place: string;
  name?: string;
  at: Vector3;
  /** A region without one holds the case's medium. */
  medium?: Medium;
}

export async function readRegions(given: Case["regions"] = [], reading: Reading): Promise<NamedRegion[]> {
  const regions: NamedRegion[] = [];
  for (const [index, { name, at, ...fluid }] of given.entries()) {
    const place = `regions[${index}]`;
    const isOwn = Object.values(fluid).some((value) => value !== undefined);
    regions.push({
      place,
      name,
      at: [...at],
      medium: isOwn ? await readMedium(fluid, place, reading) : undefined,
    });
  }
  return regions;
}
