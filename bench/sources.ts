// The cost of 46 directions of incidence on a rigid spheroid, over that of one.
// npm run bench -- bench/sources.ts
import { solve } from "../src/acoustics/solve.js";
import { holdTo } from "./support/targets.js";

const RUNS = 3;

async function secondsFor(count: number): Promise<number> {
  const start = performance.now();
  const { results } = await solve(
    {
      mesh: { shape: "spheroid", semiLength: 0.07, radius: 0.01, edge: 0.0018 },
      medium: { speed: 1477.3, density: 1026.8 },
      frequencies: 38_000,
      sources: [{ type: "plane", direction: { type: "arc", from: 90, to: 0, count } }],
      farField: "backscatter",
    },
    { backend: "wasm" },
  );
  if (results.length !== count || results.some(({ converged }) => !converged))
    throw new Error(`The solve of ${count} directions did not converge.`);
  return (performance.now() - start) / 1000;
}

const one: number[] = [];
const many: number[] = [];
await secondsFor(1);
for (let run = 0; run < RUNS; run++) {
  one.push(await secondsFor(1));
  many.push(await secondsFor(46));
}
const [single, all] = [Math.min(...one), Math.min(...many)];
console.log(`One direction: ${single.toFixed(2)} s. 46 directions: ${all.toFixed(2)} s. Best of ${RUNS}.`);
holdTo("time of 46 directions over that of one", all / single, { atMost: 10 });
