import { determinant } from "ml-matrix";
import { expect, test } from "vitest";
import { toMlMatrix } from "../../src/linalg/ml-matrix.js";

test("the parts of a complex matrix are views that ml-matrix computes with", () => {
  const data = Float64Array.of(1, 5, 2, 6, 3, 7, 4, 9);
  const { re, im } = toMlMatrix({ size: 2, data });
  expect(re.to1DArray()).toEqual([1, 2, 3, 4]);
  expect(determinant(im)).toBe(5 * 9 - 6 * 7);
  im.set(1, 0, -1);
  expect(data[5]).toBe(-1);
  expect(() => toMlMatrix({ size: 2, data: data.subarray(4) })).toThrow("has 8 numbers, not 4");
});
