// Whole processes on constant panels, beside those of the first release (commit 7e869a7).
// npm run build && npm run bench -- bench/released.ts PATH/TO/ITS/dist/cli.js [part of a row's name]
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { sphereCase } from "../src/benchmark/sphere.js";
import { relativeError } from "../src/linalg/complex-array.js";
import { panelCentre } from "../src/mesh/measure.js";
import { panelCount } from "../src/mesh/mesh.js";
import { box } from "../src/mesh/shapes.js";
import { type CaseRun, CONSTANT_PANELS, runCase, surfacePressure } from "./support/helmbem.js";
import { inScratchFolder } from "./support/process.js";
import { holdTo } from "./support/targets.js";

const RUNS = 3;

const [released, wanted = ""] = process.argv.slice(2);
if (!released) throw new Error("Give the path of the released build's cli.js.");

/** The quarter x, y > 0 of a cube that is blown up into the unit sphere, as an OBJ file. It has 3 n² panels. */
function quarterSphere(n: number): string {
  const cube = box([2, 2, 2], [n, n, n]);
  const lines: string[] = [];
  for (let at = 0; at < cube.vertices.length; at += 3) {
    const point = cube.vertices.subarray(at, at + 3);
    lines.push(`v ${point.map((part) => part / Math.hypot(...point)).join(" ")}`);
  }
  for (let panel = 0; panel < panelCount(cube); panel++) {
    const [x, y] = panelCentre(cube, panel);
    const corners = cube.triangles.subarray(3 * panel, 3 * panel + 3);
    if (x > 0 && y > 0) lines.push(`f ${corners.map((vertex) => vertex + 1).join(" ")}`);
  }
  return `${lines.join("\n")}\n`;
}

function compare(name: string, input: object, method: string, atLeast: number): void {
  if (!name.includes(wanted)) return;
  const flags = ["--method", method, "--backend", "wasm"];
  // The two take turns, so that a change in the machine's load falls on both.
  const pairs = Array.from({ length: RUNS }, () => [
    runCase(input, flags, resolve(released)),
    runCase(input, [...flags, ...CONSTANT_PANELS]),
  ]);
  const least = (key: "seconds" | "cpuSeconds" | "peakMiB"): number[] =>
    [0, 1].map((build) => Math.min(...pairs.map((pair) => pair[build][key])));
  const [seconds, cpu, memory] = [least("seconds"), least("cpuSeconds"), least("peakMiB")];
  const describe = ({ result }: CaseRun, build: number): string =>
    `${seconds[build].toFixed(2)} s (${cpu[build].toFixed(2)} s of CPU), ${Math.round(memory[build])} MiB, ` +
    `${result.results[0].iterations} steps`;
  const [before, now] = pairs[0];
  console.log(
    `${name}, ${now.result.panels} panels: released ${describe(before, 0)}; now ${describe(now, 1)}.`,
  );
  holdTo(`${name}, times the released speed`, seconds[0] / seconds[1], { atLeast });
  holdTo(`${name}, difference in %`, 100 * relativeError(surfacePressure(now), surfacePressure(before)), {
    atMost: 0.1,
  });
}

const ball = (level: number, ka: number) => sphereCase({ shape: "sphere", radius: 1, level }, ka);
const boundary = { default: { type: "fluid", speed: 450, density: 2.4 } };
compare("fluid sphere by multipoles", { ...ball(5, 12), boundary }, "fmm", 1.5);
inScratchFolder((folder) => {
  const file = join(folder, "quarter.obj");
  writeFileSync(file, quarterSphere(84));
  const planes = ["x", "y"].map((axis) => ({ axis, symmetry: true }));
  compare("quarter model by multipoles", { ...sphereCase({ file }, 24), planes }, "fmm", 1.5);
});
compare("rigid sphere, dense", ball(4, 6), "dense", 0.95);
compare("rigid sphere by multipoles", ball(5, 12), "fmm", 0.95);
