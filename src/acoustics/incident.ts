// The field of a source and its images, with no body present.
import { integratePanel } from "../integrals/panel.js";
import { type Complex, scale } from "../linalg/complex.js";
import { type ComplexArray, complexArray } from "../linalg/complex-array.js";
import { inner, minus, type Vector3, vectorAt } from "../linalg/vector3.js";
import type { Panels, Points } from "../mesh/panels.js";
import type { Setting } from "./laws.js";
import { type Excitation, Role } from "./model.js";
import { valueAt } from "./spectrum.js";

/** Pressures, and gradients along the normals. */
export interface Traces {
  p: ComplexArray;
  q: ComplexArray;
}

type Image = Excitation["images"][number];

/** For the panels near a point source: the means of 1/r and of its normal derivative. */
type Means = Map<number, [number, number]>;

/** Within this many of its radii, a panel's centre is a poor sample of a point source's field. */
const NEAR = 8;

const knownMeans = new WeakMap<Image, Means>();

/** At points of the source's region. `q` is zero if they have no normals. */
export function incidentAt(
  setting: Setting,
  source: Excitation,
  points: Points,
  meansOf?: (image: Image) => Means,
): Traces {
  const traces = { p: complexArray(points.count), q: complexArray(points.count) };
  const { k } = setting.waves[source.region];
  for (const image of source.images) {
    const amplitude = scale(valueAt(source.amplitude, setting.frequency), image.factor);
    if (image.vector)
      addPlaneWave(traces, points, { k, amplitude, origin: image.origin, direction: image.vector });
    else addPointSource(traces, points, { k, amplitude, origin: image.origin, means: meansOf?.(image) });
  }
  return traces;
}

/** On every panel of the model. Those near a point source take means in place of values at their centres. */
export function incidentOn(setting: Setting, source: Excitation): Traces {
  const { panels } = setting.layout;
  return incidentAt(setting, source, panels, (image) => {
    const means = knownMeans.get(image) ?? meansNear(image.origin, panels, setting.model.roles);
    knownMeans.set(image, means);
    return means;
  });
}

function meansNear(
  point: Vector3,
  { count, centres, radii, corners, areas }: Panels,
  roles: Uint8Array,
): Means {
  const means: Means = new Map();
  for (let panel = 0; panel < count; panel++) {
    const squared =
      (centres[3 * panel] - point[0]) ** 2 +
      (centres[3 * panel + 1] - point[1]) ** 2 +
      (centres[3 * panel + 2] - point[2]) ** 2;
    if (squared > (NEAR * radii[panel]) ** 2 || roles[panel] === Role.dry) continue;
    const { L, M } = integratePanel(
      [0, 1, 2].map((corner) => vectorAt(corners, 3 * panel + corner)),
      point,
      0,
    );
    means.set(panel, [(4 * Math.PI * L[0]) / areas[panel], (4 * Math.PI * M[0]) / areas[panel]]);
  }
  return means;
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

/** p = e^{ikr} · 1/r and q = (1 − ikr) e^{ikr} · ∂(1/r)/∂n. Only the last factors vary quickly over a near panel. */
function addPointSource(
  { p, q }: Traces,
  { count, centres, normals }: Points,
  source: Emitter & { means?: Means },
): void {
  const [kRe, kIm] = source.k;
  const [aRe, aIm] = source.amplitude;
  const { origin, means } = source;
  for (let i = 0; i < count; i++) {
    const x = centres[3 * i] - origin[0];
    const y = centres[3 * i + 1] - origin[1];
    const z = centres[3 * i + 2] - origin[2];
    const r = Math.sqrt(x * x + y * y + z * z);
    const height = normals ? x * normals[3 * i] + y * normals[3 * i + 1] + z * normals[3 * i + 2] : 0;
    const mean = means?.get(i);
    const potential = mean ? mean[0] : 1 / r;
    const gradient = mean ? mean[1] : -height / (r * r * r);
    const decay = kIm === 0 ? 1 : Math.exp(-kIm * r);
    const cos = decay * Math.cos(kRe * r);
    const sin = decay * Math.sin(kRe * r);
    const re = aRe * cos - aIm * sin;
    const im = aRe * sin + aIm * cos;
    p[2 * i] += potential * re;
    p[2 * i + 1] += potential * im;
    q[2 * i] += gradient * ((1 + kIm * r) * re + kRe * r * im);
    q[2 * i + 1] += gradient * ((1 + kIm * r) * im - kRe * r * re);
  }
}

/** The f of a point source and its images in each direction: amplitude · e^{−ik d·x}. */
export function ownFarField(setting: Setting, source: Excitation, directions: Float64Array): ComplexArray {
  const points = { count: directions.length / 3, centres: directions };
  const traces = { p: complexArray(points.count), q: complexArray(points.count) };
  const { k } = setting.waves[source.region];
  for (const { origin, factor } of source.images) {
    const amplitude = scale(valueAt(source.amplitude, setting.frequency), factor);
    addPlaneWave(traces, points, { k, amplitude, origin: [0, 0, 0], direction: minus([0, 0, 0], origin) });
  }
  return traces.p;
}
