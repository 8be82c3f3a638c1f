import { InputError } from "../../base/errors.js";
import type { Case, CaseInput } from "../../case/case.js";
import { loadCaseMesh, rounded } from "../../case/case-mesh.js";
import { checkCase } from "../../case/check-case.js";
import type { Assignment } from "../../case/conditions.js";
import { DEFAULT_ACCURACY } from "../../case/entries.js";
import type { FileOptions } from "../../case/files.js";
import { readAmbient, waveIn } from "../../case/media.js";
import { type Reading, startReading } from "../../case/reading.js";
import { readRegions } from "../../case/regions.js";
import { abs } from "../../linalg/complex.js";
import type { CellReport } from "../../mesh/cells.js";
import { totalArea } from "../../mesh/measure.js";
import type { Mesh } from "../../mesh/mesh.js";
import { autoEdge, refineMesh } from "../../mesh/refine.js";
import { resolutionWarning } from "../../mesh/resolution.js";
import { type Derived, subdivide } from "../../mesh/subdivide.js";
import { baffleOf, sink, withMouthGroup } from "./baffle.js";
import { motionsOf, profileOf, readAssignments } from "./conditions.js";
import { cornerWarnings } from "./corners.js";
import type { Setup } from "./division.js";
import { silenceWarnings } from "./doubts.js";
import { assignDrivers, readDrivers } from "./drivers.js";
import { ductWarnings } from "./ducts.js";
import { facetWarnings } from "./facets.js";
import { mirrorLabel, placeMirrors } from "./mirrors.js";
import { type Model, panelsWhere, Role, regionBehind } from "./model.js";
import { type Outputs, prepareOutputs } from "./outputs.js";
import { readSources } from "./sources.js";
import { type Survey, survey } from "./survey.js";
import { refuseTooCoarse } from "./too-coarse.js";
import { checkWallLosses, orderFor } from "./wall-losses.js";

/** A case made ready to solve. Plain data. */
export interface Job {
  model: Model;
  frequencies: number[];
  /** If this is present, frequencies are interpolated to this relative error. */
  interpolate?: number;
  outputs: Outputs;
  /** About the mesh and the physics; those about field points are in `outputs`. */
  warnings: string[];
  /** One line for each table says how it was understood. */
  tables?: string[];
  /** They are present if they were asked for. */
  cells?: CellReport[];
}

/** Reads, repairs and checks everything that a case names. With `finer`, each panel is then split in four. */
export async function prepare(
  input: CaseInput,
  options: FileOptions & { finer?: boolean; cells?: boolean } = {},
): Promise<Job> {
  const given = checkCase(input);
  const { domain = "exterior" } = given;
  const accuracy = accuracyOf(given, options.finer);
  const reading = startReading(given, options);
  const { frequencies, timeConvention } = reading;
  const medium = await readAmbient(given.medium, reading);
  const { mesh: loaded, maxEdge, backed, refusal } = await loadCaseMesh(given.mesh, reading, given);
  if (refusal) throw new InputError(refusal);
  const { setup, origins } = await setUp(given, { mesh: loaded, domain, medium }, reading);
  const { assignments } = setup;
  const isBacked = (panel: number): boolean => backed?.[origins ? origins[panel] : panel] === 1;
  const { found: coarse, names, cells } = survey({ ...setup, ...(backed && { isBacked }) }, reading.warnings);
  const drivers = readDrivers(given, coarse, { assignments, reading });
  reading.warnings.push(...sideWarnings(coarse, assignments));
  const order = orderFor({ ...given, accuracy }, assignments);
  // "auto" starts at order 0, and stays there if it has no accuracy to aim for.
  const firstOrder = order === "auto" ? 0 : order;
  checkWallLosses(coarse, assignments, reading);
  const keepPanels = assignments.some(({ file }) => file);
  const wavelength = coarse.regions.reduce(
    (least, region) => Math.min(least, shortestWave(region, frequencies).wavelength),
    Infinity,
  );
  const edge = maxEdge === "auto" ? autoEdge(coarse.mesh, wavelength, firstOrder) : maxEdge;
  const asked = edge === undefined ? undefined : refineMesh(coarse.mesh, edge, { keepPanels });
  const refined = options.finer ? quartered(coarse.mesh, asked, given) : asked;
  const scene = {
    ...(refined ? inherit(coarse, refined) : coarse),
    conditions: assignments.map(({ condition }) => condition),
    order,
    ...(accuracy !== false && { accuracy }),
  };
  refuseTooCoarse(scene.mesh, medium, frequencies, given);
  // Where the order is left open, the error estimate judges the mesh.
  const judged = order === "auto" && accuracy !== false;
  if (!judged) reading.warnings.push(...resolutionWarnings(scene, frequencies, firstOrder));
  const outer = shortestWave({ medium, mirrors: [] }, frequencies).wavelength;
  reading.warnings.push(...facetWarnings(coarse.mesh, { spec: given.mesh, wavelength: outer, accuracy }));
  const parents =
    origins && refined ? refined.origins.map((panel) => origins[panel]) : (origins ?? refined?.origins);
  const profile = profileOf({ mesh: scene.mesh, parents, coarse: loaded }, assignments, reading);
  const size = Math.sqrt((totalArea(scene.mesh) * 2 ** scene.mirrors.length) / (4 * Math.PI));
  const model: Model = {
    ...scene,
    ...(profile && { profile, motions: motionsOf(assignments, reading) }),
    ...drivers,
    ...(await readSources(given, scene, reading)),
    size,
    timeConvention,
  };
  reading.warnings.push(...silenceWarnings(model, names));
  if (!judged) reading.warnings.push(...cornerWarnings(model));
  const outputs = prepareOutputs(model, given);
  reading.warnings.push(...ductWarnings(model, frequencies, outputs.ends));
  const { warnings, tables } = reading;
  return {
    model,
    frequencies,
    outputs,
    ...interpolationOf(given),
    warnings,
    tables,
    ...(options.cells && { cells: cells() }),
  };
}

