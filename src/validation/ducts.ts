// Ducts, and the losses at their walls, against the plane-wave theory of each.
import type { Case } from "../case/case.js";
import { AIR } from "../case/media.js";
import { abs, add, type Complex, divide, expI, multiply, scale, subtract } from "../linalg/complex.js";
import { type ProfilePoint, quarterOf } from "./revolved.js";
import type { Row, Suite, SuiteContext } from "./row.js";
import { solved } from "./solved.js";

const LOSSY = { type: "rigid", losses: true } as const;
const PISTON = { type: "velocity", value: 1 } as const;
const MISSING: Complex = [Number.NaN, Number.NaN];

function quarter(profile: ProfilePoint[], edge: number): Pick<Case, "mesh" | "medium" | "planes"> {
  const planes = (["x", "y"] as const).map((axis) => ({ axis, symmetry: true }));
  return { mesh: quarterOf(profile, edge), medium: AIR, planes };
}

/** Returns the wavenumber in air, and the depth of the viscous boundary layer. */
function inAir(frequency: number): { k: number; depth: number } {
  const omega = 2 * Math.PI * frequency;
  return { k: omega / AIR.speed, depth: Math.sqrt((2 * 1.81e-5) / (AIR.density * omega)) };
}

/** Each step in area adds the mass of a length of the narrow pipe, which is Karal's end correction. */
function chamberLoss(k: number, { pipe, chamber, length }: Record<string, number>): number {
  const ratio = (chamber / pipe) ** 2;
  const mass: Complex = [0, -k * 0.82 * pipe * (1 - (1.35 * pipe) / chamber)];
  const [cos, sin] = [Math.cos(k * length), Math.sin(k * length)];
  // The pressure and the pipe's ρcv are followed back from a unit wave at the outlet.
  const last = add([1, 0], mass);
  const flow = add(multiply([0, -ratio * sin], last), [cos, 0]);
  const pressure = add(add(scale(last, cos), [0, -sin / ratio]), multiply(mass, flow));
  return 20 * Math.log10(abs(add(pressure, flow)) / 2);
}

async function chamberRow(context: SuiteContext): Promise<Row> {
  const [pipe, chamber, length] = [0.02, 0.06, 0.2];
  // biome-ignore format: a profile is one line
  const profile: ProfilePoint[] = [[0, -0.05], [pipe, -0.05, "in"], [pipe, 0], [chamber, 0], [chamber, length], [pipe, length], [pipe, length + 0.05], [0, length + 0.05, "out"]];
  const { entries, mesh } = await solved(context, {
    ...quarter(profile, 0.035),
    ...{ domain: "interior", frequencies: [100, 430, 700, 800], order: "auto", accuracy: 0.05 },
    boundary: { in: { type: "anechoic", value: 1 }, out: { type: "anechoic" } },
    transmissionLoss: { inlet: "in", outlet: "out" },
  });
  const misses = entries.map(({ frequency, transmissionLoss }) =>
    Math.abs((transmissionLoss ?? Number.NaN) - chamberLoss(inAir(frequency).k, { pipe, chamber, length })),
  );
  return {
    name: `expansion chamber, ${mesh}: transmission loss, worst`,
    error: Math.max(...misses),
    limit: 0.3,
    unit: "dB",
  };
}

/** Two pressures on the axis give the wave that the mouth reflects, and its phase gives the end correction. */
async function mouthRow(context: SuiteContext): Promise<Row> {
  const [radius, frequency, depths] = [0.02, 200, [0.06, 0.1]];
  const { k } = inAir(frequency);
  // biome-ignore format: a profile is one line
  const { entries, mesh } = await solved(context, {
    ...quarter([[0, -0.2], [radius, -0.2], [radius, 0]], 0.015),
    ...{ frequencies: frequency, order: "auto", accuracy: 0.003 },
    boundary: { wall: { type: "rigid", thin: true } },
    sources: [{ type: "point", position: [0, 0, -0.17] }],
    points: depths.map((depth) => [0, 0, -depth] as const),
  });
  const [near, far] = entries[0].points.map((p) => p ?? MISSING);
  const part = (sign: number): Complex =>
    subtract(multiply(near, expI([sign * k * depths[1], 0])), multiply(far, expI([sign * k * depths[0], 0])));
  const [re, im] = divide(part(-1), part(1));
  const correction = Math.atan2(im, re) / (2 * k * radius);
  return {
    name: `unflanged pipe as a sheet, ${mesh}: end correction`,
    error: Math.abs(correction / 0.6133 - 1),
    limit: 0.02,
  };
}

