// The field of a source and its images, with no body present.

import { valueAt } from "../../case/spectrum.js";
import { type Complex, expI, multiply, scale } from "../../linalg/complex.js";
import { addProducts, type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import { inner, minus, type Vector3 } from "../../linalg/vector3.js";
import type { Panels, Points } from "../../mesh/panels.js";
import { project, projectionsNear } from "../../space/projection.js";
import { isElements } from "../../space/space.js";
import type { Excitation, Image } from "../model/model.js";
import { addFace, facePattern } from "./face.js";
import { type Means, meanGradient, meansNear } from "./near-sources.js";
import type { Problem } from "./problem.js";

/** Pressures, and gradients along the normals. */
export interface Traces {
  p: ComplexArray;
  q: ComplexArray;
}

/** An image at one frequency. Its field is `amplitude` times e^{ik d·x}, or e^{ikr}/r, or the integral of that over its face. */
export interface Emitter extends Image {
  k: Complex;
  amplitude: Complex;
}

export function emittersOf({ waves, frequency }: Problem, source: Excitation): Emitter[] {
  const { k } = waves[source.region];
  const whole = valueAt(source.amplitude, frequency);
  return source.images.map((image) => {
    const { factor, part, face } = image;
    let amplitude = scale(whole, factor);
    if (part) {
      const lag = expI([2 * Math.PI * frequency * part.delay, 0]);
      amplitude = multiply(amplitude, multiply(valueAt(part.amplitude, frequency), lag));
    }
    // Rayleigh's factor −iωρu/2π is −ik/2π times the pressure ρcu.
    if (face) amplitude = multiply(amplitude, scale([k[1], -k[0]], 1 / (2 * Math.PI)));
    return { ...image, k, amplitude };
  });
}

/** Returns the sum of the emitters' fields. `q` is zero if the points have no normals. */
export function fieldOf(emitters: Emitter[], points: Points, meansOf?: (image: Image) => Means): Traces {
  const traces = { p: complexArray(points.count), q: complexArray(points.count) };
  for (const emitter of emitters) {
    const { origin, vector, face } = emitter;
    if (vector) addPlaneWave(traces, points, { ...emitter, direction: vector });
    else if (face) addFace(traces, points, { ...emitter, face: { ...face, origin } });
    else addPointSource(traces, points, { ...emitter, means: meansOf?.(emitter) });
  }
  return traces;
}

/** At points of the source's region. */
export function incidentAt(problem: Problem, source: Excitation, points: Points): Traces {
  return fieldOf(emittersOf(problem, source), points);
}

export function incidentOn(problem: Problem, source: Excitation): Traces {
  return fieldOn(problem, emittersOf(problem, source));
}

/**
 * At every node. Where a source is close to the surface its field is taken as its nearest polynomial on each
 * element, and on flat panels of order 0 a point source's is its mean.
 */
export function fieldOn({ discretisation }: Problem, emitters: Emitter[]): Traces {
  const { space, roles } = discretisation;
  if (!isElements(space)) {
    return fieldOf(emitters, space, ({ origin }) =>
      discretisation.keep(`means at ${origin}`, () => meansNear(origin, space, roles)),
    );
  }
  const traces = fieldOf(emitters, space);
  const origins = emitters.flatMap(({ origin, vector }) => (vector ? [] : [origin]));
  if (origins.length === 0) return traces;
  for (const projection of discretisation.keep(`projections at ${origins}`, () =>
    projectionsNear(space, origins),
  )) {
    const { p, q } = fieldOf(emitters, projection.points);
    project(projection, p, traces.p);
    project(projection, q, traces.q);
  }
  return traces;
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

/** The f of a source's points and faces in each direction: amplitude · e^{−ik d·x}, times a face's pattern. */
export function ownFarField(problem: Problem, source: Excitation, directions: Float64Array): ComplexArray {
  const points = { count: directions.length / 3, centres: directions };
  const total = complexArray(points.count);
  const q = complexArray(points.count);
  for (const emitter of emittersOf(problem, source)) {
    const { k, origin, vector, face } = emitter;
    if (vector) continue;
    const p = face ? complexArray(points.count) : total;
    addPlaneWave({ p, q }, points, { ...emitter, origin: [0, 0, 0], direction: minus([0, 0, 0], origin) });
    if (face) addProducts(total, p, facePattern({ ...face, origin }, k, directions));
  }
  return total;
}
