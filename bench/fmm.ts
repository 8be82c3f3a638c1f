// Multipole solves as whole processes, beside NumCalc's multilevel method.
// npm run bench -- bench/fmm.ts PATH/TO/NumCalc [--million]
import { CONSTANT_PANELS, cellsOf, type OwnRun, runHelmbem } from "./support/helmbem.js";
import { RESIDUAL_NOTE, runNumCalc } from "./support/numcalc.js";
import { medianRun } from "./support/process.js";
import { holdTo } from "./support/targets.js";

const GB_IN_MIB = 1e9 / 2 ** 20;

const given = process.argv.slice(2);
const binary = given.find((word) => !word.startsWith("--"));
if (!binary) console.log("Give the path of a NumCalc binary to compare with it.");

/** Each level has four times the panels, and as many to a wavelength. */
const kaOf = (level: number): number => 12 * 2 ** (level - 5);
const solved = (level: number, runs: number): OwnRun =>
  medianRun(runs, () => runHelmbem(level, kaOf(level), ["--method", "fmm", ...CONSTANT_PANELS]));

const peers = binary ? [5, 6].map((level) => runNumCalc(binary, level, kaOf(level), "fmm")) : [];
const runs = [
  solved(5, 3),
  solved(6, 3),
  solved(7, 1),
  ...(given.includes("--million") ? [solved(8, 1)] : []),
];

console.log("Rigid unit icosphere");
console.table(
  Object.fromEntries(
    Object.entries({ NumCalc: peers, helmbem: runs }).flatMap(([name, list]) =>
      list.map((run, index) => [`${name}, ka = ${kaOf(5 + index)}`, cellsOf(run)]),
    ),
  ),
);
if (binary) console.log(RESIDUAL_NOTE);
for (const [index, peer] of peers.entries()) {
  const { panels, seconds, error, peakMiB } = runs[index];
  holdTo(`${panels} panels, times NumCalc's speed`, peer.seconds / seconds, { atLeast: [6, 10][index] });
  holdTo(`${panels} panels, error over NumCalc's`, error / peer.error, { atMost: 1 });
  holdTo(`${panels} panels, memory over NumCalc's`, peakMiB / peer.peakMiB, { atMost: [1, 0.5][index] });
}
holdTo("327680 panels, time over that of 81920", runs[2].seconds / runs[1].seconds, { atMost: 6 });
for (const [index, { panels, error, peakMiB }] of runs.slice(2).entries()) {
  holdTo(`${panels} panels, error in %`, 100 * error, { atMost: 1 });
  holdTo(`${panels} panels, GB`, peakMiB / GB_IN_MIB, { atMost: [4, 16][index] });
}
for (const { panels, estimatedMiB, peakMiB } of runs)
  holdTo(`${panels} panels, error of the memory estimate`, Math.abs(estimatedMiB / peakMiB - 1), {
    atMost: 0.3,
  });
