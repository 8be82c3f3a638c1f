// The near pairs as work for the shaders. Their geometry is formed here in float64, in each panel's frame, so
// that a point a hair off the surface keeps its side and its distance from every edge.

import { FRAME_LENGTH } from "../../integrals/frame-layout.js";
import { cornersIn, locate, panelFrames, rotateInto } from "../../integrals/frames.js";
import { Integrator } from "../../integrals/integrator.js";
import { type PanelQuadrature, SERIES, SPLIT } from "../../integrals/panel-rules.js";
import { forEachPiece } from "../../integrals/pieces.js";
import { seriesTerms } from "../../integrals/series.js";
import { GRAD_L, GRAD_M, L, type LocalPoint, M } from "../../integrals/sums.js";
import { abs, type Complex, expI, scale } from "../../linalg/complex.js";
import type { Panels } from "../../mesh/panels.js";
import { OPERATOR_NAMES, type Term } from "../term.js";
import { FLOAT32_EPSILON } from "./anchors.js";
import type { Neighbours } from "./neighbours.js";
import { ListFull, type Lists, type Records } from "./records.js";

export class NearLists {
  readonly pairs: Records;
  readonly bySeries: Records;
  readonly byRule: Records;
  /** The highest rule that a piece needs. All get it, so that no thread waits for another. */
  rule = 0;
  private largestPhase = 0;
  private readonly exact: Integrator;
  private readonly wavenumber: number;
  private readonly advance: Complex;
  // The pair in hand: where its record starts, its target in the panel's frame, and the weights of L, M, L′, M′.
  private pair = 0;
  private readonly point: LocalPoint = { x: 0, y: 0, h: 0 };
  private readonly normal: LocalPoint = { x: 0, y: 0, h: 0 };
  private readonly weights = new Float64Array(8);

  constructor(
    private readonly term: Term<Panels>,
    private readonly quadrature: PanelQuadrature,
    lists: Lists,
  ) {
    this.pairs = lists.pairs;
    this.bySeries = lists.bySeries;
    this.byRule = lists.byRule;
    for (const list of Object.values(lists)) list.count = 0;
    this.exact = new Integrator(term.k, quadrature, term.delay);
    this.wavenumber = abs(term.k);
    this.advance = expI(scale(term.k, -(term.delay ?? 0)));
  }

  /** The most terms of the series that a piece needs. */
  get terms(): number {
    const decay = this.wavenumber && (this.largestPhase * Math.abs(this.term.k[1])) / this.wavenumber;
    return seriesTerms(this.largestPhase, this.quadrature.tolerance * Math.exp(-decay));
  }

  /** False if the lists would grow too long. */
  fill(neighbours: Neighbours): boolean {
    const frames = panelFrames(this.term.sources);
    const { starts, targets } = neighbours;
    try {
      for (let source = 0; source < this.term.sources.count; source++) {
        if (starts[source] === starts[source + 1]) continue;
        const frame = frames.subarray(FRAME_LENGTH * source, FRAME_LENGTH * (source + 1));
        this.addSource(source, frame, targets.subarray(starts[source], starts[source + 1]));
      }
      return true;
    } catch (error) {
      if (error instanceof ListFull) return false;
      throw error;
    }
  }

  private addSource(source: number, frame: Float64Array, targets: Uint32Array): void {
    const { term, quadrature, point, weights, pairs } = this;
    const { centres, normals } = term.targets;
    const radius = term.sources.radii[source];
    const reaches = quadrature.reaches(radius);
    const own = OPERATOR_NAMES.map((name) => term.weights[name]);
    const triangle = new Float64Array(6);
    cornersIn(frame, triangle);
    for (const target of targets) {
      locate(frame, centres, target, point);
      const first = 3 * target;
      if (normals) rotateInto(frame, normals[first], normals[first + 1], normals[first + 2], this.normal);
      for (let operator = 0; operator < 4; operator++) {
        const factors = operator < 2 ? term.value : term.slope;
        const factorRe = factors ? factors[2 * target] : 1;
        const factorIm = factors ? factors[2 * target + 1] : 0;
        const re = own[operator]?.[2 * source] ?? 0;
        const im = own[operator]?.[2 * source + 1] ?? 0;
        weights[2 * operator] = factorRe * re - factorIm * im;
        weights[2 * operator + 1] = factorRe * im + factorIm * re;
      }
      const at = pairs.add();
      this.pair = at;
      pairs.data[at] = 0;
      pairs.data[at + 1] = 0;
      pairs.data[at + 2] = target;
      pairs.data[at + 4] = this.bySeries.count;
      pairs.data[at + 6] = this.byRule.count;
      const distance = Math.sqrt(point.x * point.x + point.y * point.y + point.h * point.h);
      const choice = quadrature.choose(distance, radius, reaches);
      if (choice === SPLIT) forEachPiece(triangle, point, quadrature, this.addPiece);
      else this.addPiece(triangle, choice);
      pairs.data[at + 5] = this.bySeries.count;
      pairs.data[at + 7] = this.byRule.count;
    }
  }

