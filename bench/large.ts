// A rigid sphere 80 wavelengths across, at order 3. Each lower level has half the ka, and as many elements to a wavelength.
// npm run build && npm run bench -- bench/large.ts [level]
import { cellsOf, runHelmbem } from "./support/helmbem.js";
import { holdTo } from "./support/targets.js";

const FLAGS = ["--order", "3", "--accuracy", "false", "--tolerance", "3e-3", "--residual", "5e-4"];

const level = Number(process.argv[2] ?? 6);
const ka = 250 * 2 ** (level - 6);
const run = runHelmbem(level, ka, FLAGS);

console.table({ [`ka = ${ka}`]: { ...cellsOf(run), "estimated MiB": Math.round(run.estimatedMiB) } });
holdTo("error in %", 100 * run.error, { atMost: 1 });
holdTo("minutes", run.seconds / 60, { atMost: 15 });
holdTo("GB", (run.peakMiB * 2 ** 20) / 1e9, { atMost: 16 });
