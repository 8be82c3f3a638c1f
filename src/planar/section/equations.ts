// With s = 1 outside and −1 inside, and q the gradient of p into the medium, the field is u = incident + sMp − Lq.
// A wall has Burton and Miller's equation, and a fluid body Müller's pair. An image is a target seen in a mirror.
import { type Trace, tracesOf } from "../../acoustics/equations/coefficients.js";
import { type Wave, waveIn } from "../../case/media.js";
import { valueAt } from "../../case/spectrum.js";
import { abs, add, type Complex, divide, expI, multiply, scale, subtract } from "../../linalg/complex.js";
import {
  addProducts,
  addScaled,
  type ComplexArray,
  complexArray,
  entry,
  fromPairs,
  setEntry,
} from "../../linalg/complex-array.js";
import { rowsOf, sumOfProducts } from "../dense.js";
import { offBoundary, type Target } from "../elements.js";
import { type Green, greenFunction } from "../green.js";
import { aim, type Mix, mixedKernel } from "../kernels.js";
import type { Space } from "../space.js";
import { withImages } from "./figure.js";
import type { Section } from "./model.js";

/** p and q at every node. */
export type Traces = Record<keyof Trace, ComplexArray>;

/** What acts on p and on q in one medium. */
interface Layers extends Record<keyof Trace, Mix> {
  green: Green;
}

/** layers + jump = value · incident + slope · its derivative. */
interface Equation {
  layers: Layers[];
  jump: Trace;
  value: Complex;
  slope: Complex;
}

const ZERO: Complex = [0, 0];
const ONE: Complex = [1, 0];
const MINUS: Complex = [-1, 0];
const PARTS = ["p", "q"] as const;

/** A cross-section at one frequency, on given panels. */
export class SectionEquations {
  readonly wave: Wave;
  readonly green: Green;
  /** Of a fluid body: its Green function, and its density over the medium's. */
  readonly filling?: { green: Green; ratio: Complex };
  /** The traces are `known` plus the sum of each of these times its own unknowns. */
  private readonly unknowns: Traces[];
  private readonly known: Traces;
  private readonly kappa: number;

  constructor(
    readonly section: Section,
    readonly space: Space,
    readonly frequency: number,
  ) {
    const wave = waveIn(section.medium, frequency);
    const kappa = Math.max(abs(wave.k), 2 / section.diameter);
    this.wave = wave;
    this.kappa = kappa;
    this.green = greenFunction(wave.k);
    const laws = section.assignments.map(({ condition }) => tracesOf(condition, { wave, kappa, frequency }));
    const spread = (trace: (edge: number) => Trace): Traces => {
      const traces = space.sites.map(({ on }) => trace(Math.max(on.edge, 0)));
      return { p: fromPairs(traces.map(({ p }) => p)), q: fromPairs(traces.map(({ q }) => q)) };
    };
    this.known = spread((edge) => laws[edge].known);
    this.unknowns = [spread((edge) => laws[edge].unknown)];
    if (!section.filling) return;
    const within = waveIn(section.filling, frequency);
    this.filling = { green: greenFunction(within.k), ratio: divide(within.density, wave.density) };
    this.unknowns.push(spread(() => ({ p: ZERO, q: [kappa, 0] })));
  }

  private equationsOn(length: number): Equation[] {
    const { green, filling, kappa } = this;
    const s = this.section.side;
    if (!filling) {
      // Weighted by the length of the panel, the hypersingular part cannot swamp the other in a corner.
      const alpha: Complex = [0, s > 0 ? Math.min(1 / kappa, length / 4) : 0];
      const layers = {
        green,
        p: { M: scale(MINUS, s), ...(s > 0 && { Mp: scale(alpha, -1) }) },
        q: { L: ONE, Lp: alpha },
      };
      return [{ layers: [layers], jump: { p: [0.5, 0], q: scale(alpha, 0.5) }, value: ONE, slope: alpha }];
    }
    const g = filling.ratio;
    const [inverse, slope] = [divide(ONE, g), scale(ONE, 1 / kappa)];
    return [
      {
        layers: [
          { green, p: { M: MINUS }, q: { L: ONE } },
          { green: filling.green, p: { M: inverse }, q: { L: MINUS } },
        ],
        jump: { p: scale(add(ONE, inverse), 0.5), q: ZERO },
        value: ONE,
        slope: ZERO,
      },
      {
        layers: [
          { green, p: { Mp: scale(slope, -1) }, q: { Lp: slope } },
          { green: filling.green, p: { Mp: slope }, q: { Lp: scale(g, -1 / kappa) } },
        ],
        jump: { p: ZERO, q: scale(add(ONE, g), 0.5 / kappa) },
        value: ZERO,
        slope,
      },
    ];
  }

