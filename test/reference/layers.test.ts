// Every closed form against direct quadrature of its definition.
import { describe, expect, test } from "vitest";
import { gaussLegendre } from "../../src/integrals/gauss.js";
import { add, divide, expI, multiply, scale, subtract, toComplex } from "../../src/linalg/complex.js";
import { complexArray, entry } from "../../src/linalg/complex-array.js";
import { cross, inner, length, minus, plus, times } from "../../src/linalg/vector3.js";
import {
  circleEigenvalues,
  circleLayerPotentials,
  sphereEigenvalues,
  sphereLayerPotentials,
  sphereMaxwellValues,
} from "../../src/reference/index.js";
import { cylindricalHankel } from "../../src/special/bessel.js";
import { legendre } from "../../src/special/legendre.js";
import { expectClose } from "../support/close.js";

const a = 1.7;
const EQUATIONS = { Laplace: 0, Helmholtz: 2.3, lossy: [2.3, 0.4], modified: [0, 1.2] };

/** Angles and weights on (0, π), crowded towards 0. */
function polarRule(count, power) {
  const { nodes, weights } = gaussLegendre(count);
  return Array.from(nodes, (s, j) => [Math.PI * s ** power, Math.PI * power * s ** (power - 1) * weights[j]]);
}

/** G, G′ and G″ at distance r. */
function green(dimension, k, r) {
  const steady = k[0] === 0 && k[1] === 0;
  let G = scale(expI(scale(k, r)), 1 / (4 * Math.PI * r));
  let slope = multiply(G, [-k[1] - 1 / r, k[0]]);
  if (dimension === 2) {
    const H = steady || cylindricalHankel(scale(k, r), complexArray(2));
    G = steady ? [-Math.log(r) / (2 * Math.PI), 0] : multiply([0, 0.25], entry(H, 0));
    slope = steady ? [-1 / (2 * Math.PI * r), 0] : multiply(multiply([0, -0.25], k), entry(H, 1));
  }
  return [G, slope, subtract(scale(slope, (1 - dimension) / r), multiply(multiply(k, k), G))];
}

/** The four kernels between a target on the axis and a source at an angle from it. */
function kernels(dimension, k, distance, angle) {
  const gap = 2 * Math.sin(angle / 2) ** 2;
  const r = Math.sqrt((distance - a) ** 2 + 2 * a * distance * gap);
  const [G, slope, bend] = green(dimension, k, r);
  const [bySource, byTarget] = [(a - distance + distance * gap) / r, (distance - a + a * gap) / r];
  const byBoth = (gap - 1 - bySource * byTarget) / r;
  return {
    L: G,
    M: scale(slope, bySource),
    Lp: scale(slope, byTarget),
    Mp: add(scale(bend, bySource * byTarget), scale(slope, byBoth)),
  };
}

function byQuadrature(dimension, k, order, distance) {
  const sums = { L: [0, 0], M: [0, 0], Lp: [0, 0], Mp: [0, 0] };
  for (const [angle, weight] of polarRule(order > 50 ? 400 : 100, dimension === 2 ? 2 : 1)) {
    const density =
      dimension === 2
        ? Math.cos(order * angle)
        : legendre(Math.cos(angle), new Float64Array(order + 1))[order];
    const area = weight * (dimension === 2 ? 2 * a : 2 * Math.PI * a * a * Math.sin(angle));
    const values = kernels(dimension, k, distance, angle);
    for (const name in sums) sums[name] = add(sums[name], scale(values[name], area * density));
    // Laplace's M′ takes a constant to 0, so subtracting that leaves the finite part as an ordinary integral.
    sums.Mp = subtract(sums.Mp, scale(kernels(dimension, [0, 0], distance, angle).Mp, area));
  }
  return sums;
}

