// The lowest eigenvalue of the L-shaped membrane, by the built command.
// npm run build && npm run bench -- bench/modes.ts
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { L_SHAPE, L_SHAPE_LOWEST } from "../src/validation/modes.js";
import { inScratchFolder, medianRun, runProcess } from "./support/process.js";
import { holdTo } from "./support/targets.js";

const cli = resolve(process.env.HELMBEM_DIST ?? "dist", "cli.js");

inScratchFolder((folder) => {
  writeFileSync(
    join(folder, "case.json"),
    JSON.stringify({ polygon: L_SHAPE, boundary: "soft", below: 3.5 }),
  );
  const run = medianRun(3, () => runProcess([process.execPath, cli, "modes", "case.json", "--json"], folder));
  const { modes } = JSON.parse(readFileSync(join(folder, "stdout.txt"), "utf8"));
  holdTo("relative error of k²", Math.abs(modes[0].k ** 2 / L_SHAPE_LOWEST - 1), { atMost: 1e-7 });
  holdTo(`seconds (${run.cpuSeconds.toFixed(1)} of CPU)`, run.seconds, { atMost: 10 });
});
