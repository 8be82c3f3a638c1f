// What the orders and the error estimate cost, as whole processes.
// npm run bench -- bench/orders.ts
import { cellsOf, type OwnRun, runHelmbem } from "./support/helmbem.js";
import { medianRun } from "./support/process.js";
import { holdTo } from "./support/targets.js";

const RUNS = 5;

function solved(level: number, ka: number, order: string, accuracy: string): OwnRun {
  return medianRun(RUNS, () => runHelmbem(level, ka, ["--order", order, "--accuracy", accuracy]));
}

const runs = {
  "order 0": solved(4, 6, "0", "false"),
  "order 2": solved(2, 6, "2", "false"),
  "auto, which stays at order 0": solved(4, 6, "auto", "0.05"),
  "auto with no estimate": solved(4, 6, "auto", "false"),
  "order 0, ka = 12": solved(5, 12, "0", "false"),
  "auto, ka = 12": solved(5, 12, "auto", "0.05"),
};
console.log("Rigid unit sphere, at ka = 6 unless a row says otherwise");
console.table(Object.fromEntries(Object.entries(runs).map(([name, run]) => [name, cellsOf(run)])));
const [plain, second, estimated, , large, largeEstimated] = Object.values(runs).map(({ seconds }) => seconds);
holdTo("order 2 on 320 elements, time over that of order 0 on 5,120", second / plain, { atMost: 1 });
holdTo("5,120 panels, time with the estimate over that without", estimated / plain, { atMost: 1.5 });
holdTo("20,480 panels, time with the estimate over that without", largeEstimated / large, { atMost: 1.5 });
