// The near pairs of some elements, as a job for the float64 kernels. element-layout.ts describes it.

import type { Control } from "../../base/progress.js";
import { ElementQuadrature, elementRules, NEAR_RADII } from "../../integrals/element-rules.js";
import { finitePartRule, gaussLegendre } from "../../integrals/gauss.js";
import { restTable, seriesCoefficients } from "../../integrals/rest.js";
import type { Complex } from "../../linalg/complex.js";
import { type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import { sequence } from "../../mesh/measure.js";
import { gather, type Points } from "../../mesh/panels.js";
import { basisOf } from "../../space/basis.js";
import type { Elements } from "../../space/elements.js";
import type { NearList } from "../../space/near.js";
import type { Factors } from "../term.js";
import * as at from "./element-layout.js";
import { inLanes } from "./pack-elements.js";
import type { Pool } from "./pool.js";

/** The entries of neighbours cancel in a row of M′, so their static part is held to a tolerance this much finer. */
const STATIC_MARGIN = 2;

export interface NearPairs {
  sources: Elements;
  targets: Points;
  list: NearList;
  /** Bit n is set if the nth of L, M, L′ and M′ has moments. */
  operators: number;
  tolerance: number;
}

/** The numbers that the moments of one pair take. */
export function momentsPerPair({ sources, operators }: Pick<NearPairs, "sources" | "operators">): number {
  const count = [1, 2, 4, 8].filter((bit) => operators & bit).length;
  return count * at.STATIC_TERMS * basisOf(sources.order).size;
}

let rules: Float64Array[] | undefined;

/**
 * The points along a ray and in a sector of the polar rule on an element that holds the target. Past the density's own
 * degree, each point along a ray gains a factor of half the bend, and each in a sector a factor of ten.
 */
function polarPoints({ order, bends }: Elements, tolerance: number): [ray: number, sector: number] {
  const bend = bends.reduce((a, b) => Math.max(a, b), 1e-3);
  const ray = order + 2 + Math.log(tolerance / 10) / Math.log(Math.min(bend / 2, 0.5));
  return [2 * Math.min(6, Math.ceil(ray / 2)), Math.min(8, Math.ceil(1.5 - Math.log10(tolerance)))];
}

function polarRule(rayPoints: number, sectorPoints: number): Float64Array {
  const { nodes, weights, finite, slopes } = finitePartRule(rayPoints);
  const sector = gaussLegendre(sectorPoints);
  // The integrand along a ray is ρ times the kernel, and the finite part is that of ρ⁻² times a smooth function.
  const timesPower = (values: Float64Array, power: number) =>
    values.map((value, i) => value * nodes[i] ** power);
  const parts = [
    nodes,
    timesPower(weights, 1),
    timesPower(finite, 3),
    timesPower(slopes, 3),
    sector.nodes,
    sector.weights,
  ];
  return Float64Array.from(parts.flatMap((part) => [...part]));
}

/** Holds its memory until it is disposed of. */
export class NearJob {
  private readonly blocks: number[] = [];
  private readonly address: number;
  /** The targets that the pairs use, which alone are copied. */
  private readonly used: Uint32Array;

  constructor(
    private readonly pool: Pool,
    private readonly pairs: NearPairs,
  ) {
    const { sources, targets, list } = pairs;
    const places = new Int32Array(targets.count).fill(-1);
    let count = 0;
    const used = new Uint32Array(Math.min(targets.count, list.targets.length));
    const renumbered = list.targets.map((target) => {
      if (places[target] < 0) {
        used[count] = target;
        places[target] = count++;
      }
      return places[target];
    });
    this.used = used.subarray(0, count);
    this.address = this.allocate(at.NEAR_BYTES);
    pool.heap.u32(this.address, at.NEAR_BYTES / 4).fill(0);
    this.setWord(at.NEAR_ORDER, sources.order);
    this.setWord(at.NEAR_OPERATORS, pairs.operators);
    pool.heap.f64(this.address + at.NEAR_HANDEDNESS, 1)[0] = sources.handedness;
    this.write(at.NEAR_SHAPES, sources.shapes);
    this.write(at.NEAR_STARTS, list.starts);
    this.write(at.NEAR_PAIRS, renumbered);
    this.write(at.NEAR_POSITIONS, gather(targets.centres, 3, this.used));
    this.write(
      at.NEAR_NORMALS,
      targets.normals ? gather(targets.normals, 3, this.used) : new Float64Array(3 * count),
    );
    rules ??= elementRules().map((rule) => inLanes(rule, 2));
    let next = this.allocate(rules.reduce((bytes, rule) => bytes + rule.byteLength, 0));
    this.setWord(at.NEAR_RULES, next);
    for (const [index, rule] of rules.entries()) {
      pool.heap.f64(next, rule.length).set(rule);
      next += rule.byteLength;
      this.setWord(at.NEAR_RULES + 4 * (index + 1), next);
    }
  }

  /** Computes the static moments. The array lies in the job's memory. */
  async findMoments(control: Control): Promise<Float64Array> {
    const { sources, list, tolerance } = this.pairs;
    const quadrature = new ElementQuadrature([0, 0], sources, tolerance / STATIC_MARGIN);
    const reaches = new Float64Array(at.ELEMENT_RULES * sources.bends.length);
    for (const [element, bend] of sources.bends.entries())
      reaches.set(quadrature.reaches(0, bend), at.ELEMENT_RULES * element);
    const [ray, sector] = polarPoints(sources, quadrature.tolerance);
    this.setWord(at.NEAR_RAY_POINTS, ray);
    this.setWord(at.NEAR_SECTOR_POINTS, sector);
    this.write(at.NEAR_POLAR, polarRule(ray, sector));
    this.write(at.NEAR_REACHES, reaches);
    this.write(at.NEAR_RADII_OF, sources.radii);
    this.write(at.NEAR_BENDS, sources.bends);
    return this.run(
      "findMoments",
      at.NEAR_MOMENTS,
      list.targets.length * momentsPerPair(this.pairs),
      control,
    );
  }

  useMoments(moments: Float64Array): void {
    this.write(at.NEAR_MOMENTS, moments);
  }

  /** Computes the entries of one term, pair by pair and node by node. The array lies in the job's memory. */
  findEntries(k: Complex, factors: Factors, control: Control): Promise<ComplexArray> {
    const { sources, list, tolerance } = this.pairs;
    const quadrature = new ElementQuadrature(k, sources, tolerance);
    const ofTargets = (values?: ComplexArray) =>
      values ? gather(values, 2, this.used) : complexArray(this.used.length);
    // A curved element may reach a little beyond the points by which its radius was found.
    const { rate, cubics } = restTable(k, (NEAR_RADII + 2) * sources.radii.reduce((a, b) => Math.max(a, b)));
    const statics = seriesCoefficients(k).filter((_, q) => q % 2 === 0 && q < 2 * at.STATIC_TERMS);
    this.pool.heap.f64(this.address + at.NEAR_RATE, 1)[0] = rate;
    this.write(at.NEAR_SERIES, Float64Array.from([...statics.flat(), ...cubics]));
    this.write(at.NEAR_BASIS, basisOf(sources.order).coefficients);
    this.write(at.NEAR_VALUES, ofTargets(factors.value));
    this.write(at.NEAR_SLOPES, ofTargets(factors.slope));
    this.write(at.NEAR_SINGLE, factors.single);
    this.write(at.NEAR_DOUBLE, factors.double);
    this.write(
      at.NEAR_REST_RULES,
      sequence(sources.radii.length).map((element) =>
        quadrature.ruleForRest(sources.radii[element], sources.bends[element]),
      ),
    );
    return this.run(
      "findNearEntries",
      at.NEAR_ENTRIES,
      2 * list.targets.length * basisOf(sources.order).size,
      control,
    );
  }

  dispose(): void {
    for (const block of this.blocks.splice(0)) this.pool.heap.free(block);
  }

  private async run(kernel: string, field: number, length: number, control: Control): Promise<Float64Array> {
    const out = this.allocate(8 * length);
    this.setWord(field, out);
    const tasks = this.pairs.sources.radii.length;
    await this.pool.run({ ...control, kernel, tasks, args: [this.address], stage: "assembling" });
    return this.pool.heap.f64(out, length);
  }

  private allocate(bytes: number): number {
    const address = this.pool.heap.allocate(bytes);
    this.blocks.push(address);
    return address;
  }

  private setWord(field: number, value: number): void {
    this.pool.heap.u32(this.address + field, 1)[0] = value;
  }

  private write(field: number, array?: Float64Array | Uint32Array): void {
    const { heap } = this.pool;
    const address = array ? this.allocate(array.byteLength) : 0;
    if (array)
      (array instanceof Float64Array ? heap.f64(address, array.length) : heap.u32(address, array.length)).set(
        array,
      );
    this.setWord(field, address);
  }
}
