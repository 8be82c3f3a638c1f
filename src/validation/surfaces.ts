// Vibrating, absorbing and thin surfaces, against their closed forms.
import type { Boundary, Source } from "../case/case.js";
import { fromPairs, relativeError } from "../linalg/complex-array.js";
import {
  baffledPiston,
  type ExactField,
  oscillatingSphere,
  pistonDuct,
  pulsatingSphere,
  smallDiscFarField,
  sphereScattering,
} from "../reference/index.js";
import { orderOf, type Row, type Suite, type SuiteContext } from "./row.js";
import { ALONG_X, allRound, icosphere, solved, valuesOf } from "./solved.js";

const ON_AXIS = 21;
const DISC = { shape: "disc", radius: 1, rings: 15 } as const;

/** The larger of the errors of the surface pressure and of the far field. */
async function sphereRow(
  context: SuiteContext,
  name: string,
  { boundary, sources, exact }: { boundary: Boundary; sources?: Source[]; exact: ExactField },
): Promise<Row> {
  const farField = allRound();
  const errorAt = async (level: number): Promise<number> => {
    const input = {
      mesh: icosphere(level),
      frequencies: 2,
      boundary: { default: boundary },
      sources,
      farField,
    };
    const { entries, centres } = await solved(context, input);
    return Math.max(
      relativeError(valuesOf(entries[0].surface?.pressure), exact.surface(centres).pressure),
      relativeError(valuesOf(entries[0].farField), exact.farField(farField)),
    );
  };
  const error = await errorAt(3);
  const order = orderOf(await errorAt(2), error);
  return { name: `${name}, ka = 2, 1,280 panels: surface and far field`, error, limit: 0.01, order };
}

async function ductRow(context: SuiteContext, end: "rigid" | "anechoic"): Promise<Row> {
  const { entries, mesh } = await solved(context, {
    mesh: { shape: "box", size: [1, 0.2, 0.2], divisions: [40, 8, 8], centre: [0.5, 0, 0] },
    domain: "interior",
    frequencies: 4,
    boundary: {
      xmin: { type: "velocity", value: 1 },
      xmax: end === "rigid" ? { type: "rigid" } : { type: "impedance", value: 1 },
    },
    points: { type: "line", from: [0, 0, 0], to: [1, 0, 0], count: ON_AXIS },
  });
  const exact = pistonDuct({
    ...{ k: 4, length: 1, characteristicImpedance: 1 },
    end: end === "rigid" ? { type: "rigid" } : { type: "impedance", impedanceRatio: 1 },
  });
  const { points } = entries[0];
  const error = relativeError(
    valuesOf(points),
    fromPairs(points.map((_, i) => exact.pressure(i / (ON_AXIS - 1)))),
  );
  return { name: `duct with a piston and its end ${end}, k = 4, ${mesh}: on the axis`, error, limit: 0.01 };
}

async function discRow(context: SuiteContext, type: "rigid" | "soft", limit: number): Promise<Row> {
  // The closed form of the soft disc lacks a term of order ka.
  const k = 0.001;
  const { entries, mesh } = await solved(context, {
    mesh: DISC,
    frequencies: k,
    boundary: { default: { type, thin: true } },
    sources: [{ type: "plane", direction: [0, 0, 1] }],
    farField: "backscatter",
  });
  const error = relativeError(entries[0].farField[0], smallDiscFarField({ k, type }));
  return { name: `thin ${type} disc, ka = ${k}, ${mesh}: backscatter`, error, limit };
}

async function pistonRow(context: SuiteContext): Promise<Row> {
  const reach = 5;
  const { entries, mesh } = await solved(context, {
    mesh: DISC,
    frequencies: 5,
    planes: [{ axis: "z" }],
    boundary: { default: { type: "velocity", value: 1 } },
    points: { type: "line", from: [0, 0, 0], to: [0, 0, reach], count: ON_AXIS },
  });
  const piston = baffledPiston({ k: 5, characteristicImpedance: 1 });
  const { points } = entries[0];
  const exact = fromPairs(points.map((_, i) => piston.pressure((reach * i) / (ON_AXIS - 1))));
  return {
    name: `baffled piston, ka = 5, ${mesh}: on the axis`,
    error: relativeError(valuesOf(points), exact),
    limit: 0.01,
  };
}

async function* rows(context: SuiteContext): AsyncIterable<Row> {
  const vibration = { k: 2, characteristicImpedance: 1 };
  yield sphereRow(context, "pulsating sphere", {
    boundary: { type: "velocity", value: 1 },
    exact: pulsatingSphere(vibration),
  });
  yield sphereRow(context, "oscillating sphere", {
    boundary: { type: "velocity", motion: { translation: [0, 0.6, 0.8] } },
    exact: oscillatingSphere({ ...vibration, direction: [0, 0.6, 0.8] }),
  });
  yield sphereRow(context, "impedance sphere, Z = (1.5 + 0.8i)ρc", {
    boundary: { type: "impedance", value: [1.5, 0.8] },
    sources: [ALONG_X],
    exact: sphereScattering({
      k: 2,
      source: ALONG_X,
      boundary: { type: "impedance", impedanceRatio: [1.5, 0.8] },
    }),
  });
  yield ductRow(context, "rigid");
  yield ductRow(context, "anechoic");
  yield discRow(context, "rigid", 0.05);
  yield discRow(context, "soft", 0.015);
  yield pistonRow(context);
}

export const surfaceSuite: Suite = { name: "surfaces", perBackend: false, run: rows };
