// Mesh2HRTF's example head in a plane wave at 8 kHz, as whole processes, beside NumCalc's multilevel method.
// npm run build && npm run bench -- bench/head.ts PATH/TO/example_head_max_f_16_kHz.ply PATH/TO/NumCalc
import { resolve } from "node:path";
import { SOUND_SPEED } from "../src/benchmark/sphere.js";
import { loadMesh } from "../src/index.js";
import { relativeError } from "../src/linalg/complex-array.js";
import { CONSTANT_PANELS, runCase, surfacePressure } from "./support/helmbem.js";
import { RESIDUAL_NOTE, runNumCalcOn } from "./support/numcalc.js";
import { medianRun, type Usage } from "./support/process.js";
import { holdTo } from "./support/targets.js";

const FREQUENCY = 8000;

const [head, binary] = process.argv.slice(2);
if (!head) throw new Error("Give the path of the head's mesh, which is in millimetres.");
if (!binary) console.log("Give the path of a NumCalc binary too, to compare with it.");

function report(name: string, { seconds, cpuSeconds, peakMiB }: Usage, steps: number): void {
  console.log(
    `${name}: ${seconds.toFixed(2)} s (${cpuSeconds.toFixed(2)} s of CPU), ${Math.round(peakMiB)} MiB, ${steps} steps.`,
  );
}

const input = {
  mesh: { file: resolve(head), units: "mm" },
  medium: { speed: SOUND_SPEED },
  frequencies: FREQUENCY,
  sources: [{ type: "plane", direction: [0, 0, 1] }],
};
const own = medianRun(3, () => runCase(input, CONSTANT_PANELS));
report("helmbem", own, own.result.results[0].iterations);
if (binary) {
  const peer = runNumCalcOn(binary, await loadMesh(resolve(head), { units: "mm" }), FREQUENCY, "fmm");
  report("NumCalc", peer, peer.iterations);
  console.log(RESIDUAL_NOTE);
  const difference = relativeError(surfacePressure(own), peer.pressure);
  console.log(`Their surface pressures differ by ${(100 * difference).toFixed(1)}%.`);
  holdTo("times NumCalc's speed", peer.seconds / own.seconds, { atLeast: 12 });
}
