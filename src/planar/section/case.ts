// A cross-section: a case with a polygon or a circle in place of the mesh, and the keys that have a meaning there.
import type { Absorber, Case, FluidSpec, Value } from "../../case/case.js";
import type { Circle } from "../outline.js";
import type { PlanarArc, PlanarPoints } from "../places.js";
import type { Point } from "../polygon.js";

type Shared =
  | "$schema"
  | "title"
  | "domain"
  | "medium"
  | "frequencies"
  | "timeConvention"
  | "referencePressure"
  | "accuracy";

export interface SectionCase extends Pick<Case, Shared> {
  /** The corners in metres, in order, either way round. Give this or `circle`. */
  polygon?: readonly Point[];
  circle?: Circle;
  /** A name for each edge of the polygon. Edge i runs from corner i to the next. */
  edges?: readonly string[];
  /** By the name or the number of an edge, or "default" for all the rest. Rigid if not given. */
  boundary?: Record<string, SectionBoundary>;
  sources?: readonly SectionSource[];
  /** Up to two lines, which mirror the body and the sources. */
  planes?: readonly { axis: "x" | "y"; at?: number; type?: "rigid" | "soft" }[];
  points?: PlanarPoints;
  farField?: "backscatter" | PlanarArc | readonly (Point | PlanarArc)[];
}

export type SectionBoundary =
  | { type: "rigid" | "soft" }
  | { type: "velocity" | "pressure"; value: Value }
  | { type: "impedance" | "admittance"; value: Value; normalised?: boolean }
  | Absorber
  | ({ type: "fluid" } & FluidSpec);

export type SectionSource =
  | { type: "plane"; direction: Point | PlanarArc; amplitude?: Value; name?: string }
  /** A line across the section: amplitude · H₀(kr). */
  | { type: "point"; position: Point; amplitude?: Value; name?: string };
