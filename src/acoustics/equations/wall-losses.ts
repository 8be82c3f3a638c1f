// The viscous and thermal boundary layers of a hard wall, as a condition on the pressure outside them (Cremer 1948):
//     q = iωρ vₙ + ½(1 + i) [δᵥ div(∇p − iωρ v) − (γ − 1) δₜ k² p],
// where the derivatives run along the wall, and v is the wall's own velocity. The thermal part is an admittance. The
// viscous part is a single layer whose density is derived from the unknowns, through the surface Laplacian.
import { hasLosses, isDriven } from "../../case/conditions.js";
import { valueAt } from "../../case/spectrum.js";
import { type Complex, multiply, scale } from "../../linalg/complex.js";
import {
  addProducts,
  addScaled,
  type ComplexArray,
  complexArray,
  entry,
  setEntry,
} from "../../linalg/complex-array.js";
import type { SparseMap } from "../../linalg/sparse-map.js";
import { cross, minus, plus, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { sequence } from "../../mesh/measure.js";
import { trianglesAt } from "../../mesh/topology.js";
import { addSparseProduct, type Sparse, withDerived } from "../../operators/parts.js";
import type { Elements } from "../../space/elements.js";
import { SurfaceLaplacian } from "../../space/laplacian.js";
import { raiseOrder } from "../../space/projection.js";
import { type Space, selectNodes, widthOf } from "../../space/space.js";
import { Role } from "../model/model.js";
import { singularEdges } from "../model/refinement.js";
import type { BoundaryValues } from "./boundary-values.js";
import type { Discretisation } from "./discretisation.js";
import type { Family } from "./layout.js";
import type { Problem } from "./problem.js";
import type { Columns } from "./system.js";

/** The unknowns on walls with losses. Each has a derived column, which holds its Laplacian. */
interface LossyWalls {
  unknowns: Uint32Array;
  /** Each of those unknowns has a node and a family. */
  nodes: Uint32Array;
  families: Uint32Array;
  /** Those of each region follow each other, from the place `first` in these lists. */
  regions: { first: number; space: Space }[];
}

function lossyWallsOf(discretisation: Discretisation): LossyWalls | undefined {
  const { model, layout, space } = discretisation;
  if (!model.conditions.some(hasLosses)) return undefined;
  return discretisation.keep("lossy walls", () => {
    const [unknowns, nodes, families]: number[][] = [[], [], []];
    const regions = layout.regions.map(({ blocks }) => {
      const first = nodes.length;
      for (const block of blocks) {
        for (const [at, family] of block.families.entries()) {
          if (!hasLosses(model.conditions[layout.families[family].group])) continue;
          unknowns.push(block.offset + at);
          nodes.push(block.indices[at]);
          families.push(family);
        }
      }
      return { first, space: selectNodes(space, nodes.slice(first)) };
    });
    if (unknowns.length === 0) return undefined;
    const typed = (list: number[]): Uint32Array => Uint32Array.from(list);
    return { unknowns: typed(unknowns), nodes: typed(nodes), families: typed(families), regions };
  });
}

/** Walls that vibrate are pieces apart from those that do not, so that the flux into each is its own loss. */
function laplacianOf(discretisation: Discretisation, { nodes, families }: LossyWalls): SurfaceLaplacian {
  return discretisation.keep("laplacian", () => {
    const { model, layout, space, elements } = discretisation;
    const kinds = new Map<string, number>();
    const pieces = layout.families.map(({ group, ...place }) => {
      const kind = JSON.stringify([place, isDriven(model.conditions[group])]);
      return kinds.get(kind) ?? kinds.set(kind, kinds.size).size - 1;
    });
    const width = widthOf(space);
    const firsts = sequence(nodes.length / width).map((element) => width * element);
    return new SurfaceLaplacian({
      elements: selectNodes(space, nodes) as Elements,
      triangles: trianglesAt(
        elements.mesh.triangles,
        firsts.map((at) => nodes[at] / width),
      ),
      pieces: firsts.map((at) => pieces[families[at]]),
    });
  });
}

/** Returns the number of columns that follow those of the unknowns. */
export function derivedCount(discretisation: Discretisation): number {
  return lossyWallsOf(discretisation)?.unknowns.length ?? 0;
}

/**
 * The flow round a sharp edge is singular, and the elements that touch one miss their loss by about this share of it,
 * either way. It is fitted to a thin-walled port and to a disc.
 */
const EDGE_DOUBT = 0.15;

/**
 * Returns the maps that take the unknowns to the derived columns, if there are any. When `doubting`, the loss at sharp
 * edges is off by as much as it may be, so that an error estimate sees what that does.
 */
export function derivedOf(discretisation: Discretisation, doubting = false): SparseMap[] | undefined {
  const walls = lossyWallsOf(discretisation);
  if (!walls) return undefined;
  return discretisation.keep(`derived ${doubting}`, () => {
    const [average, ...rest] = laplacianOf(discretisation, walls).factors(
      doubting ? doubtedWeights(discretisation, walls) : undefined,
    );
    const columns = average.columns.map((at) => walls.unknowns[at]);
    return [{ ...average, size: discretisation.layout.unknowns, columns }, ...rest];
  });
}

function doubtedWeights(
  { model, elements, space }: Discretisation,
  { nodes }: LossyWalls,
): (element: number) => number {
  const { mesh, origins } = elements;
  const roles = Uint8Array.from(origins, (panel) => model.roles[panel]);
  const sharp = new Set(
    [...singularEdges({ ...model, mesh, roles })].flatMap((edge) => edge.split(" ").map(Number)),
  );
  const width = widthOf(space);
  return (element) => {
    const first = (3 * nodes[width * element]) / width;
    return mesh.triangles.subarray(first, first + 3).some((vertex) => sharp.has(vertex)) ? 1 - EDGE_DOUBT : 1;
  };
}

function regionOf({ back, region, backRegion }: Family): number {
  return back ? backRegion : region;
}

/** Returns the gradient q that a unit Laplacian gives, for each family. */
function viscousFactors({ discretisation, waves }: Problem): Complex[] {
  return discretisation.layout.families.map((family) =>
    scale([0.5, 0.5], waves[regionOf(family)].viscousDepth),
  );
}

function spreadOver(families: Uint32Array, values: Complex[]): ComplexArray {
  return complexArray(families.length).map((_, at) => values[families[at >> 1]][at & 1]);
}

/** Returns the single layer of the derived columns in one region. */
export function viscousColumns(problem: Problem, region: number): Columns[] {
  const { discretisation, coefficients } = problem;
  const walls = lossyWallsOf(discretisation);
  if (!walls || walls.regions[region].space.count === 0) return [];
  const { first, space } = walls.regions[region];
  const layers = viscousFactors(problem).map((q, family) =>
    scale(q, coefficients[family].derived?.sigma ?? 0),
  );
  const sigma = spreadOver(walls.families.subarray(first, first + space.count), layers);
  return [{ space, offset: discretisation.layout.unknowns + first, sigma }];
}

/** Returns the entries that the jump of that layer puts in the equations of its own nodes. */
export function viscousJumps(problem: Problem): Sparse[] {
  const { discretisation, coefficients, couplings } = problem;
  const walls = lossyWallsOf(discretisation);
  if (!walls) return [];
  const { unknowns, families } = walls;
  const { layout } = discretisation;
  const jumps = viscousFactors(problem).map((q, family) =>
    multiply(coefficients[family].derived?.jump ?? [0, 0], q),
  );
  const values = spreadOver(families, jumps).map((part, at) => part * couplings[unknowns[at >> 1]]);
  return [
    {
      row: 0,
      column: layout.unknowns,
      width: 1,
      starts: sequence(unknowns.length + 1),
      rows: unknowns,
      values,
    },
  ];
}

/** Returns −iωρ div v, which walls that slide in a rigid-body motion add to the derived columns, if any do. */
function slidingOf({ model, discretisation, waves, frequency }: Problem): ComplexArray | undefined {
  const { layout, space } = discretisation;
  const walls = lossyWallsOf(discretisation);
  if (!walls || !model.motions?.some((motion, group) => motion && hasLosses(model.conditions[group])))
    return undefined;
  const sliding = discretisation.keep("sliding", () => {
    const byGroup = new Map<number, ComplexArray>();
    for (const [group, motion] of model.motions?.entries() ?? []) {
      if (!motion || !hasLosses(model.conditions[group])) continue;
      const partOf = (vector: ComplexArray, part: number): Vector3 => [
        vector[part],
        vector[2 + part],
        vector[4 + part],
      ];
      const divergence = laplacianOf(discretisation, walls).divergence((at) => {
        const family = layout.families[walls.families[at]];
        // Both faces of a sheet slide alike.
        if (family.group !== group || (family.role === Role.sheet && family.part === "odd")) return undefined;
        const arm = minus(vectorAt(space.centres, walls.nodes[at]), motion.centre);
        const velocity = (part: number): Vector3 =>
          plus(partOf(motion.translation, part), cross(partOf(motion.rotation, part), arm));
        return [velocity(0), velocity(1)];
      });
      byGroup.set(group, divergence);
    }
    return byGroup;
  });
  const sum = complexArray(walls.nodes.length);
  for (const [group, divergence] of sliding) {
    const condition = model.conditions[group];
    if (condition.type === "velocity") addScaled(sum, valueAt(condition.value, frequency), divergence);
  }
  for (const [at, family] of walls.families.entries())
    setEntry(sum, at, multiply(entry(sum, at), scale(waves[regionOf(layout.families[family])].inertia, -1)));
  return sum;
}

/**
 * Returns the known layers of the walls that slide, as the problem `from` has them, and takes their jumps from the
 * `load` of the problem's own equations. These may be of the next order.
 */
export function slidingLayers(
  problem: Problem,
  from: Problem,
  load: ComplexArray,
): (Columns & { region: number })[] {
  const sliding = slidingOf(from);
  if (!sliding) return [];
  const { level, layout } = from.discretisation;
  const own = problem.discretisation.level.order > level.order ? raiseOrder(level.order, sliding) : sliding;
  for (const jumps of viscousJumps(problem))
    addSparseProduct(
      { ...jumps, column: 0 },
      own.map((part) => -part),
      load,
    );
  return layout.regions.flatMap((_, region) =>
    viscousColumns(from, region).map((columns) => {
      const sigma = complexArray(columns.space.count);
      addProducts(
        sigma,
        columns.sigma as ComplexArray,
        sliding.subarray(2 * (columns.offset - layout.unknowns)),
      );
      return { ...columns, sigma, region };
    }),
  );
}

/** Adds to the velocities the flow that the viscous layer displaces, for the unknowns x. */
export function addViscousFlow(problem: Problem, x: ComplexArray, values: BoundaryValues): void {
  const { discretisation, coefficients } = problem;
  const walls = lossyWallsOf(discretisation);
  if (!walls) return;
  const derived = withDerived(x, derivedOf(discretisation)).subarray(x.length);
  addScaled(derived, [1, 0], slidingOf(problem) ?? complexArray(0));
  const units = viscousFactors(problem).map((q, family) => coefficients[family].valuesOf({ p: [0, 0], q }));
  for (const name of ["velocity", "velocityJump"] as const) {
    const [into, flows] = [values[name], complexArray(walls.nodes.length)];
    addProducts(
      flows,
      spreadOver(
        walls.families,
        units.map((unit) => unit[name] ?? [0, 0]),
      ),
      derived,
    );
    for (let at = 0; into && at < flows.length; at++) into[2 * walls.nodes[at >> 1] + (at & 1)] += flows[at];
  }
}