  /** The layers at a target, images included, as a row for each of `parts`. */
  private rowsAt(layers: Layers[], target: Target, parts: readonly (keyof Trace)[] = PARTS): Traces {
    const { size } = this.space;
    const rows = { p: complexArray(size), q: complexArray(size) };
    const row = complexArray(size);
    for (const image of withImages(target, this.section.mirrors)) {
      for (const part of parts) {
        row.fill(0);
        for (const layer of layers) this.space.integrator(layer.green, layer[part])(image.target, row);
        addScaled(rows[part], [image.sign, 0], row);
      }
    }
    return rows;
  }

  /** Those of p and q that are not zero everywhere. */
  private get liveParts(): (keyof Trace)[] {
    return PARTS.filter((part) =>
      [this.known, ...this.unknowns].some((traces) => traces[part].some(Boolean)),
    );
  }

  /** The matrix, and a right side for each source, or one if there is none. */
  assemble(): { matrix: ComplexArray; rightSides: ComplexArray[] } {
    const { sites, size, order } = this.space;
    const count = size * this.unknowns.length;
    const matrix = complexArray(count * count);
    const lines = rowsOf(matrix);
    const rightSides = Array.from({ length: this.section.sources.length || 1 }, () => complexArray(count));
    const parts = this.liveParts;
    sites.forEach((site, i) => {
      const panel = sites.slice(i - (i % order), i - (i % order) + order);
      this.equationsOn(panel.reduce((sum, { weight }) => sum + weight, 0)).forEach((equation, block) => {
        const rows = this.rowsAt(equation.layers, site, parts);
        let load = ZERO;
        for (const part of parts) {
          setEntry(rows[part], i, add(entry(rows[part], i), equation.jump[part]));
          for (const [j, traces] of this.unknowns.entries()) {
            addProducts(lines[block * size + i].subarray(2 * j * size), rows[part], traces[part]);
          }
          load = add(load, sumOfProducts(rows[part], this.known[part]));
        }
        rightSides.forEach((right, source) => {
          setEntry(right, block * size + i, subtract(this.incident(source, site, equation), load));
        });
      });
    });
    return { matrix, rightSides };
  }

  tracesOf(solution: ComplexArray): Traces {
    const traces = { p: this.known.p.slice(), q: this.known.q.slice() };
    for (const [j, unknown] of this.unknowns.entries()) {
      for (const part of PARTS)
        addProducts(traces[part], unknown[part], solution.subarray(j * traces.p.length));
    }
    return traces;
  }

  /** value · p + slope · ∂p/∂n of a source and its images. */
  private incident(
    index: number,
    target: Target,
    { value, slope }: Pick<Equation, "value" | "slope">,
  ): Complex {
    const { sources, mirrors, origin } = this.section;
    if (sources.length === 0) return ZERO;
    const { label, amplitude, location } = sources[index];
    const { k } = this.wave;
    const fieldAt = (at: Target): Complex => {
      if (location) {
        const out = new Float64Array(2);
        mixedKernel(this.green, { L: value, Lp: slope })(
          at,
          aim(new Float64Array(4), at, offBoundary(location.point)),
          out,
        );
        return multiply([0, -4 * location.sign], entry(out, 0));
      }
      const [dx, dy] = label.type === "plane" ? label.direction : label.position;
      const factor = add(value, multiply(slope, multiply([0, dx * at.nx + dy * at.ny], k)));
      return multiply(factor, expI(scale(k, dx * (at.x + origin[0]) + dy * (at.y + origin[1]))));
    };
    const sum = withImages(target, mirrors).map((image) => scale(fieldAt(image.target), image.sign));
    return multiply(valueAt(amplitude, this.frequency), sum.reduce(add));
  }

  /** The total pressure of each solution at a target in the medium, or `within` a fluid body. */
  pressures(solutions: Traces[], target: Target, within: boolean): Complex[] {
    const { filling, green, section } = this;
    const layers: Layers =
      within && filling
        ? { green: filling.green, p: { M: MINUS }, q: { L: filling.ratio } }
        : { green, p: { M: [section.side, 0] }, q: { L: MINUS } };
    const rows = this.rowsAt([layers], target, this.liveParts);
    return solutions.map(({ p, q }, source) => {
      const scattered = add(sumOfProducts(rows.p, p), sumOfProducts(rows.q, q));
      return within ? scattered : add(scattered, this.incident(source, target, { value: ONE, slope: ZERO }));
    });
  }
}
