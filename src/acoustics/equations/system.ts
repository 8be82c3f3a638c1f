// The boundary equations of a problem, as weighted sums of the four operators.
//
// In each region the pressure obeys (Δ + k²)u = 0 and is u = incident + Mμ − Lσ, μ and σ being its jumps of p and of
// q = ∂p/∂n across the boundary. With the limits of that at the boundary, each node has the equation
//     value · (½μ − Mμ + Lσ − pᵢ) + slope · (½σ − M′μ + L′σ − qᵢ) = 0,
// and coefficients.ts says what μ, σ, value and slope are for each kind of boundary.
import type { Term } from "../../backends/term.js";
import type { Complex } from "../../linalg/complex.js";
import {
  addProducts,
  addScaled,
  type ComplexArray,
  complexArray,
  fillEntries,
  scaled,
} from "../../linalg/complex-array.js";
import { gather } from "../../mesh/panels.js";
import { applyOnce } from "../../operators/apply.js";
import type { OperatorOptions, System } from "../../operators/operator.js";
import type { Diagonal } from "../../operators/parts.js";
import { isElements, type Space } from "../../space/space.js";
import type { Coefficients, Side, Trace } from "./coefficients.js";
import { incidentOn } from "./incident.js";
import { type Block, ownBlocks } from "./layout.js";
import { moversOf, movingIn, narrowed, type Problem } from "./problem.js";
import { derivedCount, derivedOf, slidingLayers, viscousColumns, viscousJumps } from "./wall-losses.js";

/** Equations: where they start, and their weights on the field and on its normal derivative. */
export interface Rows extends Block {
  value?: ComplexArray;
  slope?: ComplexArray;
}

/** Layers on a part of the space, for unknowns from `offset` on. */
export interface Columns {
  space: Space;
  offset: number;
  mu?: ComplexArray;
  sigma?: ComplexArray;
  /** They are known, so their field is computed once and a second pass for L′ costs little. */
  known?: boolean;
}

function endOfRun(values: Uint32Array, from: number): number {
  let to = from + 1;
  while (to < values.length && values[to] === values[from]) to++;
  return to;
}

/** One of its coefficients for each unknown; undefined if they are all zero. */
export function spread(
  { coefficients }: Problem,
  families: Uint32Array,
  pick: (own: Coefficients) => Complex,
): ComplexArray | undefined {
  const values = complexArray(families.length);
  let any = false;
  for (let from = 0, to = 0; from < families.length; from = to) {
    const [re, im] = pick(coefficients[families[from]]);
    to = endOfRun(families, from);
    if (re === 0 && im === 0) continue;
    fillEntries(values.subarray(2 * from, 2 * to), re, im);
    any = true;
  }
  return any ? values : undefined;
}

/** As `spread`, times the shape of the vibration. */
export function spreadDriven(
  problem: Problem,
  { indices, families }: Pick<Block, "indices" | "families">,
  pick: (own: Coefficients) => Complex,
): ComplexArray | undefined {
  const values = spread(problem, families, pick);
  const { profile } = problem.discretisation;
  if (!values || !(profile || moversOf(problem.model))) return values;
  const shaped = complexArray(indices.length);
  const moving = movingIn(problem, indices);
  addProducts(
    shaped,
    values,
    profile ? gather(profile, 2, indices).map((part, at) => part * moving[at & ~1]) : moving,
  );
  return shaped;
}

export function spreadSide(problem: Problem, block: Block, key: keyof Side): ComplexArray | undefined {
  return spread(problem, block.families, (own) => (block.back ? own.back : own.front)[key]);
}

function coupled({ couplings }: Problem, { offset }: Block, values?: ComplexArray): ComplexArray | undefined {
  const products = values?.slice();
  for (let at = 0; products && at < products.length; at++) products[at] *= couplings[offset + (at >> 1)];
  return products;
}

