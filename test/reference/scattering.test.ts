import { describe, expect, test } from "vitest";
import { add, divide, multiply, scale, subtract } from "../../src/linalg/complex.js";
import { entry, fromPairs, toPairs } from "../../src/linalg/complex-array.js";
import { circleScattering, sphereScattering } from "../../src/reference/index.js";
import { expectClose } from "../support/close.js";

const gas = { type: "fluid", speedRatio: 0.23, densityRatio: 0.0012 };
const flesh = { type: "fluid", speedRatio: 1.05, densityRatio: 1.1 };
const BOUNDARIES = {
  rigid: { type: "rigid" },
  soft: { type: "soft" },
  impedance: { type: "impedance", impedanceRatio: [1.5, 0.8] },
  gas,
  cored: { ...flesh, core: { ...gas, radius: 0.4 } },
};

describe.each([
  ["sphere", sphereScattering, 3],
  ["circle", circleScattering, 2],
])("%s", (_, scatter, dimension) => {
  const cut = (vector) => vector.slice(0, dimension);
  const centre = cut([0.2, -0.1, 0.3]);
  const ray = dimension === 3 ? [2 / 3, 1 / 3, -2 / 3] : [0.6, -0.8];
  const at = (r) => centre.map((x, d) => x + r * ray[d]);
  const plane = { type: "plane", direction: cut([1, 2, 0.5]), amplitude: [0.5, 1] };
  const point = { type: "point", position: cut([1.5, 0.7, -0.2]), amplitude: 2 };
  /** The value and the outward slope at radius r, from the side of the sign of h. */
  const trace = (field, r, h) => {
    const [a, b, c] = toPairs(field.pressure([at(r + h), at(r + 2 * h), at(r + 3 * h)]));
    const mix = (x, y, z) => add(add(scale(a, x), scale(b, y)), scale(c, z));
    return { p: mix(3, -3, 1), q: scale(mix(-2.5, 4, -1.5), 1 / h) };
  };

  test.each(Object.keys(BOUNDARIES))("%s: the field meets the surface values and the far field", (name) => {
    for (const source of [plane, point]) {
      const options = { k: [3, 0], radius: 0.8, centre, source };
      const field = scatter({ ...options, boundary: BOUNDARIES[name] });
      const { pressure, normalDerivative } = field.surface([at(5)]);
      const { p, q } = trace(field, 0.8, 1e-5);
      expectClose(p, pressure, 1e-9, 1);
      expectClose(q, normalDerivative, 1e-7, 1);
      const empty = scatter({ ...options, boundary: { type: "fluid", speedRatio: 1, densityRatio: 1 } });
      const r = 1e6;
      const [total, incident] = [field, empty].map((each) => each.pressure([ray.map((x) => r * x)]));
      const wave = scale([Math.cos(3 * r), Math.sin(3 * r)], r ** ((1 - dimension) / 2));
      expectClose(divide(subtract(total, incident), wave), field.farField([ray]), 1e-4);
    }
  });

  test("each wall has its condition, in a lossy medium too", () => {
    const k = [3, 0.4];
    const on = (name) => scatter({ k, centre, source: point, boundary: BOUNDARIES[name] }).surface([at(1)]);
    expectClose(on("rigid").normalDerivative, [0, 0], 0);
    expectClose(on("soft").pressure, [0, 0], 0);
    const { pressure, normalDerivative } = on("impedance");
    expectClose(multiply(normalDerivative, [1.5, 0.8]), multiply(pressure, [k[1], -k[0]]), 1e-13);
  });

  test("pressure and velocity are continuous into a fluid and into its core", () => {
    const field = scatter({ k: 2, centre, source: point, boundary: BOUNDARIES.cored });
    for (const [r, jump] of [
      [1, 1.1],
      [0.4, 0.0012 / 1.1],
    ]) {
      const [outer, inner] = [1e-5, -1e-5].map((h) => trace(field, r, h));
      expectClose(inner.p, outer.p, 1e-8);
      expectClose(inner.q, scale(outer.q, jump), 1e-6);
    }
  });

  test("a body of the medium itself leaves the wave alone, at its centre too", () => {
    const clear = { type: "fluid", speedRatio: 1, densityRatio: 1 };
    const source = { type: "plane", direction: ray };
    const field = scatter({ k: 100, source, boundary: { ...clear, core: { ...clear, radius: 0.5 } } });
    const radii = [0, 0.3, -0.7, 0.999];
    const exact = fromPairs(radii.map((r) => [Math.cos(100 * r), Math.sin(100 * r)]));
    expectClose(field.pressure(radii.map((r) => ray.map((x) => r * x))), exact, 1e-12);
  });

  test("the optical theorem holds at ka = 100", () => {
    const field = scatter({ k: 100, source: { type: "plane", direction: cut([1, 0, 0]) }, boundary: gas });
    const count = 40_000;
    const angles = Array.from({ length: count }, (_, i) => (Math.PI * (i + 0.5)) / count);
    const f = toPairs(field.farField(angles.map((angle) => cut([Math.cos(angle), Math.sin(angle), 0]))));
    const ring = (angle) => (dimension === 3 ? 2 * Math.PI * Math.sin(angle) : 2);
    const power = f.reduce(
      (sum, [re, im], i) => sum + ((re * re + im * im) * ring(angles[i]) * Math.PI) / count,
      0,
    );
    const [re, im] = field.farField([cut([1, 0, 0])]);
    expect(
      power / (dimension === 3 ? (4 * Math.PI * im) / 100 : Math.sqrt((4 * Math.PI) / 100) * (im - re)),
    ).toBeCloseTo(1, 5);
  });

  test("a source 0.001 radii off the surface is reciprocal", () => {
    const [near, far] = [at(1.001), cut([-2, 1, 1])];
    for (const boundary of [BOUNDARIES.rigid, gas]) {
      const heard = (position, where) =>
        scatter({ k: 2, centre, boundary, source: { type: "point", position } }).pressure([where]);
      expectClose(heard(near, far), heard(far, near), 1e-10);
    }
  });
});

