import { disc, sphere } from "../../src/mesh/shapes.js";
import { joined, shifted, turned } from "./meshes.js";

/** A small case with every kind of surface, value and source. With a `sign` of −1 it is written for e^{+iωt}. */
export function everything(sign) {
  const z = (re, im) => [re, sign * im];
  const at = (radius, centre) => shifted(sphere(radius, 0), centre);
  const mesh = joined(
    at(0.5, [0, 1, 1]),
    at(0.15, [0.1, 1, 1]),
    at(0.2, [1, 1, 0.5]),
    at(0.2, [-1, 1, 0.5]),
    shifted(turned(disc(0.3, 2)), [0, 2, 1]),
    shifted(disc(0.3, 2), [1, 2, 0]),
    at(0.2, [-1, 2, 0.5]),
  );
  const input = {
    mesh,
    timeConvention: sign > 0 ? "-iwt" : "+iwt",
    medium: {
      speed: z(343, -3),
      density: 1.2,
      attenuation: {
        table: [
          [50, 0.1],
          [200, 0.4],
        ],
      },
    },
    frequencies: [120],
    boundary: {
      0: { type: "fluid", speed: z(300, -30), density: z(2, 0.5) },
      1: { type: "pressure", value: z(0.3, 0.4) },
      2: {
        type: "velocity",
        motion: { translation: [z(1e-3, 2e-3), 0, 0], rotation: [0, z(0, 1e-3), 0] },
        value: z(1, 1),
      },
      3: { type: "velocity", file: "panels.csv" },
      4: { type: "impedance", value: { table: "lining.csv" }, thin: true },
      5: { type: "admittance", value: z(0.5, 0.2), normalised: true },
      6: { type: "soft" },
    },
    planes: [{ axis: "z" }],
    sources: [
      { type: "plane", direction: [1, -1, -2], amplitude: z(1, 2) },
      {
        type: "point",
        position: [1, 1, 2],
        amplitude: {
          table: [
            [100, ...z(1, 0)],
            [140, ...z(0, 1)],
          ],
        },
      },
      { type: "point", position: [-0.2, 1, 1] },
    ],
    points: [
      [2, 1, 1],
      [0, 1.25, 1],
    ],
    farField: [
      [0, 1, 1],
      [-1, 2, 3],
    ],
  };
  const files = {
    "panels.csv": ["re,im", ...Array.from({ length: 20 }, (_, panel) => z(1e-3, panel * 1e-4))].join("\n"),
    "lining.csv": `Hz,magnitude,phase (deg)\n100,600,${sign * 40}\n200,500,${sign * 10}`,
  };
  return { input, files };
}
