import { spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { CLI } from "../support/command.js";
import { printed, SMALL } from "../support/sweeps.js";

// The threads are unreferenced, so a process would end even if they were left running. They are counted instead.
const SCRIPT = `
import { solve } from ${JSON.stringify(pathToFileURL(join(dirname(CLI), "node.js")))};
const threads = [];
process.on("worker", (worker) => threads.push(worker));
const input = ${JSON.stringify({ ...SMALL, mesh: { ...SMALL.mesh, level: 3 }, frequencies: [100, 200] })};
const outcomes = [];
for (const [stopAt, way] of [[2], [0.3, "abort"], [0.6, "throw"], [-1]]) {
  const controller = new AbortController();
  if (stopAt < 0) controller.abort("early");
  const fractions = [];
  const onProgress = ({ fraction }) => {
    fractions.push(fraction);
    if (fraction < stopAt) return;
    if (way === "throw") throw "thrown";
    controller.abort("aborted");
  };
  const end = await solve(input, { backend: "wasm", threads: 2, signal: controller.signal, onProgress }).then(() => "solved", String);
  outcomes.push({ end, fractions, started: threads.length, open: threads.filter(({ threadId }) => threadId >= 0).length });
}
console.log(JSON.stringify(outcomes));`;

test("the library reports progress, stops on a signal, and leaves no thread however it ends", () => {
  const outcomes = printed(
    spawnSync(process.execPath, ["--input-type=module", "-e", SCRIPT], { encoding: "utf8" }),
  );
  expect(outcomes.map(({ end, started, open }) => [end, started, open])).toEqual([
    ["solved", 1, 0],
    ["aborted", 2, 0],
    ["thrown", 3, 0],
    ["early", 3, 0],
  ]);
  const [whole, aborted, , early] = outcomes.map(({ fractions }) => fractions);
  expect(whole).toEqual(whole.toSorted((a, b) => a - b));
  expect([whole[0], whole.at(-1), early]).toEqual([0, 1, []]);
  expect(aborted.at(-1)).toBeLessThanOrEqual(0.5);
});
