// These types describe a case once it is checked. Units are SI throughout; only a mesh may have others.
import type { ComplexLike } from "../linalg/complex.js";
import type { Vector3 } from "../linalg/vector3.js";
import type { Mesh } from "../mesh/mesh.js";
import type { FacePick } from "../mesh/picks.js";
import type { Unit } from "../mesh/units.js";
import type { Driver, Speaker } from "./loudspeaker.js";
import type { AsWritten } from "./written.js";

type Triple = Readonly<Vector3>;

export interface Case {
  $schema?: string;
  title?: string;
  /** The mesh is a path relative to the case, a file or shape with options, or a mesh in memory. */
  mesh: string | MeshSpec | Mesh;
  /** The medium fills this side of the surface. The default is "exterior". */
  domain?: "exterior" | "interior";
  /** The default is air, with 343 m/s and 1.204 kg/m³. */
  medium?: FluidSpec;
  /** The frequencies are in hertz. */
  frequencies: number | readonly number[] | FrequencyRange;
  /** Each key is a group's name or number, or "default" for all the rest. A group with no entry is rigid. */
  boundary?: Record<string, Boundary>;
  /** Each fills one of the cells that the faces cut space into. */
  regions?: readonly RegionSpec[];
  /** Each is solved alone. Vibrating surfaces are active with every one. */
  sources?: readonly Source[];
  /** Up to three planes mirror the bodies and the sources. */
  planes?: readonly Plane[];
  /** The total pressure is wanted at these points. */
  points?: PointSet | readonly (Triple | PointSet)[];
  /** The far field is wanted in these directions. "backscatter" looks towards each source. */
  farField?: "backscatter" | DirectionSet | readonly (Triple | DirectionSet)[];
  /** This asks for the transmission loss between the two ends of a duct. */
  transmissionLoss?: DuctEnds;
  /** This asks for the head-related transfer functions from `points` to the ears, which take the place of `sources`. */
  hrtf?: Ears;
  /** These options shape the SOFA file of `hrtf`, and change nothing else. */
  sofa?: SofaOptions;
  /** These loudspeaker drivers take the place of `sources`. Each is driven alone, with the others' terminals shorted. */
  drivers?: readonly Driver[];
  /** This asks for a loudspeaker's polars and spinorama. */
  speaker?: Speaker;
  /** Every complex input and output has the time factor e^{−iωt}, the default, or e^{+iωt}. */
  timeConvention?: TimeConvention;
  /** This r.m.s. pressure is 0 dB. The default is 20e-6 Pa; under water, 1e-6 is usual. */
  referencePressure?: number;
  /** The unknowns on an element have this degree. The default, "auto", chooses it to reach `accuracy`. */
  order?: "auto" | 0 | 1 | 2 | 3;
  /** "auto" aims for this relative error, between 0 and 1 and by default 0.05. With false, no estimate is made. */
  accuracy?: number | false;
  /** As few frequencies are solved as this relative error allows, and the rest are interpolated. True is 0.01. */
  interpolate?: boolean | number;
  /** With true, the case is solved even if its panels are wavelengths across. */
  allowCoarse?: boolean;
}

/** A case may be written in these looser forms too. Checking turns it into a `Case`. */
export type CaseInput = AsWritten<Case>;

export type TimeConvention = "-iwt" | "+iwt";

type Facets = ({ file: string } | { data: Mesh }) & {
  /** This curves the facets, keeping creases of more than this many degrees. True stands for 30. */
  smooth?: boolean | number;
  /** Rims are stitched to each other and snapped to planes across gaps of up to this many metres. With false, none is. */
  stitch?: number | false;
};

export type MeshSpec = (Facets | (Shape & { centre?: Triple })) & {
  /** The mesh's coordinates are in this unit. The default is the one that its file states, or "m". */
  units?: Unit;
  /** Panels are split until no edge is longer, in metres. "auto" suits the highest frequency. */
  maxEdge?: number | "auto";
  /** Each puts the faces round a point in a group, as a click in the workbench does. */
  picks?: readonly FacePick[];
};

