import { InputError } from "../base/errors.js";
import { abs, type Complex } from "../linalg/complex.js";
import type { IntegrationOptions } from "./options.js";
import { reachTable, ruleReach } from "./rule-bound.js";
import { RULE_COUNT, triangleRule } from "./rules.js";

export interface Precision {
  name: string;
  defaultTolerance: number;
  leastTolerance: number;
  /** The series' terms grow to e^{|k|r} before they fall. It is trusted while (|k| + Im k) r is below this. */
  seriesPhase: number;
  /** How many of the rules are used. */
  rules: number;
}

export const FLOAT64: Precision = {
  name: "float64",
  defaultTolerance: 1e-10,
  leastTolerance: 1e-14,
  seriesPhase: 6,
  rules: RULE_COUNT,
};

export const FLOAT32: Precision = {
  name: "float32",
  defaultTolerance: 1e-4,
  leastTolerance: 1e-6,
  seriesPhase: 4,
  rules: 7,
};

/** Farther than this many radii from the centroid, the edges' contributions to the series cancel. */
export const SERIES_RADII = 3;

export const SERIES = -1;
export const SPLIT = -2;

/** Reaches are tabulated at steps of 2^(1/16) in |k|ρ, from this value up. */
const SMALLEST_X = 2 ** -24;
const STEPS_PER_OCTAVE = 16;
/** The work of splitting a panel grows with the square of |k|ρ. Past this it is surely a mistake. */
const LARGEST_X = 1000;

/** Decides how a panel is integrated from a given distance. All back ends choose through it. */
export class PanelQuadrature {
  readonly tolerance: number;
  readonly integrator: NonNullable<IntegrationOptions["integrator"]>;
  /** The series serves only where every point of the panel is nearer than this. */
  readonly seriesRange: number;
  private readonly wavenumber: number;
  private readonly table: Map<number, Float64Array>;

  constructor(
    readonly k: Complex,
    readonly precision: Precision,
    { tolerance = precision.defaultTolerance, integrator = "auto" }: IntegrationOptions = {},
  ) {
    if (!k.every(Number.isFinite)) throw new InputError(`The wavenumber must be finite, but is [${k}].`);
    if (!(tolerance >= precision.leastTolerance && tolerance < 1)) {
      throw new InputError(
        `The tolerance must be at least ${precision.leastTolerance.toExponential()} in ${precision.name} ` +
          `and below 1, but is ${tolerance}.${precision === FLOAT32 ? ' The "js" back end goes finer.' : ""}`,
      );
    }
    if (!["auto", "series", "quadrature"].includes(integrator)) {
      throw new InputError(
        `The integrator must be "auto", "series" or "quadrature", but is "${integrator}".`,
      );
    }
    this.tolerance = tolerance;
    this.integrator = integrator;
    this.wavenumber = abs(k);
    this.table = reachTable(precision.name, tolerance, integrator);
    this.seriesRange = precision.seriesPhase / (this.wavenumber + Math.abs(k[1]));
  }

  /** The series serves points nearer than this to the centroid of a panel of this radius. */
  seriesReach(radius: number): number {
    if (this.integrator !== "auto") return this.integrator === "series" ? Number.POSITIVE_INFINITY : 0;
    return Math.max(0, Math.min(SERIES_RADII * radius, this.seriesRange - radius));
  }

  /** For each rule, the distance in radii from which it may be used. They never rise from rule to rule. */
  reaches(radius: number): Float64Array {
    const octaves = Math.log2(Math.max((this.wavenumber * radius) / SMALLEST_X, 1));
    const step = Math.ceil(STEPS_PER_OCTAVE * octaves);
    let reaches = this.table.get(step);
    if (!reaches) {
      reaches = this.tabulate(SMALLEST_X * 2 ** (step / STEPS_PER_OCTAVE));
      this.table.set(step, reaches);
    }
    return reaches;
  }

  /** SERIES, the index of the cheapest rule that will do, or SPLIT if the panel is too large for both. */
  choose(distance: number, radius: number, reaches: Float64Array = this.reaches(radius)): number {
    if (distance < this.seriesReach(radius)) return SERIES;
    for (let rule = 0; rule < reaches.length; rule++) if (distance >= reaches[rule] * radius) return rule;
    return SPLIT;
  }

  private tabulate(x: number): Float64Array {
    if (x > LARGEST_X) {
      throw new InputError(
        `A panel is about ${Math.round(x / Math.PI)} wavelengths across. Check the wavenumber and the mesh's units.`,
      );
    }
    const reaches = new Float64Array(this.precision.rules);
    // Rules that only the series' ground would call for are never analysed.
    const covered =
      this.integrator === "auto" ? Math.min(SERIES_RADII, this.precision.seriesPhase / (2 * x) - 1) : 0;
    for (let rule = 0, reach = Number.POSITIVE_INFINITY; rule < reaches.length; rule++) {
      if (reach > covered) reach = Math.min(reach, ruleReach(triangleRule(rule), x, this.tolerance));
      reaches[rule] = reach;
    }
    if (this.integrator === "quadrature") reaches[reaches.length - 1] = 0;
    return reaches;
  }
}
