// The face of a piston or a focused bowl: its shape, its images, and where it may lie.
import { InputError } from "../../base/errors.js";
import type { Transducer } from "../../case/case.js";
import { type Medium, waveIn } from "../../case/media.js";
import { expandDirections } from "../../case/point-sets.js";
import {
  cross,
  inner,
  length,
  minus,
  plus,
  times,
  unit,
  type Vector3,
  vectorAt,
} from "../../linalg/vector3.js";
import { formatNumber, formatPoint } from "../../mesh/describe.js";
import { nextSide } from "../../mesh/edges.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Locator } from "./locator.js";
import { fold, mirrorLabel, reflected, withImages } from "./mirrors.js";
import { type Excitation, type Face, type Mirror, NO_FLUID } from "./model.js";
import type { Survey } from "./survey.js";

/** `origin` is the middle of the face. */
export type PlacedFace = Face & { origin: Vector3 };

/** The face must lie in one fluid at this many rings, of this many points each. */
const [RINGS, AROUND] = [4, 16];
const SLACK = 1e-9;
/** The work of a far field grows as the cube of a face's radius. This many wavelengths nearly always mean a wrong unit. */
const MOST_WAVELENGTHS = 200;

/** Returns how far the face stands ahead of its middle, at `rho` from the axis. */
export function depthAt({ curvature }: Face, rho: number): number {
  return (curvature * rho * rho) / (1 + Math.sqrt(1 - (curvature * rho) ** 2));
}

