// The static field of a double layer sends no net flow through a closed surface. Sampled at the panels' centres it
// sends a little, and a gas body magnifies that by the ratio of the densities. So it is measured and taken out.
import { abs, add, type Complex, divide, multiply } from "../../linalg/complex.js";
import { type ComplexArray, entry, fromReals } from "../../linalg/complex-array.js";
import type { LinearMap } from "../../linalg/gmres.js";
import { type Bounds, boundsOf } from "../../mesh/measure.js";
import { mirrorPanels, type Panels, selectPanels } from "../../mesh/panels.js";
import { applyOnce } from "../../operators/apply.js";
import type { OperatorOptions } from "../../operators/operator.js";
import { withImages } from "../model/mirrors.js";
import { type Model, NO_BODY, NO_FLUID, panelsWhere } from "../model/model.js";
import { spreadDriven, spreadSide } from "./equations.js";
import type { Setting } from "./laws.js";
import type { Block } from "./layout.js";
import { addUniform } from "./uniform.js";

/** The density ratio below which a body counts as a gas. */
const LIGHT = 0.1;
/** The leak falls as a high power of the distance, so bodies more than this many sizes away are left out. */
const REACH = 2;

/** What is to be added to each of one body's equations for the gradient: Σ weights · x + load. */
export interface Leak {
  rows: Uint32Array;
  unknowns: Uint32Array;
  weights: ComplexArray;
  load: Complex;
}

export async function leaksOf(setting: Setting, options: OperatorOptions): Promise<Leak[]> {
  const { model, waves } = setting;
  const leaks: Leak[] = [];
  for (const [body, { inside, outside }] of model.bodies.entries()) {
    if (inside === NO_FLUID || outside === NO_FLUID) continue;
    if (abs(divide(waves[inside].density, waves[outside].density)) > LIGHT) continue;
    // Sound may flow into a soft plane that closes the body.
    if (model.regions[inside].mirrors.some((mirror) => model.mirrors[mirror].sign < 0)) continue;
    const leak = await leakOf(setting, body, options);
    if (leak.unknowns.length > 0 || abs(leak.load) > 0) leaks.push(leak);
  }
  return leaks;
}

export function withoutLeaks(map: LinearMap, leaks: Leak[]): LinearMap {
  if (leaks.length === 0) return map;
  return {
    preconditioner: map.preconditioner,
    async apply(vectors) {
      const products = await map.apply(vectors);
      for (const [v, x] of vectors.entries())
        for (const { rows, unknowns, weights } of leaks)
          addUniform(products[v], rows, sumOver(unknowns, weights, x));
      return products;
    },
  };
}

function sumOver(unknowns: Uint32Array, weights: ComplexArray, x: ComplexArray): Complex {
  const sum: Complex = [0, 0];
  for (let at = 0; at < weights.length; at += 2) {
    const i = 2 * unknowns[at / 2];
    sum[0] += weights[at] * x[i] - weights[at + 1] * x[i + 1];
    sum[1] += weights[at] * x[i + 1] + weights[at + 1] * x[i];
  }
  return sum;
}

/** The flows are static, so one pass serves every frequency. */
const knownFlows = new WeakMap<Model, Map<string, Map<number, number>>>();

async function leakOf(setting: Setting, body: number, options: OperatorOptions): Promise<Leak> {
  const { model, layout, laws } = setting;
  const { inside, outside } = model.bodies[body];
  const own = layout.regions[inside].blocks.find(({ back, gradient }) => back && gradient) as Block;
  const { slope } = laws[own.families[0]].front;
  const [unknowns, weights]: number[][] = [[], []];
  let load: Complex = [0, 0];
  const known = knownFlows.get(model) ?? new Map<string, Map<number, number>>();
  knownFlows.set(model, known);
  for (const region of [outside, inside]) {
    const { blocks, driven } = layout.regions[region];
    const key = `${body} ${region}`;
    const flows =
      known.get(key) ?? (await meanFlows(setting, { body, region, targets: own.panels }, options));
    known.set(key, flows);
    const each = (
      indices: Uint32Array,
      mu: ComplexArray | undefined,
      use: (at: number, weight: Complex) => void,
    ) => {
      for (let at = 0; mu && at < indices.length; at++) {
        const flow = flows.get(indices[at]);
        if (flow) use(at, multiply(multiply(slope, [flow, 0]), entry(mu, at)));
      }
    };
    for (const block of blocks) {
      each(block.indices, spreadSide(setting, block, "mu"), (at, weight) => {
        unknowns.push(block.offset + at);
        weights.push(...weight);
      });
    }
    if (!driven) continue;
    each(
      driven.indices,
      spreadDriven(setting, driven, (law) => law.driven.mu),
      (_, weight) => {
        load = add(load, weight);
      },
    );
  }
  const rows = own.indices.map((_, at) => own.offset + at);
  return { rows, unknowns: Uint32Array.from(unknowns), weights: Float64Array.from(weights), load };
}

/** By panel of a region: the mean over a body's `targets` of the static M′ of that panel and its images. */
async function meanFlows(
  { model, layout }: Setting,
  { body, region, targets }: { body: number; region: number; targets: Panels },
  options: OperatorOptions,
): Promise<Map<number, number>> {
  const { boundary } = layout.regions[region];
  const near = neighboursOf(model, layout.panels, body);
  const indices = boundary.indices.filter((panel) => near.has(model.panelBodies[panel]));
  const closing = model.regions[model.bodies[body].inside].mirrors;
  // The static fields of the body's own layer on its two sides cancel, and so do those of the images that close it.
  const images = withImages(
    { panels: selectPanels(layout.panels, indices), sign: 1, apart: false },
    model.regions[region].mirrors.map((index) => model.mirrors[index]),
    (image, mirror) => ({
      panels: mirrorPanels(image.panels, mirror.axis, mirror.at),
      sign: image.sign * mirror.sign,
      apart: image.apart || !closing.includes(model.mirrors.indexOf(mirror)),
    }),
  );
  const terms = images.flatMap(({ panels: sources, sign, apart }) => {
    const signs = Float64Array.from(indices, (panel) =>
      apart || model.panelBodies[panel] !== body ? sign : 0,
    );
    const term = {
      k: [0, 0] as Complex,
      targets,
      sources,
      weights: { Mp: fromReals(signs) },
      transposed: true,
    };
    return signs.some(Boolean) ? [term] : [];
  });
  if (terms.length === 0) return new Map();
  const shares = fromReals(targets.areas, 1 / targets.areas.reduce((sum, area) => sum + area));
  const [flows] = await applyOnce({ rows: indices.length, columns: targets.count, terms }, [shares], options);
  return new Map(Array.from(indices, (panel, at) => [panel, flows[2 * at]]));
}

const boxes = new WeakMap<Model, Bounds[]>();

/** Whole bodies, so that a uniform pressure on each still sends nothing; and the sheets. */
function neighboursOf(model: Model, panels: Panels, body: number): Set<number> {
  const { bodies, panelBodies } = model;
  const all =
    boxes.get(model) ??
    bodies.map((_, each) =>
      boundsOf(
        selectPanels(
          panels,
          panelsWhere(panelBodies, (of) => of === each),
        ).corners,
      ),
    );
  boxes.set(model, all);
  const [{ low, high }, reach] = [all[body], REACH * bodies[body].size];
  const isNear = (other: number): boolean =>
    [0, 1, 2].every(
      (axis) => all[other].low[axis] < high[axis] + reach && all[other].high[axis] > low[axis] - reach,
    );
  return new Set([NO_BODY, ...[...bodies.keys()].filter(isNear)]);
}
