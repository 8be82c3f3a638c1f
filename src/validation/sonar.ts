// Backscatter under water: fluid spheres, and the benchmarks of Jech et al., J. Acoust. Soc. Am. 138, 3742 (2015).
import type { Case } from "../case/case.js";
import { type ExactBoundary, sphereScattering } from "../reference/index.js";
import { hemisphere, joined, quarterSphere, withVolume } from "./meshes.js";
import type { Row, Suite, SuiteContext } from "./row.js";
import { ALONG_X, levelError, levelOf, solved } from "./solved.js";
import { CONVERGED, KILOHERTZ, PUBLISHED, PUBLISHED_ROUND } from "./sonar-data.js";

const WATER = { speed: 1477.3, density: 1026.8 };
const RADIUS = 0.01;
const CORE_RADIUS = 0.009;
const MATERIALS = {
  rigid: { type: "rigid" },
  soft: { type: "soft" },
  gas: { type: "fluid", speed: 345, density: 1.24 },
  "near-water": { type: "fluid", speed: 1480.3, density: 1028.9 },
  flesh: { type: "fluid", speed: 1570, density: 1070 },
  "near-water core": { type: "fluid", speed: 1483.3, density: 1031 },
  dense: { type: "fluid", speed: 2500, density: 2500 },
} as const;

type Material = keyof typeof MATERIALS;

const HALF: Case["planes"] = [{ axis: "z", symmetry: true }];
const QUARTER: Case["planes"] = [
  { axis: "y", symmetry: true },
  { axis: "z", symmetry: true },
];
/** The near-water sphere's echo peaks at −93 dB. Below this it is in a null. */
const NULL_LEVEL = -105;

/** Each has the material of its outside and, if it is a shell, that of its core. */
const ROUND_BODIES: Record<keyof typeof PUBLISHED_ROUND, [outer: Material, core?: Material]> = {
  "rigid sphere": ["rigid"],
  "soft sphere": ["soft"],
  "gas sphere": ["gas"],
  "near-water sphere": ["near-water"],
  "shell round a void": ["near-water", "soft"],
  "shell round gas": ["flesh", "gas"],
  "near-water shell": ["near-water", "near-water core"],
};

function exactBoundary(material: Material, core?: Material): ExactBoundary {
  const given = MATERIALS[material];
  if (given.type !== "fluid") return given;
  return {
    ...{ type: "fluid", speedRatio: given.speed / WATER.speed, densityRatio: given.density / WATER.density },
    ...(core && { core: { ...exactBoundary(core), radius: CORE_RADIUS } }),
  };
}

function exactLevel(material: Material, frequency: number, core?: Material): number {
  const boundary = exactBoundary(material, core);
  const k = (2 * Math.PI * frequency) / WATER.speed;
  return levelOf(sphereScattering({ k, radius: RADIUS, source: ALONG_X, boundary }).farField([[-1, 0, 0]]));
}

/** A null is more than 10 dB below the echo 10 kHz to one side. */
function isNull(material: Material, frequency: number, core?: Material): boolean {
  const level = exactLevel(material, frequency, core);
  return [-1e4, 1e4].some((step) => exactLevel(material, frequency + step, core) > level + 10);
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value) / values.length;
}

async function sphereError(
  context: SuiteContext,
  material: Material,
  input: Pick<Case, "mesh" | "planes"> & { frequencies: number[] },
): Promise<{ error: number; mesh: string }> {
  const { entries, mesh } = await solved(context, {
    ...{ ...input, medium: WATER, sources: [ALONG_X], farField: "backscatter" },
    boundary: { default: MATERIALS[material] },
  });
  const errors = entries.map((entry, at) => levelError(entry, exactLevel(material, input.frequencies[at])));
  return { error: mean(errors), mesh };
}

async function* fluidRows(context: SuiteContext): AsyncIterable<Row> {
  const cases: [Material, number][] = [
    ["gas", 0.1],
    ["gas", 0.7],
    ["near-water", 2],
    ["dense", 2],
  ];
  for (const [material, ka] of cases) {
    const { error, mesh } = await sphereError(context, material, {
      mesh: { shape: "sphere", radius: RADIUS, level: 3 },
      frequencies: [(ka * WATER.speed) / (2 * Math.PI * RADIUS)],
    });
    yield {
      name: `${material} fluid sphere, ka = ${ka}, ${mesh}: backscatter`,
      error,
      limit: 0.3,
      unit: "dB",
    };
  }
}