test("near a static source the soft sphere carries Kelvin's image charge", () => {
  const b = 1.001;
  const field = sphereScattering({
    k: 1e-9,
    boundary: { type: "soft" },
    source: { type: "point", position: [0, 0, b] },
  });
  const angles = Array.from({ length: 3000 }, (_, i) => Math.PI * (i / 2999) ** 3);
  const { normalDerivative } = field.surface(angles.map((angle) => [Math.sin(angle), 0, Math.cos(angle)]));
  for (let i = 0; i < angles.length; i += 50) {
    const distance = Math.sqrt((b - 1) ** 2 + 4 * b * Math.sin(angles[i] / 2) ** 2);
    expectClose(entry(normalDerivative, i), [(b * b - 1) / distance ** 3, 0], 1e-8, 1);
  }
});

test("a small rigid sphere has Rayleigh's far field, −(k²a³/3)(1 − 1.5 cos θ)", () => {
  const field = sphereScattering({ k: 1e-5, radius: 2, source: { type: "plane", direction: [0, 0, 1] } });
  expectClose(field.farField([0, 0, -1, 0, 0, 1]), [(-2.5 * 8e-10) / 3, 0, (0.5 * 8e-10) / 3, 0], 1e-8);
});

test("bad arguments are named", () => {
  const source = { type: "plane", direction: [0, 0, 1] };
  expect(() => sphereScattering({ k: 0, source })).toThrow("k must not be zero");
  expect(() => sphereScattering({ k: 1, radius: -1, source })).toThrow("radius must be a positive number");
  expect(() => sphereScattering({ k: 1, source: { type: "point", position: [0, 0, 0.5] } })).toThrow(
    "outside the body",
  );
  expect(() => sphereScattering({ k: 1, source }).pressure([[0, 0, 0.5]])).toThrow(
    "(0, 0, 0.5) is inside the body",
  );
  expect(() => sphereScattering({ k: 1, source }).pressure([[0, 2]])).toThrow("3 coordinates");
  expect(() =>
    sphereScattering({ k: 1, source, boundary: { ...gas, core: { type: "soft", radius: 2 } } }),
  ).toThrow("core.radius");
});
