// Where to cut the field, and how finely.

import type { Model } from "../../acoustics/model/model.js";
import type { Job } from "../../acoustics/model/prepare.js";
import type { PointSet } from "../../case/case.js";
import { isDriven } from "../../case/conditions.js";
import { waveIn } from "../../case/media.js";
import type { Entry, SetLayout } from "../../case/result.js";
import { convert } from "../../case/spectrum.js";
import { length, minus, plus, times, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { formatNumber } from "../../mesh/describe.js";
import { areaVector, type Bounds, boundsOf } from "../../mesh/measure.js";
import { wholeBounds } from "./bounds.js";
import type { Slice } from "./data.js";
import { type Lighting, scatteredAt } from "./scattered.js";

/** A plane across `axis`, at the `fraction` of the way through the pictured space or else through the sound's origin. */
export interface Cut {
  axis?: number;
  fraction?: number;
}

export type Grid = Omit<Slice, "values">;

export const POINTS_A_WAVELENGTH = 6;
/** With fewer, cubic interpolation would show dips that are not in the field. */
const LEAST_A_WAVELENGTH = 3.5;
export const FEWEST_POINTS = 80;
export const MOST_POINTS = 256;
/** In widths of the body: the space shown round it, and the distance up to which a point source is included. */
export const MARGIN = 0.6;
export const REACH = 3;

function wavelengthAt(model: Model, frequency: number): number {
  return (2 * Math.PI) / waveIn(model.regions[0].medium, frequency).k[0];
}

export function isCoarse({ u, v, shape }: Pick<Grid, "u" | "v" | "shape">, wavelength: number): boolean {
  return Math.max(length(u) / (shape[0] - 1), length(v) / (shape[1] - 1)) * LEAST_A_WAVELENGTH > wavelength;
}

/** The space that is pictured, and the size of the body along each axis. */
function spaceOf(model: Model): Bounds & { sizes: Vector3 } {
  const { low, high } = wholeBounds(boundsOf(model.mesh.vertices), model.mirrors);
  const sizes = minus(high, low);
  const width = Math.max(...sizes);
  const [centre, margin] = [
    times(plus(low, high), 0.5),
    (model.domain === "interior" ? -1e-3 : MARGIN) * width,
  ];
  const near = model.sources.flatMap((source) =>
    source.type !== "plane" &&
    model.domain === "exterior" &&
    length(minus(source.position, centre)) < REACH * width
      ? [source.position]
      : [],
  );
  for (let axis = 0; axis < 3; axis++) {
    const grown = Math.max(margin, -sizes[axis] / 100);
    low[axis] = near.reduce((least, point) => Math.min(least, point[axis] - grown / 2), low[axis] - grown);
    high[axis] = near.reduce((most, point) => Math.max(most, point[axis] + grown / 2), high[axis] + grown);
  }
  // The picture ends at a ground, or at what is sunk in it.
  const body = boundsOf(model.mesh.vertices);
  for (const { axis, at, side } of model.mirrors.filter(({ symmetry }) => !symmetry)) {
    if (side > 0) low[axis] = Math.max(low[axis], Math.min(at, body.low[axis]));
    else high[axis] = Math.min(high[axis], Math.max(at, body.high[axis]));
  }
  return { low, high, sizes };
}

/** The centroid of the panels in some groups, and their mean normal. */
function centroidOf(
  { mesh, mirrors }: Model,
  counts: (group: number) => boolean,
): { centre: Vector3; normal: Vector3 } {
  const { vertices, triangles, panelGroups } = mesh;
  const [centre, normal]: Vector3[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  const vector = new Float64Array(3);
  let total = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    if (!counts(panelGroups[at / 3])) continue;
    const area = areaVector(vertices, triangles[at], triangles[at + 1], triangles[at + 2], vector);
    total += area;
    for (let axis = 0; axis < 3; axis++) {
      normal[axis] += vector[axis];
      for (let corner = 0; corner < 3; corner++)
        centre[axis] += (area * vertices[3 * triangles[at + corner] + axis]) / 3;
    }
  }
  const whole = { centre: times(centre, 1 / total), normal: times(normal, 1 / total) };
  for (const { axis, at, symmetry } of mirrors)
    if (symmetry) [whole.centre[axis], whole.normal[axis]] = [at, 0];
  return whole;
}

/** A point that the first source's sound passes, and the way that it travels there. */
function pathOf(model: Model): { through: Vector3; along: Vector3 } {
  const [source] = model.sources;
  const driven = model.conditions.map(isDriven);
  const radiates = !source && driven.includes(true);
  const { centre, normal } = centroidOf(model, (group) => !radiates || driven[group]);
  if (!source) return { through: centre, along: normal };
  if (source.type === "plane") return { through: centre, along: source.direction };
  if ("direction" in source) return { through: source.position, along: source.direction };
  const towards = minus(centre, source.position);
  return {
    through: model.domain === "interior" ? source.position : centre,
    along: times(towards, 1 / (length(towards) || 1)),
  };
}

/** By default the plane holds the sound's path and all drivers, and is neither parallel to a ground nor the plane of a flat body. */
export function gridFor(model: Model, frequency: number, cut: Cut = {}): Grid {
  const { low, high, sizes } = spaceOf(model);
  const { through, along } = pathOf(model);
  const width = Math.max(...sizes);
  const grounded = (axis: number): boolean =>
    model.mirrors.some((mirror) => mirror.axis === axis && !mirror.symmetry);
  const drivers = (model.drivers ?? []).map(
    ({ groups }) => centroidOf(model, (group) => groups.includes(group)).centre,
  );
  const misses = (axis: number): boolean =>
    drivers.some((centre) => Math.abs(centre[axis] - through[axis]) > width / 20);
  const unfit = [0, 1, 2].map(
    (axis) =>
      Math.abs(along[axis]) +
      Number(grounded(axis)) +
      Number(sizes[axis] < 1e-3 * width) +
      Number(misses(axis)) / 2 -
      0.05 * axis,
  );
  const axis = cut.axis ?? unfit.indexOf(Math.min(...unfit));
  const exact =
    cut.fraction === undefined ? through[axis] : low[axis] + cut.fraction * (high[axis] - low[axis]);
  const step = 10 ** Math.floor(Math.log10(width / 20));
  const at = Math.min(high[axis], Math.max(low[axis], Math.round(exact / step) * step + 0));
  const [u, v] = [0, 1, 2]
    .filter((other) => other !== axis)
    .map((other) => times(low, 0).with(other, high[other] - low[other]) as Vector3);
  const longest = Math.max(length(u), length(v));
  const wavelength = wavelengthAt(model, frequency);
  const count = Math.min(MOST_POINTS, Math.max(FEWEST_POINTS, (POINTS_A_WAVELENGTH * longest) / wavelength));
  const shape = [u, v].map((side) =>
    Math.max(8, Math.ceil((count * length(side)) / longest)),
  ) as Grid["shape"];
  const name = `${"xyz"[axis]} = ${formatNumber(at, 9)} m`;
  return {
    name,
    origin: low.with(axis, at) as Vector3,
    u,
    v,
    shape,
    coarse: isCoarse({ u, v, shape }, wavelength),
  };
}

export function pointsOf({ origin, u, v, shape }: Grid): PointSet {
  return { type: "plane", origin, u, v, count: shape };
}

export function isPlane({ type, shape }: SetLayout): boolean {
  return type === "plane" && shape !== undefined && Math.min(...shape) > 1;
}

/** A plane of the case's own points, with every so many of them if it has more than can be seen. */
export function sliceOfSet(
  { model, outputs }: Pick<Job, "model" | "outputs">,
  set: SetLayout,
  { entry, lighting }: { entry: Entry; lighting?: Lighting },
): Slice {
  const [across, along] = set.shape as Grid["shape"];
  const strides = [across, along].map((count) => Math.ceil(count / (2 * MOST_POINTS)));
  const shape = [across, along].map((count, side) => Math.ceil(count / strides[side])) as Grid["shape"];
  const indexOf = (i: number, j: number): number => set.first + i * strides[0] + j * strides[1] * across;
  const chosen = new Uint32Array(shape[0] * shape[1]).map((_, at) =>
    indexOf(at % shape[0], Math.floor(at / shape[0])),
  );
  const given = new Float64Array(2 * chosen.length);
  for (const [at, point] of chosen.entries())
    given.set(entry.points[point] ?? [Number.NaN, Number.NaN], 2 * at);
  const values = convert(given, model.timeConvention);
  const { coordinates } = outputs.points;
  const origin = vectorAt(coordinates, set.first);
  const u = minus(vectorAt(coordinates, indexOf(shape[0] - 1, 0)), origin);
  const v = minus(vectorAt(coordinates, indexOf(0, shape[1] - 1)), origin);
  return {
    ...{ name: set.name ?? `plane from point ${set.first}`, origin, u, v, shape },
    values: Float32Array.from(values),
    ...(lighting && scatteredAt(lighting, values, outputs, chosen)),
    coarse: isCoarse({ u, v, shape }, wavelengthAt(model, entry.frequency)),
  };
}
