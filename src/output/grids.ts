// The surface, the field points and the directions of one frequency, as grids for ParaView.
import { labelsOf } from "../case/entries.js";
import type { Entry, SetLayout, SurfaceValues } from "../case/result.js";
import { abs, type Complex } from "../linalg/complex.js";
import type { Vector3 } from "../linalg/vector3.js";
import { NODE_COUNT } from "../mesh/curved/cubic.js";
import { sequence } from "../mesh/measure.js";
import { panelCount } from "../mesh/mesh.js";
import type { LazyResult, Solved } from "./chunks.js";
import { cubicNodes } from "./elements.js";
import type { Grid, NamedArrays } from "./vtu.js";

/** One number for each value; NaN where there is none. */
function numbers<T>(values: readonly (T | null)[], pick: (value: T) => number): Float32Array {
  const picked = new Float32Array(values.length);
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    picked[at] = value === null ? Number.NaN : pick(value);
  }
  return picked;
}

function* complexArrays(name: string, values?: readonly (Complex | null)[]): NamedArrays {
  if (!values) return;
  yield [`${name}_re`, numbers(values, (z) => z[0])];
  yield [`${name}_im`, numbers(values, (z) => z[1])];
}

function* realArray(name: string, values?: readonly (number | null)[]): NamedArrays {
  if (values) yield [name, numbers(values, Number)];
}

/** Where there are several sources, the name of an array ends in the number of its own. */
function* bySource(entries: Entry[], arraysOf: (entry: Entry) => NamedArrays): NamedArrays {
  for (const entry of entries) {
    for (const [name, values] of arraysOf(entry))
      yield [entries.length > 1 ? `${name}_${entry.source}` : name, values];
  }
}

/** A name stands in the title of a fact, since common readers take no arrays of text. */
function factsOf(entries: Entry[], labels: Record<string, readonly { name?: string }[]>): Grid["facts"] {
  const names = Object.entries(labels).flatMap(([kind, list]) =>
    list.flatMap(({ name }, index): Grid["facts"] => (name ? [[`${kind} ${index}: ${name}`, index]] : [])),
  );
  const converged = Number(entries.every((entry) => entry.converged));
  return [["frequency", entries[0].frequency], ["converged", converged], ...names];
}

function* surfaceArrays({ pressure, velocity, pressureJump }: SurfaceValues, reference: number): NamedArrays {
  yield ["spl", numbers(pressure, (p) => 20 * Math.log10(abs(p) / Math.SQRT2 / reference || Number.NaN))];
  yield* complexArrays("pressure", pressure);
  yield* complexArrays("velocity", velocity);
  yield* complexArrays("pressure_jump", pressureJump);
}

export function surfaceGrid({ result, mesh, surfaceOf }: Solved, entries: Entry[]): Grid {
  function* cellData(): NamedArrays {
    yield* bySource(entries, (entry) => surfaceArrays(surfaceOf(entry), result.referencePressure));
    yield ["group", mesh.panelGroups];
  }
  return {
    points: mesh.vertices,
    corners: mesh.triangles,
    ends: new Uint32Array(panelCount(mesh)).map((_, panel) => 3 * (panel + 1)),
    facts: factsOf(entries, { source: labelsOf(result), group: mesh.groups }),
    cellData: cellData(),
  };
}

/** The curved surface, with the values at its nodes. It is undefined if the frequency was solved at order 0. */
export function elementsGrid({ result, mesh, atCubicNodes }: Solved, entries: Entry[]): Grid | undefined {
  if (!atCubicNodes || !entries.some(({ order }) => order)) return undefined;
  return {
    points: cubicNodes(mesh),
    corners: sequence(NODE_COUNT * panelCount(mesh)),
    // meshio misreads unsigned offsets of Lagrange cells.
    ends: new Int32Array(panelCount(mesh)).map((_, panel) => NODE_COUNT * (panel + 1)),
    facts: factsOf(entries, { source: labelsOf(result), group: mesh.groups }),
    pointData: bySource(entries, (entry) => surfaceArrays(atCubicNodes(entry), result.referencePressure)),
    cellData: [["group", mesh.panelGroups]],
  };
}

/** The corners of each cell, counted from the set's first point. */
function* cellsOf({ type, count, shape: [across, along] = [count, 1] }: SetLayout): Generator<number[]> {
  if (type === "list" || count === 1) {
    for (let at = 0; at < count; at++) yield [at];
  } else if (type === "sphere") {
    const at = (i: number, ring: number): number => 1 + (i % across) + ring * across;
    for (let i = 0; i < across; i++) {
      yield [0, at(i + 1, 0), at(i, 0)];
      yield [at(i, along - 1), at(i + 1, along - 1), count - 1];
    }
    for (let ring = 1; ring < along; ring++) {
      for (let i = 0; i < across; i++)
        yield [at(i, ring - 1), at(i + 1, ring - 1), at(i + 1, ring), at(i, ring)];
    }
  } else if (across === 1 || along === 1) {
    for (let at = 1; at < count; at++) yield [at - 1, at];
  } else {
    for (let at = across; at < count; at++) if (at % across) yield [at - across - 1, at - across, at, at - 1];
  }
}

/** What the grids of all frequencies share. */
export type Lattice = Pick<Grid, "points" | "corners" | "ends" | "cellData">;

/** Lines and arcs become lines; planes and spheres become surfaces. */
export function latticeOf(positions: readonly Vector3[], sets: readonly SetLayout[]): Lattice {
  const points = new Float64Array(3 * positions.length);
  for (const [at, position] of positions.entries()) points.set(position, 3 * at);
  const corners = new Uint32Array(8 * positions.length);
  const [ends, owners] = [0, 1].map(() => new Uint32Array(2 * positions.length));
  let [used, cells] = [0, 0];
  for (const [index, set] of sets.entries()) {
    for (const cell of cellsOf(set)) {
      for (const corner of cell) corners[used++] = set.first + corner;
      owners[cells] = index;
      ends[cells++] = used;
    }
  }
  return {
    points,
    corners: corners.subarray(0, used),
    ends: ends.subarray(0, cells),
    cellData: [["set", owners.subarray(0, cells)]],
  };
}

export function pointsGrid(result: LazyResult, lattice: Lattice, entries: Entry[]): Grid {
  return {
    ...lattice,
    facts: factsOf(entries, { source: labelsOf(result), set: result.pointSets }),
    pointData: bySource(entries, function* ({ soundPressureLevel, points, hrtf }) {
      yield* realArray("spl", soundPressureLevel);
      yield* complexArrays("pressure", points);
      yield* complexArrays("hrtf", hrtf);
    }),
  };
}

export function farFieldGrid(result: LazyResult, lattice: Lattice, entries: Entry[]): Grid {
  return {
    ...lattice,
    facts: factsOf(entries, { source: labelsOf(result), set: result.directionSets }),
    pointData: bySource(entries, function* ({ farField, targetStrength, directivityIndex }) {
      yield ["f_abs", numbers(farField, abs)];
      yield* complexArrays("f", farField);
      yield* realArray("target_strength", targetStrength);
      yield* realArray("directivity_index", directivityIndex);
    }),
  };
}
