// The estimated error against the true one, on jobs that are too coarse on purpose and have independent answers.
import type { Case } from "../case/case.js";
import type { Entry } from "../case/result.js";
import { type ComplexArray, fromPairs, relativeError } from "../linalg/complex-array.js";
import type { Vector3 } from "../linalg/vector3.js";
import { baffledPiston, pistonDuct, smallDiscFarField, sphereScattering } from "../reference/index.js";
import { resonators } from "./resonator-cases.js";
import type { Row, Suite, SuiteContext } from "./row.js";
import { ALONG_X, allRound, icosphere, solved, valuesOf } from "./solved.js";
import { SPHERES } from "./spheres.js";

interface Job {
  name: string;
  input: Case;
  errorOf(entry: Entry): number;
}

/** Only a larger error than this must be estimated well. */
const JUDGED = 0.02;
/** The capacitance of the unit cube over 4πε, by Hwang, Mascagni and Won (2010). */
const CUBE_CAPACITY = 0.66067813;
const ALONG_Z = { type: "plane", direction: [0, 0, 1] } as const;

const against =
  (output: "points" | "farField", exact: ComplexArray) =>
  (entry: Entry): number =>
    relativeError(valuesOf(entry[output]), exact);

function* sphereJobs(): Iterable<Job> {
  // The level, the order and ka. A bubble rings at 0.014, and the inside of the sphere at π.
  const sizes = [
    [1, 0, 0.5],
    [2, 0, Math.PI],
    [3, 0, 8],
    [1, 1, 6],
    [0, 2, 4],
  ] as const;
  for (const [kind, jobAt] of Object.entries(SPHERES)) {
    for (const [level, order, k] of kind === "gas"
      ? ([
          [2, 0, 0.0135],
          [1, 0, 0.5],
          [1, 1, 2],
        ] as const)
      : sizes) {
      const { input, farField } = jobAt(k);
      const name = `${kind} sphere, ka = ${Number(k.toPrecision(3))}, ${20 * 4 ** level} panels`;
      yield {
        name,
        input: { ...input, mesh: icosphere(level), order },
        errorOf: against("farField", farField),
      };
    }
  }
  const source = { type: "point", position: [0.48048, 0.6006, 0.64064] } as const;
  const points = allRound().map((point) => point.map((value) => 3 * value) as Vector3);
  for (const order of [0, 1] as const) {
    yield {
      name: "source on a rigid sphere, ka = 5, 80 panels",
      input: { mesh: icosphere(1), frequencies: 5, sources: [source], points, order },
      errorOf: against("points", sphereScattering({ k: 5, source }).pressure(points)),
    };
  }
}

/** Field points on the surface itself see how the polynomials step from one element to the next. */
function* onSurfaceJobs(): Iterable<Job> {
  const points = allRound().map(([x, y, z]): Vector3 => [0.6 * x + 0.8 * y, 0.6 * y - 0.8 * x, z]);
  for (const [level, order] of [
    [2, 0],
    [3, 0],
    [1, 1],
  ] as const) {
    yield {
      name: `points on a rigid sphere, ka = 4, ${20 * 4 ** level} panels`,
      input: { ...SPHERES.rigid(4).input, mesh: icosphere(level), points, order },
      errorOf: against("points", sphereScattering({ k: 4, source: ALONG_X }).pressure(points)),
    };
  }
}

function* ductJobs(): Iterable<Job> {
  const places = [0.15, 0.4, 0.8];
  for (const [end, k, cells, order] of [
    ["rigid", 0.7, 10, 0],
    ["anechoic", 0.7, 3, 1],
    ["rigid", 3.1, 8, 0],
    ["rigid", 3.14, 4, 1],
    ["rigid", 8, 16, 0],
    ["rigid", 12.4, 4, 1],
    ["anechoic", 9, 8, 0],
    ["soft", 1.5, 8, 0],
    ["soft", 14, 3, 2],
  ] as const) {
    const wall =
      end === "anechoic" ? ({ type: "impedance", value: 1, impedanceRatio: 1 } as const) : { type: end };
    const exact = pistonDuct({ k, length: 1, characteristicImpedance: 1, end: wall });
    yield {
      name: `duct whose end is ${end}, kL = ${k}, ${cells} cells long`,
      input: {
        mesh: { shape: "box", size: [1, 0.1, 0.1], divisions: [cells, 1, 1], centre: [0.5, 0, 0] },
        ...{ domain: "interior", frequencies: k, order, points: places.map((x): Vector3 => [x, 0, 0]) },
        boundary: {
          xmin: { type: "velocity", value: 1 },
          xmax: end === "anechoic" ? { type: "impedance", value: 1 } : { type: end },
        },
      },
      errorOf: against("points", fromPairs(places.map(exact.pressure))),
    };
  }
}

