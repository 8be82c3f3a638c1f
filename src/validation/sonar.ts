// Backscatter under water: fluid spheres, and the benchmarks of Jech et al., J. Acoust. Soc. Am. 138, 3742 (2015).
import type { Case } from "../case/case.js";
import { type ExactBoundary, sphereScattering } from "../reference/index.js";
import { hemisphere, withVolume } from "./meshes.js";
import type { Row, Suite, SuiteContext } from "./row.js";
import { ALONG_X, levelError, levelOf, solved } from "./solved.js";
import { CONVERGED, PUBLISHED } from "./sonar-data.js";

const WATER = { speed: 1477.3, density: 1026.8 };
const RADIUS = 0.01;
const MATERIALS = {
  rigid: { type: "rigid" },
  soft: { type: "soft" },
  gas: { type: "fluid", speed: 345, density: 1.24 },
  "near-water": { type: "fluid", speed: 1480.3, density: 1028.9 },
  dense: { type: "fluid", speed: 2500, density: 2500 },
} as const;

type Material = keyof typeof MATERIALS;

const HALF: Case["planes"] = [{ axis: "z", symmetry: true }];
/** The near-water sphere's echo peaks at −93 dB. Below this it is in a null. */
const NULL_LEVEL = -105;

function exactLevel(material: Material, frequency: number): number {
  const given = MATERIALS[material];
  const boundary: ExactBoundary =
    given.type === "fluid"
      ? { type: "fluid", speedRatio: given.speed / WATER.speed, densityRatio: given.density / WATER.density }
      : given;
  const k = (2 * Math.PI * frequency) / WATER.speed;
  return levelOf(sphereScattering({ k, radius: RADIUS, source: ALONG_X, boundary }).farField([[-1, 0, 0]]));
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
