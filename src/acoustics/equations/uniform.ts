// A uniform pressure on a body far smaller than the wavelength. Its double layer all but cancels its jump, and
// what is left, of order (ka)², decides the stiffness of a cabinet or a bubble. float32 would lose it, so it is
// computed from the body's volume V instead, with χ = 1 in V, ½ on its surface and 0 outside:
//     M1 = −χ − k²W,   ∇M1 = k² Ln,   W = ∫ G dV = ½ L[(y − x)·n] − (ik/8π) ∫ e^{ikr} dV.
import { abs, add, type Complex, expI, multiply, scale, subtract } from "../../linalg/complex.js";
import { addScaled, type ComplexArray, complexArray, entry, setEntry } from "../../linalg/complex-array.js";
import type { LinearMap } from "../../linalg/gmres.js";
import { inner, length, minus, plus, times, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { boundsOf } from "../../mesh/measure.js";
import { type Panels, selectPanels } from "../../mesh/panels.js";
import { applyOnce } from "../../operators/apply.js";
import type { OperatorOptions } from "../../operators/operator.js";
import { reflected, withImages } from "../model/mirrors.js";
import { NO_FLUID, panelsWhere } from "../model/model.js";
import { diagonalOf, productWith, type Rows, rowsOf, spread } from "./equations.js";
import type { Setting } from "./laws.js";
import { type Block, imagesOf } from "./layout.js";

/** k times a body's radius, below which this pays. Round a solid in the open, nothing cancels but in the far field. */
const SMALL = 0.2;
const SMALL_IN_THE_OPEN = 2e-3;
/** Numbers kept for all bodies together. */
const MOST_ENTRIES = 2 ** 24;

/** The unknowns that are pressures on one body, and the product of the system with a 1 in each of them. */
export interface Uniform {
  unknowns: Uint32Array;
  centre: Vector3;
  product: ComplexArray;
}

interface SmallBody extends Pick<Block, "families"> {
  body: number;
  unknowns: Uint32Array;
  panels: Panels;
  /** On the planes that close the body. */
  centre: Vector3;
  radius: number;
}

export async function uniformsOf(setting: Setting, options: OperatorOptions): Promise<Uniform[]> {
  const { model, layout } = setting;
  if (model.bodies.length * layout.unknowns > MOST_ENTRIES) return [];
  const uniforms: Uniform[] = [];
  let diagonal: ComplexArray | undefined;
  for (const body of model.bodies.keys()) {
    const small = smallBody(setting, body);
    if (!small) continue;
    const product = await singleLayerProduct(setting, small, options);
    diagonal ??= diagonalOf(setting);
    for (const unknown of small.unknowns)
      setEntry(product, unknown, add(entry(product, unknown), entry(diagonal, unknown)));
    for (const region of [model.bodies[body].outside, model.bodies[body].inside])
      if (region !== NO_FLUID) await addDoubleLayer(setting, { small, region, product }, options);
    uniforms.push({ unknowns: small.unknowns, centre: small.centre, product });
  }
  return uniforms;
}

/** The same map, with the mean of a vector over each body taken through its exact product. */
export function withUniforms(map: LinearMap, uniforms: Uniform[]): LinearMap {
  if (uniforms.length === 0) return map;
  return {
    preconditioner: map.preconditioner,
    async apply(vectors) {
      const parts = vectors.map((x) => splitUniform(x, uniforms));
      const products = await map.apply(parts.map(({ rest }) => rest));
      for (const [v, { means }] of parts.entries())
        for (const [u, { product }] of uniforms.entries()) addScaled(products[v], means[u], product);
      return products;
    },
  };
}

export function splitUniform(x: ComplexArray, uniforms: Uniform[]): { means: Complex[]; rest: ComplexArray } {
  const rest = x.slice();
  const means = uniforms.map(({ unknowns }) => {
    const sum: Complex = [0, 0];
    for (const unknown of unknowns) {
      sum[0] += x[2 * unknown];
      sum[1] += x[2 * unknown + 1];
    }
    addUniform(rest, unknowns, scale(sum, -1 / unknowns.length));
    return scale(sum, 1 / unknowns.length);
  });
  return { means, rest };
}

export function addUniform(x: ComplexArray, unknowns: Uint32Array, [re, im]: Complex): void {
  for (const unknown of unknowns) {
    x[2 * unknown] += re;
    x[2 * unknown + 1] += im;
  }
}

/** Undefined if the body is large, or cannot bear a uniform pressure: it is soft in part, or ends on a soft plane. */
function smallBody({ model, layout, waves, laws }: Setting, body: number): SmallBody | undefined {
  const { inside, outside, size } = model.bodies[body];
  const regions = [outside, inside].filter((region) => region !== NO_FLUID);
  const open = model.domain === "exterior" && outside === 0 && inside === NO_FLUID;
  const k = Math.max(...regions.map((region) => abs(waves[region].k)));
  const largest = (open ? SMALL_IN_THE_OPEN : SMALL) / k;
  if (regions.length === 0 || size > 2 * largest) return undefined;
  const isOwn = (family: number): boolean =>
    layout.families[family].body === body && layout.families[family].part !== "gradient";
  const block = layout.regions[regions[0]].blocks.find(({ families }) => families.some(isOwn)) as Block;
  const own = panelsWhere(block.families, isOwn);
  const families = own.map((at) => block.families[at]);
  if (families.some((family) => abs(subtract(laws[family].unknown.p, [1, 0])) > 1e-14)) return undefined;
  const panels = selectPanels(block.panels, own);
  const { low, high } = boundsOf(panels.corners);
  const centre = times(plus(low, high), 0.5);
  for (const { axis, at, sign } of model.mirrors) {
    if (low[axis] !== at && high[axis] !== at) continue;
    if (sign < 0) return undefined;
    centre[axis] = at;
  }
  const radius = Math.max(length(minus(low, centre)), length(minus(high, centre))) / Math.sqrt(3);
  if (radius > largest) return undefined;
  return { body, unknowns: own.map((at) => block.offset + at), families, panels, centre, radius };
}

/** Of the flow that a pressure drives into an absorbing wall. */
async function singleLayerProduct(
  setting: Setting,
  { families, panels }: SmallBody,
  options: OperatorOptions,
): Promise<ComplexArray> {
  const sigma = spread(setting, families, (law) => law.front.sigma);
  const { region } = setting.layout.families[families[0]];
  return productWith(setting, sigma ? [{ region, panels, sigma }] : [], options);
}

/** Adds −(value · u + slope · ∂u/∂n) to the equations of `region`, u being the field of the body's double layer. */
async function addDoubleLayer(
  setting: Setting,
  { small, region, product }: { small: SmallBody; region: number; product: ComplexArray },
  options: OperatorOptions,
): Promise<void> {
  const { model, layout, waves } = setting;
  const { inside, outside } = model.bodies[small.body];
  // A room's normals point into it, and the inside of a fluid body sees the layer from behind.
  const outward = outside === NO_FLUID ? -1 : 1;
  const mu = region === inside ? -outward : 1;
  const squared = multiply(waves[region].k, waves[region].k);
  for (const rows of rowsOf(setting, region)) {
    const { W, slopes } = await volumePotential(setting, { small, region, rows }, options);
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
  { model, waves }: Setting,
  { small, region, rows }: { small: SmallBody; region: number; rows: Rows },
  options: OperatorOptions,
): Promise<{ W: ComplexArray; slopes: ComplexArray }> {
  const { k } = waves[region];
  const { panels, centre, radius } = small;
  const { count, centres, normals } = rows.panels;
  const images = imagesOf(model, region, panels);
  const mirrors = model.regions[region].mirrors.map((index) => model.mirrors[index]);
  const heightOf = (of: Panels, j: number): number =>
    inner(minus(vectorAt(of.centres, j), centre), vectorAt(of.normals, j));
  // The three parts of n, and (y − centre)·n, which is constant on a flat panel.
  const densities = [0, 1, 2, 3].map((part) => {
    const density = complexArray(images.length * panels.count);
    for (const [index, image] of images.entries()) {
      for (let j = 0; j < panels.count; j++) {
        const factor = part < 3 ? image.panels.normals[3 * j + part] : heightOf(image.panels, j);
        density[2 * (index * panels.count + j)] = image.sign * factor;
      }
    }
    return density;
  });
  const weights = { L: complexArray(panels.count, [1, 0]) };
  const terms = images.map(({ panels: sources }, index) => ({
    ...{ k, targets: rows.panels, sources, weights },
    column: index * panels.count,
  }));
  const layers = await applyOnce(
    { rows: count, columns: densities[0].length / 2, terms },
    densities,
    options,
  );
  const volume = panels.areas.reduce((sum, area, j) => sum + (area * heightOf(panels, j)) / 3, 0);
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
