import { expect, test } from "vitest";
import { openJsBackend } from "../../src/backends/js/index.js";
import { openBackend } from "../../src/backends/open.js";
import { cutBlock } from "../../src/backends/term.js";
import { integratePanel } from "../../src/integrals/panel.js";
import { add, expI, multiply, scale } from "../../src/linalg/complex.js";
import { entry, relativeError } from "../../src/linalg/complex-array.js";
import { vectorAt } from "../../src/linalg/vector3.js";
import { entriesOf, patchwork } from "../support/gpu-cases.js";

/** Entry (i, j) of a term, straight from its definition. */
function entryOf({ k, targets, sources, weights, value, slope, delay = 0 }, i, j) {
  const corners = [0, 1, 2].map((corner) => vectorAt(sources.corners, 3 * j + corner));
  const { L, M, gradL, gradM } = integratePanel(corners, vectorAt(targets.centres, i), k);
  const along = (gradient) =>
    gradient.map((part, axis) => scale(part, targets.normals[3 * i + axis])).reduce(add);
  const parts = Object.entries(weights).map(([name, weight]) => {
    const integral = { L: () => L, M: () => M, Lp: () => along(gradL), Mp: () => along(gradM) }[name]();
    const factor = name.endsWith("p") ? slope : value;
    return multiply(multiply(integral, entry(weight, j)), factor ? entry(factor, i) : [1, 0]);
  });
  return multiply(parts.reduce(add), expI(scale(k, -delay)));
}

test("a sum of terms is what its definition says", async () => {
  const sum = patchwork();
  const got = await entriesOf(openJsBackend(), sum);
  for (let at = 0; at < sum.rows * sum.columns; at += 17) {
    let exact = [0, 0];
    for (const term of sum.terms) {
      const place = [Math.floor(at / sum.columns) - term.row, (at % sum.columns) - term.column];
      const [i, j] = term.transposed ? place.reverse() : place;
      if (i >= 0 && i < term.targets.count && j >= 0 && j < term.sources.count)
        exact = add(exact, entryOf(term, i, j));
    }
    expect(Math.hypot(got[2 * at] - exact[0], got[2 * at + 1] - exact[1])).toBeLessThan(1e-10);
  }
});

test("a block cut from a matrix holds its entries", async () => {
  const sum = patchwork();
  const whole = await entriesOf(openJsBackend(), sum);
  const block = await entriesOf(
    openJsBackend(),
    cutBlock(sum, { row: 30, rows: 50, column: 13, columns: 70 }),
  );
  const expected = block.map(
    (_, at) => whole[2 * ((30 + Math.floor(at / 140)) * sum.columns + 13) + (at % 140)],
  );
  expect(relativeError(block, expected)).toBe(0);
});

test("auto takes no software GPU, and says why it took what it did", async () => {
  const { backend, reason } = await openBackend();
  await backend.close();
  expect(backend.software).toBe(false);
  expect(reason).toMatch(/^No hardware GPU|^No GPU was opened/);
  await expect(openBackend({ backend: "cuda" })).rejects.toThrow('but is "cuda"');
});
