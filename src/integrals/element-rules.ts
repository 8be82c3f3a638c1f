// The Gauss rules for a polynomial times a kernel, and which of them serves from which distance.
import { abs, type Complex } from "../linalg/complex.js";
import { reachTable, ruleReach } from "./rule-bound.js";
import { productRule, symmetricRule, type TriangleRule, triangleRule } from "./rules.js";

/** Dunavant's rule of degree 4, whose six points are also the nodes of order 2. */
export const SIX_POINTS: TriangleRule = symmetricRule(4, [
  [0.223381589678011, 0.445948490915965],
  [0.109951743655322, 0.091576213509771],
]);

let built: TriangleRule[] | undefined;

/** They have 3, 6, 7, 12, 16, 25, 36, 64 and 144 points. Those of 12 and 16 are Dunavant's (1985). */
export function elementRules(): TriangleRule[] {
  built ??= [
    triangleRule(1),
    SIX_POINTS,
    triangleRule(3),
    symmetricRule(6, [
      [0.116786275726379, 0.24928674517091],
      [0.050844906370207, 0.063089014491502],
      [0.082851075618374, 0.053145049844817, 0.310352451033784],
    ]),
    symmetricRule(8, [
      [0.144315607677787],
      [0.095091634267285, 0.459292588292723],
      [0.103217370534718, 0.17056930775176],
      [0.032458497623198, 0.050547228317031],
      [0.027230314174435, 0.008394777409958, 0.263112829634638],
    ]),
    ...[5, 6, 8, 12].map(productRule),
  ];
  return built;
}

/** A point nearer than this many radii to an element's centre is near: no single rule serves it. */
export const NEAR_RADII = 2;

/** The smooth rest of a near integral is left to a rule, which cannot promise more than this. */
const LEAST_TOLERANCE = 1e-7;

/** Reaches are tabulated at steps of 2^(1/4) in an element's phase, from this value up. */
const SMALLEST_PHASE = 2 ** -12;
const STEPS_PER_OCTAVE = 4;

/** The error of a rule of n points on the kink of a near integral's rest is about this times (kρ)⁶/n^2.5. */
const KINK = 0.002;

/** A density is a polynomial of some order. Its higher parts are taken to be the smaller, unless it is `rough`. */
export interface Density {
  order: number;
  rough?: boolean;
}

/** Chooses the rule for an element of one order, at one wavenumber. All back ends choose through it. */
export class ElementQuadrature {
  readonly tolerance: number;
  private readonly wavenumber: number;
  private readonly table: Map<number, Float64Array>;

  constructor(
    k: Complex,
    private readonly density: Density,
    tolerance: number,
  ) {
    this.wavenumber = abs(k);
    this.tolerance = Math.max(tolerance, LEAST_TOLERANCE);
    this.table = reachTable(density.order, this.tolerance);
  }

  /**
   * For each rule, the distance in radii from which it may be used. The last serves wherever no other does.
   * A curved element's normal varies as a wave would, so its `bend` counts as phase.
   */
  reaches(radius: number, bend: number): Float64Array {
    const phase = Math.max(this.wavenumber * radius + bend, SMALLEST_PHASE);
    const step = Math.ceil(STEPS_PER_OCTAVE * Math.log2(phase));
    let reaches = this.table.get(step);
    if (!reaches) {
      reaches = this.tabulate(2 ** (step / STEPS_PER_OCTAVE));
      this.table.set(step, reaches);
    }
    return reaches;
  }

  /** The index of the cheapest rule for a point `distance` from the element's centre. */
  ruleAt(distance: number, radius: number, bend: number): number {
    return this.reaches(radius, bend).findIndex((reach) => distance >= reach * radius);
  }

  /** The index of the rule for what is left of a near integral once its singular terms are taken out. */
  ruleForRest(radius: number, bend: number): number {
    const rules = elementRules();
    const kink = KINK * (this.wavenumber * radius) ** 6;
    let rule = this.ruleAt(Number.MAX_VALUE, radius, bend);
    const isTooCoarse = ({ degree, points }: TriangleRule): boolean =>
      degree < this.density.order + 2 || kink > this.tolerance * (points.length / 3) ** 2.5;
    while (rule < rules.length - 1 && isTooCoarse(rules[rule])) rule++;
    return rule;
  }

  private tabulate(phase: number): Float64Array {
    const rules = elementRules();
    const { order } = this.density;
    const reaches = new Float64Array(rules.length);
    for (let rule = 0, reach = Infinity; rule < rules.length - 1 && reach > NEAR_RADII; rule++) {
      // However far away a density is, its monopole and its dipole must be exact. The errors of three points on a
      // quadratic all have one sign besides, and a cavity adds them up.
      if (order < 2 || rules[rule].degree > order + 1)
        reach = Math.min(reach, ruleReach(rules[rule], phase, this.tolerance, order));
      reaches[rule] = reach;
      if (reach <= NEAR_RADII) reaches.fill(reach, rule, rules.length - 1);
    }
    return reaches;
  }
}
