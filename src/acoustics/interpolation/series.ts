// The solved values of one field at one level, and the fit through them. Values of different levels are never mixed,
// since the step between two levels would be taken for part of the response.
import { addCombination } from "../../linalg/combination.js";
import { abs, conjugate, divide, multiply } from "../../linalg/complex.js";
import {
  addScaled,
  type ComplexArray,
  complexArray,
  dot,
  entry,
  setEntry,
  toPairs,
} from "../../linalg/complex-array.js";
import { normOfSum, rationalWeights } from "../../linalg/rational.js";
import { type BoundaryValues, mapValues, TRACES } from "../equations/boundary-values.js";
import type { Course } from "./tables.js";

/** A fit takes this many samples, half on each side if there are so many. */
const STENCIL = 14;
/** The distance between two fits is about the error of the worse. This factor covers the cases where they err alike. */
const MARGIN = 1.25;

/** Pressures and velocities are judged apart, since at a low frequency one would hide the other. */
const QUANTITIES = [
  ["pressure", "pressureJump"],
  ["velocity", "velocityJump"],
] as const;

export interface Sample<Values> {
  /** This is the place of its frequency in the sweep. */
  index: number;
  values: Values;
}

/** The samples round a frequency. Their inner products, for each quantity, are those of the field over its factor. */
interface Stencil<Values> {
  samples: Sample<Values>[];
  grams: ComplexArray[];
  sum: ComplexArray;
}

export interface Fit<Values> {
  samples: Sample<Values>[];
  weights: ComplexArray;
  /** These are the weights of the fit with a sample fewer that lies farthest from this one. */
  rival: ComplexArray;
  /** This is the estimated relative error of the values on the surface. */
  doubt: number;
}

export class Series<Values> {
  /** They ascend. */
  private readonly samples: Sample<Values>[] = [];
  private readonly products = new Map<number, ComplexArray>();
  /** Each is kept under the index of its first sample, and each fit under its own. */
  private readonly stencils = new Map<number, Stencil<Values>>();
  private readonly fits = new Map<number, Fit<Values>>();

  constructor(
    private readonly course: Course,
    private readonly nodesOf: (values: Values) => BoundaryValues,
  ) {}

  add(sample: Sample<Values>): void {
    // A field that is zero tells nothing of its neighbours.
    if (abs(this.course.factors[sample.index]) === 0) return;
    const { samples } = this;
    const rank = this.rankOf(sample.index);
    samples.splice(rank, 0, sample);
    for (const { index } of samples.slice(Math.max(0, rank - STENCIL), rank + STENCIL))
      this.stencils.delete(index);
  }

  /** Returns the samples next to a frequency, on either side. */
  around(index: number): [below?: Sample<Values>, above?: Sample<Values>] {
    const rank = this.rankOf(index);
    return [this.samples[rank - 1], this.samples[rank]];
  }

  /** There must be a sample, and none at `index`. The same object is returned until a new sample bears on it. */
  fit(index: number): Fit<Values> {
    const stencil = this.stencilAt(index);
    const known = this.fits.get(index);
    if (known?.samples === stencil.samples) return known;
    const fit = this.fitTo(stencil, index);
    this.fits.set(index, fit);
    return fit;
  }