/** Half of the benchmark's spheroid: a stretched icosphere, whose panels shrink towards the tips, of the true volume. */
export function halfSpheroid(level: number): Case {
  const half = withVolume(hemisphere(RADIUS, level), (2 * Math.PI * RADIUS ** 3) / 3);
  return {
    mesh: { ...half, vertices: half.vertices.map((value, at) => (at % 3 === 0 ? 7 * value : value)) },
    planes: HALF,
    medium: WATER,
    frequencies: 38_000,
    sources: [{ type: "plane", direction: { type: "arc", from: 0, to: 90, count: PUBLISHED.length } }],
    farField: "backscatter",
  };
}

/** Solves a quarter of a round body at order 3, on a mesh that is made for the frequency. */
async function curvedError(
  context: SuiteContext,
  outer: Material,
  frequency: number,
  core?: Material,
): Promise<number> {
  // A faint echo is a small difference of large fields, and needs more elements.
  const isFaint = exactLevel(outer, frequency, core) < -80;
  const divisions = Math.ceil(frequency / 50e3) + (isFaint ? 4 : 2);
  const skin = quarterSphere(RADIUS, divisions, "outer");
  const { entries } = await solved(context, {
    mesh: core ? joined(skin, quarterSphere(CORE_RADIUS, divisions, "core")) : skin,
    boundary: { outer: MATERIALS[outer], ...(core && { core: MATERIALS[core] }) },
    ...{ planes: QUARTER, medium: WATER, frequencies: frequency, order: 3 },
    ...{ sources: [ALONG_X], farField: "backscatter" },
  });
  return levelError(entries[0], exactLevel(outer, frequency, core));
}

async function* curvedRows(context: SuiteContext): AsyncIterable<Row> {
  if (!context.full) return;
  const band = KILOHERTZ.map((kilohertz) => 1000 * kilohertz);
  const gaps: number[] = [];
  for (const [body, [outer, core]] of Object.entries(ROUND_BODIES)) {
    const published = PUBLISHED_ROUND[body as keyof typeof ROUND_BODIES];
    gaps.push(...band.map((frequency, at) => Math.abs(exactLevel(outer, frequency, core) - published[at])));
    const errors: number[] = [];
    for (const frequency of band.filter((each) => !isNull(outer, each, core)))
      errors.push(await curvedError(context, outer, frequency, core));
    const name = `Jech 2015, ${body}, 12 to 400 kHz, a curved quarter at order 3: mean of ${errors.length}`;
    yield { name, error: mean(errors), limit: 0.05, unit: "dB" };
  }
  const name = `Jech 2015, the series of those bodies against the published values: worst of ${gaps.length}`;
  yield { name, error: Math.max(...gaps), limit: 0.01, unit: "dB" };
}

async function* jechRows(context: SuiteContext): AsyncIterable<Row> {
  const { full } = context;
  const grade = { limit: 0.1, unit: "dB" };
  const band = full
    ? Array.from({ length: 19 }, (_, step) => 12_000 + 6000 * step)
    : [12e3, 38e3, 70e3, 120e3];
  const materials: Material[] = full ? ["rigid", "soft", "gas", "near-water"] : ["rigid", "soft"];
  for (const material of materials) {
    const frequencies = band.filter((frequency) => exactLevel(material, frequency) > NULL_LEVEL);
    const input = { mesh: hemisphere(RADIUS, full ? 4 : 3), planes: HALF, frequencies };
    const { error, mesh } = await sphereError(context, material, input);
    const name = `Jech 2015, ${material} sphere, 12 to 120 kHz, ${mesh} and a mirror: mean of ${frequencies.length}`;
    yield { name, error, ...grade };
  }
  const { entries, mesh } = await solved(context, halfSpheroid(full ? 5 : 4));
  for (const [name, levels] of Object.entries({
    converged: CONVERGED,
    ...(full && { published: PUBLISHED }),
  })) {
    const error = mean(entries.map((entry, index) => levelError(entry, levels[index])));
    yield {
      name: `Jech 2015, rigid spheroid, 46 angles, ${mesh} and a mirror: mean against ${name}`,
      error,
      ...grade,
    };
  }
}

export const fluidSuite: Suite = { name: "fluids", perBackend: false, run: fluidRows };

export const jechSuite: Suite = { name: "jech", perBackend: false, run: jechRows };

export const sonarSuite: Suite = { name: "sonar", perBackend: false, run: curvedRows };