export type Shape =
  | { shape: "sphere"; radius?: number; level?: number }
  | { shape: "spheroid"; semiLength: number; radius: number; edge: number }
  | { shape: "cylinder"; radius: number; length: number; edge: number }
  | { shape: "box"; size: Triple; divisions?: Triple }
  | { shape: "disc"; radius: number; rings: number };

/** A table is a value over frequency, interpolated linearly between its rows. */
export interface Table {
  /** This is a CSV file, or the rows themselves: hertz, real part and, if there is one, imaginary part. */
  table: string | readonly (readonly number[])[];
  /** This picks those columns of the file, by heading or by number from 1. */
  columns?: readonly (string | number)[];
}

export type Value = ComplexLike | Table;

export interface Fluid {
  /** The speed of sound is in m/s, and is complex in a lossy fluid. */
  speed: Value;
  /** The density is in kg/m³, and is complex in an equivalent fluid. */
  density: Value;
  /** This loss in dB/m is added to any loss that a complex speed gives. */
  attenuation?: number | Table;
}

export type Material = "air" | "water" | "seawater";

/** A fluid is given by its speed and density, by its name, or by the flow resistivity of a porous absorber. */
export interface FluidSpec extends Partial<Fluid> {
  /** This fluid supplies the properties that are left out. */
  material?: Material;
  /** This makes it a porous absorber by Miki's model, in Pa·s/m². The case's medium fills the pores by default. */
  flowResistivity?: number;
  /** The dynamic viscosity is in Pa·s. It and the next two matter only at a wall with losses. */
  viscosity?: number;
  specificHeatRatio?: number;
  prandtlNumber?: number;
}

/** A region that gives no fluid holds the case's medium. */
export interface RegionSpec extends FluidSpec {
  name?: string;
  /** This point lies inside the cell. It is in metres. */
  at: Triple;
}

export interface FrequencyRange {
  from: number;
  to: number;
  count: number;
  /** The default is "linear". */
  spacing?: "linear" | "log";
}

/** A range takes one of `count`, `step` and `perOctave`. Its frequencies may be text, such as "2 kHz". */
export interface FrequencyRangeInput {
  from: number | string;
  to: number | string;
  count?: number;
  /** The range ends at the last step that does not pass `to`. */
  step?: number | string;
  /** The frequencies are from · 2^(n / perOctave), as far as `to`. */
  perOctave?: number;
  /** It applies to `count`. The default is "linear". */
  spacing?: "linear" | "log";
}

/** Text may hold a list and ranges, as "100, 200, 1k..2k step 250" does. */
export type FrequenciesInput =
  number | string | FrequencyRangeInput | ArrayLike<number | string | FrequencyRangeInput>;

/** A rigid body moves with `translation` in m/s, and `rotation` in rad/s about `centre`. */
export interface Motion {
  translation?: readonly [ComplexLike, ComplexLike, ComplexLike];
  rotation?: readonly [ComplexLike, ComplexLike, ComplexLike];
  centre?: Triple;
}

/** An absorption coefficient is measured in a tube, at "normal" incidence, or in a reverberation room, at "random". */
export type Incidence = "normal" | "random";

/** These walls absorb, in three dimensions and in two. */
export type Absorber =
  /** A porous layer lies on a rigid wall, or a `gap` away from it. The flow resistivity is in Pa·s/m². */
  | { type: "lining"; flowResistivity: number; thickness: number; gap?: number }
  /** The wall has the real impedance that absorbs this share of the power. */
  | { type: "absorption"; value: number | Table; incidence: Incidence };

/** `thin` marks an open sheet with fluid on both sides. `losses` adds the viscous and thermal boundary layers. */
export type Boundary =
  | { type: "rigid" | "soft"; losses?: boolean; thin?: boolean }
  | (Absorber & { thin?: boolean })
  /** A plane wave leaves a duct through this end. With a `value`, one of that pressure in Pa comes in too. */
  | { type: "anechoic"; value?: Value; thin?: false }
  /** A velocity is in m/s, positive into the fluid. `value` multiplies a `motion`, or a `file` of one value a panel. */
  | { type: "velocity"; value?: Value; motion?: Motion; file?: string; losses?: boolean; thin?: boolean }
  /** A pressure is in Pa. `value` multiplies a `file` of one value a panel. */
  | { type: "pressure"; value?: Value; file?: string; thin?: boolean }
  /** An impedance is pressure over velocity into the wall, in Pa·s/m, or in units of ρc if `normalised`. */
  | { type: "impedance" | "admittance"; value: Value; normalised?: boolean; thin?: boolean }
  /** Sound passes freely through this face. */
  | { type: "open"; thin?: boolean }
  /** This is the drop of pressure over the velocity through a face, in Pa·s/m, or in ρc of the medium if `normalised`. */
  | { type: "transfer"; value: Value; normalised?: boolean; thin?: boolean }
  | ({ type: "fluid"; thin?: false } & FluidSpec);

