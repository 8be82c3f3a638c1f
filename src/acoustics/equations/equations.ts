// The boundary equations of a setting, as weighted sums of the four operators.
import type { Term } from "../../backends/term.js";
import type { Complex } from "../../linalg/complex.js";
import { addProducts, addScaled, type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import { gather, type Panels } from "../../mesh/panels.js";
import { applyOnce } from "../../operators/apply.js";
import type { OperatorOptions, System } from "../../operators/operator.js";
import { incidentOn } from "./incident.js";
import type { Law, Setting, Side, Trace } from "./laws.js";
import { type Block, imagesOf } from "./layout.js";

/** Equations: where they start, and their weights on the field and on its normal derivative. */
export interface Rows extends Block {
  value?: ComplexArray;
  slope?: ComplexArray;
}

/** Layers on some panels, for unknowns from `offset` on. */
interface Columns {
  panels: Panels;
  offset: number;
  mu?: ComplexArray;
  sigma?: ComplexArray;
  /** They are known, so their field is computed once and a second pass for L′ costs little. */
  known?: boolean;
}

/** One number of its law for each unknown; undefined if they are all zero. */
export function spread(
  { laws }: Setting,
  families: Uint32Array,
  pick: (law: Law) => Complex,
): ComplexArray | undefined {
  const values = complexArray(families.length);
  let value: Complex = [0, 0];
  let any = false;
  for (let i = 0; i < families.length; i++) {
    if (i === 0 || families[i] !== families[i - 1]) value = pick(laws[families[i]]);
    values[2 * i] = value[0];
    values[2 * i + 1] = value[1];
    any ||= value[0] !== 0 || value[1] !== 0;
  }
  return any ? values : undefined;
}

/** As `spread`, times the shape of the vibration. */
export function spreadDriven(
  setting: Setting,
  { indices, families }: Pick<Block, "indices" | "families">,
  pick: (law: Law) => Complex,
): ComplexArray | undefined {
  const values = spread(setting, families, pick);
  const { profile } = setting.model;
  if (!values || !profile) return values;
  const shaped = complexArray(indices.length);
  addProducts(shaped, values, gather(profile, 2, indices));
  return shaped;
}

export function spreadSide(setting: Setting, block: Block, key: keyof Side): ComplexArray | undefined {
  return spread(setting, block.families, (law) => (block.back && law.back ? law.back : law.front)[key]);
}

function coupled(
  { couplings }: Setting,
  { indices }: Block,
  values?: ComplexArray,
): ComplexArray | undefined {
  return values?.map((part, at) => part * couplings[indices[at >> 1]]);
}

/** Adds to a block's part of `sums` what the jumps of p and q give. */
function addJumps(
  sums: ComplexArray,
  setting: Setting,
  block: Block,
  jumps: (trace: keyof Trace) => ComplexArray | undefined,
): void {
  for (const part of [jumps("p"), coupled(setting, block, jumps("q"))])
    if (part) addScaled(sums.subarray(2 * block.offset), [1, 0], part);
}

export function rowsOf(setting: Setting, region: number): Rows[] {
  return setting.layout.regions[region].blocks.map((block) => ({
    ...block,
    value: spreadSide(setting, block, "value"),
    slope: coupled(setting, block, spreadSide(setting, block, "slope")),
  }));
}

function scaled(values: ComplexArray, factor: number): ComplexArray {
  return factor === 1 ? values : values.map((value) => value * factor);
}

/** The blocks of −(value · u + slope · ∂u/∂n) in one region, u being the field of `columns` and their images. */
function termsOf({ model, waves }: Setting, region: number, allRows: Rows[], columns: Columns): Term[] {
  const { k } = waves[region];
  return imagesOf(model, region, columns.panels).flatMap(({ panels: sources, sign }) => {
    const single = columns.sigma && scaled(columns.sigma, sign);
    const double = columns.mu && scaled(columns.mu, -sign);
    return allRows.flatMap(({ panels: targets, offset: row, value, slope, gradient }) => {
      const averaged = gradient || columns.known;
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

/** What the jumps put on the diagonal. */
export function diagonalOf(setting: Setting): ComplexArray {
  const { unknowns, regions } = setting.layout;
  const diagonal = complexArray(unknowns);
  for (const block of regions.flatMap(({ blocks }) => blocks.filter(({ back }) => !back)))
    addJumps(diagonal, setting, block, (trace) =>
      spread(setting, block.families, (law) => law.diagonal[trace]),
    );
  return diagonal;
}

export function systemOf(setting: Setting): System {
  const { unknowns, regions } = setting.layout;
  const terms = regions.flatMap(({ blocks }, region) => {
    const rows = rowsOf(setting, region);
    return blocks.flatMap((block) => {
      const [mu, sigma] = [spreadSide(setting, block, "mu"), spreadSide(setting, block, "sigma")];
      return termsOf(setting, region, rows, { panels: block.panels, offset: block.offset, mu, sigma });
    });
  });
  const diagonals = [{ row: 0, column: 0, values: diagonalOf(setting) }];
  return { rows: unknowns, columns: unknowns, terms, diagonals };
}

/** One for each source, or a single one if there is none. */
export async function rightSidesOf(setting: Setting, options: OperatorOptions): Promise<ComplexArray[]> {
  const { sources, regions } = setting.model;
  const rows = regions.map((_, region) => rowsOf(setting, region));
  const load = await vibrationLoad(setting, options);
  if (sources.length === 0) return [load];
  return sources.map((source) => {
    const side = load.slice();
    const { p, q } = incidentOn(setting, source);
    for (const { indices, offset, value, slope } of rows[source.region]) {
      if (value) addProducts(side.subarray(2 * offset), value, gather(p, 2, indices));
      if (slope) addProducts(side.subarray(2 * offset), slope, gather(q, 2, indices));
    }
    return side;
  });
}

/** What the known velocities and pressures put on the right side: their layers' field, less their jumps. */
async function vibrationLoad(setting: Setting, options: OperatorOptions): Promise<ComplexArray> {
  const { unknowns, regions } = setting.layout;
  const load = complexArray(unknowns);
  const layers = regions.flatMap(({ driven, blocks }, region) => {
    if (!driven) return [];
    for (const block of blocks)
      addJumps(load, setting, block, (trace) => spreadDriven(setting, block, (law) => law.load[trace]));
    const mu = spreadDriven(setting, driven, (law) => law.driven.mu);
    const sigma = spreadDriven(setting, driven, (law) => law.driven.sigma);
    return [{ region, panels: driven.panels, mu, sigma, known: true }];
  });
  addScaled(load, [-1, 0], await productWith(setting, layers, options));
  return load;
}

/** What some given layers add to the left side of every equation. */
export async function productWith(
  setting: Setting,
  layers: (Omit<Columns, "offset"> & { region: number })[],
  options: OperatorOptions,
): Promise<ComplexArray> {
  const rows = setting.layout.unknowns;
  let columns = 0;
  const terms = layers.flatMap(({ region, ...layer }) => {
    const offset = columns;
    columns += layer.panels.count;
    return termsOf(setting, region, rowsOf(setting, region), { ...layer, offset });
  });
  if (terms.length === 0) return complexArray(rows);
  const [product] = await applyOnce({ rows, columns, terms }, [complexArray(columns, [1, 0])], options);
  return product;
}
