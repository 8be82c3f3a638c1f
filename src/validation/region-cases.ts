// Cases whose regions touch, each with an independent answer.
import type { Case } from "../case/case.js";
import { AIR } from "../case/media.js";
import { add, type Complex, divide, expI, multiply, scale, subtract } from "../linalg/complex.js";
import { type ComplexArray, fromPairs } from "../linalg/complex-array.js";
import type { Mesh } from "../mesh/mesh.js";
import { withMouths } from "../mesh/mouth.js";
import { sphereScattering } from "../reference/index.js";
import { hemisphere, joined, withImage } from "./meshes.js";
import { type ProfilePoint, quarterOf } from "./revolved.js";
import { allRound, UNIT_MEDIUM } from "./solved.js";

export interface RegionCase {
  input: Case;
  /** The right values of its points, or else of its far field. */
  exact: ComplexArray;
}

const QUARTER: Case["planes"] = [
  { axis: "x", symmetry: true },
  { axis: "y", symmetry: true },
];
const FOAM: Record<"speed" | "density", Complex> = { speed: [200, -50], density: [2, 1] };

/** The unit sphere with a disc across its equator, and one fluid in both halves. A plane wave meets the disc aslant. */
export function cutSphere(level: number, k: number, speedRatio: number, densityRatio: number): RegionCase {
  const half = hemisphere(1, level);
  const plane = { axis: 2, at: 0, side: -1 } as const;
  const closed = withMouths(half, { plane, others: [], isWall: [true], group: 0 });
  const fluid = { speed: speedRatio * UNIT_MEDIUM.speed, density: densityRatio * UNIT_MEDIUM.density };
  const source = { type: "plane", direction: [0.6, 0, 0.8] } as const;
  const farField = allRound();
  return {
    input: {
      // Repair welds the halves, and keeps one of the two discs.
      mesh: withImage(closed, 2),
      frequencies: k,
      boundary: { default: { type: "open" } },
      regions: [0.5, -0.5].map((z) => ({ at: [0, 0, z], ...fluid })),
      sources: [source],
      farField,
    },
    exact: sphereScattering({ k, source, boundary: { type: "fluid", speedRatio, densityRatio } }).farField(
      farField,
    ),
  };
}

/** Several surfaces of revolution as one mesh. They share the rings on which they meet. */
export function quartersOf(profiles: ProfilePoint[][], edge: number): Mesh {
  return profiles.map((profile) => quarterOf(profile, edge)).reduce(joined);
}

/** A piston drives a duct that ends in a cloth, a layer of foam and a rigid wall. One point lies in each fluid. */
export function linedDuct(frequency: number, edge: number, cloth = 250): RegionCase {
  const [radius, air, foam] = [0.03, 0.2, 0.06];
  const mesh = quartersOf(
    [
      [
        [0, 0],
        [radius, 0, "piston"],
        [radius, air],
        [radius, air + foam],
        [0, air + foam],
      ],
      [
        [0, air],
        [radius, air, "cloth"],
      ],
    ],
    edge,
  );
  const omega = 2 * Math.PI * frequency;
  const [k, rhoC] = [omega / AIR.speed, AIR.speed * AIR.density];
  const [kFoam, zFoam] = [divide([omega, 0], FOAM.speed), multiply(FOAM.speed, FOAM.density)];
  const cos = (z: Complex): Complex => scale(add(expI(z), expI(scale(z, -1))), 0.5);
  const iSin = (z: Complex): Complex => scale(subtract(expI(z), expI(scale(z, -1))), 0.5);
  // The wave is followed back from a unit pressure on the end wall, and then scaled to the piston's velocity.
  const flow = divide(scale(iSin(scale(kFoam, foam)), -1), zFoam);
  const before = add(cos(scale(kFoam, foam)), scale(flow, cloth));
  const inAir = (z: number): Complex =>
    subtract(
      multiply(before, cos([k * (air - z), 0])),
      multiply(scale(flow, rhoC), iSin([k * (air - z), 0])),
    );
  const piston = subtract(
    multiply(flow, cos([k * air, 0])),
    multiply(scale(before, 1 / rhoC), iSin([k * air, 0])),
  );
  return {
    input: {
      ...{ mesh, domain: "interior", medium: AIR, planes: QUARTER, frequencies: frequency },
      boundary: { piston: { type: "velocity", value: 1 }, cloth: { type: "transfer", value: cloth } },
      regions: [{ name: "foam", at: [0.005, 0.005, air + foam / 2], ...FOAM }],
      points: [0.03, 0.17, air + foam / 2].map((z) => [0.005, 0.005, z]),
    },
    exact: fromPairs([inAir(0.03), inAir(0.17), cos(scale(kFoam, foam / 2))].map((p) => divide(p, piston))),
  };
}

/** The levels 1 m in front of `baffledHorn`, by hertz. Two axisymmetric solvers agree on them to 0.01 dB. */
export const HORN_LEVELS = { 500: 85.11, 1000: 95.3, 2000: 104.64 };

/** A conical horn is sunk in a baffle, and its throat moves at 1 m/s. */
export function baffledHorn(edge: number): Case {
  return {
    mesh: quarterOf(
      [
        [0, -0.1],
        [0.0127, -0.1, "throat"],
        [0.1, 0],
      ],
      edge,
    ),
    medium: AIR,
    planes: [...(QUARTER ?? []), { axis: "z", facing: "+" }],
    frequencies: Object.keys(HORN_LEVELS).map(Number),
    boundary: { throat: { type: "velocity", value: 1 } },
    points: [[0, 0, 1]],
  };
}

/** A plane wave falls on a slab of foam that lies on a rigid block. The far field is the one straight ahead. */
export function foamOnBlock(edge: number): Case {
  const mesh = quartersOf(
    [
      [
        [0, 0.05],
        [0.05, 0.05, "foam"],
        [0.05, 0, "foam"],
        [0, 0, "foam"],
      ],
      [
        [0, 0],
        [0.05, 0],
        [0.05, -0.05],
        [0, -0.05],
      ],
    ],
    edge,
  );
  return {
    ...{ mesh, medium: AIR, planes: QUARTER, frequencies: 500 },
    boundary: { foam: { type: "fluid", ...FOAM } },
    sources: [{ type: "plane", direction: [0, 0, -1] }],
    farField: [[0, 0, -1]],
  };
}
