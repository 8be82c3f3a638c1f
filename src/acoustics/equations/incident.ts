// The field of a source and its images, with no body present.

import { valueAt } from "../../case/spectrum.js";
import { type Complex, scale } from "../../linalg/complex.js";
import { type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import { inner, minus, type Vector3 } from "../../linalg/vector3.js";
import type { Panels, Points } from "../../mesh/panels.js";
import { project, projectionsNear } from "../../space/projection.js";
import { isElements } from "../../space/space.js";
import type { Excitation } from "../model/model.js";
import { type Means, meanGradient, meansNear } from "./near-sources.js";
import type { Problem } from "./problem.js";

/** Pressures, and gradients along the normals. */
export interface Traces {
  p: ComplexArray;
  q: ComplexArray;
}

type Image = Excitation["images"][number];

/** At points of the source's region. `q` is zero if they have no normals. */
export function incidentAt(
  problem: Problem,
  source: Excitation,
  points: Points,
  meansOf?: (image: Image) => Means,
): Traces {
  const traces = { p: complexArray(points.count), q: complexArray(points.count) };
  const { k } = problem.waves[source.region];
  for (const image of source.images) {
    const amplitude = scale(valueAt(source.amplitude, problem.frequency), image.factor);
    if (image.vector)
      addPlaneWave(traces, points, { k, amplitude, origin: image.origin, direction: image.vector });
    else addPointSource(traces, points, { k, amplitude, origin: image.origin, means: meansOf?.(image) });
  }
  return traces;
}

/**
 * At every node. Where a point source is close to the surface its field is taken as its nearest polynomial on each
 * element, and on flat panels of order 0 that is its mean.
 */
export function incidentOn(problem: Problem, source: Excitation): Traces {
  const { discretisation } = problem;
  const { space, roles } = discretisation;
  if (!isElements(space)) {
    return incidentAt(problem, source, space, ({ origin }) =>
      discretisation.keep(`means at ${origin}`, () => meansNear(origin, space, roles)),
    );
  }
  const traces = incidentAt(problem, source, space);
  if (source.type === "plane") return traces;
  const origins = source.images.map(({ origin }) => origin);
  for (const projection of discretisation.keep(`projections at ${origins}`, () =>
    projectionsNear(space, origins),
  )) {
    const { p, q } = incidentAt(problem, source, projection.points);
    project(projection, p, traces.p);
    project(projection, q, traces.q);
  }
  return traces;
}

interface Emitter {
  k: Complex;
  amplitude: Complex;
  origin: Vector3;
}

function addPlaneWave(
  { p, q }: Traces,
  { count, centres, normals }: Points,
  wave: Emitter & { direction: Vector3 },
): void {
  const [kRe, kIm] = wave.k;
  const [aRe, aIm] = wave.amplitude;
  const [dx, dy, dz] = wave.direction;
  const start = inner(wave.direction, wave.origin);
  for (let i = 0; i < count; i++) {
    const path = dx * centres[3 * i] + dy * centres[3 * i + 1] + dz * centres[3 * i + 2] - start;
    const decay = kIm === 0 ? 1 : Math.exp(-kIm * path);
    const cos = decay * Math.cos(kRe * path);
    const sin = decay * Math.sin(kRe * path);
    const re = aRe * cos - aIm * sin;
    const im = aRe * sin + aIm * cos;
    const along = normals ? dx * normals[3 * i] + dy * normals[3 * i + 1] + dz * normals[3 * i + 2] : 0;
    p[2 * i] += re;
    p[2 * i + 1] += im;
    q[2 * i] -= along * (kIm * re + kRe * im);
    q[2 * i + 1] += along * (kRe * re - kIm * im);
  }
}

/** e^{ikr}/r and its normal derivative. With `means`, the points are panels, over which only the static part varies quickly. */
function addPointSource({ p, q }: Traces, points: Points, source: Emitter & { means?: Means }): void {
  const { count, centres, normals } = points;
  const [kRe, kIm] = source.k;
  const [aRe, aIm] = source.amplitude;
  const { origin, means } = source;
  for (let i = 0; i < count; i++) {
    const x = centres[3 * i] - origin[0];
    const y = centres[3 * i + 1] - origin[1];
    const z = centres[3 * i + 2] - origin[2];
    const r = Math.sqrt(x * x + y * y + z * z);
    const height = normals ? x * normals[3 * i] + y * normals[3 * i + 1] + z * normals[3 * i + 2] : 0;
    const potential = 1 / r;
    const gradient = means ? meanGradient(points as Panels, i, origin, height) : -height / (r * r * r);
    const decay = kIm === 0 ? 1 : Math.exp(-kIm * r);
    const cos = decay * Math.cos(kRe * r);
    const sin = decay * Math.sin(kRe * r);
    const re = aRe * cos - aIm * sin;
    const im = aRe * sin + aIm * cos;
    p[2 * i] += potential * re;
    p[2 * i + 1] += potential * im;
    q[2 * i] += gradient * ((1 + kIm * r) * re + kRe * r * im);
    q[2 * i + 1] += gradient * ((1 + kIm * r) * im - kRe * r * re);
    const mean = means?.get(i);
    if (mean === undefined) continue;
    p[2 * i] += aRe * (mean - potential);
    p[2 * i + 1] += aIm * (mean - potential);
  }
}

/** The f of a point source and its images in each direction: amplitude · e^{−ik d·x}. */
export function ownFarField(problem: Problem, source: Excitation, directions: Float64Array): ComplexArray {
  const points = { count: directions.length / 3, centres: directions };
  const traces = { p: complexArray(points.count), q: complexArray(points.count) };
  const { k } = problem.waves[source.region];
  for (const { origin, factor } of source.images) {
    const amplitude = scale(valueAt(source.amplitude, problem.frequency), factor);
    addPlaneWave(traces, points, { k, amplitude, origin: [0, 0, 0], direction: minus([0, 0, 0], origin) });
  }
  return traces.p;
}
