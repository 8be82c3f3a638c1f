// Drivers and spinoramas, against closed forms and the lumped model. Everything here has the time factor e^{−iωt}.

import type { Case } from "../case/case.js";
import type { Driver, DriverState, Spinorama } from "../case/loudspeaker.js";
import { AIR } from "../case/media.js";
import type { Entry } from "../case/result.js";
import { abs, add, type Complex, divide, multiply, scale, subtract } from "../linalg/complex.js";
import { POWER_WEIGHTS } from "../loudspeaker/spinorama.js";
import type { Mesh } from "../mesh/mesh.js";
import { baffledPiston } from "../reference/radiation.js";
import { resonators } from "./resonator-cases.js";
import { quarterOf, unfolded } from "./revolved.js";
import type { Row, Suite, SuiteContext } from "./row.js";
import { solved } from "./solved.js";

const RHO_C = AIR.density * AIR.speed;
const MOTOR = { Re: 5.6, Le: 4e-4, Bl: 6.5, Mmd: 0.009, Cms: 9e-4, Rms: 1.1 };
const PEAK_VOLTAGE = 2.83 * Math.SQRT2;
const UP = [0, 0, 1] as const;

const hertzAt = (ka: number, radius: number): number => (ka * AIR.speed) / (2 * Math.PI * radius);
const stateOf = ({ driver }: Entry): DriverState => driver as DriverState;
const miss = (z: Complex | null | undefined, exact: Complex): number =>
  abs(subtract(z ?? [Number.NaN, 0], exact)) / abs(exact);

function pistonAt(frequency: number, radius: number): ReturnType<typeof baffledPiston> {
  return baffledPiston({ k: (2 * Math.PI * frequency) / AIR.speed, radius, characteristicImpedance: RHO_C });
}

/** Returns the velocity and the electrical impedance of a motor at 2.83 V, under the mechanical load of its air. */
function lumped({ Re, Le, Bl, Mmd, Cms, Rms }: typeof MOTOR, frequency: number, load: Complex) {
  const omega = 2 * Math.PI * frequency;
  const mechanical = add([Rms, 1 / (omega * Cms) - omega * Mmd], load);
  const impedance = add([Re, -omega * Le], divide([Bl ** 2, 0], mechanical));
  return { impedance, velocity: divide([Bl * PEAK_VOLTAGE, 0], multiply(impedance, mechanical)) };
}

async function* pistonRows(context: SuiteContext): AsyncIterable<Row> {
  const [radius, rearVolume] = [0.065, 0.008];
  const { entries, mesh } = await solved(context, {
    mesh: { shape: "disc", radius, rings: 4 },
    medium: AIR,
    planes: [{ axis: "z" }],
    frequencies: [0.05, 0.09, 0.3, 1, 2, 3.5, 5].map((ka) => hertzAt(ka, radius)),
    drivers: [{ groups: ["disc"], ...MOTOR, rearVolume }],
    points: [[0, 0, 1]],
    order: 2,
  });
  const errors = entries.map((entry) => {
    const piston = pistonAt(entry.frequency, radius);
    const spring = (RHO_C * AIR.speed * (Math.PI * radius ** 2) ** 2) / rearVolume;
    const load = add(piston.impedance(), [0, spring / (2 * Math.PI * entry.frequency)]);
    const { impedance, velocity } = lumped(MOTOR, entry.frequency, load);
    const { radiationImpedance, impedance: found } = stateOf(entry);
    return [
      Math.max(...piston.impedance().map((part, at) => Math.abs(radiationImpedance[at] / part - 1))),
      miss(found, impedance),
      miss(entry.points[0], multiply(velocity, piston.pressure(1))),
    ];
  });
  const names = [
    "radiation resistance and reactance",
    "with a motor: impedance",
    "with a motor: on the axis",
  ];
  for (const [at, name] of names.entries()) {
    const error = Math.max(...errors.map((each) => each[at]));
    yield { name: `baffled piston, ${mesh}, ka = 0.05 to 5: ${name}`, error, limit: 0.01 };
  }
}

/** Returns a mesh of halves of discs, each given by its radius and its x, and in a group named by its index. */
function halfDiscs(discs: [radius: number, x: number][]): Mesh {
  const halves = discs.map(([radius]) =>
    unfolded(
      quarterOf(
        [
          [0, 0],
          [radius, 0],
        ],
        radius / 4,
      ),
      0,
    ),
  );
  const starts = halves.map((_, at) =>
    halves.slice(0, at).reduce((sum, { vertices }) => sum + vertices.length / 3, 0),
  );
  return {
    vertices: Float64Array.from(
      halves.flatMap(({ vertices }, at) =>
        [...vertices].map((value, i) => (i % 3 ? value : value + discs[at][1])),
      ),
    ),
    triangles: Uint32Array.from(
      halves.flatMap(({ triangles }, at) => [...triangles].map((vertex) => vertex + starts[at])),
    ),
    panelGroups: Uint32Array.from(halves.flatMap(({ panelGroups }, at) => [...panelGroups].fill(at))),
    groups: discs.map((_, at) => ({ name: `disc ${at}` })),
  };
}

