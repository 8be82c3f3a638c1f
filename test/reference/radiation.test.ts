import { expect, test } from "vitest";
import { gaussLegendre } from "../../src/integrals/gauss.js";
import { add, divide, expI, multiply, scale } from "../../src/linalg/complex.js";
import {
  baffledPiston,
  oscillatingSphere,
  pistonDuct,
  pulsatingSphere,
  smallDiscFarField,
  sphericalHarmonic,
} from "../../src/reference/index.js";
import { expectClose } from "../support/close.js";

const [k, a, v] = [4, 0.5, 0.01];
const x = k * a;
const rhoC = 1.204 * 343;

test("a pulsating sphere has the impedance ρc·ka/(ka + i), and spreads as e^{ikr}/r", () => {
  const field = pulsatingSphere({ k, radius: a, velocity: v, centre: [1, 0, 0] });
  const onSurface = divide([rhoC * v * x, 0], [x, 1]);
  const { pressure, normalDerivative } = field.surface([[1, 2, 0]]);
  expectClose(pressure, onSurface, 1e-14);
  expectClose(normalDerivative, [0, k * rhoC * v], 1e-14);
  expectClose(field.pressure([[1, 0, 3]]), scale(multiply(onSurface, expI([k * (3 - a), 0])), a / 3), 1e-14);
  expectClose(field.farField([[2, 0, 0]]), scale(multiply(onSurface, expI([-k * (1 + a), 0])), a), 1e-14);
});

test("an oscillating sphere has the impedance ρc·ka(ka + i)/((ka)² − 2 + 2ika), times cos θ", () => {
  const field = oscillatingSphere({
    k,
    radius: a,
    velocity: v,
    direction: [0, 3, 0],
    characteristicImpedance: 2,
  });
  expectClose(
    field.surface([[0.8, 0.6, 0]]).pressure,
    scale(divide([x * x, x], [x * x - 2, 2 * x]), 0.6 * 2 * v),
    1e-14,
  );
});

test("a duct holds a standing wave if its end is rigid or soft, and a travelling one if it is anechoic", () => {
  const at = (end) => pistonDuct({ k, length: 1, velocity: 1 / rhoC, end }).pressure(0.3);
  expectClose(at({ type: "rigid" }), [0, Math.cos(0.7 * k) / Math.sin(k)], 1e-14);
  expectClose(at({ type: "soft" }), [0, -Math.sin(0.7 * k) / Math.cos(k)], 1e-14);
  expectClose(at({ type: "impedance", impedanceRatio: 1 }), expI([0.3 * k, 0]), 1e-14);
  expect(() => pistonDuct({ k, length: 1 }).pressure(2)).toThrow("distance must be from 0 to the length");
});

test("the baffled piston agrees with Rayleigh's integral, on its axis and far away", () => {
  const { nodes, weights } = gaussLegendre(24);
  const rayleigh = (wave) => {
    let sum = [0, 0];
    nodes.forEach((s, i) => {
      for (let j = 0; j < 24; j++)
        sum = add(sum, scale(wave(a * s, (Math.PI * j) / 12), (a * a * s * weights[i]) / 24));
    });
    return multiply([0, -k * rhoC * v], sum);
  };
  const piston = baffledPiston({ k, radius: a, velocity: v });
  expectClose(
    piston.pressure(0.4),
    rayleigh((r) => scale(expI([k * Math.hypot(r, 0.4), 0]), 1 / Math.hypot(r, 0.4))),
    1e-12,
  );
  expectClose(
    piston.farField(0.7),
    rayleigh((r, phi) => expI([-k * r * Math.cos(phi) * Math.sin(0.7), 0])),
    1e-12,
  );
});

test("a small disc scatters by its capacitance 8a if soft, and by its added mass 8a³/3 if rigid", () => {
  expectClose(smallDiscFarField({ k, radius: a, type: "soft" }), [(-8 * a) / (4 * Math.PI), 0], 1e-15);
  const dipole = (k * k * ((8 * a ** 3) / 3)) / (4 * Math.PI);
  expectClose(
    smallDiscFarField({ k, radius: a, type: "rigid", incidence: Math.PI / 3 }),
    [-dipole / 4, 0],
    1e-15,
  );
});

test("Y₁¹ is −√(3/8π)·(x + iy)/r", () => {
  expectClose(
    sphericalHarmonic({ order: 1, m: 1 }, [[3, 4, 0]]),
    scale([0.6, 0.8], -Math.sqrt(3 / (8 * Math.PI))),
    1e-15,
  );
  expect(() => sphericalHarmonic({ order: 1, m: 2 }, [])).toThrow("m must be at most the order");
});
