// Dense solves as whole processes, beside NumCalc's dense mode.
// npm run bench -- bench/dense.ts PATH/TO/NumCalc
import { CONSTANT_PANELS, cellsOf, runHelmbem } from "./support/helmbem.js";
import { RESIDUAL_NOTE, runNumCalc } from "./support/numcalc.js";
import { medianRun } from "./support/process.js";
import { holdTo } from "./support/targets.js";

const KA = 6;
const DENSE = ["--method", "dense", ...CONSTANT_PANELS];

const [binary] = process.argv.slice(2);
if (!binary) console.log("Give the path of a NumCalc binary to compare with it.");
const peer = binary ? runNumCalc(binary, 4, KA, "dense") : undefined;
const single = medianRun(5, () => runHelmbem(4, KA, [...DENSE, "--threads", "1"]));
const all = medianRun(5, () => runHelmbem(4, KA, DENSE));
const large = medianRun(3, () => runHelmbem(5, KA, DENSE));

console.log(`Rigid unit icosphere, ka = ${KA}`);
console.table({
  ...(peer && { NumCalc: cellsOf(peer) }),
  "helmbem, one thread": cellsOf(single),
  "helmbem, all threads": cellsOf(all),
  "helmbem, finer mesh": cellsOf(large),
});
if (peer) {
  console.log(RESIDUAL_NOTE);
  console.log(`On one thread, ${(peer.seconds / single.seconds).toFixed(1)} times NumCalc's speed.`);
  holdTo("times NumCalc's speed", peer.seconds / all.seconds, { atLeast: 25 });
  holdTo("error over NumCalc's", all.error / peer.error, { atMost: 1 });
  holdTo("memory over NumCalc's", all.peakMiB / peer.peakMiB, { atMost: 1 });
}
holdTo("20,480 panels, GiB", large.peakMiB / 1024, { atMost: 4 });
holdTo("20,480 panels, time over that of 5,120", large.seconds / all.seconds, { atMost: 20 });
