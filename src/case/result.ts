import type { BackendName } from "../backends/backend.js";
import type { Complex } from "../linalg/complex.js";
import type { Vector3 } from "../linalg/vector3.js";
import type { Method } from "../operators/operator.js";
import type { TimeConvention } from "./case.js";
import type { DriverSummary, LoudspeakerEntry, SpeakerSummary } from "./loudspeaker.js";

/** What a solve gives: plain JSON. Complex numbers are peak amplitudes, in the case's time convention. */
export interface Result {
  format: 1;
  /** Present for a cross-section. Its `panels` are nodes, and its far field tends to f·e^{ikr}/√r. */
  dimension?: 2;
  /** After repair and refinement, with those that close the mouths in a baffle. */
  panels: number;
  backend: BackendName;
  /** What computed, and why that back end was taken. */
  device?: string;
  reason?: string;
  warnings: string[];
  /** If the case has tables, one line for each says how it was understood. */
  tables?: string[];
  timeConvention: TimeConvention;
  /** The r.m.s. pressure of 0 dB. */
  referencePressure: number;
  /** What `source` counts in an entry. */
  sources: SourceLabel[];
  /** Where each entry's `points` lie, and the sets that they form. */
  positions: Vector3[];
  pointSets: SetLayout[];
  /** The unit vectors of each entry's `farField`, and the sets that they form. Empty for "backscatter". */
  directions: Vector3[];
  directionSets: SetLayout[];
  /** Where the free field of `hrtf` is taken. */
  headCentre?: Vector3;
  /** If the case has drivers, `source` counts these, and `sources` is empty. */
  drivers?: DriverSummary[];
  speaker?: SpeakerSummary;
  /** One entry for each frequency and source, in that order. */
  results: Entry[];
  /** Present if the case was solved again on a finer mesh. */
  check?: MeshCheck;
}

export interface MeshCheck {
  /** Of the finer mesh. */
  panels: number;
  converged: boolean;
  /** One for each output that the case has. */
  changes: Change[];
}

/** How far an output moved. Its error on the first mesh is usually 1.3 to 2 times as large at order 0, and 1 to 2 above it. */
export interface Change {
  output:
    | "points"
    | "soundPressureLevel"
    | "hrtf"
    | "farField"
    | "targetStrength"
    | "directivityIndex"
    | "radiatedPower"
    | "absorbedPower"
    | "transmissionLoss"
    | "scatteringCrossSection"
    | "spinorama"
    | "impedance"
    | "radiationImpedance";
  /** In dB, the largest change of any level. Otherwise the norm of the change over that of the values. */
  unit: "dB" | "relative";
  /** The largest of `byEntry`, and the entry that has it. */
  largest: number;
  frequency: number;
  source: number;
  byEntry: (number | null)[];
}

export type SourceLabel =
  /** A wave that is one of an arc has its `angle` there, in degrees. */
  | { type: "plane"; direction: Vector3; angle?: number; name?: string }
  | {
      type: "piston" | "bowl";
      position: Vector3;
      direction: Vector3;
      radius: number;
      focalLength?: number;
      name?: string;
    }
  /** `position` is the mean of those of the `sources`, or the origin if all are plane waves. */
  | { type: "together"; position: Vector3; sources: SourceLabel[]; name?: string }
  /** An ear is a point source named "left" or "right". */
  | { type: "point"; position: Vector3; name?: string };

/** A run of `count` points or directions, from `first` on. */
export interface SetLayout {
  type: "list" | "line" | "plane" | "arc" | "sphere";
  name?: string;
  first: number;
  count: number;
  /** Of a plane: the points along u, which runs fastest, and along v. Of a sphere: azimuths, and rings between the poles. */
  shape?: [number, number];
  /** Of an arc: the angle of each point, in degrees. */
  angles?: number[];
}

/** A null is a value that does not exist: a point inside a body, or the level of a zero. */
export interface Entry extends LoudspeakerEntry {
  frequency: number;
  /** The index in `sources` or in `drivers`; 0 where there are none. */
  source: number;
  method: Method;
  converged: boolean;
  iterations: number;
  residual: number;
  /** The degree of the unknowns on an element, and their number. A cross-section has neither. */
  order?: number;
  unknowns?: number;
  /** The number of elements, where "auto" has made some of the panels smaller. */
  elements?: number;
  /** The estimated relative L2 error of the points, or else of the far field, or else of the surface values. */
  estimatedError?: number;
  /** It is present if the frequency was not solved. `estimatedError` then includes `interpolationError`. */
  interpolated?: true;
  /** This estimates the relative distance from a solve at the same order. */
  interpolationError?: number;
  /** Doubts about this entry alone. `Result.warnings` has them too. */
  warnings?: string[];
  /** The total pressure, in Pa. */
  points: (Complex | null)[];
  /** At the points, in dB re `referencePressure`. */
  soundPressureLevel: (number | null)[];
  /** At the points: the pressure at this ear from a source there, over that at the head's centre with no head. */
  hrtf?: (Complex | null)[];
  /** f: the scattered or radiated pressure tends to f·e^{ikr}/r. */
  farField: Complex[];
  /** 20 log₁₀(|f| / amplitude), in dB re 1 m²; plane waves only. */
  targetStrength?: (number | null)[];
  /** In each direction, the outgoing intensity over its mean. A point source's own field is included. */
  directivity?: number[];
  /** 10 log₁₀ of the directivity, in dB. */
  directivityIndex?: (number | null)[];
  /** In watts: what vibrating surfaces and a point source send outwards, or put into a room. */
  radiatedPower?: number;
  /** In watts: what absorbing surfaces, cloths and lossy regions take. */
  absorbedPower?: number;
  /** In dB: the power that comes in at a duct's inlet over that which leaves through its outlet. */
  transmissionLoss?: number | null;
  /** In m²: the scattered power over the intensity of a plane wave. */
  scatteringCrossSection?: number;
  surface?: SurfaceValues;
}

/** One value a panel, on the side that faces the fluid; null where no fluid touches the panel. */
export interface SurfaceValues {
  pressure: (Complex | null)[];
  /** Positive into the fluid; out of a fluid body or a region; along the normal of a sheet. */
  velocity: (Complex | null)[];
  /** Where there are sheets, cloths or walls between fluids: the pressure in front of each less that behind; else zero. */
  pressureJump?: Complex[];
  /** Of a cross-section, whose nodes change with the frequency: where the values lie. */
  positions?: Vector3[];
}
