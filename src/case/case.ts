// A case, as its JSON file holds it. SI units throughout; only a mesh may have others.
import type { ComplexLike } from "../linalg/complex.js";
import type { Vector3 } from "../linalg/vector3.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Unit } from "../mesh/units.js";
import type { AsWritten } from "./written.js";

type Triple = Readonly<Vector3>;

export interface Case {
  $schema?: string;
  title?: string;
  /** A path relative to the case, a file or shape with options, or a mesh in memory. */
  mesh: string | MeshSpec | Mesh;
  /** The side of the surface that the medium fills. Default "exterior". */
  domain?: "exterior" | "interior";
  /** Default: air, 343 m/s and 1.204 kg/m³. */
  medium?: Partial<Fluid>;
  /** In hertz. */
  frequencies: number | readonly number[] | FrequencyRange;
  /** By group name or number, or "default" for all the rest. Rigid if not given. */
  boundary?: Record<string, Boundary>;
  /** Each is solved alone. Vibrating surfaces are active with every one. */
  sources?: readonly Source[];
  /** Up to three planes, which mirror the bodies and the sources. */
  planes?: readonly Plane[];
  /** Where the total pressure is wanted. */
  points?: PointSet | readonly (Triple | PointSet)[];
  /** The directions in which the far field is wanted. "backscatter" looks towards each source. */
  farField?: "backscatter" | DirectionSet | readonly (Triple | DirectionSet)[];
  /** Head-related transfer functions from `points` to the ears, which take the place of `sources`. */
  hrtf?: Ears;
  /** The time factor of every complex input and output: e^{−iωt}, the default, or e^{+iωt}. */
  timeConvention?: TimeConvention;
  /** The r.m.s. pressure of 0 dB. Default 20e-6 Pa; under water, 1e-6 is usual. */
  referencePressure?: number;
  /** The degree of the unknowns on an element. The default, "auto", chooses it to reach `accuracy`. */
  order?: "auto" | 0 | 1 | 2 | 3;
  /** The relative error that "auto" aims for, between 0 and 1. With false, no estimate is made. Default 0.05. */
  accuracy?: number | false;
  /** With true, the case is solved even if its panels are wavelengths across. */
  allowCoarse?: boolean;
}

/** A case may be written in these looser forms too. Checking turns it into a `Case`. */
export type CaseInput = AsWritten<Case>;

export type TimeConvention = "-iwt" | "+iwt";

type Facets = ({ file: string } | { data: Mesh }) & {
  /** Curves the facets, keeping creases of more than this many degrees. True stands for 30. */
  smooth?: boolean | number;
};

export type MeshSpec = (Facets | (Shape & { centre?: Triple })) & {
  /** The unit of the mesh's coordinates. Default: the one that its file states, or "m". */
  units?: Unit;
  /** Panels are split until no edge is longer, in metres. "auto" suits the highest frequency. */
  maxEdge?: number | "auto";
};

export type Shape =
  | { shape: "sphere"; radius?: number; level?: number }
  | { shape: "spheroid"; semiLength: number; radius: number; edge: number }
  | { shape: "cylinder"; radius: number; length: number; edge: number }
  | { shape: "box"; size: Triple; divisions?: Triple }
  | { shape: "disc"; radius: number; rings: number };

/** A value over frequency, interpolated linearly between its rows. */
export interface Table {
  /** A CSV file, or the rows themselves: hertz, real part and, if there is one, imaginary part. */
  table: string | readonly (readonly number[])[];
  /** Which of the file's columns those are, by heading or by number from 1. */
  columns?: readonly (string | number)[];
}

export type Value = ComplexLike | Table;

export interface Fluid {
  /** Of sound, in m/s. Complex in a lossy fluid. */
  speed: Value;
  /** In kg/m³. Complex in an equivalent fluid. */
  density: Value;
  /** In dB/m, added to any loss that a complex speed gives. */
  attenuation?: number | Table;
}

export interface FrequencyRange {
  from: number;
  to: number;
  count: number;
  /** Default "linear". */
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
  /** It applies to `count`. Default "linear". */
  spacing?: "linear" | "log";
}

/** Text may hold a list and ranges, as "100, 200, 1k..2k step 250" does. */
export type FrequenciesInput =
  number | string | FrequencyRangeInput | ArrayLike<number | string | FrequencyRangeInput>;

/** The velocity of a rigid body: `translation` in m/s, and `rotation` in rad/s about `centre`. */
export interface Motion {
  translation?: readonly [ComplexLike, ComplexLike, ComplexLike];
  rotation?: readonly [ComplexLike, ComplexLike, ComplexLike];
  centre?: Triple;
}

/** `thin` marks an open sheet with fluid on both sides. */
export type Boundary =
  | { type: "rigid" | "soft"; thin?: boolean }
  /** In m/s, positive into the fluid. `value` multiplies a `motion`, or a `file` of one value a panel. */
  | { type: "velocity"; value?: Value; motion?: Motion; file?: string; thin?: boolean }
  /** In Pa. `value` multiplies a `file` of one value a panel. */
  | { type: "pressure"; value?: Value; file?: string; thin?: boolean }
  /** Pressure over velocity into the wall, in Pa·s/m, or its inverse. `normalised` takes ρc as the unit. */
  | { type: "impedance" | "admittance"; value: Value; normalised?: boolean; thin?: boolean }
  | ({ type: "fluid"; thin?: false } & Fluid);

export type Source =
  /** amplitude · e^{ik d·x}, travelling along d. A set of directions stands for one source each. */
  | { type: "plane"; direction: Triple | DirectionSet; amplitude?: Value; name?: string }
  /** amplitude · e^{ikr}/r. */
  | { type: "point"; position: Triple; amplitude?: Value; name?: string };

export interface Plane {
  axis: "x" | "y" | "z";
  /** Default 0. */
  at?: number;
  /** Default "rigid". */
  type?: "rigid" | "soft";
  /**
   * The mirrored half is real, rather than a ground or a baffle: powers count it, and a source that is its
   * own image is not doubled.
   */
  symmetry?: boolean;
}

/** Unit vectors at `from` to `to` degrees, measured from `start` and right-handed about `axis`. */
export interface Arc {
  type: "arc";
  name?: string;
  /** Default +z. */
  axis?: Triple;
  /** Default +x, or +y about the x axis. */
  start?: Triple;
  /** Default 0. */
  from?: number;
  /** Default: a whole circle, without repeating its first point. */
  to?: number;
  count: number;
}

/** Unit vectors every `step` degrees of azimuth and elevation, from −z up to +z, each pole once. */
export interface Globe {
  type: "sphere";
  name?: string;
  /** Default 10. */
  step?: number;
}

export type DirectionSet = Arc | Globe;

export type PointSet =
  | { type: "line"; name?: string; from: Triple; to: Triple; count: number }
  /** A grid over the parallelogram with a corner at `origin` and sides `u` and `v`; u runs fastest. */
  | { type: "plane"; name?: string; origin: Triple; u: Triple; v: Triple; count: readonly [number, number] }
  | (DirectionSet & { centre?: Triple; radius: number });

export interface Ears {
  /** A position, or a group whose middle is meant. It is moved to the nearest point of the surface. */
  left?: Triple | string;
  right?: Triple | string;
  /** Where the free field is taken. Default: midway between two ears, otherwise the origin. */
  centre?: Triple;
}
