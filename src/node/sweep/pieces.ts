// What is saved of one frequency: surface/F.npz, the solution, and values/F.npz, the outputs that follow from it.

import { join } from "node:path";
import { type BoundaryValues, TRACES } from "../../acoustics/equations/boundary-values.js";
import type { SurfaceField, SurfaceSolution } from "../../acoustics/equations/surface.js";
import type { Model } from "../../acoustics/model/model.js";
import type { Engine } from "../../acoustics/solve.js";
import type { Entry } from "../../case/result.js";
import { toPairs } from "../../linalg/complex-array.js";
import type { SystemOptions } from "../../operators/solve.js";
import { utf8 } from "../../output/binary.js";
import { decodeNpy, npyHeader } from "../../output/npy.js";
import type { Members } from "../archive.js";
import { fingerprint, physicsOf } from "./physics.js";
import { loadArchive, saveArchive, settleSpares } from "./spares.js";

export const SURFACES = "surface";
const VALUES = "values";
/** An interpolated sweep keeps the levels that "auto" passed through here, in the form of solutions. */
export const COARSER = "coarser";

/** The solver's options that the user gave. */
export const SETTINGS = ["method", "residual", "maxIterations", "tolerance", "integrator"] as const;

export type Settings = Pick<SystemOptions, (typeof SETTINGS)[number]>;

/** How a frequency was solved. */
export interface Origin extends Engine {
  settings: Settings;
  /** Of the integrals, whether given or not. */
  tolerance: number;
  /** The bytes that were to be had, if "auto" stopped short for lack of more. */
  memory?: number;
  /** This is the fingerprint of the interpolated sweep that chose it, if one did. */
  plan?: string;
}

/** Besides its values at the panels, a field may have these. Their lengths differ from field to field. */
const AT_NODES = ["nodal", "corrected"] as const;

type AtNodes = (typeof AT_NODES)[number];

/** The member about.json of a solution. */
export interface About extends Origin, Omit<SurfaceSolution, "fields"> {
  /** The fingerprints of the model at this frequency, and of the solution. */
  physics: string;
  id: string;
  /** Each says how many of the numbers in the arrays `nodal-…` and `corrected-…` are its own. */
  fields: (Omit<SurfaceField, keyof BoundaryValues | AtNodes> & {
    counts?: Partial<Record<AtNodes, number>>;
  })[];
}

export interface Piece {
  about: About;
  solution(): SurfaceSolution;
}

interface Place {
  folder: string;
  model: Model;
  /** The default is SURFACES. */
  shelf?: string;
}

function stampOf(model: Model, frequency: number): string {
  return fingerprint([frequency, physicsOf(model, [frequency])]);
}

function save(folder: string, name: string, about: object, arrays: Members): void {
  saveArchive(folder, `${name}.npz`, { "about.json": [utf8(JSON.stringify(about))], ...arrays });
}

/** Puts in place whatever a lock kept out of it, and returns the paths of the spares that must stay. */
export function settlePieces(folder: string): string[] {
  return [SURFACES, VALUES, COARSER].flatMap((name) => settleSpares(join(folder, name)));
}

/** `rows` gives the rows of one array, one for each source. */
function load<T>(
  folder: string,
  name: string,
): { about: T; rows(key: string): Float64Array[] } | "missing" | "damaged" {
  const members = loadArchive(folder, `${name}.npz`);
  if (typeof members === "string") return members;
  const text = members.get("about.json")?.toString();
  if (!text) return "damaged";
  return {
    // JSON writes the residual of a solve that broke down as null.
    about: JSON.parse(text, (key, value) => (key === "residual" ? (value ?? Number.NaN) : value)),
    rows(key) {
      const bytes = members.get(`${key}.npy`);
      if (!bytes) return [];
      const { shape, data } = decodeNpy(bytes, name);
      const width = data.length / shape[0];
      return Array.from({ length: shape[0] }, (_, row) => data.subarray(row * width, (row + 1) * width));
    },
  };
}

function table(rows: Float64Array[], complex: boolean): ArrayBufferView[] {
  const shape = [rows.length, rows[0].length / (complex ? 2 : 1)];
  return [npyHeader(complex ? "complex128" : "float64", shape), ...rows];
}

