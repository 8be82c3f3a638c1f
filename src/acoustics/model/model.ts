// The physics and the mesh of a case, apart from its frequencies and outputs. All of it is plain data, in
// metres and with the time factor e^{−iωt}, so it can be hashed, saved or sent to a worker.

import type { TimeConvention } from "../../case/case.js";
import type { Condition } from "../../case/conditions.js";
import type { DriverSummary } from "../../case/loudspeaker.js";
import type { Medium } from "../../case/media.js";
import type { SourceLabel } from "../../case/result.js";
import type { Spectrum } from "../../case/spectrum.js";
import type { ComplexArray } from "../../linalg/complex-array.js";
import type { Vector3 } from "../../linalg/vector3.js";
import type { Mesh } from "../../mesh/mesh.js";

/** In place of a region's index: solid, or outside a room. */
export const NO_FLUID = -1;

/** In place of a body's index: a sheet, or a panel that lies in a mirror plane. */
export const NO_BODY = -1;

/** What a panel is to the equations. */
export const Role = {
  /** No fluid touches it. */
  dry: 0,
  /** Fluid on one side. */
  wall: 1,
  /** The skin of a fluid body that touches nothing. */
  interface: 2,
  /** The same fluid on both sides. */
  sheet: 3,
  /** A patch of a rigid mirror plane. */
  inRigidPlane: 4,
  /** A patch of a soft mirror plane. */
  inSoftPlane: 5,
  /** A wall with a different region on each side. */
  partition: 6,
  /** Any other face through which sound passes from one region to another. */
  passage: 7,
  /** A partition in a rigid plane, with a region sunk behind it. */
  lid: 8,
  /** A passage in a rigid plane, with a region sunk behind it. */
  mouth: 9,
} as const;

/** Whether the region in front of a panel sees it as a patch of a rigid plane, where a double layer has no field. */
export function liesInRigidPlane(role: number): boolean {
  return role === Role.inRigidPlane || role === Role.lid || role === Role.mouth;
}

/** Whether there is fluid behind a panel too. */
export function isTwoSided(role: number): boolean {
  return role === Role.interface || role === Role.sheet || role >= Role.partition;
}

/** Whether a panel's values behind it may differ from those in front. */
export function hasJumps(role: number, { type }: Condition): boolean {
  return role === Role.sheet || role === Role.partition || role === Role.lid || type === "transfer";
}

export interface Model {
  /** Repaired and refined. Normals point into the fluid, and into the earlier of two regions. */
  mesh: Mesh;
  domain: "exterior" | "interior";
  /** The medium first, then each other cell that holds a fluid, from the outermost in. */
  regions: Region[];
  bodies: Body[];
  /** One for each group of the mesh. */
  conditions: Condition[];
  /** For each panel: its `Role`, the region in front of it, and its body. */
  roles: Uint8Array;
  fronts: Int32Array;
  panelBodies: Int32Array;
  /** For each panel, the body that its back is part of. It is absent unless there are partitions or passages. */
  backBodies?: Int32Array;
  /** The groups whose velocity on a partition is along the normal on both sides. Others move into each fluid. */
  diaphragms?: number[];
  /** For each panel, the factor of its group's velocity or pressure. Absent if they are all 1. */
  profile?: ComplexArray;
  /** For each group that moves as a rigid body, its motion, which gives the profile at any point. */
  motions?: (RigidMotion | null)[];
  mirrors: Mirror[];
  sources: Excitation[];
  /** They take the place of `sources`: each has a field, in which it alone moves. No field depends on their motors. */
  drivers?: PlacedDriver[];
  /** Present if the sources are ears. */
  headCentre?: Vector3;
  /** If the ears vibrate, this has the group of each. It moves alone, and the ear's point source only marks its place. */
  earGroups?: number[];
  /** The radius of a sphere with the area of the mesh and the images that it touches. */
  size: number;
  /** The results are given in this convention. */
  timeConvention: TimeConvention;
  /** The degree of the unknowns on an element. A model of format 1 has none, and is of order 0. */
  order?: number | "auto";
  /** The relative error that "auto" aims for, and beyond which any order warns. Without it, none is estimated. */
  accuracy?: number;
}

