// The case's "sources" and "hrtf": where each source lies, and its images.

import { InputError } from "../../base/errors.js";
import type { Case, Ears, SingleSource, Source } from "../../case/case.js";
import { isDriven } from "../../case/conditions.js";
import { boundaryOf } from "../../case/groups.js";
import { expandDirections } from "../../case/point-sets.js";
import type { SourceLabel } from "../../case/result.js";
import { constant, type Reading, readSpectrum } from "../../case/spectrum.js";
import { length, minus, plus, times, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { formatNumber, formatPoint } from "../../mesh/describe.js";
import { middleOfGroup } from "../../mesh/measure.js";
import { findGroup } from "./conditions.js";
import { faceOf, isOwnImage, placeFace, refuseTooWide } from "./faces.js";
import { Locator } from "./locator.js";
import { mirrorLabel, reflected, withImages } from "./mirrors.js";
import { type Excitation, type Mirror, type Model, NO_FLUID } from "./model.js";
import type { Survey } from "./survey.js";

type Scene = Survey & Pick<Model, "conditions" | "order" | "accuracy">;

const EARS_ALONE = 'hrtf: the ears are the sources. Remove "sources" and vibrating surfaces.';

export async function readSources(
  given: Case,
  scene: Scene,
  reading: Reading,
): Promise<Pick<Model, "sources" | "headCentre" | "earGroups">> {
  let locator: Locator | undefined;
  const locate = (): Locator => (locator ??= new Locator(scene));
  const driven = scene.conditions.some(isDriven);
  if (given.sofa && !given.hrtf)
    throw new InputError('sofa: only a case with the ears of "hrtf" has a SOFA file.');
  if (given.hrtf) {
    if (given.sources?.length) throw new InputError(EARS_ALONE);
    const earGroups = driven ? vibratingEars(given, scene) : undefined;
    if (scene.mirrors.some(({ symmetry }) => symmetry))
      throw new InputError("hrtf: a plane of symmetry would mirror each ear too. Mesh the whole head.");
    if (!given.points)
      throw new InputError('hrtf: give the places that the sound comes from as "points", such as a sphere.');
    const ears = readEars(given.hrtf, { scene, locator: locate(), warnings: reading.warnings });
    return { ...ears, ...(earGroups && { earGroups }) };
  }
  const sources: Excitation[] = [];
  for (const [index, source] of (given.sources ?? []).entries()) {
    const place = `sources[${index}]`;
    const amplitude = await readSpectrum(source.amplitude ?? 1, `${place}.amplitude`, reading, {
      quantity: "pressure",
    });
    const site = { scene, locate, place, reading };
    const placed = source.type === "together" ? [await together(source, site)] : placeSingle(source, site);
    for (const each of placed)
      sources.push({ ...each, amplitude, ...(source.name && { name: source.name }) } as Excitation);
  }
  if (sources.length === 0 && !driven) {
    reading.warnings.push(
      'There is no source and no surface vibrates, so every result is zero. Add "sources", or a "velocity" in "boundary".',
    );
  }
  return { sources };
}

type Placed = Pick<Excitation, "region" | "images" | "curvedImages"> & SourceLabel;

interface Site {
  scene: Scene;
  locate(): Locator;
  place: string;
  reading: Reading;
}

function placeSingle(source: SingleSource, { scene, locate, place, reading }: Site): Placed[] {
  const { warnings, frequencies } = reading;
  let placed: Placed[];
  if (source.type === "plane") placed = planeWaves(source, scene, place);
  else if (source.type === "point")
    placed = [pointSource(source.position, { scene, locator: locate(), place })];
  else {
    const face = faceOf(source, place);
    const label = { type: source.type, position: face.origin, direction: face.axis, radius: face.radius };
    const focus = source.type === "bowl" && { focalLength: source.focalLength };
    placed = [{ ...label, ...focus, ...placeFace(face, { scene, locator: locate(), place, warnings }) }];
    refuseTooWide(face, { medium: scene.regions[placed[0].region].medium, frequencies, place });
  }
  warnOfImages(placed, { mirrors: scene.mirrors, place, warnings });
  return placed;
}

/** A set of directions among the parts stands for as many plane waves, which all sound at once. */
async function together({ sources }: Source & { type: "together" }, site: Site): Promise<Placed> {
  const parts: Placed[] = [];
  for (const [index, source] of sources.entries()) {
    const place = `${site.place}.sources[${index}]`;
    const amplitude = await readSpectrum(source.amplitude ?? 1, `${place}.amplitude`, site.reading, {
      quantity: "pressure",
    });
    for (const each of placeSingle(source, { ...site, place })) {
      if (parts.length > 0 && each.region !== parts[0].region)
        throw new InputError(`${place}: sources that sound together must lie in the same fluid.`);
      const part = { amplitude, delay: source.delay ?? 0 };
      const [images, curvedImages] = [each.images, each.curvedImages].map((list) =>
        list?.map((image) => ({ ...image, part })),
      );
      parts.push({ ...each, ...(source.name && { name: source.name }), images: images ?? [], curvedImages });
    }
  }
  const positions = parts.flatMap((part) => (part.type === "plane" ? [] : [part.position]));
  return {
    type: "together",
    position: positions.reduce((sum, each) => plus(sum, times(each, 1 / positions.length)), [0, 0, 0]),
    sources: parts.map(({ region, images, curvedImages, ...label }) => label),
    region: parts[0].region,
    images: parts.flatMap(({ images }) => images),
    ...(parts.some(({ curvedImages }) => curvedImages) && {
      curvedImages: parts.flatMap(({ images, curvedImages }) => curvedImages ?? images),
    }),
  };
}

function planeWaves({ direction }: Source & { type: "plane" }, scene: Scene, place: string): Placed[] {
  if (scene.domain === "interior") {
    throw new InputError(
      `${place}: a plane wave cannot enter an "interior" domain. Use a point source or a vibrating surface.`,
    );
  }
  const { coordinates, sets } = expandDirections(direction, `${place}.direction`);
  return Array.from({ length: coordinates.length / 3 }, (_, index) => {
    const vector = vectorAt(coordinates, index);
    const images = withImages(
      {
        vector,
        origin: [0, 0, 0] as Vector3,
        factor: shareOf(scene.mirrors, (mirror) => grazes(vector, mirror)),
      },
      scene.mirrors,
      (image, mirror) => ({
        vector: image.vector.with(mirror.axis, 0 - image.vector[mirror.axis]) as Vector3,
        origin: reflected(image.origin, mirror),
        factor: image.factor * mirror.sign,
      }),
    );
    const angle = sets[0].angles?.[index];
    return { type: "plane", direction: vector, ...(angle !== undefined && { angle }), region: 0, images };
  });
}

function pointSource(
  position: Readonly<Vector3>,
  { scene, locator, place, onCurved }: { scene: Scene; locator: Locator; place: string; onCurved?: Vector3 },
): Placed {
  const { region, point, sign, onSheet, curved } = locator.locate(position);
  if (region === NO_FLUID) {
    const fault = onSheet
      ? "on a thin sheet. Move it to one side"
      : scene.domain === "interior"
        ? "outside the room, or inside a solid body. Move it into the fluid"
        : scene.mirrors.some(({ facing }) => facing)
          ? "inside a solid body, or behind the baffle. Move it into the fluid"
          : 'inside a solid body. Move it into the fluid, or set "domain": "interior"';
    throw new InputError(
      `${place}: the source at ${formatPoint(position)} lies ${fault}. Positions are in metres, whatever the mesh's units.`,
    );
  }
  const mirrors = scene.regions[region].mirrors.map((index) => scene.mirrors[index]);
  const factor = sign * shareOf(mirrors, ({ axis, at }) => position[axis] === at);
  const imagesAt = (origin: Vector3): Excitation["images"] =>
    withImages({ origin, factor }, mirrors, (image, mirror) => ({
      origin: reflected(image.origin, mirror),
      factor: image.factor * mirror.sign,
    }));
  const other = onCurved ?? curved;
  return {
    type: "point",
    position: [...position],
    region,
    images: imagesAt(point),
    ...(other && { curvedImages: imagesAt(other) }),
  };
}

function grazes(direction: Vector3, { axis }: Mirror): boolean {
  return Math.abs(direction[axis]) < 1e-12;
}

/** A source that is its own image in a plane of symmetry is one source, so each copy counts half. */
function shareOf(mirrors: Mirror[], liesIn: (mirror: Mirror) => boolean): number {
  return 0.5 ** mirrors.filter((mirror) => mirror.symmetry && liesIn(mirror)).length;
}

function warnOfImages(
  sources: Placed[],
  { mirrors, place, warnings }: { mirrors: Mirror[]; place: string; warnings: string[] },
): void {
  for (const mirror of mirrors) {
    const liesIn = (source: Placed): boolean => {
      if (source.type === "plane") return grazes(source.direction, mirror);
      const [{ face, origin }] = source.images;
      return face ? isOwnImage({ ...face, origin }, mirror) : source.position[mirror.axis] === mirror.at;
    };
    const plane = mirrorLabel(mirror);
    if (mirror.sign < 0 && sources.some(liesIn)) {
      warnings.push(
        `${place} is its own image in ${plane}, which is soft, so the two cancel and it makes no sound.`,
      );
    } else if (!mirror.symmetry && sources[0].type === "plane" && sources.some(liesIn)) {
      warnings.push(
        `${place} runs along ${plane}, so its image doubles it, as a ground would. If that is a plane of symmetry, give it "symmetry": true.`,
      );
    } else if (mirror.symmetry && !sources.every(liesIn)) {
      warnings.push(`${place} is not symmetric about ${plane}, so its image is a second source.`);
    }
  }
}

/** Returns the group of each ear. By reciprocity, an ear that vibrates evenly hears the mean pressure over itself. */
function vibratingEars(given: Case, { mesh, conditions }: Scene): number[] {
  const groups = (["left", "right"] as const).flatMap((name) => {
    const ear = given.hrtf?.[name];
    return ear === undefined ? [] : [typeof ear === "string" ? findGroup(mesh, ear, `hrtf.${name}`) : -1];
  });
  if (conditions.some((condition, group) => isDriven(condition) && !groups.includes(group)))
    throw new InputError(EARS_ALONE);
  const isEven = (group: number): boolean => {
    if (group < 0) return false;
    const [condition, entry] = [conditions[group], boundaryOf(given, mesh.groups, mesh.groups[group])];
    if (entry.type !== "velocity" || entry.motion || entry.file || entry.losses) return false;
    return "value" in condition && condition.value.values.some((part) => part !== 0);
  };
  if (groups.every(isEven) && groups[0] !== groups[1]) return groups;
  throw new InputError(
    'hrtf: if an ear vibrates, each must be a group of its own, with a "velocity" that is not zero and has no "motion", "file" or "losses".',
  );
}

/** By reciprocity, the pressure at an ear from a source at x is that at x from a source at the ear. */
function readEars(
  ears: Ears,
  { scene, locator, warnings }: { scene: Scene; locator: Locator; warnings: string[] },
): Pick<Model, "sources" | "headCentre"> {
  const positions: Vector3[] = [];
  const sources = (["left", "right"] as const).flatMap((name): Excitation[] => {
    const ear = ears[name];
    if (ear === undefined) return [];
    const place = `hrtf.${name}`;
    const given =
      typeof ear === "string" ? middleOfGroup(scene.mesh, findGroup(scene.mesh, ear, place)) : ear;
    const { point, edge } = locator.snap(given);
    const moved = length(minus(point, given));
    if (moved > edge && typeof ear !== "string") {
      warnings.push(
        `${place} lies ${formatNumber(moved, 3)} m from the surface, and was moved to ${formatPoint(point)}. Positions are in metres.`,
      );
    }
    positions.push(point);
    const onCurved = locator.snapToCurved(given);
    return [{ ...pointSource(point, { scene, locator, place, onCurved }), amplitude: constant(1), name }];
  });
  if (sources.length === 0) throw new InputError('hrtf: give an ear as "left" or "right".');
  const between = positions.length === 2 ? times(plus(positions[0], positions[1]), 0.5) : [0, 0, 0];
  return { sources, headCentre: [...(ears.centre ?? between)] as Vector3 };
}
