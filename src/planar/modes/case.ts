import type { PlanarPoints } from "../places.js";
import type { Point } from "../polygon.js";

export interface ModesCase {
  $schema?: string;
  title?: string;
  /** The corners, in order, either way round. */
  polygon: readonly Point[];
  /** Default "soft". */
  boundary?: "soft" | "rigid";
  /** The wavenumber below which the modes are wanted, in the inverse of the polygon's unit. */
  below: number;
  /** The relative accuracy of each k. Modes nearer than this count as one. Default 1e-8. */
  tolerance?: number;
  /** Where the shapes are wanted. */
  points?: PlanarPoints;
}

export interface Mode {
  k: number;
  multiplicity: number;
  /**
   * If there are points: `multiplicity` real shapes, orthonormal over the polygon, each with a value for every
   * point, or null outside.
   */
  shapes?: (number | null)[][];
}

export interface Modes {
  format: 1;
  /** Ascending. A rigid polygon's first is the constant, at k = 0. */
  modes: Mode[];
  /** Where the shapes were taken. */
  positions?: Point[];
}
