// Regions that touch: a horn in a baffle, foam on a block, a sphere in two halves, and a lined duct.
import { AIR } from "../case/media.js";
import { relativeError } from "../linalg/complex-array.js";
import {
  baffledHorn,
  cutSphere,
  foamOnBlock,
  HORN_LEVELS,
  linedDuct,
  type RegionCase,
} from "./region-cases.js";
import type { Row, Suite, SuiteContext } from "./row.js";
import { solved, valuesOf } from "./solved.js";

const DEFAULTS = { order: "auto", accuracy: 0.05 } as const;

async function exactRow(
  context: SuiteContext,
  name: string,
  { input, exact }: RegionCase,
  order: 1 | 2,
  limit: number,
): Promise<Row> {
  const { entries, mesh } = await solved(context, { ...input, order });
  const [output, what] = input.points
    ? (["points", "pressure in each fluid"] as const)
    : (["farField", "far field"] as const);
  return {
    name: `${name}, ${mesh}, order ${order}: ${what}`,
    error: relativeError(valuesOf(entries[0][output]), exact),
    limit,
  };
}

async function hornRow(context: SuiteContext): Promise<Row> {
  const { entries, mesh } = await solved(context, { ...baffledHorn(0.01), ...DEFAULTS });
  const misses = Object.values(HORN_LEVELS).map((level, at) =>
    Math.abs((entries[at].soundPressureLevel[0] ?? Number.NaN) - level),
  );
  return {
    name: `horn in a baffle, ${mesh}, default options: level, worst`,
    error: Math.max(...misses),
    limit: 0.2,
    unit: "dB",
  };
}

/** By the optical theorem, the far field straight ahead tells all that the wave loses. */
async function balanceRow(context: SuiteContext): Promise<Row> {
  const { entries, mesh } = await solved(context, { ...foamOnBlock(0.0125), order: 1 });
  const [{ frequency, farField, scatteringCrossSection = Number.NaN, absorbedPower = Number.NaN }] = entries;
  const lost = (2 * AIR.speed * farField[0][1]) / frequency;
  const taken = scatteringCrossSection + 2 * AIR.speed * AIR.density * absorbedPower;
  return {
    name: `foam on a block, ${mesh}, order 1: balance of power`,
    error: Math.abs(taken / lost - 1),
    limit: 0.02,
  };
}

async function* regionRows(context: SuiteContext): AsyncIterable<Row> {
  yield await exactRow(context, "duct with a cloth before foam, 900 Hz", linedDuct(900, 0.02), 1, 0.01);
  yield await hornRow(context);
  if (!context.full) return;
  yield await exactRow(context, "the same duct, 2 Hz", linedDuct(2, 0.02), 1, 0.01);
  yield await exactRow(context, "the same duct, 2 kHz", linedDuct(2000, 0.02), 2, 0.01);
  yield await balanceRow(context);
  // The whole sphere has an irregular frequency at the first zero of j₀, and both it and its halves at that of j₁.
  for (const [label, k] of [
    ["1", 1],
    ["π", Math.PI],
    ["4.4934", 4.493409458],
  ] as const)
    yield await exactRow(
      context,
      `fluid sphere cut by a disc, ka = ${label}`,
      cutSphere(1, k, 1.4, 2),
      2,
      0.005,
    );
}

export const regionSuite: Suite = { name: "regions", perBackend: false, run: regionRows };