export function pointOnFace(face: PlacedFace, rho: number, angle: number): Vector3 {
  const { origin, axis } = face;
  const u = unit(cross(axis, Math.abs(axis[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]));
  const across = plus(times(u, Math.cos(angle)), times(cross(axis, u), Math.sin(angle)));
  return plus(origin, plus(times(across, rho), times(axis, depthAt(face, rho))));
}

export function faceOf(source: Transducer, place: string): PlacedFace {
  const { position, radius } = source;
  if (source.type === "bowl" && source.focalLength <= radius) {
    throw new InputError(
      `${place}: "focalLength" is the bowl's radius of curvature, so it must exceed "radius", which is half the aperture.`,
    );
  }
  const axis = vectorAt(expandDirections(source.direction, `${place}.direction`).coordinates, 0);
  return {
    origin: [...position],
    axis,
    radius,
    curvature: source.type === "bowl" ? 1 / source.focalLength : 0,
  };
}

export function refuseTooWide(
  { radius }: Face,
  { medium, frequencies, place }: { medium: Medium; frequencies: number[]; place: string },
): void {
  const highest = frequencies.reduce((a, b) => Math.max(a, b));
  const wavelengths = (radius * waveIn(medium, highest).k[0]) / (2 * Math.PI);
  if (wavelengths <= MOST_WAVELENGTHS) return;
  throw new InputError(
    `${place}: a radius of ${formatNumber(radius)} m is ${formatNumber(wavelengths, 4)} wavelengths at ${formatNumber(highest, 7)} Hz, ` +
      `where the limit is ${MOST_WAVELENGTHS}. A source's lengths are in metres, whatever the units of the mesh.`,
  );
}

function mirrored(face: PlacedFace, mirror: Mirror): PlacedFace {
  const axis = face.axis.with(mirror.axis, 0 - face.axis[mirror.axis]) as Vector3;
  return { ...face, axis, origin: reflected(face.origin, mirror) };
}

function liesIn({ origin, axis, curvature }: PlacedFace, mirror: Mirror): boolean {
  return (
    origin[mirror.axis] === mirror.at &&
    curvature === 0 &&
    Math.abs(axis[mirror.axis]) > 1 - SLACK ** 2 - 1e-15
  );
}

export function isOwnImage(face: PlacedFace, mirror: Mirror): boolean {
  const isHalved = face.origin[mirror.axis] === mirror.at && Math.abs(face.axis[mirror.axis]) < 1e-12;
  return isHalved || liesIn(face, mirror);
}

/** Tells whether an edge of the mesh passes through the face. */
function isPierced(face: PlacedFace, { vertices, triangles }: Mesh): boolean {
  const { origin, axis, radius, curvature } = face;
  const levelOf = (x: Vector3): number => 2 * inner(x, axis) - curvature * inner(x, x);
  const reach = Math.hypot(radius, depthAt(face, radius));
  return triangles.some((from, side) => {
    const [a, b] = [from, triangles[nextSide(side)]].map((vertex) =>
      minus(vectorAt(vertices, vertex), origin),
    );
    const [here, there] = [levelOf(a), levelOf(b)];
    if (here * there > 0 || here === there) return false;
    const crossing = plus(a, times(minus(b, a), here / (here - there)));
    return length(crossing) < reach;
  });
}

/** Returns the region of the face and its images. Rayleigh's integral has its baffle in it, so a piston in a plane is not doubled. */
export function placeFace(
  given: PlacedFace,
  { scene, locator, place, warnings }: { scene: Survey; locator: Locator; place: string; warnings: string[] },
): Pick<Excitation, "region" | "images"> {
  const { region, point, sign } = locator.locate(given.origin);
  const samples = Array.from({ length: (RINGS + 1) * AROUND }, (_, at) =>
    pointOnFace(given, (given.radius * Math.floor(at / AROUND)) / RINGS, (2 * Math.PI * at) / AROUND),
  );
  const isClear = (sample: Vector3): boolean => {
    const found = locator.locate(sample);
    return found.region === region && String(found.point) === String(fold(sample, scene.mirrors).point);
  };
  const face = scene.mirrors.reduce(
    (each, mirror) =>
      (point[mirror.axis] - mirror.at) * (each.origin[mirror.axis] - mirror.at) < 0
        ? mirrored(each, mirror)
        : each,
    given,
  );
  if (region === NO_FLUID || !samples.every(isClear) || isPierced(face, scene.mesh)) {
    throw new InputError(
      `${place}: the face at ${formatPoint(given.origin)} must lie in one fluid, clear of the mesh. Lengths are in metres. ` +
        'For a transducer that is part of a body, give its panels a "velocity" in "boundary".',
    );
  }
  const mirrors = scene.regions[region].mirrors.map((index) => scene.mirrors[index]);
  const behind: string[] = [];
  for (const mirror of mirrors.filter((each) => !each.symmetry && !liesIn(face, each))) {
    const heights = samples.map((sample) => sample[mirror.axis] - mirror.at);
    if (Math.min(...heights) < -SLACK * face.radius && Math.max(...heights) > SLACK * face.radius)
      throw new InputError(`${place}: the face passes through ${mirrorLabel(mirror)}. Move it to one side.`);
    if (mirror.side * face.axis[mirror.axis] > SLACK) behind.push(mirrorLabel(mirror));
  }
  const { vertices } = scene.mesh;
  const isBehind = (vertex: number): boolean =>
    inner(minus(vectorAt(vertices, vertex), face.origin), face.axis) < -SLACK * face.radius;
  const isBaffled = mirrors.some((mirror) => liesIn(face, mirror));
  if (!isBaffled && scene.mesh.triangles.some(isBehind)) behind.push("part of the mesh");
  if (behind.length > 0) {
    warnings.push(
      `${place} sends sound backwards as well as forwards, and ${behind[0]} lies behind it. For a transducer with a back, mesh it and give its face a "velocity".`,
    );
  }
  const halved = mirrors.filter((mirror) => (mirror.symmetry ? isOwnImage : liesIn)(face, mirror));
  const images = withImages({ face, factor: sign * 0.5 ** halved.length }, mirrors, (image, mirror) => ({
    face: mirrored(image.face, mirror),
    factor: image.factor * mirror.sign,
  }));
  return {
    region,
    images: images.map(({ face: { origin, ...face }, factor }) => ({ origin, face, factor })),
  };
}
