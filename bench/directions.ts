// The cost of 180 directions of incidence on 3,000 unknowns, over that of one: the whole process, with backscatter.
// npm run build && npm run bench -- bench/directions.ts [ka]
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Result } from "../src/case/result.js";
import { CLI } from "./support/helmbem.js";
import { inScratchFolder, runProcess, type Usage } from "./support/process.js";
import { holdTo } from "./support/targets.js";

const RUNS = 3;
const [SEMI_LENGTH, SPEED] = [0.07, 1477.3];
const ka = Number(process.argv[2] ?? 11.3);

function solveFor(count: number, accuracy: number | false): Usage & { unknowns?: number } {
  return inScratchFolder((folder) => {
    const input = {
      mesh: { shape: "spheroid", semiLength: SEMI_LENGTH, radius: 0.01, edge: 0.00235 },
      medium: { speed: SPEED, density: 1026.8 },
      frequencies: (ka * SPEED) / (2 * Math.PI * SEMI_LENGTH),
      order: 0,
      accuracy,
      sources: [{ type: "plane", direction: { type: "arc", from: 90, to: -89, count } }],
      farField: "backscatter",
    };
    writeFileSync(join(folder, "case.json"), JSON.stringify(input));
    const usage = runProcess(
      [process.execPath, CLI, "solve", "case.json", "--json", "--backend", "wasm"],
      folder,
    );
    const { results }: Result = JSON.parse(readFileSync(join(folder, "stdout.txt"), "utf8"));
    if (results.length !== count || results.some(({ converged }) => !converged))
      throw new Error(`The solve of ${count} directions did not converge.`);
    return { ...usage, unknowns: results[0].unknowns };
  });
}

for (const accuracy of [false, 0.05] as const) {
  const runs = Array.from({ length: RUNS }, () => [1, 180].map((count) => solveFor(count, accuracy)));
  const best = (key: "seconds" | "cpuSeconds"): number[] =>
    [0, 1].map((which) => Math.min(...runs.map((pair) => pair[which][key])));
  const [[one, many], [oneCpu, manyCpu]] = [best("seconds"), best("cpuSeconds")];
  console.log(
    `${runs[0][0].unknowns} unknowns, accuracy ${accuracy}, best of ${RUNS}: one direction ${one.toFixed(2)} s ` +
      `(${oneCpu.toFixed(2)} s of CPU), and 180 directions ${many.toFixed(2)} s (${manyCpu.toFixed(2)} s of CPU).`,
  );
  if (!accuracy) holdTo("time of 180 directions over that of one", many / one, { atMost: 3 });
}