/** Adds to `sums`, which start at a block's first equation, what the jumps of p and q give. */
function addJumps(
  sums: ComplexArray,
  problem: Problem,
  block: Block,
  jumps: (trace: keyof Trace) => ComplexArray | undefined,
): void {
  for (const part of [jumps("p"), coupled(problem, block, jumps("q"))])
    if (part) addScaled(sums, [1, 0], part);
}

export function rowsOf(problem: Problem, region: number): Rows[] {
  return problem.discretisation.layout.regions[region].blocks.map((block) => ({
    ...block,
    value: spreadSide(problem, block, "value"),
    slope: coupled(problem, block, spreadSide(problem, block, "slope")),
  }));
}

/** The blocks of −(value · u + slope · ∂u/∂n) in one region, u being the field of `columns` and their images. */
export function termsOf(
  { discretisation, waves }: Problem,
  region: number,
  allRows: Rows[],
  columns: Columns,
): Term[] {
  const { k } = waves[region];
  return discretisation.imagesOf(region, columns.space).flatMap(({ space: sources, sign }) => {
    const single = columns.sigma && scaled(columns.sigma, sign);
    const double = columns.mu && scaled(columns.mu, -sign);
    return allRows.flatMap(({ space: targets, offset: row, value, slope, gradient }) => {
      const averaged = (gradient || columns.known) && !isElements(targets);
      const weights: Term["weights"] = {
        ...(value && single && { L: single }),
        ...(value && double && { M: double }),
        ...(slope && single && !averaged && { Lp: single }),
        ...(slope && double && { Mp: double }),
      };
      const place = { k, row, column: columns.offset };
      const terms: Term[] =
        Object.keys(weights).length > 0 ? [{ ...place, targets, sources, weights, value, slope }] : [];
      if (!(averaged && slope && single)) return terms;
      // L′ᵢⱼ ≈ Mⱼᵢ Aⱼ/Aᵢ is the mean over panel i: second-order accurate, and exact in the flux through a body.
      const M = slope.map((part, at) => part / targets.areas[at >> 1]);
      const strengths = single.map((part, at) => part * sources.areas[at >> 1]);
      return [
        ...terms,
        { ...place, targets: sources, sources: targets, weights: { M }, value: strengths, transposed: true },
      ];
    });
  });
}

/** The entries that the jumps give: the diagonal, and those between the two unknowns of a node. */
export function jumpsOf(problem: Problem): Diagonal[] {
  const { layout } = problem.discretisation;
  const diagonals = [{ row: 0, column: 0, values: complexArray(layout.unknowns) }];
  for (const block of ownBlocks(layout)) {
    const { families, offset, partner } = block;
    addJumps(diagonals[0].values.subarray(2 * offset), problem, block, (trace) =>
      spread(problem, families, (own) => own.diagonal[trace]),
    );
    if (partner === undefined) continue;
    const values = complexArray(families.length);
    addJumps(values, problem, block, (trace) =>
      spread(problem, families, (own) => own.partner?.[trace] ?? [0, 0]),
    );
    if (values.some((value) => value !== 0)) diagonals.push({ row: offset, column: partner, values });
  }
  return diagonals;
}

/** The layers of a problem's unknowns in one region. */
export function columnsOf(problem: Problem, region: number): Columns[] {
  const own = problem.discretisation.layout.regions[region].blocks.map((block) => ({
    space: block.space,
    offset: block.offset,
    mu: spreadSide(problem, block, "mu"),
    sigma: spreadSide(problem, block, "sigma"),
  }));
  return [...own, ...viscousColumns(problem, region)];
}

/** The system, but for the parts that have to be computed: see iterate.ts. */
export function systemOf(problem: Problem): System {
  const { layout, subspace } = problem.discretisation;
  const terms = layout.regions.flatMap((_, region) => {
    const rows = rowsOf(problem, region);
    return columnsOf(problem, region).flatMap((columns) => termsOf(problem, region, rows, columns));
  });
  const columns = layout.unknowns + derivedCount(problem.discretisation);
  const viscous = { derived: derivedOf(problem.discretisation), sparse: viscousJumps(problem) };
  return { rows: layout.unknowns, columns, terms, diagonals: jumpsOf(problem), ...viscous, subspace };
}