/**
 * A face that moves evenly along its normal with a velocity of amplitude/ρc. Its field is Rayleigh's integral, and it
 * scatters nothing. `position` is the middle of the face, and `radius` that of its rim.
 */
export type Transducer = {
  position: Triple;
  direction: Triple;
  radius: number;
  amplitude?: Value;
  name?: string;
} & (
  | { type: "piston" }
  /** The face is a spherical cap whose centre lies `focalLength` along `direction`. */
  | { type: "bowl"; focalLength: number }
);

export type Source =
  | SingleSource
  /** The `sources` sound at once, each `delay` seconds late, and give one entry. `amplitude` multiplies them all. */
  | { type: "together"; sources: (SingleSource & { delay?: number })[]; amplitude?: Value; name?: string };

export type SingleSource =
  | Transducer
  /** The wave amplitude · e^{ik d·x} travels along d. A set of directions stands for one source each. */
  | { type: "plane"; direction: Triple | DirectionSet; amplitude?: Value; name?: string }
  /** The field is amplitude · e^{ikr}/r. */
  | { type: "point"; position: Triple; amplitude?: Value; name?: string };

export interface Plane {
  axis: "x" | "y" | "z";
  /** The default is 0. */
  at?: number;
  /** The default is "rigid". */
  type?: "rigid" | "soft";
  /**
   * The mirrored half is real, rather than a ground or a baffle: powers count it, and a source that is its
   * own image is not doubled.
   */
  symmetry?: boolean;
  /** The fluid is on this side. Behind the plane is solid, in which the mesh may be sunk. */
  facing?: "+" | "-";
}

/** An arc has unit vectors at `from` to `to` degrees, measured from `start` and right-handed about `axis`. */
export interface Arc {
  type: "arc";
  name?: string;
  /** The default is +z. */
  axis?: Triple;
  /** The default is +x, or +y about the x axis. */
  start?: Triple;
  /** The default is 0. */
  from?: number;
  /** The default is a whole circle, without repeating its first point. */
  to?: number;
  count: number;
}

/** A globe has unit vectors every `step` degrees of azimuth and elevation, from −z up, each pole once. */
export interface Globe {
  type: "sphere";
  name?: string;
  /** The default is 10. */
  step?: number;
}

export type DirectionSet = Arc | Globe;

/** A list gives single points a name. */
export interface PointList {
  type: "list";
  name?: string;
  points: readonly Triple[];
}

export type PointSet =
  | PointList
  | { type: "line"; name?: string; from: Triple; to: Triple; count: number }
  /** A grid covers the parallelogram with a corner at `origin` and sides `u` and `v`; u runs fastest. */
  | { type: "plane"; name?: string; origin: Triple; u: Triple; v: Triple; count: readonly [number, number] }
  | (DirectionSet & { centre?: Triple; radius: number });

/** Each end is a group. The inlet sends in sound, and the outlet is "anechoic". */
export interface DuctEnds {
  inlet: string;
  outlet: string;
}

export interface SofaOptions {
  /** The impulse responses have this rate, in hertz. The default is twice the highest frequency. */
  samplingRate?: number;
  /** With true, the responses are divided by their r.m.s. over all directions and both ears. */
  diffuseField?: boolean;
}

export interface Ears {
  /**
   * An ear is a position, or a group whose middle is meant. It is moved to the nearest point of the surface. A group with
   * a "velocity" in `boundary` vibrates as a whole instead, while the other ear stands still.
   */
  left?: Triple | string;
  right?: Triple | string;
  /** The free field is taken here: by default midway between two ears, otherwise the origin. */
  centre?: Triple;
}
