// What is kept of a head's transfer functions, for the views that pick a direction.
import type { Job } from "../../acoustics/model/prepare.js";
import type { Case } from "../../case/case.js";
import { waveIn } from "../../case/media.js";
import type { Entry } from "../../case/result.js";
import { directionOf, nearestTo, sectionOf, shellsOf, vectorOf } from "../../hrtf/directions.js";
import { headSpectra } from "../../hrtf/spectra.js";
import { length, minus, unit, type Vector3, vectorAt } from "../../linalg/vector3.js";
import type { Head } from "./data.js";
import { spread } from "./spread.js";

/** This many complex values are 11 MB of a report. */
const MOST_VALUES = 1_000_000;
/** No sound takes longer between the ears than this many times the straight way. At 0 Hz a sphere has 1.5. */
const DETOUR = 2;
/** These are the front, the left, the back, the right and the top. */
const PRINCIPAL = [0, 90, 180, -90]
  .map((azimuth) => ({ azimuth, elevation: 0 }))
  .concat({ azimuth: 0, elevation: 90 });

/** Returns "azimuth 90°, elevation −7.5°". */
export function directionLabel(place: Vector3): string {
  return Object.entries(directionOf(place))
    .map(([name, angle]) => `${name} ${Number(angle.toFixed(1)) + 0}°`.replace("-", "−"))
    .join(", ");
}

/** Returns the points that lie in the fluid, and their places from the centre. Slices count only if there is no other. */
function placesOf({ model, outputs }: Job): { points: number[]; places: Vector3[] } {
  const { coordinates, sets } = outputs.points;
  const round = sets.filter(({ type }) => type !== "plane");
  const placeOf = (point: number): Vector3 =>
    minus(vectorAt(coordinates, point), model.headCentre as Vector3);
  const points = (round.length > 0 ? round : sets)
    .flatMap(({ first, count }) => Array.from({ length: count }, (_, at) => first + at))
    .filter((point) => outputs.regions[point] >= 0 && length(placeOf(point)) > 0);
  return { points, places: points.map(placeOf) };
}

/** Returns the points that are nearest to the principal directions. */
export function principalPoints(job: Job): { index: number; label: string }[] {
  const { points, places } = placesOf(job);
  const [shell] = shellsOf(places);
  if (!shell) return [];
  const units = shell.map((row) => unit(places[row]));
  const rows = new Set(PRINCIPAL.map((direction) => shell[nearestTo(vectorOf(direction), units)]));
  return [...rows].map((row) => ({ index: points[row], label: directionLabel(places[row]) }));
}

/** Returns about `most` of the places: those that stand for the two planes, and others evenly. */
function thinned(places: Vector3[], most: number): number[] {
  const all = [...places.keys()];
  if (all.length <= most) return all;
  const planar = shellsOf(places).flatMap((shell) =>
    (["horizontal", "median"] as const).flatMap((plane) => sectionOf(plane, places, shell).rows),
  );
  const kept = spread(
    [...new Set(planar)].filter((row) => row >= 0),
    most,
  );
  return [...new Set([...kept, ...spread(all, most - kept.length)])];
}

/** It is given every entry in turn, and keeps as many directions as a page can hold. */
export function headGatherer(job: Job, { sofa }: Case, most = MOST_VALUES) {
  const { model, frequencies } = job;
  if (!model.headCentre) return undefined;
  const { points, places } = placesOf(job);
  const rows = thinned(places, Math.ceil(most / (model.sources.length * frequencies.length)));
  const results: Pick<Entry, "frequency" | "source" | "hrtf">[] = [];
  const ears = model.sources.map(({ name = "", images }) => ({
    name,
    place: minus(images[0].origin, model.headCentre as Vector3),
  }));
  const speed = (2 * Math.PI * frequencies[0]) / waveIn(model.regions[0].medium, frequencies[0]).k[0];
  return {
    add({ frequency, source, converged, hrtf }: Entry): void {
      const ratios = rows.map((row) => (converged && hrtf?.[points[row]]) || [Number.NaN, Number.NaN]);
      results.push({ frequency, source, hrtf: ratios as Entry["hrtf"] });
    },
    head(): Head | undefined {
      if (rows.length === 0) return undefined;
      const { frequencies, re, im } = headSpectra({ ...model, results });
      return {
        ...{ ears, frequencies, re: Float32Array.from(re), im: Float32Array.from(im) },
        places: Float32Array.from(rows.flatMap((row) => places[row])),
        omitted: points.length - rows.length,
        longestDelay: (DETOUR * length(minus(ears[0].place, ears[ears.length - 1].place))) / speed,
        samplingRate: sofa?.samplingRate,
      };
    },
  };
}