export function savePiece(
  { folder, model, shelf = SURFACES }: Place,
  solution: SurfaceSolution,
  origin: Origin,
): Piece {
  const { frequency, method } = solution;
  const arrays: Members = {};
  for (const key of TRACES) {
    const rows = solution.fields.map((field) => field[key]).filter((row) => row !== undefined);
    if (rows.length > 0) arrays[`${key}.npy`] = table(rows, true);
    for (const kind of AT_NODES) {
      const runs = solution.fields.map((field) => field[kind]?.[key]).filter((run) => run !== undefined);
      const count = runs.reduce((sum, run) => sum + run.length / 2, 0);
      if (count > 0) arrays[`${kind}-${key}.npy`] = [npyHeader("complex128", [1, count]), ...runs];
    }
  }
  const countOf = (values?: BoundaryValues) => values && values.pressure.length / 2;
  const fields = solution.fields.map(
    ({ pressure, velocity, pressureJump, velocityJump, nodal, corrected, ...rest }) => ({
      ...rest,
      counts: { nodal: countOf(nodal), corrected: countOf(corrected) },
    }),
  );
  const physics = stampOf(model, frequency);
  const id = fingerprint([physics, method, fields, arrays]);
  const about: About = { frequency, method, fields, ...origin, physics, id };
  save(folder, `${shelf}/${frequency}`, about, arrays);
  return { about, solution: () => solution };
}

/** A piece is "foreign" if it is whole, but of another model or frequency. */
export function loadPiece(
  { folder, model, shelf = SURFACES }: Place,
  frequency: number,
): Piece | "missing" | "damaged" | "foreign" {
  const loaded = load<About>(folder, `${shelf}/${frequency}`);
  if (typeof loaded === "string") return loaded;
  const { about, rows } = loaded;
  if (about.physics !== stampOf(model, frequency)) return "foreign";
  return {
    about,
    solution() {
      const fields = about.fields.map(({ counts, ...field }) => field as SurfaceField);
      for (const key of TRACES) for (const [source, row] of rows(key).entries()) fields[source][key] = row;
      for (const kind of AT_NODES) {
        for (const key of TRACES) {
          let [rest] = rows(`${kind}-${key}`);
          for (const [source, { counts }] of about.fields.entries()) {
            const count = counts?.[kind];
            if (!rest || !count) continue;
            fields[source][kind] = {
              ...fields[source][kind],
              [key]: rest.subarray(0, 2 * count),
            } as BoundaryValues;
            rest = rest.subarray(2 * count);
          }
        }
      }
      return { frequency, method: about.method, fields };
    },
  };
}

/** The lists of an entry, and whether they are complex. NaN stands for null. */
const LISTS = {
  points: true,
  soundPressureLevel: false,
  hrtf: true,
  farField: true,
  targetStrength: false,
  directivity: false,
  directivityIndex: false,
};
const LIST_KEYS = Object.keys(LISTS) as (keyof typeof LISTS)[];

export interface Values {
  /** The entries with their lists emptied. */
  heads: Entry[];
  entries(): Entry[];
}

/** `key` tells what the entries were made from. */
export function saveValues(folder: string, entries: Entry[], key: string): Values {
  const arrays: Members = {};
  const heads = entries.map((entry) => ({ ...entry }));
  for (const name of LIST_KEYS) {
    const count = entries.find((entry) => entry[name])?.[name]?.length;
    if (!count) continue;
    const rows = heads.map((head) => {
      const row = new Float64Array((LISTS[name] ? 2 : 1) * count).fill(Number.NaN);
      head[name]?.forEach((value, at) => {
        if (typeof value === "number") row[at] = value;
        else if (value) row.set(value, 2 * at);
      });
      head[name] &&= [];
      return row;
    });
    arrays[`${name}.npy`] = table(rows, LISTS[name]);
  }
  save(folder, `${VALUES}/${entries[0].frequency}`, { key, entries: heads }, arrays);
  return { heads, entries: () => entries };
}

/** Undefined if they are missing, damaged or made from something else. */
export function loadValues(folder: string, frequency: number, key: string): Values | undefined {
  const loaded = load<{ key: string; entries: Entry[] }>(folder, `${VALUES}/${frequency}`);
  if (typeof loaded === "string" || loaded.about.key !== key) return undefined;
  const heads = loaded.about.entries;
  return {
    heads,
    entries() {
      const entries = heads.map((head) => ({ ...head }));
      for (const name of LIST_KEYS) {
        for (const [source, row] of loaded.rows(name).entries()) {
          if (!entries[source][name]) continue;
          const list = LISTS[name]
            ? toPairs(row).map((z) => (Number.isNaN(z[0]) && name !== "farField" ? null : z))
            : Array.from(row, (value) => (Number.isNaN(value) ? null : value));
          Object.assign(entries[source], { [name]: list });
        }
      }
      return entries;
    },
  };
}