async function* mutualRows(context: SuiteContext): AsyncIterable<Row> {
  const [radius, spacing] = [0.05, 0.12];
  const mesh = halfDiscs([
    [radius, 0],
    [radius, spacing],
    [radius / 3, -0.08],
  ]);
  const { entries } = await solved(context, {
    mesh,
    medium: AIR,
    planes: [
      { axis: "y", symmetry: true },
      { axis: "z", facing: "+" },
    ],
    frequencies: [0.1, 1, 3].map((ka) => hertzAt(ka, radius)),
    drivers: mesh.groups.map(({ name }): Driver => ({ groups: [name], axis: UP })),
    order: 1,
  });
  let [pritchard, reciprocity] = [0, 0];
  for (let first = 0; first < entries.length; first += 3) {
    const Z = entries.slice(first, first + 3).map((entry) => stateOf(entry).mutualImpedances);
    const exact = pistonAt(entries[first].frequency, radius).mutualImpedance(spacing);
    pritchard = Math.max(pritchard, miss(Z[0][1], exact), miss(Z[1][0], exact));
    reciprocity = Math.max(reciprocity, miss(Z[0][2], Z[2][0]), miss(Z[1][2], Z[2][1]));
  }
  yield { name: "two pistons, ka = 0.1 to 3: Pritchard's mutual impedance", error: pritchard, limit: 0.02 };
  yield { name: "unequal pistons: reciprocity", error: reciprocity, limit: 0.002 };
}

/** The box is that of the resonators, whose tuning is known from axisymmetric finite elements. */
async function* ventedRows(context: SuiteContext): AsyncIterable<Row> {
  const { input, resonance: tuning = Number.NaN } = resonators().box;
  const motor = { Re: 6, Le: 0, Bl: 9, Mmd: 0.025, Cms: 5e-4, Rms: 3 };
  const [radius, portRadius] = [0.08, 0.025];
  const volume = Math.PI * (0.15 ** 2 * 0.4 - 0.028 ** 2 * 0.102);
  const { entries, mesh } = await solved(context, {
    ...input,
    boundary: {},
    points: [],
    frequencies: [16, 24, 30, 36, 37, 48, 63, 80],
    drivers: [{ groups: ["front", "back"], ...motor }],
    // The cone and the port are at opposite ends, and equally far from a point at the side.
    speaker: { front: [1, 0, 0], distance: 10, step: 10, ports: [{ at: [0, 0, 0.158] }] },
    order: 2,
  });
  const name = `vented box with a driver, ${mesh}`;
  const impedances = entries.map((entry) => stateOf(entry).impedance ?? ([Number.NaN, 0] as Complex));
  const sizes = impedances.map(abs);
  const peaks = entries.filter((_, at) => sizes[at] > sizes[at - 1] && sizes[at] > sizes[at + 1]);
  const sides = peaks.map(({ frequency }) => Math.sign(frequency - tuning));
  yield {
    name: `${name}: impedance peaks amiss, of one each side of the tuning`,
    error: Math.abs(sides.length - 2) + Math.abs(sides[0] + sides[1]),
    limit: 0,
    unit: "peaks",
  };
  // At the dip the cone stands still, and the reactance passes through zero.
  const dip = 36 + impedances[3][1] / (impedances[3][1] - impedances[4][1]);
  yield { name: `${name}: frequency of the dip`, error: Math.abs(dip / tuning - 1), limit: 0.005 };
  const misses = entries.map(({ frequency, spinorama, portSpeeds }, at) => {
    const [omega, area] = [2 * Math.PI * frequency, Math.PI * radius ** 2];
    const detuning = 1 - (tuning / frequency) ** 2;
    const spring = (RHO_C * AIR.speed * area ** 2) / volume / detuning;
    const airMass = (16 / 3) * AIR.density * radius ** 3;
    const { velocity, impedance } = lumped(motor, frequency, [0, spring / omega - omega * airMass]);
    const flow = abs(scale(velocity, area / detuning));
    const level = 20 * Math.log10((AIR.density * omega * flow) / (4 * Math.PI * Math.SQRT2 * 20e-6));
    const speed = (flow * (1 - detuning)) / (Math.PI * portRadius ** 2);
    const ratios = [sizes[at] / abs(impedance), (portSpeeds?.[0] ?? Number.NaN) / speed];
    return [(spinorama?.onAxis ?? Number.NaN) - level, ...ratios.map((ratio) => 20 * Math.log10(ratio))];
  });
  for (const [at, what] of ["level", "impedance", "speed in the port"].entries()) {
    const error = Math.max(...misses.map((each) => Math.abs(each[at])));
    yield { name: `${name}, 16 to 80 Hz: ${what}, against the lumped model`, error, limit: 0.5, unit: "dB" };
  }
}

