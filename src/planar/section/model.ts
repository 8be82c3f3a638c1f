import { InputError } from "../../base/errors.js";
import type { MemoryOptions } from "../../base/memory.js";
import { nearest } from "../../base/suggest.js";
import { printable } from "../../base/text.js";
import { placeOf } from "../../case/check-case.js";
import { type Assignment, isDriven, readAssignment } from "../../case/conditions.js";
import type { Medium } from "../../case/media.js";
import { readAmbient } from "../../case/media.js";
import { DEFAULT, nameOf } from "../../case/names.js";
import type { SourceLabel } from "../../case/result.js";
import type { Spectrum } from "../../case/spectrum.js";
import { type Reading, readSpectrum } from "../../case/spectrum.js";
import { inSpace, listDirections } from "../places.js";
import { describePoint } from "../polygon.js";
import type { SectionCase } from "./case.js";
import { type Figure, figureOf, type Location, locate } from "./figure.js";

/** The physics of a cross-section, with the time factor e^{−iωt}. */
export interface Section extends Figure, MemoryOptions {
  /** 1 if the medium is outside, −1 if it is inside. */
  side: number;
  medium: Medium;
  /** What fills a fluid body. */
  filling?: Medium;
  /** One for each edge. */
  assignments: Assignment[];
  /** A point source has a location. */
  sources: { label: SourceLabel; amplitude: Spectrum; location?: Location }[];
}

export async function readSection(given: SectionCase, reading: Reading): Promise<Section> {
  const figure = figureOf(given);
  const side = given.domain === "interior" ? -1 : 1;
  const medium = await readAmbient(given.medium, reading);
  const assignments = await readEdges(given, figure, reading);
  const wetted = assignments.filter((_, edge) => !figure.edges[edge].mirror);
  const fluid = wetted.find((assignment) => assignment.medium);
  if (fluid && (side < 0 || wetted.some((other) => other !== fluid))) {
    throw new InputError(
      `${fluid.place}: a "fluid" fills a whole body in an exterior domain. Give it as "default", alone.`,
    );
  }
  const sources = await readSources(given, { ...figure, side }, reading);
  if (sources.length === 0 && !wetted.some(({ condition }) => isDriven(condition))) {
    reading.warnings.push(
      'There is no source and no edge vibrates, so every result is zero. Add "sources", or a "velocity" in "boundary".',
    );
  }
  return { ...figure, side, medium, filling: fluid?.medium, assignments, sources };
}

async function readEdges(given: SectionCase, { edges }: Figure, reading: Reading): Promise<Assignment[]> {
  const names = (given.edges ?? edges.map(() => "circle")).map((name) => name.normalize());
  if (names.length !== edges.length) {
    throw new InputError(
      `edges: there are ${names.length} names for ${edges.length} edges. Give one for each.`,
    );
  }
  const known = given.edges || given.circle ? [...new Set(names)] : [];
  const assigned = new Map<number, Assignment>();
  const rigid: Assignment = { place: "boundary.default", condition: { type: "rigid" }, thin: false };
  let rest = rigid;
  for (const [spelt, boundary] of Object.entries(given.boundary ?? {})) {
    const key = nameOf(spelt, [...known, DEFAULT], "boundary") ?? spelt;
    const assignment = await readAssignment(boundary, placeOf(["boundary", spelt]), reading);
    if (key === DEFAULT) {
      if (rest !== rigid)
        throw new InputError(`${rest.place} and ${assignment.place} are the same. Keep one.`);
      rest = assignment;
      continue;
    }
    const meant = edges.filter(
      ({ number }) => (known.includes(key) ? names[number] : String(number)) === key,
    );
    if (meant.length === 0) {
      const guess = nearest(key, [...known, "default"]);
      const hint = guess
        ? `Did you mean "${printable(guess)}"?`
        : `Name them in "edges", or number them from 0 to ${edges.length - 1}.`;
      throw new InputError(`boundary: there is no edge "${printable(key)}". ${hint}`);
    }
    if (meant.every(({ mirror }) => mirror)) {
      reading.warnings.push(
        `${assignment.place} lies in a plane, which takes its place, so it has no effect.`,
      );
    }
    for (const { number } of meant) {
      const earlier = assigned.get(number);
      if (earlier) throw new InputError(`${earlier.place} and ${assignment.place} share an edge. Keep one.`);
      assigned.set(number, assignment);
    }
  }
  return edges.map(({ number }) => assigned.get(number) ?? rest);
}

async function readSources(given: SectionCase, figure: Figure & { side: number }, reading: Reading) {
  const sources: Section["sources"] = [];
  for (const [index, source] of (given.sources ?? []).entries()) {
    const place = `sources[${index}]`;
    const amplitude = await readSpectrum(source.amplitude ?? 1, `${place}.amplitude`, reading, {
      quantity: "pressure",
    });
    const name = source.name ? { name: source.name } : {};
    if (source.type === "point") {
      const location = locate(figure, source.position, figure.side);
      const fault =
        figure.side > 0
          ? 'inside the body. Move it, or set "domain": "interior"'
          : "outside the duct. Move it in";
      if (!location)
        throw new InputError(`${place}: the source at ${describePoint(source.position)} lies ${fault}.`);
      sources.push({
        label: { type: "point", position: inSpace(source.position), ...name },
        amplitude,
        location,
      });
    } else if (figure.side < 0) {
      throw new InputError(
        `${place}: a plane wave cannot enter an "interior" domain. Use a point source or a vibrating edge.`,
      );
    } else {
      const { points, sets } = listDirections(source.direction, `${place}.direction`);
      for (const [at, direction] of points.entries()) {
        const angle = sets[0].angles && { angle: sets[0].angles[at] };
        sources.push({
          label: { type: "plane", direction: inSpace(direction), ...angle, ...name },
          amplitude,
        });
      }
    }
  }
  return sources;
}
