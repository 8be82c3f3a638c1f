import { counted } from "../base/text.js";
import { type CellReport, cellsOf, reportCells } from "./cells.js";
import { formatNumber, placeOfPanel } from "./describe.js";
import { type Fault, faultsOf, summarise } from "./faults.js";
import type { Materials } from "./materials.js";
import { type Bounds, boundsOf, longestEdge, panelArea } from "./measure.js";
import { type Mesh, panelCount } from "./mesh.js";
import {
  AIR_SPEED,
  coarsestPanel,
  highestFrequency,
  isGraded,
  resolutionWarning,
  sizeWarning,
} from "./resolution.js";
import { Sets } from "./sets.js";
import { type Topology, topologyOf } from "./topology.js";
import { metresPer, scaleMesh, type Unit } from "./units.js";

export interface InspectOptions {
  /** The unit that the mesh is in. It bears on the warnings and on `highestFrequency`, not on the figures. */
  units?: Unit;
  /** The speed of sound, in m/s. The default is 343. */
  speed?: number;
  /** A frequency, in Hz, for which to check that the mesh is fine enough. */
  frequency?: number;
}

/** Lengths, areas and volumes are in the mesh's own unit. */
export interface Inspection {
  panels: number;
  vertices: number;
  area: number;
  /** Of the closed bodies, less their cavities. */
  volume: number;
  /** Whether every edge has exactly two panels. */
  closed: boolean;
  /** Whether any panel is curved. The other figures are of the flat panels. */
  curved: boolean;
  /** Separate surfaces, those inside others included. */
  bodies: number;
  /** Closed surfaces that face into what they enclose. */
  cavities: number;
  /** The hundred largest. There are none if panels cross or overlap. */
  cells: CellReport[];
  /** The number of panels in each group. */
  groups: Record<string, number>;
  /** The materials that a case may name besides, if the file has any. */
  materials?: string[];
  bounds: Bounds;
  longestEdge: number;
  /** In Hz, at six panels a wavelength. */
  highestFrequency: number;
  /** The first hundred, worst first. */
  faults: Pick<Fault, "kind" | "place" | "message">[];
  warnings: string[];
}

const FAULTS_LISTED = 100;
/** A sliver's longest edge is over this many times its height. */
const SLIVER = 100;

/** Measures and diagnoses a repaired mesh. Its own `warnings`, if it has any, head those of the result. */
export function inspectMesh(
  mesh: Mesh & { warnings?: string[]; materials?: Materials },
  options: InspectOptions = {},
): Inspection {
  const { units, speed = AIR_SPEED, frequency } = options;
  const scale = metresPer(units ?? "m");
  const inMetres = scaleMesh(mesh, scale);
  const topology = topologyOf(mesh);
  const { shells, holes, junctions } = topology;
  const faults = faultsOf(topology);
  const { edge } = coarsestPanel(mesh);
  const warnings = [
    ...(mesh.warnings ?? []),
    ...summarise(faults),
    sliverWarning(mesh),
    sizeWarning(inMetres, units),
    frequency === undefined || isGraded(inMetres, speed / frequency)
      ? undefined
      : resolutionWarning(inMetres, { frequency, speed }),
  ];
  return {
    panels: panelCount(mesh),
    vertices: mesh.vertices.length / 3,
    area: shells.reduce((sum, { area }) => sum + area, 0),
    volume: shells.reduce((sum, { volume, depth }) => sum + (depth % 2 === 1 ? -volume : volume), 0),
    closed: holes.length === 0 && junctions.length === 0,
    curved: mesh.bulges?.some((value) => value !== 0) ?? false,
    bodies: bodyCount(topology),
    cavities: shells.filter(({ volume, depth }) => volume > 0 && depth % 2 === 1).length,
    cells: faults.some(({ kind }) => kind === "cut" || kind === "overlap") ? [] : cellsIn(topology),
    groups: groupSizes(mesh),
    ...(mesh.materials && { materials: mesh.materials.names }),
    bounds: boundsOf(mesh.vertices),
    longestEdge: edge,
    highestFrequency: highestFrequency(edge * scale, speed),
    faults: faults.slice(0, FAULTS_LISTED).map(({ kind, place, message }) => ({ kind, place, message })),
    warnings: warnings.filter((warning) => warning !== undefined),
  };
}

/** One surface is spared the search for a point, which would take longer than all the rest. */
function cellsIn(topology: Topology): CellReport[] {
  const { shells, junctions } = topology;
  if (junctions.length > 0 || (shells.length > 1 && shells.some(({ volume }) => volume > 0)))
    return reportCells(cellsOf(topology));
  return shells.filter(({ volume }) => volume > 0).map(({ volume }) => ({ volume }));
}

/** An open shell is part of whatever it is joined to; closed ones that meet along an edge stay apart. */
function bodyCount({ shells, junctions }: Topology): number {
  const sets = new Sets(shells.length);
  let count = shells.length;
  for (const chain of junctions) {
    const open = chain.shells.find((shell) => !shells[shell].closed);
    if (open !== undefined) for (const shell of chain.shells) if (sets.join(open, shell)) count--;
  }
  return count;
}

function groupSizes({ groups, panelGroups }: Mesh): Record<string, number> {
  const sizes = new Array<number>(groups.length).fill(0);
  for (let panel = 0; panel < panelGroups.length; panel++) sizes[panelGroups[panel]]++;
  return Object.fromEntries(groups.map(({ name }, group) => [name, sizes[group]]));
}

/** What to tell the user if some panels are so thin that they cost accuracy. */
export function sliverWarning(mesh: Mesh): string | undefined {
  let count = 0;
  let worst = 0;
  let highest = SLIVER;
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    const aspect = longestEdge(mesh, panel) ** 2 / (2 * panelArea(mesh, panel));
    if (aspect > SLIVER) count++;
    if (aspect > highest) [worst, highest] = [panel, aspect];
  }
  if (count === 0) return undefined;
  const where = placeOfPanel(mesh, worst);
  return (
    `The mesh has ${counted(count, "sliver")} over ${SLIVER} times as long as wide (${formatNumber(highest, 2)} times at ${where}), ` +
    'which cost accuracy. Set "maxEdge" in the case\'s "mesh", or remesh.'
  );
}