async function* quarterRows(context: SuiteContext): AsyncIterable<Row> {
  // biome-ignore format: a profile is one line
  const quarter = quarterOf([[0, 0.04], [0.05, 0.06, "cone"], [0.08, 0.06], [0.08, -0.06], [0.04, -0.06], [0, -0.06, "radiator"]], 0.05);
  const { Re, Le, Bl, ...suspension } = MOTOR;
  const common: Omit<Case, "mesh"> = {
    medium: AIR,
    frequencies: 700,
    drivers: [
      { groups: ["cone"], ...MOTOR, rearVolume: 0.002 },
      { groups: ["radiator"], ...suspension, sameBoxAs: "cone" },
    ],
    speaker: { step: 10 },
  };
  const [part] = (await solved(context, { ...common, mesh: quarter, planes: resonators().box.input.planes }))
    .entries;
  const [whole] = (await solved(context, { ...common, mesh: unfolded(unfolded(quarter, 0), 1) })).entries;
  const valuesOf = (entry: Entry): (Complex | null | undefined)[] => {
    const { impedance, mutualImpedances, excursions } = stateOf(entry);
    return [impedance, ...mutualImpedances, ...excursions, ...(entry.polars?.vertical ?? [null])];
  };
  const exact = valuesOf(whole);
  const error = Math.max(...valuesOf(part).map((z, at) => miss(z, exact[at] ?? [0, 0])));
  yield {
    name: "a quarter of a cabinet against the whole: impedances, excursions, polars",
    error,
    limit: 1e-3,
  };
}

/** Returns the curves of a pattern |p|² = `square`(cos θ) round the axis, on which the two circles agree. */
function curvesOf(square: (cosine: number) => number): Spinorama {
  const mean = (...angles: number[]): number =>
    angles.reduce((sum, angle) => sum + square(Math.cos((angle * Math.PI) / 180)), 0) / angles.length;
  const window = mean(0, 10, 10, 20, 20, 30, 30, 10, 10);
  const rear = [90, 100, 110, 120, 130, 140, 150, 160, 170];
  const walls = mean(0, 10, 10, 20, 20, 30, 30) + mean(40, 50, 60, 70, 80) + mean(...rear, ...rear, 180);
  const early = (mean(20, 30, 40) + mean(40, 50, 60) + walls) / 5;
  // The axis has one point at each end, 90° has four, and each angle between has four in front and four behind.
  const rings = POWER_WEIGHTS.map((weight, at) => weight * (at === 0 ? 2 : at === 9 ? 4 : 8));
  const total = rings.reduce((sum, ring) => sum + ring);
  const power = rings.reduce((sum, ring, at) => sum + (ring / total) * mean(10 * at), 0);
  const level = (ratio: number): number => 10 * Math.log10(ratio);
  return {
    onAxis: level(square(1)),
    listeningWindow: level(window),
    earlyReflections: level(early),
    soundPower: level(power),
    inRoom: level(0.12 * window + 0.44 * (early + power)),
    soundPowerDI: level(window / power),
    earlyReflectionsDI: level(window / early),
  };
}

/** A unit sphere pulsates, and then oscillates, at 1 m/s and k = 1 in a medium whose ρc is 1. */
async function* spinoramaRows(context: SuiteContext): AsyncIterable<Row> {
  const distance = 2;
  const common = {
    mesh: { shape: "sphere", level: 1 },
    frequencies: 1,
    order: 2,
    referencePressure: Math.SQRT1_2,
  } as const;
  // These are |p|² at that distance, times its square.
  const [monopole, dipole] = [1 / 2, (1 + 1 / distance ** 2) / 5];
  const kinds: [string, Partial<Case>, Spinorama][] = [
    ["pulsating", { boundary: { default: { type: "velocity", value: 1 } } }, curvesOf(() => monopole)],
    [
      "oscillating",
      { drivers: [{ groups: ["sphere"], axis: UP }] },
      curvesOf((cosine) => dipole * cosine ** 2),
    ],
  ];
  for (const [kind, drive, exact] of kinds) {
    const { entries } = await solved(context, { ...common, ...drive, speaker: { distance, step: 10 } });
    const misses = Object.entries(exact).map(([curve, level]) =>
      Math.abs((entries[0].spinorama?.[curve as keyof Spinorama] ?? Number.NaN) - level),
    );
    yield {
      name: `${kind} sphere: spinorama, worst curve`,
      error: Math.max(...misses),
      limit: 0.02,
      unit: "dB",
    };
  }
}

async function* loudspeakerRows(context: SuiteContext): AsyncIterable<Row> {
  yield* pistonRows(context);
  yield* mutualRows(context);
  yield* quarterRows(context);
  yield* spinoramaRows(context);
  if (context.full) yield* ventedRows(context);
}

export const loudspeakerSuite: Suite = { name: "loudspeaker", perBackend: false, run: loudspeakerRows };