/** One for each field of the problem: its load from the vibrating surfaces, and what its source gives. */
export function rightSidesOf(problem: Problem, loads: ComplexArray[]): ComplexArray[] {
  const rows = problem.model.regions.map((_, region) => rowsOf(problem, region));
  return problem.sources.map((source, at) => {
    const side = (loads[at] ?? loads[0]).slice();
    if (!source) return side;
    const { p, q } = incidentOn(problem, source);
    for (const { indices, offset, value, slope } of rows[source.region]) {
      if (value) addProducts(side.subarray(2 * offset), value, gather(p, 2, indices));
      if (slope) addProducts(side.subarray(2 * offset), slope, gather(q, 2, indices));
    }
    return side;
  });
}

/**
 * What the known velocities and pressures put on the right side: their layers' field, less their jumps. Each driver has
 * its own load, and otherwise one serves every field. The layers may be those of another problem on the same elements.
 */
export async function vibrationLoads(
  problem: Problem,
  options: OperatorOptions,
  from: Problem = problem,
): Promise<ComplexArray[]> {
  const { unknowns, regions } = problem.discretisation.layout;
  const each = (whole: Problem): Problem[] =>
    moversOf(whole.model) ? whole.chosen.map((_, at) => narrowed(whole, [at])) : [whole];
  const layers = from.discretisation.layout.regions.flatMap(({ driven }, region) => {
    if (!driven) return [];
    const mu = spreadDriven(from, driven, (own) => own.driven.mu);
    const sigma = spreadDriven(from, driven, (own) => own.driven.sigma);
    return [{ region, indices: driven.indices, space: driven.space, mu, sigma, known: true }];
  });
  const loads = each(problem).map((one) => {
    const load = complexArray(unknowns);
    for (const block of layers.flatMap(({ region }) => regions[region].blocks))
      addJumps(load.subarray(2 * block.offset), one, block, (trace) =>
        spreadDriven(one, block, (own) => own.load[trace]),
      );
    return load;
  });
  // A driver has no viscous layer, so walls slide only where there is a single load.
  const all = [...layers, ...slidingLayers(problem, from, loads[0])];
  const nodes = Uint32Array.from(layers.flatMap(({ indices }) => [...indices]));
  const factors = each(from).map((one) => {
    const factor = onesFor(all);
    factor.set(movingIn(one, nodes));
    return factor;
  });
  for (const [at, product] of (await productsWith(problem, all, factors, options)).entries())
    addScaled(loads[at], [-1, 0], product);
  return loads;
}

type GivenLayers = (Omit<Columns, "offset"> & { region: number })[];

/** What some given layers add to the left side of every equation. */
export async function productWith(
  problem: Problem,
  layers: GivenLayers,
  options: OperatorOptions,
): Promise<ComplexArray> {
  return (await productsWith(problem, layers, [onesFor(layers)], options))[0];
}

function onesFor(layers: GivenLayers): ComplexArray {
  const count = layers.reduce((sum, { space }) => sum + space.count, 0);
  return complexArray(count, [1, 0]);
}

/** This is the same for several multiples of the layers in one pass. Each has a factor for every node of theirs. */
async function productsWith(
  problem: Problem,
  layers: GivenLayers,
  factors: ComplexArray[],
  options: OperatorOptions,
): Promise<ComplexArray[]> {
  const rows = problem.discretisation.layout.unknowns;
  let columns = 0;
  const terms = layers.flatMap(({ region, ...layer }) => {
    const offset = columns;
    columns += layer.space.count;
    return termsOf(problem, region, rowsOf(problem, region), { ...layer, offset });
  });
  if (terms.length === 0) return factors.map(() => complexArray(rows));
  return applyOnce({ rows, columns, terms }, factors, options);
}
