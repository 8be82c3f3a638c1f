// A uniform pressure on a body far smaller than the wavelength. Its double layer all but cancels its jump, and
// what is left, of order (ka)², decides the stiffness of a cabinet or a bubble. float32 would lose it, so it is
// computed from the body's volume V instead, with χ = 1 in V, ½ on its surface and 0 outside:
//     M1 = −χ − k²W,   ∇M1 = k² Ln,   W = ∫ G dV = ½ L[(y − x)·n] − (ik/8π) ∫ e^{ikr} dV.
import { add, type Complex, expI, multiply, scale } from "../../linalg/complex.js";
import { addScaled, type ComplexArray, complexArray, entry, setEntry } from "../../linalg/complex-array.js";
import { inner, length, minus, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { applyOnce } from "../../operators/apply.js";
import type { OperatorOptions } from "../../operators/operator.js";
import { addConstant, type ConstantMode, type Product, wholeProduct } from "../../operators/parts.js";
import type { Space } from "../../space/space.js";
import { reflected, withImages } from "../model/mirrors.js";
import { bodySeen } from "./layout.js";
import type { Problem } from "./problem.js";
import { smallBodies, type View } from "./small-bodies.js";
import { jumpsOf, productWith, type Rows, rowsOf } from "./system.js";

/** The columns are the pressures on one body, or on cells that open into each other. */
export interface BodyMode extends ConstantMode {
  centre: Vector3;
}

/** One for each small body. */
export async function constantModesOf(problem: Problem, options: OperatorOptions): Promise<BodyMode[]> {
  const modes: BodyMode[] = [];
  let jumps: Product | undefined;
  for (const { unknowns, views } of smallBodies(problem)) {
    const product = await singleLayerProduct(problem, views, options);
    const ones = complexArray(product.length / 2);
    addConstant(ones, unknowns, [1, 0]);
    jumps ??= wholeProduct({ diagonals: jumpsOf(problem) }, async ([x]) => [complexArray(x.length / 2)]);
    addScaled(product, [1, 0], (await jumps([ones]))[0]);
    for (const view of views) await addDoubleLayer(problem, view, product, options);
    modes.push({ columns: unknowns, centre: views[0].centre, product });
  }
  return modes;
}

/** What the single layer adds, which is the flow that the pressure drives into an absorbing wall. */
function singleLayerProduct(
  problem: Problem,
  views: View[],
  options: OperatorOptions,
): Promise<ComplexArray> {
  const layers = views.flatMap(({ region, space, families, signs }) => {
    const sigma = complexArray(families.length);
    for (let j = 0; j < families.length; j++)
      setEntry(sigma, j, problem.coefficients[families[j]][signs[j] > 0 ? "front" : "back"].sigma);
    return sigma.some((part) => part !== 0) ? [{ region, space, sigma }] : [];
  });
  return productWith(problem, layers, options);
}

/** Adds −(value · u + slope · ∂u/∂n) to the equations of a view's region, u being the field of its double layer. */
async function addDoubleLayer(
  problem: Problem,
  view: View,
  product: ComplexArray,
  options: OperatorOptions,
): Promise<void> {
  const { model, waves } = problem;
  const { layout } = problem.discretisation;
  const { region, body } = view;
  const isInside = region === model.bodies[body].inside;
  const squared = multiply(waves[region].k, waves[region].k);
  for (const rows of rowsOf(problem, region)) {
    if (!rows.value && !rows.slope) continue;
    const { W, slopes } = await volumePotential(problem, view, rows, options);
    for (let i = 0; i < rows.families.length; i++) {
      const chi = bodySeen(layout.families[rows.families[i]], rows.back) === body ? 0.5 : Number(isInside);
      const value = rows.value ? entry(rows.value, i) : ([0, 0] as Complex);
      const slope = rows.slope ? entry(rows.slope, i) : ([0, 0] as Complex);
      const rest = multiply(squared, add(multiply(value, entry(W, i)), multiply(slope, entry(slopes, i))));
      const row = rows.offset + i;
      setEntry(product, row, add(add(entry(product, row), scale(value, isInside ? -chi : chi)), rest));
    }
  }
}

/** W of the body and its images, and its normal derivative. The volume of the view's own region counts as negative. */
async function volumePotential(
  { model, discretisation, waves }: Problem,
  { region, space, signs, centre, radius }: View,
  rows: Rows,
  options: OperatorOptions,
): Promise<{ W: ComplexArray; slopes: ComplexArray }> {
  const { k } = waves[region];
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
        density[2 * (index * space.count + j)] = image.sign * signs[j] * factor;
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
  const volume = space.areas.reduce((sum, area, j) => sum + (signs[j] * area * heightOf(space, j)) / 3, 0);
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
