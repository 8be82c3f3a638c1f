// Pipes, ports and thin walls, on which constant panels are many decibels wrong. Their levels are from an axisymmetric
// boundary-element solver and from axisymmetric finite elements, which agree to 0.01 dB where both were run.
import type { Case } from "../case/case.js";
import { type ProfilePoint, quarterOf } from "./revolved.js";

export interface Resonator {
  name: string;
  input: Omit<Case, "frequencies">;
  /** The right level at its one point, in dB, by frequency. */
  levels: Record<number, number>;
  /** Its lowest resonance, in hertz. */
  resonance?: number;
}

function quarter(profile: ProfilePoint[], edge: number, height: number): Omit<Case, "frequencies"> {
  return {
    mesh: quarterOf(profile, edge),
    medium: { speed: 343, density: 1.204 },
    planes: [
      { axis: "x", symmetry: true },
      { axis: "y", symmetry: true },
    ],
    points: [[0, 0, height]],
  };
}

const moving = (value: number) => ({ type: "velocity", value }) as const;

// biome-ignore format: a profile is one line
export function resonators(): Record<"pipe" | "box" | "horn" | "cabinet", Resonator> {
  return {
    pipe: {
      name: "pipe with a 4 mm wall",
      input: {
        ...quarter([[0, 0], [0.02, 0, "piston"], [0.02, 0.5], [0.024, 0.5], [0.024, -0.004], [0, -0.004]], 0.015, 1.5),
        boundary: { piston: moving(0.01) },
      },
      levels: { 100: 33.28, 150: 48.19, 185: 49.48, 300: 38.71 },
      resonance: 166.95,
    },
    box: {
      name: "vented box",
      input: {
        ...quarter([
          [0, -0.218], [0.08, -0.218, "front"], [0.168, -0.218], [0.168, 0.218], [0.025, 0.218], [0.025, 0.098],
          [0.028, 0.098], [0.028, 0.2], [0.15, 0.2], [0.15, -0.2], [0.08, -0.2], [0, -0.2, "back"],
        ], 0.03, 1),
        boundary: { front: moving(0.01), back: moving(-0.01) },
      },
      levels: { 30: 53.92, 32: 57.8, 34: 63.48, 40: 63.07, 45: 56.74 },
      resonance: 36.6,
    },
    horn: {
      name: "horn with a 2 mm wall",
      input: {
        ...quarter([[0, -0.15], [0.0127, -0.15, "throat"], [0.1, 0], [0.102, 0], [0.0147, -0.15], [0.0147, -0.17], [0, -0.17]], 0.01, 1),
        boundary: { throat: moving(1) },
      },
      levels: { 200: 68.29, 500: 85.16, 2000: 106.08 },
    },
    cabinet: {
      name: "vented cabinet of thin sheets",
      input: {
        ...quarter([[0, -0.2], [0.08, -0.2, "cone"], [0.15, -0.2], [0.15, 0.2], [0.025, 0.2], [0.025, 0.08]], 0.025, 1),
        boundary: { cone: { ...moving(0.01), thin: true }, wall: { type: "rigid", thin: true } },
      },
      levels: { 30: 53.39, 42: 59.54 },
    },
  };
}
