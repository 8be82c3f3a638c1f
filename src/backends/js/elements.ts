import { ElementQuadrature, elementRules } from "../../integrals/element-rules.js";
import type { IntegrationOptions } from "../../integrals/options.js";
import { FLOAT64, PanelQuadrature } from "../../integrals/panel-rules.js";
import { type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import { basisOf, basisValues } from "../../space/basis.js";
import { type Elements, type Nodes, sample } from "../../space/elements.js";
import { squaredNearReach } from "../../space/near.js";
import { sliceNodes } from "../../space/space.js";
import { factorsOf, type Term } from "../term.js";

/** Adds the far part of a term over elements to a row-major matrix of `columns` columns. */
export function addElementTerm(
  matrix: ComplexArray,
  columns: number,
  term: Term<Elements>,
  options: IntegrationOptions,
): void {
  const { k, targets, sources, row = 0, column = 0 } = term;
  const quadrature = new ElementQuadrature(k, sources, new PanelQuadrature(k, FLOAT64, options).tolerance);
  const basis = basisOf(sources.order);
  const { size } = basis;
  const rules = elementRules();
  const values = rules.map((rule) => basisValues(basis, rule));
  const { single = complexArray(sources.count), double = complexArray(sources.count) } = factorsOf(term);
  const kernels = new Kernels(term, values[rules.length - 1].length / size);
  const { centres } = targets;
  for (let first = 0; first < sources.count; first += size) {
    const element = sliceNodes(sources, first, first + size);
    const [x, y, z] = element.shapes;
    const samples: Nodes[] = [];
    for (let i = 0; i < targets.count; i++) {
      const dx = centres[3 * i] - x;
      const dy = centres[3 * i + 1] - y;
      const dz = centres[3 * i + 2] - z;
      const squared = dx * dx + dy * dy + dz * dz;
      if (squared < squaredNearReach(element.radii[0])) continue;
      const rule = quadrature.ruleAt(Math.sqrt(squared), element.radii[0], element.bends[0]);
      samples[rule] ??= sample(element, rules[rule]);
      const { count } = samples[rule];
      const at = kernels.at(i, samples[rule]);
      for (let node = 0, j = 2 * first; node < size; node++, j += 2) {
        let [sRe, sIm, dRe, dIm] = [0, 0, 0, 0];
        for (let q = 0; q < count; q++) {
          const value = values[rule][node * count + q];
          sRe += value * at[4 * q];
          sIm += value * at[4 * q + 1];
          dRe += value * at[4 * q + 2];
          dIm += value * at[4 * q + 3];
        }
        const to = 2 * ((row + i) * columns + column) + j;
        matrix[to] += sRe * single[j] - sIm * single[j + 1] + dRe * double[j] - dIm * double[j + 1];
        matrix[to + 1] += sRe * single[j + 1] + sIm * single[j] + dRe * double[j + 1] + dIm * double[j];
      }
    }
  }
}

/** The kernels of a term's two layers, weighted by a target's value and slope. */
class Kernels {
  private readonly values: Float64Array;
  private readonly value: ComplexArray;
  private readonly slope: ComplexArray;
  private readonly normals: Float64Array;

  constructor(
    private readonly term: Term<Elements>,
    mostPoints: number,
  ) {
    const { count, normals } = term.targets;
    const { value, slope } = factorsOf(term);
    this.values = new Float64Array(4 * mostPoints);
    this.value = value ?? complexArray(count);
    this.slope = slope ?? complexArray(count);
    this.normals = normals ?? new Float64Array(3 * count);
  }

  /** For target `i` and each point: the single layer's kernel, then the double layer's, times the point's area. */
  at(i: number, { count, centres, normals, areas }: Nodes): Float64Array {
    const { values, value, slope } = this;
    const { k, targets, delay = 0 } = this.term;
    const k2Re = k[0] * k[0] - k[1] * k[1];
    const k2Im = 2 * k[0] * k[1];
    for (let q = 0; q < count; q++) {
      let [r2, dn, dN, nN] = [0, 0, 0, 0];
      for (let axis = 0; axis < 3; axis++) {
        const d = targets.centres[3 * i + axis] - centres[3 * q + axis];
        r2 += d * d;
        dn += d * this.normals[3 * i + axis];
        dN += d * normals[3 * q + axis];
        nN += this.normals[3 * i + axis] * normals[3 * q + axis];
      }
      const r = Math.sqrt(r2);
      const size = (areas[q] * (k[1] === 0 ? 1 : Math.exp(-k[1] * (r - delay)))) / (4 * Math.PI * r);
      const GRe = size * Math.cos(k[0] * (r - delay));
      const GIm = size * Math.sin(k[0] * (r - delay));
      const F1Re = (GRe * (1 / r + k[1]) + GIm * k[0]) / r;
      const F1Im = (GIm * (1 / r + k[1]) - GRe * k[0]) / r;
      const MpRe = nN * F1Re - (dn * dN * (3 * F1Re - k2Re * GRe + k2Im * GIm)) / r2;
      const MpIm = nN * F1Im - (dn * dN * (3 * F1Im - k2Re * GIm - k2Im * GRe)) / r2;
      const [re, im] = [2 * i, 2 * i + 1];
      values[4 * q] = value[re] * GRe - value[im] * GIm - dn * (slope[re] * F1Re - slope[im] * F1Im);
      values[4 * q + 1] = value[re] * GIm + value[im] * GRe - dn * (slope[re] * F1Im + slope[im] * F1Re);
      values[4 * q + 2] = dN * (value[re] * F1Re - value[im] * F1Im) + slope[re] * MpRe - slope[im] * MpIm;
      values[4 * q + 3] = dN * (value[re] * F1Im + value[im] * F1Re) + slope[re] * MpIm + slope[im] * MpRe;
    }
    return values;
  }
}
