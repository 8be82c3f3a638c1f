import { InputError } from "../base/errors.js";
import { nearest } from "../base/suggest.js";
import { printable } from "../base/text.js";
import type { Mesh } from "./mesh.js";

/** Metres in each unit of length that a mesh may be in. */
export const UNITS = { m: 1, cm: 0.01, mm: 0.001, um: 1e-6, km: 1000, in: 0.0254, ft: 0.3048 };

export type Unit = keyof typeof UNITS;

export function metresPer(unit: string): number {
  if (Object.hasOwn(UNITS, unit)) return UNITS[unit as Unit];
  const known = Object.keys(UNITS);
  const meant = nearest(String(unit), known);
  const hint = meant ? ` Did you mean "${meant}"?` : "";
  throw new InputError(
    `"${printable(String(unit))}" is not a unit.${hint} The units are ${known.join(", ")}.`,
  );
}

export function scaleMesh(mesh: Mesh, factor: number): Mesh {
  if (factor === 1) return mesh;
  const scaled = (lengths: Float64Array): Float64Array => lengths.map((value) => value * factor);
  return { ...mesh, vertices: scaled(mesh.vertices), ...(mesh.bulges && { bulges: scaled(mesh.bulges) }) };
}
