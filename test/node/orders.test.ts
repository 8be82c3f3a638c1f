// What a sweep does with the default options: "auto", and an estimate with each entry.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { solve } from "../../src/acoustics/solve.js";
import { fromPairs, relativeError } from "../../src/linalg/complex-array.js";
import { workloadOnCluster } from "../../src/node/slurm/plan.js";
import { openRun } from "../../src/node/sweep/folder.js";
import { loadPiece, savePiece } from "../../src/node/sweep/pieces.js";
import { lackingIn } from "../../src/node/sweep/store.js";
import { sphereScattering } from "../../src/reference/index.js";
import { helmbem } from "../support/command.js";
import { printed, QUICK, SMALL, solvedBy, withFault, workspace } from "../support/sweeps.js";

const AUTO = { order: undefined, accuracy: undefined };

test("an interrupted sweep resumes to the very same numbers, and gives new points with their errors", async () => {
  // The first frequency is the pilot, and needs a higher order than the second would by itself.
  const changes = { ...AUTO, frequencies: [1200, 50], points: [[-0.12, 0, 0]] };
  const { out, solve: run } = workspace(changes);
  const stopped = run([], withFault({ signalAfterPiece: "SIGKILL" }));
  expect(stopped.status).not.toBe(0);
  const resumed = run();
  expect(solvedBy(resumed)).toEqual([50]);
  expect(resumed.stdout).toMatch(/^ *Hz +order +unknowns .* error dB\n.*\n1200 +1 +240 /m);
  expect(resumed.stdout).toMatch(
    /^Elements: order 1, 240 unknowns\.\nEstimated error: [\d.]+% \([\d.]+ dB\) at worst, at 1200 Hz\./m,
  );
  const whole = await solve({ ...SMALL, ...changes }, { backend: "wasm", threads: 1 });
  expect(readFileSync(join(out, "result.json"), "utf8")).toBe(JSON.stringify(whole));
  const [heading, row] = readFileSync(join(out, "results.csv"), "utf8").split("\r\n");
  expect(heading).toMatch(/_m2,order,unknowns,elements,estimated_error,estimated_error_db,/);
  const error = whole.results[0].estimatedError;
  expect(row.split(",").slice(-7, -2).map(Number)).toEqual([
    1,
    240,
    80,
    error,
    expect.closeTo(-20 * Math.log10(1 - error), 9),
  ]);
  expect(helmbem(["status", out]).stdout).toContain("Order 1: 1200, 50 Hz.");

  const [entry] = printed(helmbem(["field", out, "--point=0.15,0,0", "--json", ...QUICK])).results;
  const exact = sphereScattering({ k: (2 * Math.PI * 1200) / 343, radius: 0.1, source: SMALL.sources[0] });
  const truth = relativeError(fromPairs(entry.points), exact.pressure([[0.15, 0, 0]]));
  expect(truth).toBeLessThan(0.02);
  expect(entry.estimatedError).not.toBe(error);
  expect(Math.abs(Math.log10(entry.estimatedError / truth))).toBeLessThan(1);

  // What fell short for lack of memory is solved again only when there is more.
  const saved = openRun(out);
  const { about, solution } = loadPiece(saved, 50);
  const cramped = { ...solution(), fields: [{ ...solution().fields[0], limit: "memory" }] };
  savePiece(saved, cramped, { backend: "wasm", settings: {}, tolerance: about.tolerance, memory: 1e8 });
  expect([1.1e8, 1e9].map((memory) => lackingIn(saved, [50, 1200], {}, { memory }).frequencies)).toEqual([
    [],
    [50],
  ]);
});

test("Slurm is asked for the memory of a higher order than the first, as far as a node has it", async () => {
  const planned = async (changes, bytes = 2 ** 36) => {
    const job = await prepare({ ...SMALL, mesh: { shape: "sphere", level: 3 }, ...changes });
    return workloadOnCluster(job, [50, 800], { method: "dense", sbatch: [] }, { nodes: [{ bytes }] });
  };
  const [fixed, auto] = [await planned({}), await planned(AUTO)];
  expect(fixed.peak.bytes).toBeLessThan(8 * 7680 ** 2);
  expect(auto).toMatchObject({ roomFor: 2, peak: { order: 0, unknowns: 1280 } });
  expect(auto.peak.bytes).toBeGreaterThan(8 * 7680 ** 2);
  expect(auto.costOf(800) / auto.costOf(50)).toBeGreaterThan((9 * fixed.costOf(800)) / fixed.costOf(50));
  expect((await planned(AUTO, 700 * 2 ** 20)).roomFor).toBe(1);
});
