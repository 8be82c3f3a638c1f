// Solves a Mesh2HRTF project from its folder, and holds the pressures against the output of NumCalc that lies there.
//   npm run bench -- bench/mesh2hrtf.ts FOLDER [ORDER [STEP…]]
// A step counts the project's frequencies from 1. By default all are solved, at the order "auto".
import { readFileSync } from "node:fs";
import { solve } from "../src/acoustics/solve.js";
import { readMesh2Hrtf } from "../src/hrtf/mesh2hrtf/project.js";
import { abs, type Complex, divide } from "../src/linalg/complex.js";
import { holdTo } from "./support/targets.js";

const [folder, order = "auto", ...chosen] = process.argv.slice(2);
if (!folder)
  throw new Error("Give the folder of a project that NumCalc has solved, such as tests/resources/SHTF.");
const project = await readMesh2Hrtf(folder);
const all = project.case.frequencies as number[];
const frequencies = chosen.length > 0 ? chosen.map((step) => all[Number(step) - 1]) : all;
const result = await solve({
  ...project.case,
  frequencies,
  order: order === "auto" ? order : (Number(order) as 0),
});

function numCalc(source: number, frequency: number): Complex[] {
  const path = `${folder}/NumCalc/source_${source + 1}/be.out/be.${all.indexOf(frequency) + 1}/pEvalGrid`;
  const rows = readFileSync(path, "utf8")
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
  return rows.filter((row) => row.length === 3).map(([, re, im]) => [re, im]);
}

const largest = (values: number[]): number => values.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
const rows = result.results.map(({ frequency, source, order, estimatedError = Number.NaN, points }) => {
  const ratios = numCalc(source, frequency).map((theirs, at) => divide(points[at] as Complex, theirs));
  const dB = largest(ratios.map((ratio) => 20 * Math.log10(abs(ratio))));
  const degrees = largest(ratios.map(([re, im]) => (Math.atan2(im, re) * 180) / Math.PI));
  return {
    frequency,
    source,
    order,
    estimatedError: +estimatedError.toFixed(3),
    dB: +dB.toFixed(3),
    degrees: +degrees.toFixed(2),
  };
});
console.table(rows);
for (const warning of [...project.warnings, ...result.warnings]) console.log(`warning: ${warning}`);
holdTo("largest difference from NumCalc, dB", largest(rows.map(({ dB }) => dB)), { atMost: 0.5 });