function* edgeJobs(): Iterable<Job> {
  const k = 1e-3;
  const lit = { frequencies: k, sources: [ALONG_Z], farField: "backscatter" } as const;
  for (const order of [0, 1, 2] as const) {
    for (const type of ["rigid", "soft"] as const) {
      for (const rings of [2, 5]) {
        yield {
          name: `thin ${type} disc, ${6 * rings ** 2} panels`,
          input: {
            ...lit,
            order,
            mesh: { shape: "disc", radius: 1, rings },
            boundary: { default: { type, thin: true } },
          },
          errorOf: against("farField", fromPairs([smallDiscFarField({ k, type })])),
        };
      }
    }
    yield {
      name: "soft cube, 12 panels",
      input: {
        ...lit,
        order,
        mesh: { shape: "box", size: [1, 1, 1] },
        boundary: { default: { type: "soft" } },
      },
      errorOf: against("farField", fromPairs([[-CUBE_CAPACITY, 0]])),
    };
  }
  const piston = baffledPiston({ k: 5, characteristicImpedance: 1 });
  yield {
    name: "baffled piston, ka = 5, 24 panels",
    input: {
      ...{ mesh: { shape: "disc", radius: 1, rings: 2 }, planes: [{ axis: "z" }], frequencies: 5, order: 0 },
      ...{ boundary: { default: { type: "velocity", value: 1 } }, points: [[0, 0, 2]] },
    },
    errorOf: against("points", fromPairs([piston.pressure(2)])),
  };
}

/** Only their levels are known, so the true error is at least what is found here. */
function* resonatorJobs(): Iterable<Job> {
  const { pipe, box, horn, cabinet } = resonators();
  for (const [{ name, input, levels }, frequency, order] of [
    [pipe, 100, 0],
    [pipe, 185, 0],
    [pipe, 185, 1],
    [box, 32, 0],
    [box, 45, 0],
    [box, 34, 1],
    [horn, 200, 0],
    [horn, 2000, 0],
    [cabinet, 30, 0],
    [cabinet, 42, 1],
    [cabinet, 42, 2],
  ] as const) {
    yield {
      name: `${name}, ${frequency} Hz`,
      input: { ...input, frequencies: frequency, order },
      errorOf: ({ soundPressureLevel: [level] }) =>
        Math.abs(10 ** (((level ?? Number.NaN) - levels[frequency]) / 20) - 1),
    };
  }
}

async function* estimateRows(context: SuiteContext): AsyncIterable<Row> {
  if (!context.full) return;
  let [judged, overstated] = [0, 0];
  for (const { name, input, errorOf } of [
    ...sphereJobs(),
    ...onSurfaceJobs(),
    ...ductJobs(),
    ...edgeJobs(),
    ...resonatorJobs(),
  ]) {
    const { entries } = await solved(context, { ...input, accuracy: 0.05 });
    const [error, estimate = Number.NaN] = [errorOf(entries[0]), entries[0].estimatedError];
    if (error <= JUDGED) continue;
    judged++;
    if (!(estimate <= 10 * error)) overstated++;
    const percent = Number((100 * error).toPrecision(2));
    yield {
      name: `${name}, order ${input.order}: its error of ${percent}% over the estimate`,
      error: error / estimate,
      limit: 3,
    };
  }
  yield {
    name: `the share of those ${judged} jobs whose estimate is over ten times the error`,
    error: overstated / judged,
    limit: 0.1,
  };
}

export const estimateSuite: Suite = { name: "estimates", perBackend: false, run: estimateRows };