/** At its half-wave resonance a closed pipe has the pressure ρcv/αL at its end, α being Kirchhoff's attenuation. */
async function pipeRow(context: SuiteContext): Promise<Row> {
  const [radius, length] = [0.01, 0.2];
  const { k, depth } = inAir(AIR.speed / (2 * length));
  const alpha = ((k * depth) / (2 * radius)) * (1 + 0.4 / Math.sqrt(0.71));
  // biome-ignore format: a profile is one line
  const { entries, mesh } = await solved(context, {
    ...quarter([[0, 0], [radius, 0, "piston"], [radius, length], [0, length, "end"]], 0.025),
    ...{ domain: "interior", frequencies: (AIR.speed * (k - alpha)) / (2 * Math.PI), order: 2 },
    boundary: { piston: PISTON, wall: LOSSY },
    points: [[0, 0, length]],
  });
  const found = (AIR.density * AIR.speed) / (abs(entries[0].points[0] ?? MISSING) * length);
  return {
    name: `half-wave pipe with wall losses, ${mesh}: damping`,
    error: Math.abs(found / alpha - 1),
    limit: 0.03,
  };
}

/**
 * The air in a resonator's neck moves as one, with no pressure to speak of, and loses ¼ρωδ|v|² on each unit of wall.
 * The inner end adds about as much as one radius of the neck would.
 */
async function neckRow(context: SuiteContext): Promise<Row> {
  const [radius, length, frequency] = [0.008, 0.12, 60];
  const { k, depth } = inAir(frequency);
  // biome-ignore format: a profile is one line
  const { entries, mesh } = await solved(context, {
    ...quarter([[0, -0.04], [0.03, -0.04, "piston"], [0.03, 0, "side"], [0.016, 0], [radius, 0], [radius, length], [0, length, "mouth"]], 0.02),
    ...{ domain: "interior", frequencies: frequency, order: 2 },
    boundary: { piston: PISTON, wall: LOSSY, mouth: { type: "soft" } },
    points: [0.25, 0.75].map((share) => [0, 0, share * length] as const),
  });
  const [inner, outer] = entries[0].points.map((p) => p ?? MISSING);
  const speed = abs(subtract(inner, outer)) / (0.5 * length * k * AIR.speed * AIR.density);
  const loss =
    (AIR.density * k * AIR.speed * depth * speed ** 2 * 2 * Math.PI * radius * (length + radius)) / 4;
  const error = Math.abs((entries[0].absorbedPower ?? Number.NaN) / loss - 1);
  return {
    name: `Helmholtz resonator with wall losses, ${mesh}: power lost in its neck`,
    error,
    limit: 0.05,
  };
}

/** Stokes found that the boundary layer strengthens the dipole of a sphere that swings by 3(1 + i)δ/2a. */
async function stokesRow(context: SuiteContext): Promise<Row> {
  const [radius, frequency] = [0.02, 100];
  const pressures: Complex[] = [];
  for (const losses of [true, false]) {
    const { entries } = await solved(context, {
      ...{ mesh: { shape: "sphere", radius, level: 1 }, medium: AIR, frequencies: frequency, order: 2 },
      boundary: { default: { type: "velocity", motion: { translation: [0, 0, 1] }, losses } },
      points: [[0, 0, 0.1]],
    });
    pressures.push(entries[0].points[0] ?? MISSING);
  }
  const gain = divide(subtract(pressures[0], pressures[1]), pressures[1]);
  const error = abs(subtract(divide(gain, scale([1.5, 1.5], inAir(frequency).depth / radius)), [1, 0]));
  return {
    name: "swinging sphere with wall losses, 80 panels: their share of its dipole",
    error,
    limit: 0.02,
  };
}

async function* ductRows(context: SuiteContext): AsyncIterable<Row> {
  yield await pipeRow(context);
  if (!context.full) return;
  for (const row of [neckRow, stokesRow, chamberRow, mouthRow]) yield await row(context);
}

export const ductSuite: Suite = { name: "ducts", perBackend: false, run: ductRows };
