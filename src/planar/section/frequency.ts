import { isLossless, waveIn } from "../../case/media.js";
import { abs } from "../../linalg/complex.js";
import {
  addScaled,
  type ComplexArray,
  complexArray,
  entry,
  norm,
  relativeError,
} from "../../linalg/complex-array.js";
import { factorise } from "../../linalg/lu.js";
import { formatNumber } from "../../mesh/describe.js";
import { legendre } from "../../special/legendre.js";
import { apply, rowsOf } from "../dense.js";
import { gaussRule } from "../elements.js";
import { edgeLengths } from "../polygon.js";
import { requireUnknowns } from "../problems.js";
import { Space } from "../space.js";
import { SectionEquations, type Traces } from "./equations.js";
import type { Section } from "./model.js";
import { panelKind, sectionPanels } from "./panels.js";

export interface FrequencySolution {
  equations: SectionEquations;
  /** The longest panels are this many times shorter than the wave alone asks for. */
  refinement: number;
  /** One for each source, or one if there is none. `doubt` says why it is not to be trusted. */
  fields: { traces: Traces; residual: number; doubt?: string }[];
}

function longestPanel(section: Section, frequency: number): number {
  const { medium, filling = medium } = section;
  const k = Math.max(...[medium, filling].map((each) => abs(waveIn(each, frequency).k)));
  return (2 * Math.PI * panelKind(section).wavelengths) / k;
}

/** Throws an InputError if its matrix would not fit. */
export function spaceFor(section: Section, frequency: number, refinement = 1): Space {
  const { polygon, diameter, edges, filling } = section;
  const { order } = panelKind(section);
  const longest = longestPanel(section, frequency) / refinement;
  const require = (panels: number) =>
    requireUnknowns(
      Math.ceil(panels) * order * (filling ? 2 : 1),
      `That is at ${formatNumber(frequency, 7)} Hz. Lower the frequency or simplify the outline; lengths are in metres.`,
      section,
    );
  const lengths = polygon ? edgeLengths(polygon) : [Math.PI * diameter];
  require(lengths.reduce((sum, length, edge) => sum + (edges[edge].mirror ? 0 : length), 0) / longest);
  const elements = sectionPanels(section, longest);
  require(elements.length);
  return new Space(elements, order);
}

/** The last Legendre coefficient that a long panel may have, over the largest value. A plane wave leaves 2e-3. */
const LARGEST_TAIL = 1e-2;
/** A resonance this near, relatively, is nearer than the panels can place it. */
const DETUNING = 1e-6;
export const MOST_REFINEMENT = 8;

/** A reactive wall may carry a wave much shorter than the medium's, so the panels are halved until all is resolved. */
export function solveFrequency(section: Section, frequency: number, refinement = 1): FrequencySolution {
  const space = spaceFor(section, frequency, refinement);
  const equations = new SectionEquations(section, space, frequency);
  const { matrix, rightSides } = equations.assemble();
  const factors = factorise(matrix, rightSides[0].length / 2);
  const solutions = rightSides.map((right) => factors.solve(right));
  const longest = longestPanel(section, frequency) / refinement;
  const rough = solutions.some((x) => tailOf(space, x, longest / 3) > LARGEST_TAIL);
  if (rough && refinement < MOST_REFINEMENT) return solveFrequency(section, frequency, 2 * refinement);
  const resonant = section.side < 0 && isLossless(equations.wave);
  const detuned = resonant
    ? new SectionEquations(section, space, frequency * (1 + DETUNING)).assemble()
    : undefined;
  const fields = solutions.map((x, source) => {
    const residual = relativeError(apply(rowsOf(matrix), x), rightSides[source]) || 0;
    const shift = detuned ? apply(rowsOf(detuned.matrix), x) : complexArray(0);
    if (detuned) addScaled(shift, [-1, 0], detuned.rightSides[source]);
    const ringing = detuned && norm(factors.solve(shift)) > norm(x);
    let doubt = rough ? "The field varies faster along the boundary than the panels can follow." : undefined;
    if (ringing)
      doubt =
        "The duct resonates, and with no loss its field is unbounded. Add a loss, or shift the frequency.";
    if (!Number.isFinite(norm(x)))
      doubt = "The solution is not finite. Check the sizes of the values in the case.";
    return { traces: equations.tracesOf(x), residual, doubt };
  });
  return { equations, refinement, fields };
}

function tailOf({ order, size, sites }: Space, x: ComplexArray, shortest: number): number {
  const { nodes, weights } = gaussRule(order);
  const values = new Float64Array(order);
  const last = nodes.map((t, j) => {
    legendre(2 * t - 1, values);
    return (2 * order - 1) * weights[j] * values[order - 1];
  });
  let [tail, largest] = [0, Number.MIN_VALUE];
  for (let first = 0; 2 * first < x.length; first += order) {
    if (sites[first % size].weight / weights[0] < shortest) continue;
    const sum = [0, 1].map((part) =>
      last.reduce((total, weight, j) => total + weight * x[2 * (first + j) + part], 0),
    );
    tail = Math.max(tail, Math.hypot(...sum));
    largest = Math.max(largest, ...Array.from(last, (_, j) => abs(entry(x, first + j))));
  }
  return tail / largest;
}
