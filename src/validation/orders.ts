// Curved elements of orders 1 to 3, against the series of the sphere.
import type { Case } from "../case/case.js";
import { relativeError } from "../linalg/complex-array.js";
import { sphere } from "../mesh/shapes.js";
import { sixNodeSphere } from "./meshes.js";
import { orderOf, type Row, type Suite, type SuiteContext } from "./row.js";
import { solved, valuesOf } from "./solved.js";
import { SPHERES, type SphereJob } from "./spheres.js";

/** The limits of a rigid sphere's far field, from order 1 up. */
const LIMITS = [0.008, 0.001, 0.0006];

async function errorOf(
  context: SuiteContext,
  { input, farField }: SphereJob,
  mesh: Case["mesh"],
  order: Case["order"],
): Promise<number> {
  const { entries } = await solved(context, { ...input, mesh, order });
  return relativeError(valuesOf(entries[0].farField), farField);
}

async function* orderRows(context: SuiteContext): AsyncIterable<Row> {
  const mesh = sixNodeSphere(1, 2);
  const wavenumbers = context.full ? { 6: 6, π: Math.PI } : { 6: 6 };
  for (const [name, k] of Object.entries(wavenumbers)) {
    for (const order of [1, 2, 3] as const) {
      const error = await errorOf(context, SPHERES.rigid(k), mesh, order);
      const coarse =
        order === 2 ? await errorOf(context, SPHERES.rigid(k), sixNodeSphere(1, 1), order) : undefined;
      yield {
        name: `rigid sphere, ka = ${name}, 320 six-node triangles, order ${order}: far field`,
        ...{ error, limit: LIMITS[order - 1] },
        ...(coarse && { order: orderOf(coarse, error), leastOrder: 3 }),
      };
    }
    const { bulges, ...facets } = sphere(1, 2);
    yield {
      name: `rigid sphere, ka = ${name}, 320 facets with "smooth", order 2: far field`,
      error: await errorOf(context, SPHERES.rigid(k), { data: facets, smooth: true }, 2),
      limit: 0.003,
    };
  }
  const kinds = [
    "soft",
    "impedance",
    "pulsating",
    ...(context.full ? (["oscillating", "gas", "near-water"] as const) : []),
  ] as const;
  for (const kind of kinds) {
    const error = await errorOf(context, SPHERES[kind](2), mesh, 2);
    yield { name: `${kind} sphere, ka = 2, 320 six-node triangles, order 2: far field`, error, limit: 0.002 };
  }
}

export const orderSuite: Suite = { name: "orders", perBackend: false, run: orderRows };
