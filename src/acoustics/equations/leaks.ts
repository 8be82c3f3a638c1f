// The static field of a double layer sends no net flow through a closed surface. Sampled at the panels' centres it
// sends a little, and a gas body magnifies that by the ratio of the densities. So it is measured and taken out.
import { abs, add, type Complex, divide, multiply } from "../../linalg/complex.js";
import { type ComplexArray, entry, fromReals } from "../../linalg/complex-array.js";
import { boundsOf } from "../../mesh/measure.js";
import { mirrorPanels, type Panels, selectPanels } from "../../mesh/panels.js";
import { applyOnce } from "../../operators/apply.js";
import type { OperatorOptions } from "../../operators/operator.js";
import type { RankOne } from "../../operators/parts.js";
import { isElements } from "../../space/space.js";
import { withImages } from "../model/mirrors.js";
import { NO_BODY, NO_FLUID, panelsWhere } from "../model/model.js";
import { LIGHT } from "./coefficients.js";
import type { Discretisation } from "./discretisation.js";
import type { Block } from "./layout.js";
import type { Problem } from "./problem.js";
import { spreadDriven, spreadSide } from "./system.js";

/** The leak falls as a high power of the distance, so bodies more than this many sizes away are left out. */
const REACH = 2;

/** What is to be added to each of one body's equations for the gradient: Σ weights · x + load. */
export interface Leak extends RankOne {
  load: Complex;
}

/** Elements have none: their equations for a gas body are other ones. */
export async function leaksOf(problem: Problem, options: OperatorOptions): Promise<Leak[]> {
  const leaks: Leak[] = [];
  for (const body of leakingBodies(problem)) {
    const leak = await leakOf(problem, body, options);
    if (leak.columns.length > 0 || abs(leak.load) > 0) leaks.push(leak);
  }
  return leaks;
}

export function leakingBodies({ model, discretisation, waves }: Problem): number[] {
  if (isElements(discretisation.space)) return [];
  return [...model.bodies.keys()].filter((body) => {
    const { inside, outside } = model.bodies[body];
    if (inside === NO_FLUID || outside === NO_FLUID) return false;
    // Sound may flow into a soft plane that closes the body.
    const open = model.regions[inside].mirrors.some((mirror) => model.mirrors[mirror].sign < 0);
    return !open && abs(divide(waves[inside].density, waves[outside].density)) <= LIGHT;
  });
}

async function leakOf(problem: Problem, body: number, options: OperatorOptions): Promise<Leak> {
  const { model, discretisation, coefficients } = problem;
  const { layout } = discretisation;
  const { inside, outside } = model.bodies[body];
  const own = layout.regions[inside].blocks.find(({ back, gradient }) => back && gradient) as Block;
  const { slope } = coefficients[own.families[0]].front;
  const [unknowns, weights]: number[][] = [[], []];
  let load: Complex = [0, 0];
  // The flows are static, so one pass serves every frequency.
  const known = discretisation.keep("flows", () => new Map<string, Map<number, number>>());
  for (const region of [outside, inside]) {
    const { blocks, driven } = layout.regions[region];
    const key = `${body} ${region}`;
    const flows =
      known.get(key) ?? (await meanFlows(problem, { body, region, targets: own.space as Panels }, options));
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
      each(block.indices, spreadSide(problem, block, "mu"), (at, weight) => {
        unknowns.push(block.offset + at);
        weights.push(...weight);
      });
    }
    if (!driven) continue;
    each(
      driven.indices,
      spreadDriven(problem, driven, ({ driven }) => driven.mu),
      (_, weight) => {
        load = add(load, weight);
      },
    );
  }
  const rows = own.indices.map((_, at) => own.offset + at);
  return { rows, columns: Uint32Array.from(unknowns), weights: Float64Array.from(weights), load };
}

/** For each panel of a region, this is the mean over a body's `targets` of the static M′ of that panel and its images. */
async function meanFlows(
  { model, discretisation }: Problem,
  { body, region, targets }: { body: number; region: number; targets: Panels },
  options: OperatorOptions,
): Promise<Map<number, number>> {
  const { boundary } = discretisation.layout.regions[region];
  const all = discretisation.space as Panels;
  const near = neighboursOf(discretisation, all, body);
  const indices = boundary.indices.filter((panel) => near.has(model.panelBodies[panel]));
  const closing = model.regions[model.bodies[body].inside].mirrors;
  // The static fields of the body's own layer on its two sides cancel, and so do those of the images that close it.
  const images = withImages(
    { panels: selectPanels(all, indices), sign: 1, apart: false },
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

/** Whole bodies, so that a uniform pressure on each still sends nothing; and the sheets. */
function neighboursOf(discretisation: Discretisation, panels: Panels, body: number): Set<number> {
  const { bodies, panelBodies } = discretisation.model;
  const all = discretisation.keep("boxes", () =>
    bodies.map((_, each) =>
      boundsOf(
        selectPanels(
          panels,
          panelsWhere(panelBodies, (of) => of === each),
        ).corners,
      ),
    ),
  );
  const [{ low, high }, reach] = [all[body], REACH * bodies[body].size];
  const isNear = (other: number): boolean =>
    [0, 1, 2].every(
      (axis) => all[other].low[axis] < high[axis] + reach && all[other].high[axis] > low[axis] - reach,
    );
  return new Set([NO_BODY, ...[...bodies.keys()].filter(isNear)]);
}
