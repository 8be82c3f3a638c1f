// A sweep that is stopped, in whatever way, goes on to the very files of an unbroken one.

import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { helmbem } from "../support/command.js";
import { posixTest } from "../support/needs.js";
import { contentsOf, printed, solvedBy, start, withFault, workspace } from "../support/sweeps.js";

const FREQUENCIES = Array.from({ length: 10 }, (_, index) => 100 + 20 * index);

let unbroken = null;

function expectUnbroken(out) {
  if (!unbroken) {
    const reference = workspace({ frequencies: FREQUENCIES });
    expect(solvedBy(reference.solve())).toEqual(FREQUENCIES);
    unbroken = contentsOf(reference.out);
  }
  expect(contentsOf(out)).toEqual(unbroken);
}

function missingFrom(out) {
  const saved = readdirSync(join(out, "surface")).map(Number.parseFloat);
  return FREQUENCIES.filter((frequency) => !saved.includes(frequency));
}

posixTest("killed at random moments", async () => {
  const { out, args, solve } = workspace({ frequencies: FREQUENCIES });
  const random = (min, max, numRuns) => fc.sample(fc.noBias(fc.integer({ min, max })), { seed: 7, numRuns });
  // In the middle of a write: the first is that of the index, and later ones those of the model and the pieces.
  for (const killAtWrite of [1, ...random(2, 60, 3)])
    expect(solve([], withFault({ killAtWrite })).signal).toBe("SIGKILL");
  for (const delay of random(0, 30, 3)) {
    const { child, ended } = start(args);
    await Promise.race([once(child.stderr, "data"), ended]);
    await sleep(delay);
    child.kill("SIGKILL");
    expect((await ended).stderr).not.toMatch(/damaged|helmbem:/);
  }
  const missing = missingFrom(out);
  expect(missing.length).toBeLessThan(FREQUENCIES.length);
  expect(solvedBy(solve())).toEqual(missing);
  expectUnbroken(out);
});

posixTest("stopped by Ctrl-C, and then by a full disk", () => {
  const { out, solve } = workspace({ frequencies: FREQUENCIES });
  const interrupted = solve([], withFault({ signalAfterPiece: "SIGINT" }));
  expect(interrupted).toMatchObject({
    signal: "SIGINT",
    stderr: expect.stringContaining("the same command goes on"),
  });
  const left = missingFrom(out).length;
  expect(left).toBeGreaterThan(0);
  expect(printed(helmbem(["status", out, "--json"])).counts).toMatchObject({ missing: left, running: 0 });

  const full = solve([], withFault({ diskBytes: 20_000 }));
  expect([full.status, full.stderr]).toEqual([
    2,
    expect.stringMatching(/npz: the disk is full.* again\.\n$/),
  ]);
  expect(readdirSync(join(out, ".helmbem"))).toEqual([]);

  const missing = missingFrom(out);
  const partial = helmbem(["gather", out, "--json", "--no-report"]);
  expect([partial.status, JSON.parse(partial.stdout).missing]).toEqual([1, missing]);
  expect(solvedBy(solve())).toEqual(missing);
  expectUnbroken(out);
});

test("two processes on one folder share the work", async () => {
  const { out, args } = workspace({ frequencies: FREQUENCIES });
  const both = await Promise.all([start(args).ended, start(args).ended]);
  expect(both.map(({ status }) => status)).toEqual([0, 0]);
  expect(both.flatMap(solvedBy).length).toBeLessThanOrEqual(FREQUENCIES.length + 1);
  expectUnbroken(out);
});

test("of two cases that race for a new folder, one is refused", async () => {
  const rigid = workspace();
  const soft = workspace({ boundary: { default: { type: "soft" } } });
  const both = await Promise.all([rigid.args, soft.args.with(3, rigid.out)].map((args) => start(args).ended));
  expect(both.map(({ status }) => status).sort()).toEqual([0, 2]);
  expect(both.flatMap(solvedBy)).toHaveLength(4);
  expect(printed(helmbem(["status", rigid.out, "--json"])).counts.done).toBe(4);
});
