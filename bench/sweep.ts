// Long sweeps and large results, as whole processes.
// npm run bench -- bench/sweep.ts [memory | large]
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { prepare } from "../src/acoustics/model/prepare.js";
import type { Case } from "../src/case/case.js";
import { adoptFolder } from "../src/node/sweep/folder.js";
import { savePiece } from "../src/node/sweep/pieces.js";
import { CLI } from "./support/helmbem.js";
import { inScratchFolder, runProcess, type Usage } from "./support/process.js";
import { holdTo } from "./support/targets.js";

function cellsOf({ seconds, cpuSeconds, peakMiB }: Usage): Record<string, number> {
  return {
    "wall s": Number(seconds.toFixed(1)),
    "CPU s": Number(cpuSeconds.toFixed(1)),
    "peak MiB": Math.round(peakMiB),
  };
}

/** Kept in memory, the matrix and the points would each take about half a MiB a frequency. */
function sweepOf(count: number): Record<"solved" | "resumed", Usage> {
  const input: Case = {
    mesh: { shape: "sphere", level: 2 },
    frequencies: { from: 20, to: 150, count },
    sources: [{ type: "plane", direction: [1, 0, 0] }],
    points: { type: "plane", origin: [2, -1, 0], u: [2, 0, 0], v: [0, 2, 0], count: [64, 64] },
    farField: { type: "arc", count: 72 },
  };
  return inScratchFolder((folder) => {
    writeFileSync(join(folder, "case.json"), JSON.stringify(input));
    const command = [process.execPath, CLI, "solve", "case.json", "--out", "sweep", "--backend", "wasm"];
    return { solved: runProcess(command, folder), resumed: runProcess(command, folder) };
  });
}

function benchMemory(): void {
  const [short, long] = [50, 500].map(sweepOf);
  console.table({
    "50 frequencies": cellsOf(short.solved),
    "500 frequencies": cellsOf(long.solved),
    "500, all saved already": cellsOf(long.resumed),
  });
  holdTo("peak memory of 500 frequencies over that of 50", long.solved.peakMiB / short.solved.peakMiB, {
    atMost: 1.25,
  });
}

/** The writers do not care what the numbers are, so random ones stand in for hours of solving. */
async function benchLarge(): Promise<void> {
  const input: Case = {
    mesh: { shape: "sphere", level: 8 },
    frequencies: [1, 2, 3, 4, 5, 6],
    boundary: { default: { type: "soft" } },
    sources: [{ type: "plane", direction: [1, 0, 0] }],
  };
  const job = await prepare(input);
  const noise = (): Float64Array => new Float64Array(2 * job.model.roles.length).map(Math.random);
  inScratchFolder((folder) => {
    const run = { folder: join(folder, "sweep"), name: "large", input, ...job };
    adoptFolder(run);
    for (const frequency of job.frequencies) {
      const fields = [{ converged: true, iterations: 0, residual: 0, pressure: noise(), velocity: noise() }];
      savePiece(
        run,
        { frequency, method: "fmm", fields },
        { backend: "wasm", settings: {}, tolerance: 1e-4 },
      );
    }
    const usage = runProcess(
      [process.execPath, CLI, "gather", "sweep", "--surface", "--json", "--no-report"],
      folder,
    );
    const mebibytes = statSync(join(folder, "stdout.txt")).size / 2 ** 20;
    console.table({
      "1,310,720 panels, 6 frequencies": { ...cellsOf(usage), "JSON MiB": Math.round(mebibytes) },
    });
    holdTo("the JSON over the longest string, 512 MiB", mebibytes / 512, { atLeast: 1 });
  });
}

const [only] = process.argv.slice(2);
if (only !== "large") benchMemory();
if (only !== "memory") await benchLarge();
