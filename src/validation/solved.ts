// What the suites that solve whole cases share.

import { prepare } from "../acoustics/model/prepare.js";
import { solveJob } from "../acoustics/solve.js";
import type { Case } from "../case/case.js";
import type { Entry } from "../case/result.js";
import type { Complex } from "../linalg/complex.js";
import { type ComplexArray, fromPairs } from "../linalg/complex-array.js";
import { type Vector3, vectorAt } from "../linalg/vector3.js";
import { panelsOf } from "../mesh/panels.js";
import { sphere } from "../mesh/shapes.js";
import type { SuiteContext } from "./row.js";

/** In this medium a frequency is its own wavenumber, and ρc is 1. */
export const UNIT_MEDIUM = { speed: 2 * Math.PI, density: 1 / (2 * Math.PI) };

export const ALONG_X = { type: "plane", direction: [1, 0, 0] } as const;

/** Far below the error of the flat panels, and the same work for every back end. */
const TOLERANCE = 1e-4;

export interface Solved {
  entries: Entry[];
  /** Of the panels. */
  centres: Float64Array;
  /** Such as "1,280 panels". */
  mesh: string;
}

/**
 * Solves a case as a user would, in the unit medium and at order 0 unless it says otherwise. An entry that did not converge
 * loses its values, so that its row is a miss.
 */
export async function solved({ backend, signal }: SuiteContext, input: Case): Promise<Solved> {
  const job = await prepare({ medium: UNIT_MEDIUM, order: 0, accuracy: false, ...input });
  const tolerance = backend.name === "js" ? TOLERANCE : undefined;
  const { results, panels } = await solveJob(job, { backend, signal, tolerance, surface: true });
  const mesh = `${panels.toLocaleString("en")} panels`;
  return { entries: results.map(trusted), centres: panelsOf(job.model.mesh).centres, mesh };
}

function trusted(entry: Entry): Entry {
  if (entry.converged) return entry;
  const spoil = (_: string, value: unknown): unknown => (typeof value === "number" ? Number.NaN : value);
  return JSON.parse(JSON.stringify(entry), spoil);
}

/** A missing value becomes NaN, which no limit lets through. */
export function valuesOf(values: readonly (Complex | null)[] = []): ComplexArray {
  return fromPairs(values.map((value) => value ?? [Number.NaN, Number.NaN]));
}

/** How far an entry's first target strength lies from `level`, in dB. */
export function levelError({ targetStrength }: Entry, level: number): number {
  return Math.abs((targetStrength?.[0] ?? Number.NaN) - level);
}

export function levelOf(f: ArrayLike<number>): number {
  return 20 * Math.log10(Math.hypot(f[0], f[1]));
}

export function icosphere(level: number): Case["mesh"] {
  return { shape: "sphere", level };
}

/** 42 directions, spread evenly. */
export function allRound(): Vector3[] {
  const { vertices } = sphere(1, 1);
  return Array.from({ length: vertices.length / 3 }, (_, index) => vectorAt(vertices, index));
}
