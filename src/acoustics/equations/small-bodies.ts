// The bodies that are far smaller than the wavelength, and that bear a uniform pressure. Cells that open into each other
// share that pressure, so they count as one.
import { abs, subtract } from "../../linalg/complex.js";
import { length, minus, plus, times, type Vector3 } from "../../linalg/vector3.js";
import { Sets } from "../../mesh/sets.js";
import { boundsOfSpace, type Space, selectNodes } from "../../space/space.js";
import { NO_FLUID, Role } from "../model/model.js";
import type { Discretisation } from "./discretisation.js";
import { bodySeen } from "./layout.js";
import type { Problem } from "./problem.js";

/** k times a body's radius, below which this pays. Round a solid in the open, nothing cancels but in the far field. */
const SMALL = 0.2;
const SMALL_IN_THE_OPEN = 2e-3;
/** The integral of the normal over a closed surface is less than this share of its area. */
const CLOSED = 1e-4;

/** A body as one of its regions sees it. */
export interface View {
  body: number;
  region: number;
  space: Space;
  /** For each node: the unknown and the family of its pressure, and 1 if its normal points into the region, or else −1. */
  unknowns: Uint32Array;
  families: Uint32Array;
  signs: Int8Array;
  /** On the planes that close the body. */
  centre: Vector3;
  radius: number;
}

export interface SmallBody {
  unknowns: Uint32Array;
  views: View[];
}

export function smallBodies(problem: Problem): SmallBody[] {
  const { discretisation } = problem;
  return discretisation
    .keep("clusters", () => clustersOf(discretisation))
    .flatMap((bodies) => smallBody(problem, bodies) ?? []);
}

/** Sets of bodies with passages between them. One that opens into a half space holds no pressure of its own. */
function clustersOf({ model, layout }: Discretisation): number[][] {
  const sets = new Sets(model.bodies.length);
  for (const { role, body, backBody } of layout.families)
    if (role === Role.passage) sets.join(body, backBody);
  const clusters = new Map<number, number[]>();
  for (const body of model.bodies.keys())
    if (!clusters.get(sets.find(body))?.push(body)) clusters.set(body, [body]);
  for (const { role, backBody } of layout.families)
    if (role === Role.mouth) clusters.delete(sets.find(backBody));
  return [...clusters.values()];
}

/** Undefined if it is large, or cannot bear a uniform pressure: it is soft in part, or ends on a soft plane. */
function smallBody(
  { model, discretisation, waves, coefficients }: Problem,
  bodies: number[],
): SmallBody | undefined {
  const sides = bodies.flatMap((body) =>
    [model.bodies[body].outside, model.bodies[body].inside]
      .filter((region) => region !== NO_FLUID)
      .map((region) => ({ body, region })),
  );
  const open = model.domain === "exterior" && sides.length === 1 && sides[0].region === 0;
  const k = sides.reduce((most, { region }) => Math.max(most, abs(waves[region].k)), 0);
  const largest = (open ? SMALL_IN_THE_OPEN : SMALL) / k;
  if (sides.length === 0 || bodies.some((body) => model.bodies[body].size > 2 * largest)) return undefined;
  const views: View[] = [];
  for (const { body, region } of sides) {
    const view = discretisation.keep(`view ${body} ${region}`, () => viewOf(discretisation, body, region));
    if (!view || view.radius > largest) return undefined;
    if (view.families.some((family) => abs(subtract(coefficients[family].unknown.p, [1, 0])) > 1e-14))
      return undefined;
    views.push(view);
  }
  return {
    unknowns: Uint32Array.from(new Set(views.flatMap(({ unknowns }) => [...unknowns]))).sort(),
    views,
  };
}

/** Undefined unless it is closed, by itself or by rigid planes. */
function viewOf(
  { model, layout, space: whole }: Discretisation,
  body: number,
  region: number,
): View | undefined {
  const [nodes, unknowns, families, signs]: number[][] = [[], [], [], []];
  for (const block of layout.regions[region].blocks) {
    for (const [at, index] of block.families.entries()) {
      const family = layout.families[index];
      if (family.part === "gradient" || bodySeen(family, block.back) !== body) continue;
      nodes.push(block.indices[at]);
      unknowns.push(block.offset + at);
      families.push(index);
      signs.push(block.back ? -1 : 1);
    }
  }
  const space = selectNodes(whole, nodes);
  const { low, high } = boundsOfSpace(space);
  const centre = times(plus(low, high), 0.5);
  const { size } = model.bodies[body];
  const gap = [0, 1, 2].map((axis) =>
    signs.reduce((sum, sign, j) => sum + sign * space.areas[j] * space.normals[3 * j + axis], 0),
  );
  for (const { axis, at, sign } of model.regions[region].mirrors.map((index) => model.mirrors[index])) {
    if (Math.min(Math.abs(low[axis] - at), Math.abs(high[axis] - at)) > 1e-9 * size) continue;
    if (sign < 0) return undefined;
    centre[axis] = at;
    gap[axis] = 0;
  }
  // A solid that hangs from the lid of a sunk cell is closed only together with that cell's walls.
  if (model.bodies[body].joined && Math.hypot(...gap) > CLOSED * 4 * Math.PI * size ** 2) return undefined;
  return {
    ...{ body, region, space, centre },
    radius: Math.max(length(minus(low, centre)), length(minus(high, centre))) / Math.sqrt(3),
    unknowns: Uint32Array.from(unknowns),
    families: Uint32Array.from(families),
    signs: Int8Array.from(signs),
  };
}
