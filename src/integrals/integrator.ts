import { type Complex, expI, scale } from "../linalg/complex.js";
import type { IntegrationOptions } from "./options.js";
import { FLOAT64, PanelQuadrature, SERIES, SPLIT } from "./panel-rules.js";
import { forEachPiece } from "./pieces.js";
import { addQuadrature } from "./quadrature.js";
import { triangleRule } from "./rules.js";
import { addSeries } from "./series.js";
import { type LocalPoint, SUMS_LENGTH } from "./sums.js";

/** Panel integrals in float64, of G e^{−ik·delay}. They pile up in `sums`, which the caller clears. */
export class Integrator {
  readonly quadrature: PanelQuadrature;
  readonly sums = new Float64Array(SUMS_LENGTH);
  private readonly series = new Float64Array(SUMS_LENGTH);
  private readonly advance: Complex;

  constructor(
    readonly k: Complex,
    options: IntegrationOptions,
    readonly delay = 0,
  ) {
    this.quadrature = new PanelQuadrature(k, FLOAT64, options);
    this.advance = expI(scale(k, -delay));
  }

  /** Adds a triangle by the `choice` for it. The series takes any polygon. */
  add(corners: Float64Array, point: LocalPoint, choice: number): void {
    if (choice === SPLIT) this.addPieces(corners, point);
    else if (choice === SERIES) this.addSeries(corners, point);
    else addQuadrature(corners, point, triangleRule(choice), this, this.sums);
  }

  addPieces(triangle: Float64Array, point: LocalPoint): void {
    forEachPiece(triangle, point, this.quadrature, (piece, choice) => this.add(piece, point, choice));
  }

  private addSeries(polygon: Float64Array, point: LocalPoint): void {
    const { sums, series, advance } = this;
    series.fill(0);
    addSeries(polygon, point, this.quadrature, series);
    for (let at = 0; at < SUMS_LENGTH; at += 2) {
      sums[at] += advance[0] * series[at] - advance[1] * series[at + 1];
      sums[at + 1] += advance[0] * series[at + 1] + advance[1] * series[at];
    }
  }
}
