// Fingerprints of what a surface solution depends on. Labels, outputs, motors and the spelling of the case do not count,
// and a table counts only by its values at the frequencies in question. They are part of the saved format.
import { createHash } from "node:crypto";
import { type Model, originals } from "../../acoustics/model/model.js";
import { InputError } from "../../base/errors.js";
import type { SourceLabel } from "../../case/result.js";
import type { Spectrum } from "../../case/spectrum.js";
import { valueAt } from "../../case/spectrum.js";

/** In the order in which a difference is told, since a change in one may alter those after it. */
export const ASPECTS = {
  domain: "the other side of the surface",
  planes: "other mirror planes",
  mesh: "another mesh",
  fluids: "other fluids",
  boundary: "other boundary conditions",
  sources: "other sources",
  elements: "another order, accuracy or curved surface",
};

/** A model without an order, as in format 1, has no aspect `elements`. */
export type Physics = Partial<Record<keyof typeof ASPECTS, string>>;

function digestOf(data: string | NodeJS.ArrayBufferView): string {
  return createHash("sha256").update(data).digest("hex").slice(0, 32);
}

function isSpectrum(value: object): value is Spectrum {
  return "values" in value && value.values instanceof Float64Array;
}

function sampled(spectrum: Spectrum, frequency: number): unknown {
  try {
    return valueAt(spectrum, frequency);
  } catch (error) {
    if (error instanceof InputError) return "outside its table";
    throw error;
  }
}

/** Gives the fingerprint of plain data, whatever the order of its keys. */
export function fingerprint(data: unknown, frequencies: readonly number[] = []): string {
  const canonical = (_: string, value: unknown): unknown => {
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    if (ArrayBuffer.isView(value)) return digestOf(value as NodeJS.ArrayBufferView);
    if (isSpectrum(value)) return (value.frequencies ? frequencies : [0]).map((each) => sampled(value, each));
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  };
  return digestOf(JSON.stringify(data, canonical));
}

function shapeOf(source: SourceLabel): unknown[] {
  const { type } = source;
  if (type === "plane") return [type, source.direction];
  if (type === "point") return [type, source.position];
  if (type === "together") return [type, source.sources.map(shapeOf)];
  return [type, source.position, source.direction, source.radius, source.focalLength];
}

export function physicsOf(model: Model, frequencies: readonly number[]): Physics {
  const { mesh, domain, mirrors, regions, conditions, roles, fronts, profile, sources, order, accuracy } =
    model;
  const of = (data: unknown): string => fingerprint(data, frequencies);
  return {
    domain: of(domain),
    planes: of(mirrors.map(({ axis, at, sign, symmetry }) => [axis, at, sign, symmetry])),
    mesh: of([mesh.vertices, mesh.triangles]),
    fluids: of(regions.map(({ medium }) => medium)),
    boundary: of([mesh.panelGroups, conditions, roles, fronts, profile, ...(model.diaphragms ?? [])]),
    sources: of(
      model.drivers?.map(({ groups }) => groups.toSorted((a, b) => a - b)) ??
        sources.map((source) => [
          ...shapeOf(source),
          source.amplitude,
          ...originals(source.images).flatMap(({ part }) => part ?? []),
        ]),
    ),
    ...(order !== undefined && { elements: of([order, order === "auto" && accuracy, mesh.bulges]) }),
  };
}

/** The first aspect in which `model` is not what was saved, at the frequencies that it was saved with. */
export function differenceOf(
  model: Model,
  saved: { physics: Physics; frequencies: number[] },
): keyof Physics | undefined {
  const physics = physicsOf(model, saved.frequencies);
  return (Object.keys(ASPECTS) as (keyof Physics)[]).find(
    (aspect) => physics[aspect] !== saved.physics[aspect],
  );
}
