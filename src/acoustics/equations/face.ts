// The Rayleigh integral ∫ e^{ikR}/R dS over a transducer's face, which is a disc or a spherical cap.
//
// About the line from the centre of curvature to the field point, dS is proportional to R dR dψ. The integral over R is
// then elementary, and what is left runs round the rim. It is exact at any distance, on the face and at the focus too.
import { gaussLegendre } from "../../integrals/gauss.js";
import { abs, type Complex } from "../../linalg/complex.js";
import { type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import type { Points } from "../../mesh/panels.js";
import { depthAt, type PlacedFace, pointOnFace } from "../model/faces.js";

/** The trapezoidal rule round the rim aims at an error of e to the minus twice this. */
const DECAY = 10;
/** The rim itself would need endless nodes. With this many, the error there is about 1e-6. */
const MOST_NEAR_NODES = 400;
/** A gradient is a central difference over this share of the field's shortest scale. */
const STEP = 1e-4;

function rimNodes({ radius, curvature }: PlacedFace, k: number, rho: number, gap: number): number {
  const phase = k * Math.min(radius, rho);
  const near = Math.max(Math.sqrt(radius * rho) / gap, 1 / Math.acosh(1 / (curvature * radius)));
  return Math.ceil(phase / 2 + 4 * Math.cbrt(phase) + Math.min(MOST_NEAR_NODES, DECAY * near)) + 3;
}

/**
 * Writes the integral at `rho` from the axis and `z` along it. The pole is the point of the whole sphere that is in line
 * with the centre and the field point, on the face's side; R₀ is its distance, and β its angle from the axis.
 */
function integrate(out: Complex, face: PlacedFace, k: Complex, rho: number, z: number, nodes: number): void {
  const { radius: a, curvature } = face;
  const ahead = 1 - curvature * z;
  const fromCentre = Math.hypot(curvature * rho, ahead);
  const cosBeta = fromCentre > 0 ? Math.abs(ahead) / fromCentre : 1;
  const poleRho = fromCentre > 0 ? (ahead < 0 ? -rho : rho) / fromCentre : 0;
  const r0 =
    ahead < 0
      ? (1 + fromCentre) / curvature
      : Math.abs(2 * z - curvature * (z * z + rho * rho)) / (1 + fromCentre);
  const cosAlpha = Math.sqrt(1 - (curvature * a) ** 2);
  const gapSquared = (rho - a) ** 2 + (z - depthAt(face, a)) ** 2;
  const poleSize = Math.exp(-k[1] * r0);
  const poleRe = poleSize * Math.cos(k[0] * r0);
  const poleIm = poleSize * Math.sin(k[0] * r0);
  const kSquared = k[0] * k[0] + k[1] * k[1];
  let re = 0;
  let im = 0;
  for (let node = 0; node < nodes; node++) {
    const cos = Math.cos((Math.PI * (node + 0.5)) / nodes);
    const r = Math.sqrt(gapSquared + 2 * a * rho * (1 - cos));
    const alignment = 1 + cosAlpha * cosBeta + curvature * curvature * a * poleRho * cos;
    const weight = (a * (a * cosBeta - cosAlpha * poleRho * cos)) / ((r + r0) * alignment);
    const lag = r - r0;
    // This is the mean of e^{ikR} from R₀ to R. Where the two are close, the middle value avoids a cancellation.
    if (kSquared * lag * lag < 1e-10) {
      re += weight * (poleRe - (lag * (k[1] * poleRe + k[0] * poleIm)) / 2);
      im += weight * (poleIm + (lag * (k[0] * poleRe - k[1] * poleIm)) / 2);
      continue;
    }
    const size = k[1] === 0 ? 1 : Math.exp(-k[1] * r);
    const riseRe = size * Math.cos(k[0] * r) - poleRe;
    const riseIm = size * Math.sin(k[0] * r) - poleIm;
    re += (weight * (k[0] * riseIm - k[1] * riseRe)) / (kSquared * lag);
    im -= (weight * (k[0] * riseRe + k[1] * riseIm)) / (kSquared * lag);
  }
  out[0] = (4 * Math.PI * re) / nodes;
  out[1] = (4 * Math.PI * im) / nodes;
}

/** Adds `amplitude` times the integral to `p`, and its derivative along the normals, if there are any, to `q`. */
export function addFace(
  { p, q }: { p: ComplexArray; q: ComplexArray },
  { count, centres, normals }: Points,
  { face, k, amplitude: [aRe, aIm] }: { face: PlacedFace; k: Complex; amplitude: Complex },
): void {
  const { origin, axis, radius } = face;
  const [wavenumber, depth] = [abs(k), depthAt(face, radius)];
  const sides = normals ? [-1, 1] : [0];
  const value: Complex = [0, 0];
  let [rho, z] = [0, 0];
  const moveTo = (at: number, step: number): void => {
    const dx = centres[at] - origin[0] + (normals ? step * normals[at] : 0);
    const dy = centres[at + 1] - origin[1] + (normals ? step * normals[at + 1] : 0);
    const dz = centres[at + 2] - origin[2] + (normals ? step * normals[at + 2] : 0);
    z = dx * axis[0] + dy * axis[1] + dz * axis[2];
    rho = Math.hypot(dx - z * axis[0], dy - z * axis[1], dz - z * axis[2]);
  };
  for (let i = 0; i < count; i++) {
    moveTo(3 * i, 0);
    const gap = Math.hypot(rho - radius, z - depth);
    const nodes = rimNodes(face, wavenumber, rho, gap);
    const step = STEP * Math.min(1 / wavenumber, Math.max(gap, STEP * radius));
    for (const side of sides) {
      moveTo(3 * i, side * step);
      integrate(value, face, k, rho, z, nodes);
      const re = (aRe * value[0] - aIm * value[1]) / sides.length;
      const im = (aRe * value[1] + aIm * value[0]) / sides.length;
      p[2 * i] += re;
      p[2 * i + 1] += im;
      q[2 * i] += (side * re) / step;
      q[2 * i + 1] += (side * im) / step;
    }
  }
}

/** A product rule over the face for a function that varies as waves do: rings of equal numbers of points. */
function ringsOf(face: PlacedFace, k: Complex): { radii: number[]; areas: number[]; around: number } {
  const { radius, curvature } = face;
  const arc = curvature > 0 ? Math.asin(curvature * radius) / curvature : radius;
  const phase = abs(k) * arc;
  const { nodes, weights } = gaussLegendre(Math.ceil(phase / 2) + 8);
  const around = 2 * Math.ceil(phase / 2 + 3 * Math.cbrt(phase) + 3);
  const radii = Array.from(nodes, (t) =>
    curvature > 0 ? Math.sin(curvature * arc * t) / curvature : arc * t,
  );
  return {
    radii,
    around,
    areas: radii.map((rho, ring) => (2 * Math.PI * rho * arc * weights[ring]) / around),
  };
}

/** Returns that rule's points and the area of each. If the function `isRound` about the axis, a ring needs one point. */
export function faceRule(face: PlacedFace, k: Complex, isRound = false): Points & { areas: Float64Array } {
  const { radii, areas, around: full } = ringsOf(face, k);
  const around = isRound ? 1 : full;
  const count = radii.length * around;
  const centres = new Float64Array(3 * count);
  for (let at = 0; at < count; at++)
    centres.set(pointOnFace(face, radii[Math.floor(at / around)], (2 * Math.PI * at) / around), 3 * at);
  const own = Float64Array.from(
    { length: count },
    (_, at) => (areas[Math.floor(at / around)] * full) / around,
  );
  return { count, centres, areas: own };
}

/**
 * Returns ∫ e^{−ik d·(y − origin)} dS for each direction d. That is an entire function of the cosine between d and the
 * axis, so for many directions it is integrated at Chebyshev points and interpolated.
 */
export function facePattern(face: PlacedFace, k: Complex, directions: Float64Array): ComplexArray {
  const { radii, areas, around } = ringsOf(face, k);
  const degree = 2 * around;
  const [x, y, z] = face.axis;
  const wanted = Float64Array.from({ length: directions.length / 3 }, (_, i) =>
    Math.max(-1, Math.min(1, x * directions[3 * i] + y * directions[3 * i + 1] + z * directions[3 * i + 2])),
  );
  const cosines =
    wanted.length > degree
      ? Float64Array.from({ length: degree + 1 }, (_, at) => Math.cos((Math.PI * at) / degree))
      : wanted;
  const known = complexArray(cosines.length);
  for (const [at, cosine] of cosines.entries()) {
    for (const [ring, rho] of radii.entries()) {
      const [along, across] = [cosine * depthAt(face, rho), Math.sqrt(1 - cosine * cosine) * rho];
      for (let step = 0.5; step < around / 2; step++) {
        const path = along + across * Math.cos((2 * Math.PI * step) / around);
        const size = 2 * areas[ring] * Math.exp(k[1] * path);
        known[2 * at] += size * Math.cos(k[0] * path);
        known[2 * at + 1] -= size * Math.sin(k[0] * path);
      }
    }
  }
  if (cosines === wanted) return known;
  const pattern = complexArray(wanted.length);
  for (const [i, cosine] of wanted.entries()) {
    let sum = 0;
    for (let at = 0; at <= degree; at++) {
      // At a Chebyshev point itself, its weight swamps the others.
      const weight = ((at & 1 ? -1 : 1) * (at % degree === 0 ? 0.5 : 1)) / (cosine - cosines[at] || 1e-100);
      pattern[2 * i] += weight * known[2 * at];
      pattern[2 * i + 1] += weight * known[2 * at + 1];
      sum += weight;
    }
    pattern[2 * i] /= sum;
    pattern[2 * i + 1] /= sum;
  }
  return pattern;
}
