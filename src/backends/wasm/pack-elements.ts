// Writes the far part of a term over elements into shared memory, as element-layout.ts describes.
import { ElementQuadrature, elementRules } from "../../integrals/element-rules.js";
import type { TriangleRule } from "../../integrals/rules.js";
import { basisOf, basisValues } from "../../space/basis.js";
import { type Elements, SHAPE_LENGTH } from "../../space/elements.js";
import { squaredNearReach } from "../../space/near.js";
import { type Factors, factorsOf, type Term } from "../term.js";
import * as at from "./element-layout.js";
import type { Heap } from "./heap.js";
import { extentOf, hasLongPhases, type PackOptions, toleranceOf } from "./pack.js";

/** The rules' points and the values of ten basis functions at them take less than this. */
const TABLE_BYTES = 2 ** 15;

/** A rule's points in runs of `lanes`: their a, their b, then their weights. Spare lanes repeat a point, with no weight. */
export function inLanes({ points }: TriangleRule, lanes: number): Float64Array {
  const count = points.length / 3;
  return new Float64Array(3 * lanes * Math.ceil(count / lanes)).map((_, index) => {
    const point = lanes * Math.floor(index / (3 * lanes)) + (index % lanes);
    const part = Math.floor(index / lanes) % 3;
    return point >= count && part === 2 ? 0 : points[3 * Math.min(point, count - 1) + part];
  });
}

const ruleTables: { places: Float64Array; basis: Float64Array }[][] = [];

function packRules(heap: Heap, term: number, order: number): void {
  ruleTables[order] ??= elementRules().map((rule) => ({
    places: inLanes(rule, 4),
    basis: basisValues(basisOf(order), rule),
  }));
  let [next, samples] = [term + at.FAR_BYTES, at.SCRATCH_SAMPLES];
  for (const [index, { places, basis }] of ruleTables[order].entries()) {
    const words = heap.u32(term + at.FAR_RULES + index * at.RULE_BYTES, at.RULE_BYTES / 4);
    words[at.RULE_POINTS / 4] = elementRules()[index].points.length / 3;
    words[at.RULE_PLACES / 4] = next;
    words[at.RULE_BASIS / 4] = next + 4 * places.length;
    words[at.RULE_SAMPLES / 4] = samples;
    heap.f32(next, places.length).set(places);
    heap.f32(next + 4 * places.length, basis.length).set(basis);
    next += 16 * Math.ceil((places.length + basis.length) / 4);
    samples += (at.SAMPLE_BYTES * places.length) / 12;
  }
}

function packTargets(heap: Heap, address: number, { targets }: Term, { value, slope }: Factors): void {
  const { count, centres, normals } = targets;
  const singles = heap.f32(address, (Math.ceil(count / 4) * at.TARGETS_BYTES) / 4).fill(0);
  const doubles = heap.f64(address, singles.length / 2);
  for (let slot = 0; slot < count || slot % 4; slot++) {
    const i = Math.min(slot, count - 1);
    const quad = ((slot >> 2) * at.TARGETS_BYTES) / 4;
    for (let axis = 0, lane = slot & 3; axis < 3; axis++, lane += 4) {
      doubles[quad / 2 + at.TARGETS_POSITIONS / 8 + lane] = centres[3 * i + axis];
      if (normals) singles[quad + at.TARGETS_NORMALS / 4 + lane] = normals[3 * i + axis];
      if (value && axis < 2) singles[quad + at.TARGETS_VALUES / 4 + lane] = value[2 * i + axis];
      if (slope && axis < 2) singles[quad + at.TARGETS_SLOPES / 4 + lane] = slope[2 * i + axis];
    }
  }
}

function packElements(
  heap: Heap,
  address: number,
  sources: Elements,
  factors: Factors,
  quadrature: ElementQuadrature,
): void {
  const { shapes, radii, bends } = sources;
  const { size } = basisOf(sources.order);
  const singles = heap.f32(address, (radii.length * at.ELEMENT_BYTES) / 4).fill(0);
  const doubles = heap.f64(address, singles.length / 2);
  const layers = [factors.single, factors.double];
  for (let element = 0, start = 0; element < radii.length; element++, start += at.ELEMENT_BYTES / 4) {
    const shape = SHAPE_LENGTH * element;
    for (let i = 0; i < 3; i++) doubles[start / 2 + at.ELEMENT_CENTRE / 8 + i] = shapes[shape + i];
    for (let i = 3; i < SHAPE_LENGTH; i++) singles[start + at.ELEMENT_SHAPE / 4 + i - 3] = shapes[shape + i];
    doubles[start / 2 + at.ELEMENT_NEAR / 8] = squaredNearReach(radii[element]);
    singles[start + at.ELEMENT_HANDEDNESS / 4] = sources.handedness;
    const reaches = quadrature.reaches(radii[element], bends[element]);
    for (let rule = 0; rule < at.ELEMENT_RULES; rule++)
      singles[start + at.ELEMENT_REACHES / 4 + rule] = (reaches[rule] * radii[element]) ** 2;
    for (let part = 0; part < 4 * size; part++) {
      const weight = layers[(part >> 1) & 1]?.[2 * (element * size + (part >> 2)) + (part & 1)] ?? 0;
      singles[start + at.ELEMENT_WEIGHTS / 4 + part] = weight / (4 * Math.PI);
    }
  }
}

/** Returns the address of the packed term, one block that the caller frees. */
export function packElementTerm(heap: Heap, term: Term<Elements>, options: PackOptions): number {
  const { k, targets, sources, delay = 0 } = term;
  const tolerance = toleranceOf(k, options);
  const factors = factorsOf(term);
  const { farthest = extentOf(term).diagonal } = options;
  const targetBytes = Math.ceil(targets.count / 4) * at.TARGETS_BYTES;
  const address = heap.allocate(TABLE_BYTES + targetBytes + sources.radii.length * at.ELEMENT_BYTES);
  packRules(heap, address, sources.order);
  packTargets(heap, address + TABLE_BYTES, term, factors);
  packElements(
    heap,
    address + TABLE_BYTES + targetBytes,
    sources,
    factors,
    new ElementQuadrature(k, sources, tolerance),
  );

  const words = heap.u32(address, at.FAR_K / 4);
  words[at.FAR_TARGETS / 4] = address + TABLE_BYTES;
  words[at.FAR_TARGET_COUNT / 4] = targets.count;
  words[at.FAR_ELEMENTS / 4] = address + TABLE_BYTES + targetBytes;
  words[at.FAR_ELEMENT_COUNT / 4] = sources.radii.length;
  words[at.FAR_NODES / 4] = basisOf(sources.order).size;
  words[at.FAR_VARIANT / 4] =
    (factors.single ? at.SINGLE_LAYER : 0) |
    (factors.double ? at.DOUBLE_LAYER : 0) |
    (factors.slope ? at.WITH_SLOPES : 0) |
    (hasLongPhases(term, farthest, tolerance) ? at.LONG_PHASES : 0);
  heap.f64(address + at.FAR_K, 3).set([...k, delay]);
  return address;
}
