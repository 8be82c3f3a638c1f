// A plane wave on a sphere, against the Mie series.
import { relativeError } from "../linalg/complex-array.js";
import { sphereScattering } from "../reference/index.js";
import { orderOf, type Row, type Suite, type SuiteContext } from "./row.js";
import { ALONG_X, allRound, icosphere, solved, valuesOf } from "./solved.js";

/** The inside of the 1,280-panel polyhedron resonates at 3.154, and narrowly. */
export const RESONANT_BAND: readonly number[] = Array.from({ length: 31 }, (_, step) => (3140 + step) / 1000);

/** Of the surface pressure of a rigid sphere, at the worst of some wavenumbers. */
async function rigidError(
  context: SuiteContext,
  level: number,
  frequencies: readonly number[],
): Promise<number> {
  const { entries, centres } = await solved(context, {
    mesh: icosphere(level),
    frequencies,
    sources: [ALONG_X],
  });
  const errors = entries.map(({ surface }, index) =>
    relativeError(
      valuesOf(surface?.pressure),
      sphereScattering({ k: frequencies[index], source: ALONG_X }).surface(centres).pressure,
    ),
  );
  return Math.max(...errors);
}

async function softError(context: SuiteContext, level: number): Promise<number> {
  const boundary = { type: "soft" } as const;
  const farField = allRound();
  const { entries } = await solved(context, {
    ...{ mesh: icosphere(level), frequencies: 2, sources: [ALONG_X], farField },
    boundary: { default: boundary },
  });
  const exact = sphereScattering({ k: 2, source: ALONG_X, boundary });
  return relativeError(valuesOf(entries[0].farField), exact.farField(farField));
}

async function* mieRows(context: SuiteContext): AsyncIterable<Row> {
  const [coarse, rigid] = [await rigidError(context, 2, [2]), await rigidError(context, 3, [2])];
  yield {
    name: "rigid sphere, ka = 2, 1,280 panels: surface pressure",
    ...{ error: rigid, limit: 0.005, order: orderOf(coarse, rigid) },
  };
  if (context.full) {
    const error = await rigidError(context, 4, [2]);
    yield {
      name: "rigid sphere, ka = 2, 5,120 panels: surface pressure",
      ...{ error, limit: 0.002, order: orderOf(rigid, error) },
    };
  }
  const soft = await softError(context, 3);
  yield {
    name: "soft sphere, ka = 2, 1,280 panels: far field",
    ...{ error: soft, limit: 0.01, order: orderOf(await softError(context, 2), soft) },
  };
}

async function* resonanceRows(context: SuiteContext): AsyncIterable<Row> {
  yield {
    name: "rigid sphere, ka = 3.140 to 3.170 by 0.001, 1,280 panels: surface pressure, worst",
    error: await rigidError(context, 3, RESONANT_BAND),
    limit: 0.008,
  };
}

export const mieSuite: Suite = { name: "mie", perBackend: true, run: mieRows };

export const resonanceSuite: Suite = { name: "resonance", perBackend: false, run: resonanceRows };
