// The far part of a term over elements, as the inputs of its shader.
import { ElementQuadrature, elementRules, NEAR_RADII } from "../../integrals/element-rules.js";
import { multiply } from "../../linalg/complex.js";
import { complexArray } from "../../linalg/complex-array.js";
import { basisOf, basisValues } from "../../space/basis.js";
import { type Elements, sample } from "../../space/elements.js";
import { nearListOf } from "../../space/near.js";
import { elementCentres } from "../../space/space.js";
import { blockOf, factorsOf, type Term } from "../term.js";
import { type Anchor, findAnchors, packViews } from "./anchors.js";
import type { Tuning } from "./engine.js";
import { ELEMENT_QUADS, JOB_HEAD, NODE_QUADS, POINT_QUADS, VIEW_QUADS } from "./layout.js";

export interface ElementPass {
  job: Float32Array;
  views: Float32Array;
  sources: Float32Array;
  near: Float32Array;
}

/** The rules from `first` to `last`, which are all that a term needs, and the reaches of each element. */
interface Rules {
  first: number;
  last: number;
  reaches: Float64Array[];
}

const LARGEST_FLOAT32 = 3e38;

function rulesFor({ k, sources }: Term<Elements>, tolerance: number): Rules {
  const quadrature = new ElementQuadrature(k, sources, tolerance);
  const rules: Rules = { first: elementRules().length, last: 0, reaches: [] };
  for (const [element, radius] of sources.radii.entries()) {
    const bend = sources.bends[element];
    rules.first = Math.min(rules.first, quadrature.ruleAt(Number.MAX_VALUE, radius, bend));
    rules.last = Math.max(rules.last, quadrature.ruleAt(NEAR_RADII * radius, radius, bend));
    rules.reaches.push(quadrature.reaches(radius, bend));
  }
  return rules;
}

/** Undefined if the term is too much for one pass. */
export function planElementPass(
  term: Term<Elements>,
  tolerance: number,
  tuning: Tuning,
): ElementPass | undefined {
  const { targets, sources } = term;
  const rules = rulesFor(term, tolerance);
  const used = elementRules().slice(rules.first, rules.last + 1);
  const points = Float64Array.from(used.flatMap((rule) => [...rule.points]));
  const usualPoints = used[Math.min(1, used.length - 1)].points.length / 3;
  if (usualPoints * targets.count * sources.count > tuning.dispatchPoints) return undefined;
  const centres = elementCentres(sources);
  const anchors = findAnchors(
    { count: sources.radii.length, centres, radii: sources.radii },
    term.k,
    tolerance,
  );
  const list = nearListOf(sources, targets);
  const nodesAt = ELEMENT_QUADS * sources.radii.length;
  const pointsAt = nodesAt + NODE_QUADS * sources.count;
  const quads = pointsAt + (POINT_QUADS * sources.radii.length * points.length) / 3;
  if (Math.max(VIEW_QUADS * anchors.length * targets.count, list.targets.length, quads) > tuning.listQuads)
    return undefined;

  const packed = new Float32Array(4 * quads);
  packElements(packed, term, { anchors, rules, starts: list.starts, points: points.length / 3 });
  packNodes(packed.subarray(4 * nodesAt), term);
  packPoints(packed.subarray(4 * pointsAt), sources, anchors, points);
  const near = new Float32Array(4 * Math.max(1, list.targets.length));
  for (const [pair, target] of list.targets.entries()) near[4 * pair] = target;
  const { value = complexArray(targets.count), slope = complexArray(targets.count) } = factorsOf(term);
  return {
    job: packJob(term, rules, [nodesAt, pointsAt]),
    views: packViews({ ...term, value, slope }, anchors),
    sources: packed,
    near,
  };
}

function packJob(term: Term<Elements>, { first, last }: Rules, starts: number[]): Float32Array {
  const { row, rows, column, columns } = blockOf(term);
  const head = [
    row,
    row + rows,
    column,
    column + columns,
    ...term.k,
    ...multiply(term.k, term.k),
    ...starts,
    0,
    0,
  ];
  const values: number[] = [];
  let point = 0;
  for (const [index, rule] of elementRules().entries()) {
    const count = index < first || index > last ? 0 : rule.points.length / 3;
    head.push(point, point + count, JOB_HEAD + elementRules().length + values.length / 4, 0);
    if (count > 0)
      for (const value of basisValues(basisOf(term.sources.order), rule)) values.push(value, 0, 0, 0);
    point += count;
  }
  return Float32Array.from(head.concat(values));
}

function packElements(
  out: Float32Array,
  { sources, targets }: Term<Elements>,
  {
    anchors,
    rules,
    starts,
    points,
  }: { anchors: Anchor[]; rules: Rules; starts: Uint32Array; points: number },
): void {
  const centres = elementCentres(sources);
  for (const [index, { centre, members }] of anchors.entries()) {
    for (const element of members) {
      const at = 4 * ELEMENT_QUADS * element;
      const radius = sources.radii[element];
      for (let axis = 0; axis < 3; axis++) out[at + axis] = centres[3 * element + axis] - centre[axis];
      out[at + 3] = index * targets.count;
      out.set(
        [1.01 * NEAR_RADII * radius, starts[element], starts[element + 1], POINT_QUADS * points * element],
        at + 4,
      );
      for (let rule = 0; rule < rules.last; rule++)
        out[at + 8 + rule] = Math.min(rules.reaches[element][rule] * radius, LARGEST_FLOAT32);
    }
  }
}

function packNodes(out: Float32Array, term: Term<Elements>): void {
  const { single, double } = factorsOf(term);
  const { size } = basisOf(term.sources.order);
  for (let node = 0, at = 0; node < term.sources.count; node++, at += 4 * NODE_QUADS) {
    out[at] = Math.floor(node / size);
    out[at + 1] = node % size;
    for (let part = 0; part < 4; part++)
      out[at + 4 + part] = ((part < 2 ? single : double)?.[2 * node + (part & 1)] ?? 0) / (4 * Math.PI);
  }
}

function packPoints(out: Float32Array, sources: Elements, anchors: Anchor[], points: Float64Array): void {
  const { centres, normals, areas } = sample(sources, { points });
  const count = points.length / 3;
  for (const { centre, members } of anchors) {
    for (const element of members) {
      for (let point = element * count; point < (element + 1) * count; point++) {
        const at = 4 * POINT_QUADS * point;
        for (let axis = 0; axis < 3; axis++) {
          out[at + axis] = centres[3 * point + axis] - centre[axis];
          out[at + 4 + axis] = normals[3 * point + axis];
        }
        out[at + 3] = areas[point];
      }
    }
  }
}
