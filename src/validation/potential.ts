// Potential problems in space: Calderón's identities, the jump relations, the sphere's harmonics and the cube.
import type { OperatorName } from "../backends/term.js";
import { type Complex, expI, multiply } from "../linalg/complex.js";
import { addScaled, type ComplexArray, fromPairs, relativeError } from "../linalg/complex-array.js";
import { inner, length, type Vector3, vectorAt } from "../linalg/vector3.js";
import { type Panels, panelsOf } from "../mesh/panels.js";
import { box, sphere } from "../mesh/shapes.js";
import { applyOnce } from "../operators/apply.js";
import { collocationTerm } from "../operators/assemble.js";
import { capacitanceOn } from "../potential/capacitance.js";
import { solvePotentialOn } from "../potential/solve.js";
import { sphereEigenvalues } from "../reference/index.js";
import { fallingRow, orderOf, type Row, type Suite, type SuiteContext } from "./row.js";

const K: Complex = [2, 0];
const DIRECTION: Vector3 = [0.48, 0.6, 0.64];

/** The residuals for a plane wave, which is regular inside. */
async function identityResiduals(panels: Panels, context: SuiteContext): Promise<Record<string, number>> {
  const { count, centres, normals, radii } = panels;
  const waves = Array.from({ length: count }, (_, i) =>
    expI([K[0] * inner(DIRECTION, vectorAt(centres, i)), 0]),
  );
  const p = fromPairs(waves);
  const q = fromPairs(
    waves.map((wave, i) => multiply([0, K[0] * inner(DIRECTION, vectorAt(normals, i))], wave)),
  );
  /** The operator at a `height` in panel radii above the centres, plus a multiple of the density. */
  const times = async (name: OperatorName, x: ComplexArray, { height = 0, jump = 0 } = {}) => {
    const targets = {
      ...panels,
      centres: centres.map((part, at) => part + height * radii[Math.floor(at / 3)] * normals[at]),
    };
    const terms = [{ ...collocationTerm(panels, K, name), ...(height !== 0 && { targets }) }];
    const [product] = await applyOnce({ rows: count, columns: count, terms }, [x], context);
    addScaled(product, [jump, 0], x);
    return product;
  };
  const jumpError = async (name: OperatorName, height: number) => {
    const difference = await times(name, p, { height });
    addScaled(difference, [-1, 0], await times(name, p, { height: -height }));
    return relativeError(difference, p);
  };
  return {
    "Calderón, (½ + M) p = L q": relativeError(await times("M", p, { jump: 0.5 }), await times("L", q)),
    // On constant panels M′ converges only weakly, so both sides are smoothed by L.
    "Calderón, L (L′ − ½) q = L M′ p": relativeError(
      await times("L", await times("Mp", p)),
      await times("L", await times("Lp", q, { jump: -0.5 })),
    ),
    "jump of the double layer": await jumpError("M", 0.2),
    "jump of the single layer's slope": await jumpError("Lp", -0.2),
  };
}

/** On the unit sphere, the map takes Y₁ to (M ∓ ½)/L times itself. This is the error of that Rayleigh quotient. */
async function mapError(
  level: number,
  problem: { decay: number; domain: "exterior" | "interior" },
  context: SuiteContext,
) {
  const mesh = sphere(1, level);
  const { L, M } = sphereEigenvalues({ order: 1, k: [0, problem.decay] });
  const factor = (M[0] + (problem.domain === "exterior" ? -0.5 : 0.5)) / L[0];
  const data = (x: Vector3) => x[2] / length(x);
  const { value, flux } = await solvePotentialOn(mesh, {
    ...problem,
    ...context,
    condition: "dirichlet",
    data,
  });
  const { areas } = panelsOf(mesh);
  const against = (x: Float64Array) => areas.reduce((sum, area, i) => sum + area * value[i] * x[i], 0);
  return Math.abs(against(flux) / against(value) / factor - 1);
}

/** Over 4πε₀. */
const CUBE_CAPACITANCE = 0.6606782;

async function* rows(context: SuiteContext): AsyncIterable<Row> {
  const level = context.full ? 4 : 3;
  const mesh = `${(20 * 4 ** level).toLocaleString("en")} panels`;
  const coarse = await identityResiduals(panelsOf(sphere(1, level - 1)), context);
  const fine = await identityResiduals(panelsOf(sphere(1, level)), context);
  for (const name of Object.keys(fine)) yield fallingRow(`3D ${name}, ${mesh}`, coarse[name], fine[name]);
  for (const problem of [
    { decay: 0, domain: "exterior" },
    { decay: 1.5, domain: "interior" },
  ] as const) {
    const [before, error] = [
      await mapError(level - 1, problem, context),
      await mapError(level, problem, context),
    ];
    const name = `Dirichlet-to-Neumann map, ${problem.domain} sphere, κa = ${problem.decay}, ${mesh}`;
    yield { name, error, limit: 0.01, order: orderOf(before, error), leastOrder: 1.5 };
  }
  for (const scheme of context.full ? (["collocation", "galerkin"] as const) : (["collocation"] as const)) {
    const { radius } = await capacitanceOn(box([1, 1, 1], [20, 20, 20]), { ...context, scheme });
    const name = `capacitance of the unit cube, ${scheme}, 4,800 panels`;
    yield { name, error: Math.abs(radius / CUBE_CAPACITANCE - 1), limit: 2e-3 };
  }
}

export const potentialSuite: Suite = { name: "potential", perBackend: false, run: rows };
