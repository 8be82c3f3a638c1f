// What a case says of a loudspeaker, and what a result gives back for it.
import type { Complex } from "../linalg/complex.js";
import type { Vector3 } from "../linalg/vector3.js";

type Triple = Readonly<Vector3>;

/** The Thiele–Small parameters are in SI units. Any set that fixes the rest will do. */
export interface ThieleSmall {
  /** The coil's resistance is in ohms, and its inductance in henries. */
  Re?: number;
  Le?: number;
  /** The force factor is in T·m. */
  Bl?: number;
  /** The moving mass is in kilograms: Mmd without air, and Mms with the air load of a data sheet. */
  Mmd?: number;
  Mms?: number;
  /** The suspension's compliance is in m/N, and its resistance in N·s/m. */
  Cms?: number;
  Rms?: number;
  /** The resonance in free air is in hertz. */
  Fs?: number;
  Qms?: number;
  Qes?: number;
  Qts?: number;
  /** The equivalent volume is in m³. */
  Vas?: number;
  /** The effective area is in m². The default is that of the meshed cone. */
  Sd?: number;
}

/**
 * A driver is a rigid diaphragm that moves along its axis. With no parameters it moves at 1 m/s. With a mass and a
 * suspension but no coil it is a passive radiator.
 */
export interface Driver extends ThieleSmall {
  /** The name is that of its files too. The default is its first group. */
  name?: string;
  /** These groups of the mesh move: the front of the cone, and its back if that is meshed. */
  groups: readonly string[];
  /** A positive voltage moves it this way. The default is the way that its first group faces. */
  axis?: Triple;
  /** This sealed volume in m³ lies behind a cone whose back is not meshed. */
  rearVolume?: number;
  /** Its back is in the `rearVolume` of the driver of this name, as that of a passive radiator is. */
  sameBoxAs?: string;
  /** The voltage is r.m.s., and by default 2.83. */
  voltage?: number;
}

/** The speed of the air is wanted at this point of a port. */
export interface Port {
  name?: string;
  at: Triple;
}

/** This places the horizontal and the vertical circle on which a loudspeaker is measured. */
export interface Speaker {
  /** The circles have this centre, by default the origin. A group's name stands for the middle of that group. */
  origin?: Triple | string;
  /** This is the direction of 0°. The default is the axis of the first driver. */
  front?: Triple;
  /** The default is +y, or +z if the front is along y. */
  up?: Triple;
  /** The radius is in metres, and by default 2. */
  distance?: number;
  /** This many degrees lie between neighbours. It divides 10, and is 5 by default. */
  step?: number;
  ports?: readonly Port[];
}

/** A driver as it was understood. */
export interface DriverSummary {
  name: string;
  /** A "piston" has no parameters, and a "passive" radiator no coil. */
  kind: "motor" | "passive" | "piston";
  axis: Vector3;
  /** The meshed cone has this area in m², seen along the axis, with the parts that planes of symmetry mirror. */
  area: number;
  /** This is −1 if the axis points away from the fluid in front of the cone, and otherwise 1. */
  facing: 1 | -1;
  /** The back of the cone is meshed too. */
  hasBack: boolean;
  /** Planes of symmetry make this many whole drivers of it, each at the same voltage. */
  copies: number;
  /** These are the given parameters and all that follow from them. */
  parameters?: ThieleSmall;
  rearVolume?: number;
  /** It shares the rear volume of the driver with this index. */
  sameBoxAs?: number;
  voltage?: number;
}

/** The circles as they were placed. */
export interface SpeakerSummary {
  origin: Vector3;
  front: Vector3;
  up: Vector3;
  distance: number;
  /**
   * These are the degrees of each entry's `polars`, rising from above −180 to 180. A positive angle is upwards, or to
   * the right as a listener sees it.
   */
  angles: number[];
  ports: { name: string; at: Vector3 }[];
}

/** What the driver of an entry does. Complex numbers are peak amplitudes, in the case's time convention. */
export interface DriverState {
  /** The velocity along the axis is in m/s, and the excursion in metres. */
  velocity: Complex;
  excursion: Complex;
  /** This is the force of the meshed fluid over the velocity, in N·s/m, with the other drivers moving as they do. */
  radiationImpedance: Complex;
  /** This is the radiation impedance over ρc and the cone's area: a horn's normalised throat impedance. */
  throatImpedance: Complex;
  /** With a motor, this is the electrical impedance in ohms. */
  impedance?: Complex;
  /** This is the estimated relative error of `impedance`, or of a piston's `radiationImpedance`. */
  estimatedError?: number;
  /** For each driver, this is the force on this one over that one's velocity, all others being held, in N·s/m. */
  mutualImpedances: Complex[];
  /** Each driver has this excursion meanwhile, passive radiators among them. */
  excursions: Complex[];
}

/** The curves of CTA-2034, in dB at 1 m. A null is a curve whose directions all lie in solid, or a level of zero. */
export interface Spinorama {
  onAxis: number | null;
  listeningWindow: number | null;
  earlyReflections: number | null;
  soundPower: number | null;
  inRoom: number | null;
  /** The directivity indices are the listening window less the sound power, and less the early reflections. */
  soundPowerDI: number | null;
  earlyReflectionsDI: number | null;
}

export interface Circles<T> {
  horizontal: T;
  vertical: T;
}

/** What an entry gains where the case has drivers, or a `speaker`. */
export interface LoudspeakerEntry {
  driver?: DriverState;
  spinorama?: Spinorama;
  /**
   * These are the peak pressures at the speaker's `angles`, referred to 1 m, without the flight time over `distance`.
   * They are null behind a baffle and in solid.
   */
  polars?: Circles<(Complex | null)[]>;
  /** This many degrees round the axis are within 6 dB of it. */
  beamwidth?: Circles<number | null>;
  /** The air has this peak speed at each of the speaker's `ports`, in m/s. */
  portSpeeds?: (number | null)[];
}
