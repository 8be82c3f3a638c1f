import { complexArray, relativeError } from "../../linalg/complex-array.js";
import { panelsOf } from "../../mesh/panels.js";
import { sphere } from "../../mesh/shapes.js";
import type { Backend } from "../backend.js";
import { openJsBackend } from "../js/index.js";
import type { Term } from "../term.js";

/**
 * Shader compilers differ, and some are wrong. This holds a product against float64, row by row. The rows are
 * points on a small body, near it and far from it, so that the series and the rules each decide some of them.
 */
export async function selfCheck(backend: Backend): Promise<void> {
  const sources = panelsOf(sphere(1, 0));
  const heights = [1, 1.001, 3, 5, 40, 1e4];
  const centres = Float64Array.from(
    heights.flatMap((height) => [0, 1, 2].map((axis) => height * sources.centres[axis])),
  );
  const targets = { count: heights.length, centres, normals: sources.normals.subarray(0, centres.length) };
  const weight = (re: number, im: number) => complexArray(sources.count, [re, im]);
  const weights = { L: weight(1, 0), M: weight(0, 1), Lp: weight(-1, 1), Mp: weight(1, 0.5) };
  const term: Term = { k: [0.8, 0.001], targets, sources, weights };
  const x = complexArray(sources.count).map((_, at) => 1 / (1 + at));

  const productOn = async (on: Backend, tolerance: number) => {
    const matrix = await on.assemble(
      { rows: targets.count, columns: sources.count, terms: [term] },
      { tolerance },
    );
    return matrix
      .multiply([x])
      .then(([y]) => y)
      .finally(() => matrix.dispose());
  };
  const got = await productOn(backend, backend.defaultTolerance);
  const exact = await productOn(openJsBackend(), 1e-6);
  for (let at = 0; at < exact.length; at += 2) {
    const error = relativeError(got.subarray(at, at + 2), exact.subarray(at, at + 2));
    if (!(error < backend.defaultTolerance))
      throw new Error(`a test matrix is off by ${error.toExponential(1)}`);
  }
}
