import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openJsBackend } from "../../src/backends/js/index.js";
import { parseEarlier } from "../../src/benchmark/earlier.js";
import { runBenchmark, tablesOf } from "../../src/benchmark/index.js";
import { measureLevel } from "../../src/benchmark/tasks.js";
import { helmbem, scratchFolder } from "../support/command.js";

const QUICK = ["bench", "--backend", "wasm", "--panels", "320", "--seconds", "0.001"];

test("bench saves every speed beside its error, and a later run is compared with it", () => {
  const file = join(scratchFolder(), "run.json");
  const first = helmbem([...QUICK, "--json", "--out", file]);
  expect(first.status).toBe(0);
  const record = JSON.parse(first.stdout);
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual(record);
  expect(record.measurements.map(({ task }) => task)).toEqual([
    "L",
    "M",
    "Lp",
    "Mp",
    "series",
    "product",
    "solve",
  ]);
  for (const { task, error, phases } of record.measurements) {
    expect(error).toBeGreaterThan(0);
    // The flat panels' own error is about 1% on 320 of them.
    expect(error).toBeLessThan(task === "solve" ? 0.02 : 1e-4);
    expect(Math.min(phases.upload, phases.kernel, phases.readback)).toBeGreaterThan(0);
  }
  const [sweep, ...orders] = record.jobs;
  expect(sweep).toMatchObject({ task: "sweep", panels: 320 });
  expect(sweep.solves).toBeLessThan(15);
  expect(sweep.error).toBeLessThan(0.02);
  expect(orders.map(({ task }) => task)).toEqual(["order 0", "order 1", "order 2", "order 3"]);
  // Orders 0 and 1 need a finer sphere than was allowed, and their rows show it.
  expect(orders.map(({ error }) => error <= 0.01)).toEqual([false, false, true, true]);
  expect(orders[3].panels).toBeLessThan(320);
  const [L] = record.measurements;
  expect(L.rate * L.seconds).toBeCloseTo(320 ** 2);
  for (const { accuracy, series, gauss } of record.methods)
    expect(Math.max(series.error, gauss.error)).toBeLessThanOrEqual(accuracy);
  // Nearer the panel, quadrature needs ever more points.
  const points = record.methods.filter(({ accuracy }) => accuracy === 1e-4).map(({ gauss }) => gauss.points);
  expect(points).toEqual(points.toSorted((a, b) => b - a));

  const slower = { ...record, measurements: [{ ...L, rate: L.rate / 4 }] };
  const [{ rows }] = tablesOf(record, parseEarlier(`\ufeff${JSON.stringify(slower)}`, "run.json"));
  expect(rows.map((row) => row.at(-1))).toEqual(["4.00", ...Array(6).fill("–")]);
  const software = { ...record, backends: [{ ...record.backends[0], software: true }] };
  expect(tablesOf(software)[0].title).toContain("SOFTWARE");
});

test("a back end that is fast because it is wrong shows it in its error", async () => {
  const honest = openJsBackend();
  const lazy = { ...honest, assemble: (sum, options) => honest.assemble({ ...sum, terms: [] }, options) };
  const errors = [];
  for await (const { error } of measureLevel(lazy, 1, { seconds: 0.001 })) errors.push(error);
  expect(errors).toHaveLength(7);
  expect(Math.min(...errors)).toBeGreaterThan(0.3);
});

test("bad flags and files are refused before anything is timed", () => {
  const file = join(scratchFolder(), "other.json");
  writeFileSync(file, '{\n  "format": 2\n}');
  for (const [flags, message] of [
    [["--panels", "1000"], "320, 1280, 5120, 20480 panels, not 1000"],
    [["--compare", file], 'line 2, column 3: "format" is missing or wrong'],
    [["--compare", `${file}.gone`], "there is no such file"],
  ]) {
    const { status, stdout, stderr } = helmbem(["bench", ...flags]);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(message);
  }
});

test("a benchmark can be cancelled", async () => {
  const controller = new AbortController();
  const options = { backend: "wasm", seconds: 0.001, signal: controller.signal };
  const run = runBenchmark({ ...options, onMeasurement: () => controller.abort(new Error("enough")) });
  await expect(run).rejects.toThrow("enough");
});
