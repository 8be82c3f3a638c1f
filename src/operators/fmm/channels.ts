// Far from its sources a term is a sum of one or two products of the form
//     (aᵢ + bᵢ n·∇) ∘ G ∘ (aⱼ + bⱼ n·∇), integrated over whichever side has the panels.
// Each bracket is a layer. A channel is one set of expansions, which some layers of columns feed and some layers of
// rows read. A pass takes all the channels of one wavenumber through the same trees.
import type { Term } from "../../backends/term.js";
import type { Complex } from "../../linalg/complex.js";
import { type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import type { Points } from "../../mesh/panels.js";
import type { Space } from "../../space/space.js";

/** The factors a of an item's value and b of its normal derivative, which are zero if absent. */
export interface Layer {
  value?: ComplexArray;
  slope?: ComplexArray;
  /** Where its items start among the rows of the system, or among the columns. */
  offset: number;
}

/** Some rows or some columns. */
export interface Side {
  points: Points;
  /** It is present on the side of the sources. */
  space?: Space;
  /** The layers that take part in each channel. */
  channels: Layer[][];
}

/** Every side of its rows meets every side of its columns: a body and its images, say. */
export interface Pass {
  k: Complex;
  delay: number;
  rows: Side[];
  columns: Side[];
  terms: Term[];
}

function sameNumbers(a?: ComplexArray, b?: ComplexArray): boolean {
  if (a === b) return true;
  if (!a || !b || a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

function sameLists<T>(a: T[], b: T[], same: (a: T, b: T) => boolean = Object.is): boolean {
  return a.length === b.length && a.every((item, at) => same(item, b[at]));
}

function sameSides(a: Side, b: Side): boolean {
  return a.points === b.points && a.space === b.space && sameLists(a.channels, b.channels, sameLists);
}

function sameWaves(a: Pick<Term, "k" | "delay">, b: Pick<Term, "k" | "delay">): boolean {
  return a.k[0] === b.k[0] && a.k[1] === b.k[1] && (a.delay ?? 0) === (b.delay ?? 0);
}

function grouped<T>(items: T[], together: (a: T, b: T) => boolean): T[][] {
  const groups: T[][] = [];
  for (const item of items) {
    const group = groups.find(([first]) => together(first, item));
    if (group) group.push(item);
    else groups.push([item]);
  }
  return groups;
}

/** The layer of rows and the layer of columns in each product of a term. */
function productsOf(term: Term): [Layer, Layer][] {
  const { targets, weights, row = 0, column = 0, transposed } = term;
  const ones = (): ComplexArray => complexArray(targets.count, [1, 0]);
  const value = (weights.L || weights.M) && (term.value ?? ones());
  const slope = (weights.Lp || weights.Mp) && (term.slope ?? ones());
  const forValue = { value: weights.L, slope: weights.M };
  const forSlope = { value: weights.Lp, slope: weights.Mp };
  const single =
    !value || !slope || (sameNumbers(weights.L, weights.Lp) && sameNumbers(weights.M, weights.Mp));
  const pairs = single
    ? [[{ value, slope }, value ? forValue : forSlope]]
    : [
        [{ value }, forValue],
        [{ slope }, forSlope],
      ];
  return pairs.map((pair) => {
    const [ofRows, ofColumns] = transposed ? pair.reverse() : pair;
    return [
      { ...ofRows, offset: row },
      { ...ofColumns, offset: column },
    ];
  });
}

/** The pass of terms that have the same targets and sources. `shared` gives equal layers as one object. */
function passOf(terms: Term[], shared: (layer: Layer) => Layer): Pass {
  const [{ k, delay = 0, targets, sources, transposed }] = terms;
  const products = terms.flatMap(productsOf).map((pair) => pair.map(shared));
  const feeds = grouped(products, (a, b) => a[1] === b[1]).map((group) => ({
    column: group[0][1],
    rows: group.map(([row]) => row),
  }));
  // Columns that the same rows read can be summed before they travel.
  const channels = grouped(feeds, (a, b) => sameLists(a.rows, b.rows));
  const sides = [{ points: targets }, { points: sources, space: sources }];
  const [rows, columns] = transposed ? sides.reverse() : sides;
  return {
    k,
    delay,
    rows: [{ ...rows, channels: channels.map(([first]) => first.rows) }],
    columns: [{ ...columns, channels: channels.map((group) => group.map(({ column }) => column)) }],
    terms,
  };
}

/** Joins the passes that differ only on the side `joining`. */
function joined(passes: Pass[], joining: "rows" | "columns"): Pass[] {
  const kept = joining === "rows" ? "columns" : "rows";
  return grouped(passes, (a, b) => sameWaves(a, b) && sameLists(a[kept], b[kept], sameSides)).map(
    (group) => ({
      ...group[0],
      [joining]: group.flatMap((pass) => pass[joining]),
      terms: group.flatMap(({ terms }) => terms),
    }),
  );
}

export function passesOf(terms: Term[]): Pass[] {
  const layers: Layer[] = [];
  const shared = (layer: Layer): Layer =>
    layers.find(
      ({ offset, value, slope }) =>
        offset === layer.offset && sameNumbers(value, layer.value) && sameNumbers(slope, layer.slope),
    ) ?? layers[layers.push(layer) - 1];
  const couples = grouped(
    terms.filter(
      ({ targets, sources, weights }) =>
        targets.count * sources.count > 0 && Object.values(weights).some(Boolean),
    ),
    (a, b) =>
      sameWaves(a, b) &&
      a.targets === b.targets &&
      a.sources === b.sources &&
      !a.transposed === !b.transposed,
  );
  const passes = couples.map((couple) => passOf(couple, shared));
  return joined(joined(passes, "columns"), "rows");
}

/** The terms of a pass between one side of its rows and one of its columns. */
export function termsBetween({ terms }: Pass, rows: Side, columns: Side): Term[] {
  const [targets, sources] = rows.space ? [columns, rows] : [rows, columns];
  return terms.filter((term) => term.targets === targets.points && term.sources === sources.space);
}

export function layersOf({ channels }: Side): Layer[] {
  return [...new Set(channels.flat())];
}

/** The largest |b/a| of some sides, a length: how much their derivatives count. */
export function leverOf(sides: Side[]): number {
  let squared = 0;
  for (const { value, slope } of sides.flatMap(layersOf)) {
    for (let at = 0; slope && at < slope.length && squared < Infinity; at += 2) {
      const b = slope[at] ** 2 + slope[at + 1] ** 2;
      if (b > 0) squared = Math.max(squared, b / (value ? value[at] ** 2 + value[at + 1] ** 2 : 0));
    }
  }
  return Math.sqrt(squared);
}