export interface PlacedDriver extends DriverSummary {
  groups: number[];
  /** Planes of symmetry cut it into this many pieces, of which one is meshed. */
  pieces: number;
}

/** The velocity t + Ω × (x − c): the complex x, y, z of t and of Ω, and the point c. */
export interface RigidMotion {
  translation: ComplexArray;
  rotation: ComplexArray;
  centre: Vector3;
}

export interface Region {
  medium: Medium;
  /** The mirror planes that bound it. */
  mirrors: number[];
  /** It is not the first region, but holds the case's medium too. */
  ambient?: boolean;
}

/**
 * A closed surface, perhaps closed by mirror planes. Where cells touch, each region sees its own closed surfaces, as the
 * wall of a room or as a solid within it, and each of those is a body.
 */
export interface Body {
  /** The regions on its two sides. */
  inside: number;
  outside: number;
  /** It is one region's view of cells that touch. */
  joined?: boolean;
  /** The radius of a sphere with the area of the body and the images that close it. */
  size: number;
}

export interface Mirror {
  axis: number;
  at: number;
  /** Of an image: 1 in a rigid plane, −1 in a soft one. */
  sign: number;
  /** 1 if the medium lies where the coordinate exceeds `at`, otherwise −1. */
  side: 1 | -1;
  symmetry: boolean;
  /** Behind it is solid, in which parts of the mesh may be sunk. */
  facing?: boolean;
}

/** A disc, or a spherical cap that curves towards `axis`. */
export interface Face {
  axis: Vector3;
  radius: number;
  curvature: number;
}

/** This is a plane wave along `vector`, with zero phase at `origin`; or a `face` whose middle is there; or else a point. */
export interface Image {
  origin: Vector3;
  vector?: Vector3;
  face?: Face;
  factor: number;
  /** Sources that sound together have these each. The images of one source share the object. */
  part?: { amplitude: Spectrum; delay: number };
}

/** Returns what the case itself placed, without the images in mirrors. */
export function originals<T extends Image>(images: T[]): T[] {
  return images.filter(({ part }, at) => at === 0 || part !== images[at - 1].part);
}

/** Returns the places of a source's points and faces. */
export function originsOf({ images }: Excitation): Vector3[] {
  return originals(images).flatMap(({ origin, vector }) => (vector ? [] : [origin]));
}

export type Excitation = SourceLabel & {
  amplitude: Spectrum;
  region: number;
  /** The field is the sum of these: the source and then its images, for each part in turn. */
  images: Image[];
  /** They take the place of `images` on curved elements, for a source that lies on the surface. */
  curvedImages?: Excitation["images"];
};

/** The region behind a panel. */
export function regionBehind(
  {
    roles,
    fronts,
    bodies,
    panelBodies,
    backBodies,
  }: Pick<Model, "roles" | "fronts" | "bodies" | "panelBodies" | "backBodies">,
  panel: number,
): number {
  if (roles[panel] === Role.sheet) return fronts[panel];
  if (roles[panel] === Role.interface) return bodies[panelBodies[panel]].inside;
  const body = backBodies && bodies[backBodies[panel]];
  return body ? Math.max(body.inside, body.outside) : NO_FLUID;
}

/** The panels whose entry in `values` passes `test`. */
export function panelsWhere(
  values: ArrayLike<number>,
  test: (value: number, panel: number) => boolean,
): Uint32Array {
  const panels = new Uint32Array(values.length);
  let count = 0;
  for (let panel = 0; panel < values.length; panel++) if (test(values[panel], panel)) panels[count++] = panel;
  return count < panels.length ? panels.slice(0, count) : panels;
}
