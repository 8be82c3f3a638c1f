// The time to NumCalc's error on a rigid sphere at ka = 24: its multilevel method on 81,920 panels, against order 3.
// npm run build && npm run bench -- bench/equal-error.ts PATH/TO/NumCalc
import { cellsOf, runHelmbem } from "./support/helmbem.js";
import { runNumCalc } from "./support/numcalc.js";
import { medianRun } from "./support/process.js";
import { holdTo } from "./support/targets.js";

const KA = 24;
const FLAGS = ["--order", "3", "--accuracy", "false", "--tolerance", "3e-3", "--residual", "8e-4"];

const [binary] = process.argv.slice(2);
if (!binary) console.log("Give the path of a NumCalc binary to compare with it.");
const peer = binary ? runNumCalc(binary, 6, KA, "fmm") : undefined;
const own = medianRun(5, () => runHelmbem(3, KA, FLAGS));

console.log(`Rigid unit icosphere, ka = ${KA}`);
console.table({ ...(peer && { NumCalc: cellsOf(peer) }), helmbem: cellsOf(own) });
holdTo("error in %", 100 * own.error, { atMost: 0.47 });
if (peer) {
  holdTo("error over NumCalc's", own.error / peer.error, { atMost: 1 });
  holdTo("times NumCalc's speed", peer.seconds / own.seconds, { atLeast: 30 });
}
