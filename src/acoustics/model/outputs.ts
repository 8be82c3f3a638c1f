import { InputError } from "../../base/errors.js";
import { counted } from "../../base/text.js";
import type { Case } from "../../case/case.js";
import type { Speaker, SpeakerSummary } from "../../case/loudspeaker.js";
import { type Expanded, expandDirections, expandPoints } from "../../case/point-sets.js";
import { length, minus, plus, times, unit, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { circlePoints, placeSpeaker } from "../../loudspeaker/circles.js";
import { formatPoint } from "../../mesh/describe.js";
import { boundsOf, middleOfGroup } from "../../mesh/measure.js";
import { findGroup } from "./conditions.js";
import { type Ends, endsOf } from "./ducts.js";
import { Locator } from "./locator.js";
import { isBehind, mirrorLabel } from "./mirrors.js";
import { type Model, NO_FLUID, originals, panelsWhere } from "./model.js";

/** What a case asks to see. None of it bears on the surface solution. */
export type OutputRequest = Pick<
  Case,
  "points" | "farField" | "speaker" | "transmissionLoss" | "referencePressure"
>;

/** Points that are ready to be evaluated. */
export interface Located {
  /** For each point: its region, the place at which it is evaluated, and the sign that the mirrors give it. */
  regions: Int32Array;
  places: Float64Array;
  /** They take the place of `places` on curved elements, if any point lies so near the surface that they differ. */
  curvedPlaces?: Float64Array;
  signs: Int8Array;
}

export interface SpeakerOutputs {
  summary: SpeakerSummary;
  circles: Located;
  /** This much of the solid angle round each point of the circles is fluid: a half in a baffle or a ground. */
  shares: number[];
  ports: Located;
}

export interface Outputs extends Located {
  points: Expanded;
  speaker?: SpeakerOutputs;
  /** With `backscatter`, one for each source. */
  directions: Expanded;
  backscatter: boolean;
  /** They are present if the transmission loss is wanted. */
  ends?: Ends;
  referencePressure: number;
  warnings: string[];
}

/** A point of an arc that ends in a plane misses it by less than this, in metres. */
const ROUNDING = 1e-9;

export function prepareOutputs(model: Model, request: OutputRequest): Outputs {
  const { farField = [], referencePressure = 20e-6 } = request;
  const backscatter = farField === "backscatter";
  const directions = expandDirections(backscatter ? towardsSources(model) : farField, "farField");
  if (model.domain === "interior" && directions.sets.length > 0) {
    throw new InputError('farField: an "interior" domain has no far field. Ask for "points" instead.');
  }
  const points = expandPoints(request.points ?? [], "points");
  const located = locatePoints(model, points.coordinates);
  located.warnings.push(...sideWarnings(model, points.coordinates, directions.coordinates));
  const speaker = request.speaker && { speaker: locateSpeaker(model, request.speaker, located.warnings) };
  const ends = request.transmissionLoss && endsOf(model, request.transmissionLoss);
  return {
    points,
    ...located,
    ...speaker,
    directions,
    backscatter,
    ...(ends && { ends }),
    referencePressure,
  };
}

/** Returns the middle of a group with the images that complete it. One that is sunk in a baffle is brought up to it. */
function originIn({ mesh, mirrors }: Model, key: string): Vector3 {
  const group = findGroup(mesh, key, "speaker.origin");
  const corners = mesh.triangles.filter((_, corner) => mesh.panelGroups[Math.floor(corner / 3)] === group);
  if (corners.length === 0) throw new InputError("speaker.origin: that group has no panels. Give a point.");
  const middle = middleOfGroup(mesh, group);
  for (const mirror of mirrors) {
    const { axis, at, symmetry } = mirror;
    const isCut = symmetry && corners.some((vertex) => mesh.vertices[3 * vertex + axis] === at);
    if (isCut || isBehind(middle, mirror)) middle[axis] = at;
  }
  return middle;
}

/** A field point behind a baffle or a ground has the value of its image, but a loudspeaker sends nothing there. */
function locateSpeaker(model: Model, speaker: Speaker, warnings: string[]): SpeakerOutputs {
  if (model.sources.some(({ images }) => images.some(({ vector }) => vector)))
    throw new InputError('speaker: a plane wave has no spinorama. Remove it from "sources".');
  const origin = typeof speaker.origin === "string" ? originIn(model, speaker.origin) : speaker.origin;
  const summary = placeSpeaker({ ...speaker, origin }, model.drivers?.[0].axis);
  const points = circlePoints(summary);
  const walls = model.mirrors.filter(({ symmetry }) => !symmetry);
  const shares = points.map((point) =>
    walls.reduce((share, { axis, at, side }) => {
      const height = side * (point[axis] - at);
      return share * (Math.abs(height) < ROUNDING ? 0.5 : Number(height > 0));
    }, 1),
  );
  const locate = (some: Vector3[]): Located => locatePoints(model, Float64Array.from(some.flat()));
  const circles = locate(points);
  const lost = shares.filter((share, index) => share > 0 && circles.regions[index] === NO_FLUID).length;
  if (lost > 0) {
    warnings.push(
      `speaker: no fluid reaches ${lost} of the ${points.length} points of its circles, and they count as silent. ` +
        'Check "origin" and "distance", which are in metres.',
    );
  }
  if (shares[summary.angles.indexOf(0)] === 0)
    warnings.push(
      'speaker.front: it points behind a plane, where there is no sound. Check "front" and "origin".',
    );
  circles.regions = circles.regions.map((region, index) => (shares[index] > 0 ? region : NO_FLUID));
  const ports = locate(summary.ports.map(({ at }) => at));
  for (const index of panelsWhere(ports.regions, (region) => region === NO_FLUID))
    warnings.push(
      `speaker.ports[${index}]: no fluid reaches ${formatPoint(summary.ports[index].at)}, so it gives null.`,
    );
  return { summary, circles, shares, ports };
}

/** A horn that is meant to be sunk in a plane is otherwise a solid that stands on it, heard from its image's side. */
function sideWarnings({ mesh, mirrors }: Model, points: Float64Array, directions: Float64Array): string[] {
  const [places, what] = points.length > 0 ? [points, "field point"] : [directions, "far-field direction"];
  return mirrors.flatMap((mirror) => {
    const { axis, at, side, symmetry, facing } = mirror;
    const heights = (values: Float64Array, from: number): Float64Array =>
      values.filter((_, i) => i % 3 === axis).map((value) => side * (value - from));
    if (symmetry || facing) return [];
    const own = heights(places, places === points ? at : 0);
    const allBehind = own.every((height) => height < ROUNDING) && own.some((height) => height < -ROUNDING);
    if (!allBehind || heights(mesh.vertices, at).every((height) => height === 0)) return [];
    return [
      `Every ${what} lies behind ${mirrorLabel(mirror)} as the mesh sees it, so the mesh is solved as a body that stands on ` +
        `the plane, and they take its image's field. If the mesh is sunk in the plane, as a horn is in a baffle, give the plane "facing": "${side > 0 ? "-" : "+"}".`,
    ];
  });
}

function towardsSources({ sources, mesh }: Model): Vector3[] {
  if (sources.length === 0)
    throw new InputError('farField: "backscatter" needs a source to look back at. List directions instead.');
  const { low, high } = boundsOf(mesh.vertices);
  return sources.map((source, index) => {
    if (source.type === "plane") return minus([0, 0, 0], source.direction);
    if (source.images.some(({ vector }) => vector))
      throw new InputError(
        `farField: source ${index} has a plane wave among its parts, so "backscatter" has no one direction. List directions instead.`,
      );
    const outward = minus(source.position, times(plus(low, high), 0.5));
    if (length(outward) > 0) return unit(outward);
    throw new InputError(
      `farField: source ${index} is at the middle of the mesh, so "backscatter" has no direction.`,
    );
  });
}

function locatePoints(model: Model, coordinates: Float64Array): Located & Pick<Outputs, "warnings"> {
  const count = coordinates.length / 3;
  const located = {
    regions: new Int32Array(count),
    places: coordinates.slice(),
    signs: new Int8Array(count),
  };
  if (count === 0) return { ...located, warnings: [] };
  const locator = new Locator(model);
  const sources = new Set(
    model.sources.flatMap(({ images }) =>
      originals(images).flatMap(({ origin, vector, face }) => (vector || face ? [] : [String(origin)])),
    ),
  );
  const solid =
    model.domain === "interior"
      ? "outside the room or inside a solid body"
      : `inside a solid body${model.mirrors.some(({ facing }) => facing) ? " or behind the baffle" : ""}`;
  const moved = new Map<number, Vector3>();
  const faults = new Map<string, number[]>();
  for (let index = 0; index < count; index++) {
    const { region, point, curved, sign, onSheet } = locator.locate(vectorAt(coordinates, index));
    located.regions[index] = region;
    located.signs[index] = sign;
    located.places.set(point, 3 * index);
    if (curved) moved.set(index, curved);
    let fault = onSheet ? "on a thin sheet, whose two sides differ" : region === NO_FLUID ? solid : undefined;
    if (!fault && sources.size > 0 && sources.has(String(point)))
      fault = "at a point source, where its field is infinite";
    if (fault && !faults.get(fault)?.push(index)) faults.set(fault, [index]);
  }
  const warnings = [...faults].map(([fault, indices]) => {
    const first = `${indices[0]}, at ${formatPoint(vectorAt(coordinates, indices[0]))}`;
    if (indices.length === 1) return `Field point ${first}, lies ${fault}, and gives null.`;
    return `${counted(indices.length, "field point")} lie ${fault}, and give null. The first is point ${first}.`;
  });
  if (moved.size === 0) return { ...located, warnings };
  const curvedPlaces = located.places.slice();
  for (const [index, place] of moved) curvedPlaces.set(place, 3 * index);
  return { ...located, curvedPlaces, warnings };
}