  private rankOf(index: number): number {
    let [low, high] = [0, this.samples.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.samples[middle].index < index) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private stencilAt(index: number): Stencil<Values> {
    const first = Math.max(0, Math.min(this.rankOf(index) - STENCIL / 2, this.samples.length - STENCIL));
    const known = this.stencils.get(this.samples[first].index);
    if (known) return known;
    const samples = this.samples.slice(first, first + STENCIL);
    const count = samples.length;
    const sum = complexArray(count * count);
    const grams = QUANTITIES.flatMap((_, quantity) => {
      const gram = complexArray(count * count);
      for (const [i, row] of samples.entries()) {
        for (const [j, column] of samples.slice(0, i + 1).entries()) {
          const product = entry(this.productsOf(row, column), quantity);
          setEntry(gram, i * count + j, product);
          setEntry(gram, j * count + i, conjugate(product));
        }
      }
      const squares = samples.map((_, i) => gram[2 * i * (count + 1)]).sort((a, b) => a - b);
      const typical = squares[count >> 1] || squares[count - 1];
      if (typical > 0) addScaled(sum, [1 / typical, 0], gram);
      return typical > 0 ? [gram] : [];
    });
    const stencil = { samples, grams, sum };
    this.stencils.set(samples[0].index, stencil);
    return stencil;
  }

  private productsOf(a: Sample<Values>, b: Sample<Values>): ComplexArray {
    const { factors } = this.course;
    const key = a.index * factors.length + b.index;
    const known = this.products.get(key);
    if (known) return known;
    const products = complexArray(QUANTITIES.length);
    const both = multiply(conjugate(factors[a.index]), factors[b.index]);
    for (const [quantity, traces] of QUANTITIES.entries()) {
      for (const trace of traces) {
        const [x, y] = [this.nodesOf(a.values)[trace], this.nodesOf(b.values)[trace]];
        if (x && y)
          addScaled(products.subarray(2 * quantity), divide(dot(x, y), both), Float64Array.of(1, 0));
      }
    }
    this.products.set(key, products);
    return products;
  }

  private fitTo({ samples, grams, sum }: Stencil<Values>, index: number): Fit<Values> {
    const { frequencies, factors, tables } = this.course;
    const distances = Float64Array.from(samples, (sample) => frequencies[sample.index] - frequencies[index]);
    const reach = Math.max(...distances.map(Math.abs));
    const changes = tables.flatMap(({ values, scales }) =>
      [0, 1].map((part) =>
        Float64Array.from(
          samples,
          (sample) => (values[sample.index][part] - values[index][part]) / scales[index],
        ),
      ),
    );
    const offsets = [distances.map((distance) => distance / reach), ...changes];
    const weights = rationalWeights(sum, offsets);
    const sizes = grams.map((gram) => normOfSum(gram, weights));
    const relative = (c: ComplexArray): number =>
      Math.max(0, ...grams.map((gram, quantity) => normOfSum(gram, c) / sizes[quantity]));

    // One rival lacks the farthest sample. The other lacks a near one, but neither of the two that hold the fit in place.
    const byDistance = [...samples.keys()].sort((a, b) => Math.abs(distances[a]) - Math.abs(distances[b]));
    const dropped =
      samples.length > 1 ? [byDistance.at(-1), byDistance[2]].filter((at) => at !== undefined) : [];
    let [rival, distance] = [weights, 0];
    for (const without of dropped) {
      const other = rationalWeights(sum, offsets, without);
      const own = relative(other.map((part, at) => part - weights[at]));
      if (!(own <= distance)) [rival, distance] = [other, own];
    }
    // No rival sees what a table does between the samples, but the sum then fails to give the table's own value.
    const unseen = Math.hypot(
      ...changes.map((change) => relative(weights.map((part, at) => part * change[at >> 1]))),
    );
    const doubt = abs(factors[index]) === 0 ? 0 : MARGIN * distance + unseen;

    const withFactors = (c: ComplexArray): ComplexArray => {
      const scaled = complexArray(samples.length);
      for (const [at, sample] of samples.entries())
        setEntry(scaled, at, multiply(entry(c, at), divide(factors[index], factors[sample.index])));
      return scaled;
    };
    return {
      samples,
      weights: withFactors(weights),
      rival: withFactors(rival),
      doubt: Number.isNaN(doubt) ? Infinity : doubt,
    };
  }
}

/** Returns Σ cⱼ uⱼ. */
export function weightedSum(terms: BoundaryValues[], weights: ComplexArray): BoundaryValues {
  const sum = mapValues(terms[0], ({ length }) => complexArray(length / 2));
  for (const trace of TRACES) {
    const [into, parts] = [sum[trace], terms.flatMap((term) => term[trace] ?? [])];
    if (into) addCombination(into, toPairs(weights), parts);
  }
  return sum;
}

/** Returns the relative distance of two sets of values, in the quantity where it is larger. */
export function surfaceDistance(values: BoundaryValues, truth: BoundaryValues): number {
  const distances = QUANTITIES.map((traces) => {
    let [change, size] = [0, 0];
    for (const trace of traces) {
      const [x, y] = [values[trace], truth[trace]];
      for (let at = 0; x && y && at < x.length; at++) {
        change += (x[at] - y[at]) ** 2;
        size += y[at] ** 2;
      }
    }
    return change && Math.sqrt(change / size);
  });
  return Math.max(...distances);
}
