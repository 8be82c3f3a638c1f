// A uniform pressure on a body far smaller than the wavelength. Its double layer all but cancels its jump, and
// what is left, of order (ka)², decides the stiffness of a cabinet or a bubble. float32 would lose it, so it is
// computed from the body's volume V instead, with χ = 1 in V, ½ on its surface and 0 outside:
//     M1 = −χ − k²W,   ∇M1 = k² Ln,   W = ∫ G dV = ½ L[(y − x)·n] − (ik/8π) ∫ e^{ikr} dV.
import { abs, add, type Complex, expI, multiply, scale, subtract } from "../../linalg/complex.js";
import { addScaled, type ComplexArray, complexArray, entry, setEntry } from "../../linalg/complex-array.js";
import { inner, length, minus, plus, times, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { boundsOf } from "../../mesh/measure.js";
import { applyOnce } from "../../operators/apply.js";
import type { OperatorOptions } from "../../operators/operator.js";
import { addConstant, type ConstantMode, type Product, wholeProduct } from "../../operators/parts.js";
import { cornersOf, type Space, selectNodes } from "../../space/space.js";
import { reflected, withImages } from "../model/mirrors.js";
import { NO_FLUID, panelsWhere } from "../model/model.js";
import type { Block } from "./layout.js";
import type { Problem } from "./problem.js";
import { jumpsOf, productWith, type Rows, rowsOf, spread } from "./system.js";

/** k times a body's radius, below which this pays. Round a solid in the open, nothing cancels but in the far field. */
const SMALL = 0.2;
const SMALL_IN_THE_OPEN = 2e-3;

/** The columns are the pressures on one body. */
export interface BodyMode extends ConstantMode {
  centre: Vector3;
}

interface SmallBody extends Pick<Block, "families"> {
  body: number;
  unknowns: Uint32Array;
  space: Space;
  /** On the planes that close the body. */
  centre: Vector3;
  radius: number;
}

/** One for each small body. */
export async function constantModesOf(problem: Problem, options: OperatorOptions): Promise<BodyMode[]> {
  const { model } = problem;
  const modes: BodyMode[] = [];
  let jumps: Product | undefined;
  for (const small of smallBodies(problem)) {
    const product = await singleLayerProduct(problem, small, options);
    const ones = complexArray(product.length / 2);
    addConstant(ones, small.unknowns, [1, 0]);
    jumps ??= wholeProduct({ diagonals: jumpsOf(problem) }, async ([x]) => [complexArray(x.length / 2)]);
    addScaled(product, [1, 0], (await jumps([ones]))[0]);
    for (const region of [model.bodies[small.body].outside, model.bodies[small.body].inside])
      if (region !== NO_FLUID) await addDoubleLayer(problem, { small, region, product }, options);
    modes.push({ columns: small.unknowns, centre: small.centre, product });
  }
  return modes;
}

export function smallBodies(problem: Problem): SmallBody[] {
  return [...problem.model.bodies.keys()].flatMap((body) => smallBody(problem, body) ?? []);
}

/** Undefined if the body is large, or cannot bear a uniform pressure: it is soft in part, or ends on a soft plane. */
function smallBody(
  { model, discretisation, waves, coefficients }: Problem,
  body: number,
): SmallBody | undefined {
  const { layout } = discretisation;
  const { inside, outside, size, joined } = model.bodies[body];
  const regions = [outside, inside].filter((region) => region !== NO_FLUID);
  const open = model.domain === "exterior" && outside === 0 && inside === NO_FLUID;
  const k = Math.max(...regions.map((region) => abs(waves[region].k)));
  const largest = (open ? SMALL_IN_THE_OPEN : SMALL) / k;
  if (joined || regions.length === 0 || size > 2 * largest) return undefined;
  const isOwn = (family: number): boolean =>
    layout.families[family].body === body && layout.families[family].part !== "gradient";
  const block = layout.regions[regions[0]].blocks.find(({ families }) => families.some(isOwn)) as Block;
  const own = panelsWhere(block.families, isOwn);
  const families = own.map((at) => block.families[at]);
  if (families.some((family) => abs(subtract(coefficients[family].unknown.p, [1, 0])) > 1e-14))
    return undefined;
  const space = discretisation.keep(`body ${body}`, () => selectNodes(block.space, own));
  const { low, high } = boundsOf(cornersOf(space));
  const centre = times(plus(low, high), 0.5);
  for (const { axis, at, sign } of model.mirrors) {
    if (Math.min(Math.abs(low[axis] - at), Math.abs(high[axis] - at)) > 1e-9 * size) continue;
    if (sign < 0) return undefined;
    centre[axis] = at;
  }
  const radius = Math.max(length(minus(low, centre)), length(minus(high, centre))) / Math.sqrt(3);
  if (radius > largest) return undefined;
  return { body, unknowns: own.map((at) => block.offset + at), families, space, centre, radius };
}

/** What the single layer adds, which is the flow that the pressure drives into an absorbing wall. */
async function singleLayerProduct(
  problem: Problem,
  { families, space }: SmallBody,
  options: OperatorOptions,
): Promise<ComplexArray> {
  const sigma = spread(problem, families, ({ front }) => front.sigma);
  const { region } = problem.discretisation.layout.families[families[0]];
  return productWith(problem, sigma ? [{ region, space, sigma }] : [], options);
}

/** Adds −(value · u + slope · ∂u/∂n) to the equations of `region`, u being the field of the body's double layer. */
async function addDoubleLayer(
  problem: Problem,
  { small, region, product }: { small: SmallBody; region: number; product: ComplexArray },
  options: OperatorOptions,
): Promise<void> {
  const { model, waves } = problem;
  const { layout } = problem.discretisation;
  const { inside, outside } = model.bodies[small.body];
  // A room's normals point into it, and the inside of a fluid body sees the layer from behind.
  const outward = outside === NO_FLUID ? -1 : 1;
  const mu = region === inside ? -outward : 1;
  const squared = multiply(waves[region].k, waves[region].k);
  for (const rows of rowsOf(problem, region)) {
    const { W, slopes } = await volumePotential(problem, { small, region, rows }, options);
    for (let i = 0; i < rows.families.length; i++) {
      const chi = layout.families[rows.families[i]].body === small.body ? 0.5 : Number(region === inside);
      const value = rows.value ? scale(entry(rows.value, i), mu) : ([0, 0] as Complex);
      const slope = rows.slope ? scale(entry(rows.slope, i), mu) : ([0, 0] as Complex);
      const rest = multiply(squared, add(multiply(value, entry(W, i)), multiply(slope, entry(slopes, i))));
      const row = rows.offset + i;
      setEntry(product, row, add(add(entry(product, row), scale(value, outward * chi)), rest));
    }
  }
}

/** W of the body and its images, and its normal derivative. A room's volume counts as negative. */
async function volumePotential(
  { model, discretisation, waves }: Problem,
  { small, region, rows }: { small: SmallBody; region: number; rows: Rows },
  options: OperatorOptions,
): Promise<{ W: ComplexArray; slopes: ComplexArray }> {
  const { k } = waves[region];
  const { space, centre, radius } = small;
  const { count, centres, normals } = rows.space;
  const images = discretisation.imagesOf(region, space);
  const mirrors = model.regions[region].mirrors.map((index) => model.mirrors[index]);
  const heightOf = (of: Space, j: number): number =>
    inner(minus(vectorAt(of.centres, j), centre), vectorAt(of.normals, j));
  // The three parts of n, and (y − centre)·n, which on a flat panel is constant.
  const densities = [0, 1, 2, 3].map((part) => {
    const density = complexArray(images.length * space.count);
    for (const [index, image] of images.entries()) {
      for (let j = 0; j < space.count; j++) {
        const factor = part < 3 ? image.space.normals[3 * j + part] : heightOf(image.space, j);
        density[2 * (index * space.count + j)] = image.sign * factor;
      }
    }
    return density;
  });
  const weights = { L: complexArray(space.count, [1, 0]) };
  const terms = images.map(({ space: sources }, index) => ({
    ...{ k, targets: rows.space, sources, weights },
    column: index * space.count,
  }));
  const layers = await applyOnce(
    { rows: count, columns: densities[0].length / 2, terms },
    densities,
    options,
  );
  const volume = space.areas.reduce((sum, area, j) => sum + (area * heightOf(space, j)) / 3, 0);
  const origins = withImages(centre, mirrors, reflected);
  const [W, slopes] = [layers[3].map((part) => part / 2), complexArray(count)];
  for (let i = 0; i < count; i++) {
    for (let at = 2 * i; at < 2 * i + 2; at++) {
      for (let axis = 0; axis < 3; axis++) {
        W[at] -= ((centres[3 * i + axis] - centre[axis]) * layers[axis][at]) / 2;
        slopes[at] -= normals[3 * i + axis] * layers[axis][at];
      }
    }
    for (const [index, origin] of origins.entries()) {
      // e^{ikr} hardly varies over the body, so its value at a mean distance will do.
      const r = Math.hypot(length(minus(vectorAt(centres, i), origin)), (2 / 3) * radius);
      const factor = scale(multiply([0, -1], k), (images[index].sign * volume) / (8 * Math.PI));
      setEntry(W, i, add(entry(W, i), multiply(factor, expI(scale(k, r)))));
    }
  }
  return { W, slopes };
}
