import { FRAME_LENGTH } from "../../integrals/frame-layout.js";
import { cornersIn, locate, panelFrames, rotateInto } from "../../integrals/frames.js";
import { Integrator } from "../../integrals/integrator.js";
import type { IntegrationOptions } from "../../integrals/options.js";
import { GRAD_L, GRAD_M, L, type LocalPoint, M } from "../../integrals/sums.js";
import { type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import type { Panels } from "../../mesh/panels.js";
import { OPERATOR_NAMES, type Term } from "../term.js";

/** n·∇ of the integral whose gradient starts at `at`. */
function along(normal: LocalPoint, sums: Float64Array, at: number): number {
  return normal.x * sums[at] + normal.y * sums[at + 2] + normal.h * sums[at + 4];
}

/** Adds a term to a row-major matrix of `columns` columns. */
export function addTerm(
  matrix: ComplexArray,
  columns: number,
  term: Term<Panels>,
  options: IntegrationOptions,
): void {
  const { targets, sources, row = 0, column = 0 } = term;
  const integrator = new Integrator(term.k, options, term.delay);
  const { quadrature, sums } = integrator;
  const frames = panelFrames(sources);
  const [wL, wM, wLp, wMp] = OPERATOR_NAMES.map((name) => term.weights[name] ?? complexArray(sources.count));
  const { value = complexArray(targets.count, [1, 0]), slope = complexArray(targets.count, [1, 0]) } = term;
  const { centres, normals = new Float64Array(centres.length) } = targets;
  const [targetStride, sourceStride] = term.transposed ? [1, columns] : [columns, 1];
  const triangle = new Float64Array(6);
  const point = { x: 0, y: 0, h: 0 };
  const normal = { x: 0, y: 0, h: 0 };

  for (let j = 0; j < sources.count; j++) {
    const frame = frames.subarray(FRAME_LENGTH * j, FRAME_LENGTH * (j + 1));
    const radius = sources.radii[j];
    const reaches = quadrature.reaches(radius);
    const re = 2 * j;
    const im = re + 1;
    cornersIn(frame, triangle);
    for (let i = 0; i < targets.count; i++) {
      locate(frame, centres, i, point);
      rotateInto(frame, normals[3 * i], normals[3 * i + 1], normals[3 * i + 2], normal);
      const distance = Math.sqrt(point.x * point.x + point.y * point.y + point.h * point.h);
      sums.fill(0);
      integrator.add(triangle, point, quadrature.choose(distance, radius, reaches));

      const LpRe = along(normal, sums, GRAD_L);
      const LpIm = along(normal, sums, GRAD_L + 1);
      const MpRe = along(normal, sums, GRAD_M);
      const MpIm = along(normal, sums, GRAD_M + 1);
      const valueRe = sums[L] * wL[re] - sums[L + 1] * wL[im] + sums[M] * wM[re] - sums[M + 1] * wM[im];
      const valueIm = sums[L] * wL[im] + sums[L + 1] * wL[re] + sums[M] * wM[im] + sums[M + 1] * wM[re];
      const slopeRe = LpRe * wLp[re] - LpIm * wLp[im] + MpRe * wMp[re] - MpIm * wMp[im];
      const slopeIm = LpRe * wLp[im] + LpIm * wLp[re] + MpRe * wMp[im] + MpIm * wMp[re];
      const at = 2 * (row * columns + column + i * targetStride + j * sourceStride);
      matrix[at] += value[2 * i] * valueRe - value[2 * i + 1] * valueIm;
      matrix[at] += slope[2 * i] * slopeRe - slope[2 * i + 1] * slopeIm;
      matrix[at + 1] += value[2 * i] * valueIm + value[2 * i + 1] * valueRe;
      matrix[at + 1] += slope[2 * i] * slopeIm + slope[2 * i + 1] * slopeRe;
    }
  }
}
