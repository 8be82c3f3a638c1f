import { afterEach, expect, test, vi } from "vitest";
import { runValidate } from "../../src/cli/validate.js";
import { passes } from "../../src/validation/row.js";
import { helmbem } from "../support/command.js";

// The real js back end, but for the sign of one operator.
const sabotage = vi.hoisted(() => ({ operator: "" }));
vi.mock("../../src/backends/js/assemble.js", async (original) => {
  const { addTerm } = await original();
  return {
    addTerm(matrix, columns, term, options) {
      const flipped = term.weights[sabotage.operator]?.map((part) => -part);
      addTerm(
        matrix,
        columns,
        { ...term, weights: { ...term.weights, [sabotage.operator]: flipped } },
        options,
      );
    },
  };
});

afterEach(() => {
  process.exitCode = undefined;
  vi.restoreAllMocks();
});

test("the command prints error, limit and order, and exits 0", () => {
  const { status, stdout, stderr } = helmbem(["validate", "--backend", "wasm", "--suite", "operators"]);
  expect(stdout).toMatch(/error +limit +order/);
  expect(stdout).toMatch(/eigenvalue of M′, l = 0.* wasm +5\.7e-3 +7\.\de-3 +1\.98/);
  expect(stdout).toContain("12 of 12 within their limits");
  expect(stderr).not.toContain("is ignored");
  expect(status).toBe(0);
});

test("a broken sign is a miss in just the rows that it touches, and exit code 1", async () => {
  sabotage.operator = "Mp";
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await runValidate({ backend: "js", suite: ["operators"], json: true });
  const { passed, rows } = JSON.parse(log.mock.calls[0][0]);
  expect([passed, process.exitCode]).toEqual([false, 1]);
  for (const row of rows) expect(row.passed).toBe(!row.name.includes("M′"));
});

test("an error that is not a number, and too low an order, are misses", () => {
  expect(passes({ error: Number.NaN, limit: 1 })).toBe(false);
  expect(passes({ error: 0.1, limit: 1, order: 1, leastOrder: 1.5 })).toBe(false);
});

test("an unknown suite is bad input", () => {
  const { status, stderr } = helmbem(["validate", "--suite", "nothing"]);
  expect(status).toBe(2);
  expect(stderr).toContain("The suites are operators");
});