describe.each([
  ["circle", 2, circleLayerPotentials, circleEigenvalues],
  ["sphere", 3, sphereLayerPotentials, sphereEigenvalues],
])("%s", (_, dimension, potentials, eigenvalues) => {
  test.each(Object.entries(EQUATIONS))("%s: inside, outside and on the boundary", (_name, k) => {
    for (const order of [0, 1, 4, 100]) {
      const gap = order > 50 ? 0.03 : 0.3;
      for (const distance of [a * (1 - gap), a, a * (1 + gap)]) {
        const options = { order, k, radius: a };
        const exact = distance === a ? eigenvalues(options) : potentials({ ...options, distance });
        const direct = byQuadrature(dimension, toComplex(k), order, distance);
        // On the boundary the rule meets a logarithm, and the subtraction loses digits.
        for (const name in direct) expectClose(exact[name], direct[name], distance === a ? 1e-5 : 1e-9, 0.01);
      }
    }
  });

  test("order 100 does not overflow at a tiny k, nor under a strong decay", () => {
    const steady = eigenvalues({ order: 100, k: 0, radius: a });
    const slow = eigenvalues({ order: 100, k: 1e-9, radius: a });
    for (const name in steady) expectClose(slow[name], steady[name], 1e-12, 0.01);
    // A short-range kernel sees a flat wall: L tends to 1/(2√(κ² + n²/a²)).
    expectClose(eigenvalues({ order: 100, k: [0, 5000] }).L, [0.5 / Math.hypot(5000, 100), 0], 1e-5);
  });

  test("at the centre only order 0 has a value", () => {
    expectClose(
      potentials({ order: 0, k: 2, radius: a, distance: 0 }).L,
      byQuadrature(dimension, [2, 0], 0, 0).L,
      1e-12,
    );
    expectClose(potentials({ order: 3, k: 2, radius: a, distance: 0 }).L, [0, 0], 1e-15, 1);
  });
});

test.each([
  [1, 2.3],
  [3, [1.1, 0.3]],
  [100, 40],
])("Maxwell's forms at order %i, k = %j", (order, wavenumber) => {
  const k = toComplex(wavenumber);
  const P = new Float64Array(order + 1);
  /** ∇Pₗ on the unit sphere, and Pₗ. */
  const harmonic = (n) => {
    legendre(n[2], P);
    const slope = (order * (P[order - 1] - n[2] * P[order])) / (1 - n[2] ** 2);
    return { gradient: times(minus([0, 0, 1], times(n, n[2])), slope), value: P[order] };
  };
  // Each operator takes a harmonic to a multiple of itself, so one point x stands for the outer integral.
  const [x, east, north] = [
    [0.8, 0, 0.6],
    [0, 1, 0],
    [-0.6, 0, 0.8],
  ];
  const here = harmonic(x);
  const [u, size] = [here.gradient, inner(here.gradient, here.gradient)];
  const sums = { gradient: [0, 0], curl: [0, 0], charge: [0, 0], mfie: [0, 0] };
  const turns = 2 * Math.ceil(order / 2) + 6;
  for (const [angle, weight] of polarRule(30 + 2 * order, 1)) {
    const r = 2 * a * Math.sin(angle / 2);
    const [G, slope] = green(3, k, r).map((part) =>
      scale(part, (2 * Math.PI * a * a * weight * Math.sin(angle)) / turns),
    );
    for (let turn = 0; turn < turns; turn++) {
      const phi = (2 * Math.PI * (turn + 0.3)) / turns;
      const y = plus(
        times(x, Math.cos(angle)),
        times(plus(times(east, Math.cos(phi)), times(north, Math.sin(phi))), Math.sin(angle)),
      );
      const { gradient, value } = harmonic(y);
      const curl = cross(y, gradient);
      sums.gradient = add(sums.gradient, scale(G, inner(gradient, u) / size));
      sums.curl = add(sums.curl, scale(G, inner(curl, cross(x, u)) / size));
      sums.charge = add(sums.charge, scale(G, (order * (order + 1) * value) / (a * a * here.value)));
      sums.mfie = add(
        sums.mfie,
        scale(slope, inner(minus(x, y), cross(curl, u)) / (length(minus(x, y)) * size)),
      );
    }
  }
  const exact = sphereMaxwellValues({ order, k, radius: a });
  expectClose(exact.efieGradient, subtract(sums.gradient, divide(sums.charge, multiply(k, k))), 1e-8);
  expectClose(exact.efieCurl, sums.curl, 1e-8);
  expectClose(exact.mfie, sums.mfie, 1e-8);
});

test("bad arguments are named", () => {
  expect(() => sphereEigenvalues({ order: 1.5, k: 1 })).toThrow(
    "order must be a whole number from 0 up, not 1.5.",
  );
  expect(() => sphereMaxwellValues({ order: 0, k: 1 })).toThrow("from 1 up");
  expect(() => circleEigenvalues({ order: 1, k: Number.NaN })).toThrow(/^k /);
  expect(() => sphereLayerPotentials({ order: 1, k: 1, distance: -1 })).toThrow("distance");
});