/** Places the planes and closes the mouths. If that changes the panels, `origins` has the old panel of each. */
async function setUp(
  given: Case,
  { mesh: loaded, domain, medium }: Pick<Setup, "mesh" | "domain" | "medium">,
  reading: Reading,
): Promise<{ setup: Setup; origins?: Uint32Array }> {
  const { mesh: placed, mirrors } = placeMirrors(given.planes ?? [], loaded);
  const baffle = baffleOf(placed, mirrors);
  const mesh = baffle ? withMouthGroup(placed) : placed;
  const mouth = baffle && placed.groups.length;
  const assignments = assignDrivers(given, mesh, await readAssignments(given.boundary, mesh, reading, mouth));
  const setup = {
    mesh,
    domain,
    mirrors,
    medium,
    assignments,
    named: await readRegions(given.regions, reading),
  };
  if (!baffle) return { setup };
  const sunk = await sink(mesh, { baffle, mirrors, assignments });
  return { setup: { ...setup, mesh: sunk.mesh, baffle, mouth }, origins: sunk.origins };
}

const DEFAULT_INTERPOLATION = 0.01;

export function interpolationOf({ interpolate }: Pick<Case, "interpolate">): Pick<Job, "interpolate"> {
  return interpolate ? { interpolate: interpolate === true ? DEFAULT_INTERPOLATION : interpolate } : {};
}

/** The frequency at which the wave in a region is shortest, and that length. */
function shortestWave(
  { medium }: Model["regions"][number],
  frequencies: number[],
): { frequency: number; wavelength: number } {
  let shortest = { frequency: 0, wavelength: Number.POSITIVE_INFINITY };
  for (const frequency of frequencies) {
    const wavelength = (2 * Math.PI) / abs(waveIn(medium, frequency).k);
    if (wavelength < shortest.wavelength) shortest = { frequency, wavelength };
  }
  return shortest;
}

/**
 * On the finer mesh of a check, "auto" aims twice as close, or it might settle for a lower order and be no better.
 * A fixed order needs no estimate there.
 */
function accuracyOf({ order = "auto", accuracy = DEFAULT_ACCURACY }: Case, finer = false): number | false {
  return finer ? order === "auto" && accuracy && accuracy / 2 : accuracy;
}

function quartered(coarse: Mesh, refined: Derived | undefined, given: Case): Derived {
  const { mesh, origins } = subdivide(refined?.mesh ?? coarse);
  return {
    mesh: refined ? mesh : rounded(mesh, given),
    origins: refined ? origins.map((panel) => refined.origins[panel]) : origins,
  };
}

/** A flat mesh in a plane faces the fluid, and only a rigid-body motion can tell which side that is. */
function sideWarnings({ mirrors, roles }: Survey, assignments: Assignment[]): string[] {
  const below = mirrors.find(({ side, facing }) => side < 0 && !facing);
  if (
    !below ||
    !assignments.some(({ motion }) => motion) ||
    roles.some((role) => role !== Role.inRigidPlane && role !== Role.inSoftPlane)
  )
    return [];
  return [
    `The mesh lies flat in ${mirrorLabel(below)} and faces its negative side, so the fluid is taken to be there. ` +
      'If it is on the other side, give the plane "facing": "+": "motion" then gives the opposite sign.',
  ];
}

function inherit(coarse: Survey, { mesh, origins }: Derived): Survey {
  const pick = <T extends Uint8Array | Int32Array>(from: T, to: T): T => {
    for (let panel = 0; panel < origins.length; panel++) to[panel] = from[origins[panel]];
    return to;
  };
  return {
    ...coarse,
    mesh,
    roles: pick(coarse.roles, new Uint8Array(origins.length)),
    fronts: pick(coarse.fronts, new Int32Array(origins.length)),
    panelBodies: pick(coarse.panelBodies, new Int32Array(origins.length)),
    ...(coarse.backBodies && { backBodies: pick(coarse.backBodies, new Int32Array(origins.length)) }),
  };
}

/** One warning for each different fluid whose wave is too short for the panels that it touches. */
function resolutionWarnings(found: Survey, frequencies: number[], order: number): string[] {
  const { mesh, regions, fronts } = found;
  return [...new Set(regions.map(({ medium }) => medium))].flatMap((medium, index) => {
    const holds = (region: number): boolean => regions[region]?.medium === medium;
    const panels = panelsWhere(fronts, (front, panel) => holds(front) || holds(regionBehind(found, panel)));
    const { frequency, wavelength } = shortestWave({ medium, mirrors: [] }, frequencies);
    const warning = resolutionWarning(mesh, { frequency, speed: frequency * wavelength, panels, order });
    return warning ? [index === 0 ? warning : `Inside a fluid body: ${warning}`] : [];
  });
}
