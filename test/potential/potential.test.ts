import { expect, test } from "vitest";
import { inner, length, minus, vectorAt } from "../../src/linalg/vector3.js";
import { panelsOf } from "../../src/mesh/panels.js";
import { box, disc, sphere } from "../../src/mesh/shapes.js";
import { capacitance } from "../../src/potential/capacitance.js";
import { galerkinSingleLayer } from "../../src/potential/galerkin.js";
import { dirichletToNeumann, solvePotential } from "../../src/potential/solve.js";
import { expectClose } from "../support/close.js";

const engine = { backend: "wasm", threads: 1 };
const ball = sphere(1, 2);

const SIDES = {
  exterior: { source: [0.2, 0.1, -0.1], point: [2, 1, 0], elsewhere: [0, 0, 0] },
  interior: { source: [2, 1, -1], point: [0.4, 0.3, 0], elsewhere: [0, 0, 3] },
};

test.each(
  Object.keys(SIDES).flatMap((domain) =>
    ["dirichlet", "neumann"].flatMap((condition) => [
      [domain, condition, "direct", "collocation", 0],
      [domain, condition, "direct", "galerkin", 1.5],
      [domain, condition, "indirect", "collocation", 1.5],
    ]),
  ),
)(
  "the %s %s problem, %s, by %s with decay %d, finds a source's field",
  async (domain, condition, formulation, scheme, decay) => {
    const { source, point, elsewhere } = SIDES[domain];
    const u = (x) => Math.exp(-decay * length(minus(x, source))) / length(minus(x, source));
    const slope = (x, n) => {
      const r = length(minus(x, source));
      return (-u(x) * (decay + 1 / r) * inner(minus(x, source), n)) / r;
    };
    const { centres, normals, areas } = panelsOf(ball);
    const { value, flux, points } = await solvePotential(ball, {
      ...{ ...engine, domain, condition, formulation, scheme, decay },
      data: condition === "dirichlet" ? u : slope,
      points: [point, elsewhere, vectorAt(centres, 5)],
    });
    // A floating solution has mean 0 on the boundary; the exact one's mean is its value at the centre.
    const level = domain === "interior" && condition === "neumann" && decay === 0 ? u([0, 0, 0]) : 0;
    // The panels are a third of a radius across, which leaves 1% in u and 3% in its slope.
    expectClose(
      value,
      areas.map((_, i) => u(vectorAt(centres, i)) - level),
      0.02,
    );
    expectClose(
      flux,
      areas.map((_, i) => slope(vectorAt(centres, i), vectorAt(normals, i))),
      0.04,
    );
    expectClose([points[0]], [u(point) - level], 0.02);
    expect(points.slice(1)).toEqual([null, value[5]]);
  },
);

test("between two spheres, however they are wound, the flux is that of 1/r", async () => {
  const core = sphere(0.5, 2);
  const shell = {
    vertices: Float64Array.of(...ball.vertices, ...core.vertices),
    triangles: Uint32Array.of(
      ...ball.triangles,
      ...core.triangles.map((index) => index + ball.vertices.length / 3),
    ),
    panelGroups: new Uint32Array(640),
    groups: ball.groups,
  };
  const flux = await dirichletToNeumann(shell, (x) => (length(x) > 0.7 ? 1 : 2), {
    ...engine,
    domain: "interior",
  });
  expectClose(
    flux,
    flux.map((_, panel) => (panel < 320 ? -1 : 4)),
    0.03,
  );
});

test("Galerkin's capacitance of a cube and of a disc is a little low", async () => {
  const cube = await capacitance(box([2, 2, 2], [6, 6, 6]), engine);
  const plate = await capacitance(disc(1, 8), engine);
  for (const ratio of [cube.radius / (2 * 0.6606782), (plate.radius * Math.PI) / 2]) {
    expect(ratio).toBeLessThan(1);
    expect(ratio).toBeGreaterThan(0.985);
  }
  expectClose([cube.farads], [1.11265e-10 * cube.radius], 1e-5);
});

test("the Galerkin matrix is symmetric, and over a unit square sums to the closed form", async () => {
  const { size, data } = await galerkinSingleLayer(box([1, 1, 1], [1, 1, 1]), engine);
  const exact = (Math.log(1 + Math.SQRT2) - (Math.SQRT2 - 1) / 3) / Math.PI;
  expectClose([data[0] + data[1] + data[size] + data[size + 1]], [exact], 1e-4);
  expect(data[2 * size + 7]).toBeCloseTo(data[7 * size + 2], 15);
});

test.each([
  [ball, { condition: "neumann", domain: "interior" }, /must integrate to 0/],
  [ball, { data: [1, 2] }, /each of the 320 panels/],
  [ball, { decay: -1 }, /decay must be/],
  [disc(1, 2), {}, /not a closed surface/],
])("bad problem %# is refused", async (mesh, change, message) => {
  const problem = { ...engine, condition: "dirichlet", data: () => 1, ...change };
  await expect(solvePotential(mesh, problem)).rejects.toThrow(message);
});
