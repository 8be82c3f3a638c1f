// What can be said of a case before it is solved.

import { placeMirrors } from "../../acoustics/model/mirrors.js";
import { type Mirror, panelsWhere, Role } from "../../acoustics/model/model.js";
import { type Job, prepare } from "../../acoustics/model/prepare.js";
import { InputError } from "../../base/errors.js";
import type { Case, Plane } from "../../case/case.js";
import { loadCaseMesh } from "../../case/case-mesh.js";
import { checkCase } from "../../case/check-case.js";
import { isPassage } from "../../case/conditions.js";
import { boundaryOf } from "../../case/groups.js";
import type { DriverSummary, SpeakerSummary } from "../../case/loudspeaker.js";
import { waveIn } from "../../case/media.js";
import { abs } from "../../linalg/complex.js";
import { minus, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { cellInWords, cellsOf } from "../../mesh/cells.js";
import { edgesOf, nextSide } from "../../mesh/edges.js";
import { type Fault, faultsAmong, faultsOf } from "../../mesh/faults.js";
import { boundsOf, panelArea } from "../../mesh/measure.js";
import { type Group, type Mesh, panelCount } from "../../mesh/mesh.js";
import { coarsestPanel, highestFrequency } from "../../mesh/resolution.js";
import { type Topology, topologyOf, trianglesAt } from "../../mesh/topology.js";
import type { Scene } from "../../output/report/data.js";
import { sceneOf } from "../../output/report/scene.js";
import { meshSpec, type Project } from "../workbench/project.js";
import { readerOf } from "./files.js";
import { likelyBaffle } from "./front.js";

export interface Preview {
  scene: Scene;
  groups: (Group & { panels: number; area: number })[];
  /** This group closes the mouths in a baffle, and is open unless the case names it. */
  mouth?: number;
  /** These are as they were understood. They are absent while the case has a problem. */
  drivers?: DriverSummary[];
  speaker?: SpeakerSummary;
  /** A new baffle begins as this. */
  baffle: Plane;
  /** In metres. */
  size: Vector3;
  longestEdge: number;
  highestFrequency?: number;
  /** The first of `faultCount`, and the ends of the edges at fault. */
  faults: Pick<Fault, "place" | "message">[];
  faultCount: number;
  edges: Float64Array;
}

export interface Examination {
  /** Absent if there is no mesh to draw. */
  preview?: Preview;
  warnings: string[];
  /** One line for each table says how it was understood. */
  tables?: string[];
  /** One line for each cell says how large it is, and what it holds. */
  cells?: string[];
  /** Why the case cannot be solved as it stands. */
  problem?: string;
}

const HIGHEST_ORDER = 3;
const MOST_FAULTS = 20;
const MOST_EDGES = 20_000;

export async function examine(project: Project): Promise<Examination> {
  const readFile = readerOf(project);
  try {
    return ofJob(await prepare(project.input, { readFile, cells: true }), project.input);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const warnings: string[] = [];
    const { input } = project;
    // A faulty pick must not hide the model on which it is to be mended.
    const unpicked = { ...input, mesh: { ...meshSpec(input), picks: undefined } };
    const preview = await ofMeshAlone(input, { readFile, warnings })
      .catch((again) =>
        meshSpec(input).picks ? ofMeshAlone(unpicked, { readFile, warnings }) : Promise.reject(again),
      )
      .catch(() => undefined);
    return { preview, warnings, problem: error.message };
  }
}

function ofJob({ model, frequencies, outputs, warnings, tables, cells = [] }: Job, input: Case): Examination {
  const { mesh, mirrors, regions } = model;
  // Every other kind of fault would have stopped the job.
  const faults = warnings.length > 0 ? diagnose(mesh, mirrors, input).faults : [];
  const touches = faults.filter(({ kind }) => kind === "touch");
  const order =
    model.order === "auto" ? (model.accuracy === undefined ? 0 : HIGHEST_ORDER) : (model.order ?? 0);
  const preview = previewOf(
    mesh,
    sceneOf(model, outputs.points, { order: mesh.bulges ? order : 0 }).scene,
    touches,
  );
  const k = regions.reduce((most, { medium }) => Math.max(most, abs(waveIn(medium, frequencies[0]).k)), 0);
  const speed = (2 * Math.PI * frequencies[0]) / k;
  return {
    preview: {
      ...preview,
      highestFrequency: highestFrequency(preview.longestEdge, speed, order),
      mouth: mesh.panelGroups[model.roles.indexOf(Role.mouth)],
      drivers: model.drivers,
      speaker: outputs.speaker?.summary,
      baffle: likelyBaffle(model),
    },
    warnings: [...warnings, ...outputs.warnings],
    tables,
    cells: cells.map((cell) => cellInWords(cell)),
  };
}

async function ofMeshAlone(
  input: Case,
  reading: { readFile(path: string): Promise<Uint8Array>; warnings: string[] },
): Promise<Preview> {
  const { mesh: spec } = checkCase({ mesh: input.mesh, frequencies: 1 });
  const loaded = await loadCaseMesh(
    spec,
    { ...reading, timeConvention: "-iwt", frequencies: [] },
    { boundary: input.boundary, regions: input.regions },
  );
  const { mesh, mirrors } = mirroredIfPossible(loaded.mesh, input);
  const { faults, solids } = diagnose(mesh, mirrors, input);
  return {
    ...previewOf(mesh, sceneOf({ mesh, mirrors }).scene, faults),
    ...(faults.length > 0 && { edges: badEdges(solids) }),
  };
}

function mirroredIfPossible(mesh: Mesh, { planes }: Case): { mesh: Mesh; mirrors: Mirror[] } {
  try {
    return placeMirrors(checkCase({ mesh, frequencies: 1, planes }).planes ?? [], mesh);
  } catch {
    return { mesh, mirrors: [] };
  }
}

/** The rim of a sheet is no fault, nor is one that lies in a mirror, nor an edge at which cells meet. */
function diagnose(mesh: Mesh, mirrors: Mirror[], input: Case): { faults: Fault[]; solids: Topology } {
  const entries = mesh.groups.map((group) => boundaryOf(input, mesh.groups, group));
  const thin = entries.map((entry) => entry.thin);
  const solids = topologyOf(mesh, {
    panels: panelsWhere(mesh.panelGroups, (group) => !thin[group]),
    mirrors,
  });
  const { faults } = faultsAmong(cellsOf(solids), solids, entries.map(isPassage));
  if (faults.length > 0 || !thin.includes(true)) return { faults, solids };
  const all = faultsOf(topologyOf(mesh, { mirrors }));
  return { faults: all.filter(({ kind }) => kind === "cut" || kind === "overlap"), solids };
}

function badEdges({ mesh, panels, mirrors }: Topology): Float64Array {
  const triangles = trianglesAt(mesh.triangles, panels);
  const found: Vector3[] = [];
  for (const side of edgesOf(triangles, mesh.vertices.length / 3).irregular) {
    const ends = [side, nextSide(side)].map((corner) => vectorAt(mesh.vertices, triangles[corner]));
    if (mirrors.some(({ axis, at }) => ends.every((end) => end[axis] === at))) continue;
    if (found.push(...ends) === 2 * MOST_EDGES) break;
  }
  return Float64Array.from(found.flat());
}

function previewOf(mesh: Mesh, scene: Scene, faults: Fault[]): Preview {
  const groups = mesh.groups.map((group) => ({ ...group, panels: 0, area: 0 }));
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    groups[mesh.panelGroups[panel]].panels++;
    groups[mesh.panelGroups[panel]].area += panelArea(mesh, panel);
  }
  const { low, high } = boundsOf(mesh.vertices);
  return {
    scene,
    groups,
    baffle: likelyBaffle({ mesh }),
    size: minus(high, low),
    longestEdge: coarsestPanel(mesh).edge,
    faults: faults.slice(0, MOST_FAULTS).map(({ place, message }) => ({ place, message })),
    faultCount: faults.length,
    edges: new Float64Array(0),
  };
}