  private readonly addPiece = (piece: Float64Array, choice: number): void => {
    if (choice !== SERIES) {
      this.rule = Math.max(this.rule, choice);
      this.addToRule(piece);
      return;
    }
    let farthest2 = 0;
    let longest2 = 0;
    for (let at = 0; at < 6; at += 2) {
      const next = (at + 2) % 6;
      farthest2 = Math.max(farthest2, (piece[at] - this.point.x) ** 2 + (piece[at + 1] - this.point.y) ** 2);
      longest2 = Math.max(longest2, (piece[next] - piece[at]) ** 2 + (piece[next + 1] - piece[at + 1]) ** 2);
    }
    const unit = Math.sqrt(farthest2 + this.point.h ** 2);
    // The long edges of a sliver cancel, by its length over its width; the terms cancel by e^{|k|r}.
    const loss = ((unit * Math.sqrt(longest2)) / twiceArea(piece)) * Math.exp(this.wavenumber * unit);
    const { tolerance, integrator } = this.quadrature;
    if (integrator === "auto" && 2 * loss * FLOAT32_EPSILON > tolerance) this.integrateHere(piece);
    else this.addToSeries(piece, unit);
  };

  private addToSeries(piece: Float64Array, unit: number): void {
    const { point, normal, advance } = this;
    const at = this.bySeries.add();
    const { data } = this.bySeries;
    this.largestPhase = Math.max(this.largestPhase, this.wavenumber * unit);
    data[at] = point.h / unit;
    data[at + 1] = normal.h;
    data[at + 2] = this.term.k[0] * unit;
    data[at + 3] = this.term.k[1] * unit;
    for (let corner = 0, edge = at + 4; corner < 6; corner += 2, edge += 4) {
      const alongX = piece[(corner + 2) % 6] - piece[corner];
      const alongY = piece[(corner + 3) % 6] - piece[corner + 1];
      const l = Math.sqrt(alongX * alongX + alongY * alongY);
      const toX = (point.x - piece[corner]) / (l * unit);
      const toY = (point.y - piece[corner + 1]) / (l * unit);
      const x0 = -(alongX * toX + alongY * toY);
      data[edge] = x0;
      data[edge + 1] = x0 + l / unit;
      data[edge + 2] = alongY * toX - alongX * toY;
      data[edge + 3] = (alongY * normal.x - alongX * normal.y) / l;
    }
    this.writeWeights(data, at + 16, advance[0], advance[1]);
    // L is a length, and M′ the inverse of one.
    for (let part = 0; part < 2; part++) {
      data[at + 16 + part] *= unit;
      data[at + 22 + part] /= unit;
    }
  }

  private addToRule(piece: Float64Array): void {
    const { point, normal } = this;
    const { k, delay = 0 } = this.term;
    const at = this.byRule.add();
    const { data } = this.byRule;
    const x = point.x - (piece[0] + piece[2] + piece[4]) / 3;
    const y = point.y - (piece[1] + piece[3] + piece[5]) / 3;
    const R = Math.sqrt(x * x + y * y + point.h * point.h);
    const area = twiceArea(piece) / 2;
    const inverse = 1 / Math.max(R, Math.sqrt(area));
    data[at] = x * inverse;
    data[at + 1] = y * inverse;
    data[at + 2] = point.h * inverse;
    data[at + 3] = inverse;
    data[at + 4] = normal.x;
    data[at + 5] = normal.y;
    data[at + 6] = normal.h;
    data[at + 7] = R * inverse;
    for (let part = 0; part < 4; part++) data[at + 8 + part] = piece[2 + part] - piece[part & 1];
    const magnitude = area * inverse * Math.exp(-k[1] * (R - delay));
    const phase = k[0] * (R - delay);
    this.writeWeights(data, at + 12, magnitude * Math.cos(phase), magnitude * Math.sin(phase));
  }

  /** The pair's four weights, times (re + i·im)/4π. */
  private writeWeights(data: Float32Array, at: number, re: number, im: number): void {
    const { weights } = this;
    for (let part = 0; part < 8; part += 2) {
      data[at + part] = (weights[part] * re - weights[part + 1] * im) / (4 * Math.PI);
      data[at + part + 1] = (weights[part] * im + weights[part + 1] * re) / (4 * Math.PI);
    }
  }

  /** The series in float64, for a piece on which float32 would miss the tolerance. */
  private integrateHere(piece: Float64Array): void {
    const { normal, weights } = this;
    const { sums } = this.exact;
    sums.fill(0);
    this.exact.add(piece, this.point, SERIES);
    const along = (at: number) => normal.x * sums[at] + normal.y * sums[at + 2] + normal.h * sums[at + 4];
    for (const [operator, at] of [L, M, GRAD_L, GRAD_M].entries()) {
      const re = operator < 2 ? sums[at] : along(at);
      const im = operator < 2 ? sums[at + 1] : along(at + 1);
      this.pairs.data[this.pair] += weights[2 * operator] * re - weights[2 * operator + 1] * im;
      this.pairs.data[this.pair + 1] += weights[2 * operator] * im + weights[2 * operator + 1] * re;
    }
  }
}

function twiceArea(t: Float64Array): number {
  return (t[2] - t[0]) * (t[5] - t[1]) - (t[3] - t[1]) * (t[4] - t[0]);
}
