// What the views draw, in a report and in the workbench alike. All of it is plain data, in metres.
// Complex values are interleaved, have the time factor e^{−iωt}, and are NaN where there is no fluid.

import type { Mirror } from "../../acoustics/model/model.js";
import type { TimeConvention } from "../../case/case.js";
import type { Circles, DriverSummary } from "../../case/loudspeaker.js";
import type { SourceLabel } from "../../case/result.js";
import type { Vector3 } from "../../linalg/vector3.js";

/** A body and what stands round it. */
export interface Scene {
  /** `vertices` are measured from here, so that float32 keeps their digits. */
  origin: Vector3;
  vertices: Float32Array;
  triangles: Uint32Array;
  panelGroups: Uint32Array;
  /** 1 for each wall of a room, which is left out where it would hide the inside, and 2 for an open mouth, which always is. */
  cutaway: Uint8Array;
  /** Where panels are drawn as several triangles: for each corner, 1 if the side opposite lies within a panel. */
  seams?: Uint8Array;
  /** Of the whole mesh, which may have been thinned for drawing. */
  panels: number;
  /** A cross-section is first seen from straight above. */
  planar?: boolean;
  mirrors: Mirror[];
  sources: SourceLabel[];
  /** The field points that were listed one by one. */
  points: Vector3[];
}

/** The total pressure on a grid over the parallelogram at `origin` with sides `u` and `v`; u runs fastest. */
export interface Slice {
  name: string;
  origin: Vector3;
  u: Vector3;
  v: Vector3;
  shape: [number, number];
  values: Float32Array;
  /** These are the values less the incident field, if the picture has such. */
  scattered?: Float32Array;
  /** This is 1 for each point within a body that sound enters from outside, where `scattered` is the whole field. */
  within?: Uint8Array;
  /** Its points are too far apart for the wave to be interpolated between them. */
  coarse: boolean;
}

/** A level against an angle. */
export interface Polar {
  name: string;
  /** The quantity, with its unit. */
  label: string;
  /** What lies at 0° and at 90°, where that is known. */
  axes?: [string, string];
  /** Its levels are relative to that at 0°, and its angles run to both sides of that. */
  normalised?: boolean;
  /** Each angle has a source of its own. */
  monostatic?: boolean;
  /** In degrees. */
  angles: Float32Array;
  levels: Float32Array;
}

/** A level in decibels against an angle and the frequency. */
export interface AngleMap {
  name: string;
  /** This is the quantity, with its unit. */
  label: string;
  angleLabel: string;
  /** Both ascend, and need not be evenly spaced. The angles are in degrees. */
  angles: Float32Array;
  frequencies: number[];
  /** The angle runs fastest. A level is NaN where there is none. */
  levels: Float32Array;
  /** If this is one of the angles, the levels can be normalised to those at it. */
  axis?: number;
  /** The contours are `step` decibels apart, and the colours span this many `bands` between them. */
  step?: number;
  bands?: number;
  /** The colours reach up to this level, so that several maps can share them. The default is the map's own highest. */
  highest?: number;
}

/** The field of one source at one frequency. */
export interface Picture {
  frequency: number;
  source: number;
  converged: boolean;
  /** The pressure on each triangle of the scene. */
  surface: Float32Array;
  /** This is that pressure less the incident field. Only a source outside a body has one. */
  scattered?: Float32Array;
  slices: Slice[];
  polars: Polar[];
}

/** An axis spans its levels closely, sizes from zero, a turn of phase, or the fixed ranges of a spinorama. */
export type Span = "level" | "size" | "phase" | "spinorama" | "index";

/** A quantity that can be plotted against frequency, and a name for each of its curves. */
export interface Chart {
  name: string;
  /** This heads the axis, where the name alone would not do. */
  label?: string;
  unit: string;
  series: string[];
  /** The default is "level". */
  span?: Span;
  /** The series from `first` on have an axis of their own, on the right. */
  right?: { label: string; unit: string; span: Span; first: number };
  /** Charts of one card are shown in turn. Those with none share the frequency response. */
  card?: string;
}

/** What is kept of an entry: for each chart, the value of each series. */
export interface Sample {
  frequency: number;
  source: number;
  converged: boolean;
  values: (number | null)[][];
  /** A loudspeaker has these levels at the outcome's `angles`. */
  circles?: Circles<Float32Array>;
}

/** A head's transfer functions. Unlike all else here they have the time factor e^{+iωt}, as signal processing does. */
export interface Head {
  /** The left ear comes first. These places, and those of the points, are measured from the head's centre. */
  ears: { name: string; place: Vector3 }[];
  places: Float32Array;
  frequencies: number[];
  /** The frequency runs fastest, then the ear, then the point. A value that did not converge is NaN. */
  re: Float32Array;
  im: Float32Array;
  /** This many of the case's points were left out, to keep the page small. */
  omitted: number;
  /** No sound takes more seconds than this from one ear to the other. */
  longestDelay: number;
  samplingRate?: number;
}

/** The backscatter of a fan of plane waves. Its levels are target strengths, and its angles are headings. */
export interface Echoes extends Pick<AngleMap, "name" | "angles" | "frequencies" | "levels"> {
  /** This is the source that has each angle. */
  sources: number[];
}

/** A solved case, apart from its pictures. */
export interface Outcome {
  scene: Scene;
  /** The frequencies, ascending, and the sources, of which there are pictures. */
  frequencies: number[];
  sources: number[];
  charts: Chart[];
  samples: Sample[];
  /** If the case has drivers, a source is one of these. */
  drivers?: Pick<DriverSummary, "name" | "kind" | "voltage">[];
  /** A loudspeaker's circles have points at these degrees. */
  angles?: number[];
  head?: Head;
  echoes?: Echoes[];
  referencePressure: number;
  timeConvention: TimeConvention;
}

export interface Report extends Outcome {
  title: string;
  /** Headings and values. */
  facts: [string, string][];
  warnings: string[];
  /** What the estimated error cannot see. */
  remarks: string[];
  /** What was left out to keep the file small. */
  omissions: string[];
  caseText: string;
  pictures: Picture[];
}
