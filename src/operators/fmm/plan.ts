// Which pairs of boxes meet in which way. Both trees are descended together, and each pair takes the cheapest
// of: a link between two expansions, a multipole expansion evaluated at the rows, and exact entries.

import type { Term } from "../../backends/term.js";
import { abs, type Complex, scale } from "../../linalg/complex.js";
import { leverOf, type Side, sidesOf } from "./channels.js";
import * as cost from "./costs.js";
import { Demands, demand } from "./demands.js";
import { extentsOf } from "./extents.js";
import { Orders, stepAbove, TOO_CLOSE } from "./orders.js";
import { Records } from "./records.js";
import { Translations } from "./translations.js";
import {
  type Box,
  buildTree,
  distanceOfCentres,
  distanceToBounds,
  type Lattice,
  latticeFor,
  mayHoldNearPairs,
  type Tree,
} from "./tree.js";

/** The two balls of a link fill no more of the distance between their centres. */
const CLOSEST_BALLS = 0.9;
/** Sound that has decayed by e to this power is below what the kernels can hold. */
const SILENCE = 62;
/** At this |k| times the size of the body, waves differ from the Laplace limit by less than float32 can show. */
const LEAST_PHASE = 1e-9;
/** Once the tables take this much memory, pairs do without new ones where they can. */
const TABLE_BYTES = 2 ** 28;
/** A box with more columns than this is worth the distance of each row. */
const FEW_COLUMNS = 64;

/** One term, taken apart. */
export interface TermPlan {
  term: Term;
  /** That of the term, but never quite zero. */
  k: Complex;
  lattice: Lattice;
  rows: Side & Tree;
  columns: Side & Tree;
  /** Records of a leaf of rows and a box of columns, whose entries are exact. */
  near: Records;
  /** No such entry spans a greater distance. */
  farthest: number;
  /** Records of a box of columns, a box of rows, a translation, and the orders as a link holds them. */
  links: Records;
  translations: Translations;
  /** Records of a leaf of rows, a box of columns whose expansion is evaluated there, and the order. */
  outside: Records;
  tolerance: number;
  /** Nanoseconds of all these meetings in one product, with its share of their preparation. */
  cost: number;
}

export function packOrders(read: number, written: number, mostM: number): number {
  return read | (written << 8) | (mostM << 16);
}

class Planner {
  readonly rows: Demands;
  readonly columns: Demands;
  private readonly entryCost: number;
  private readonly uses: number;
  private readonly loss: number;
  private readonly mayLink: boolean;
  private readonly mayEvaluate: boolean;

  constructor(
    private readonly plan: TermPlan,
    products: number,
    vectors: number,
  ) {
    this.uses = products * vectors;
    const { term, lattice, rows, columns, tolerance } = plan;
    const k = scale(plan.k, lattice.unit);
    const [ofRows, ofColumns] = [rows, columns].map((side) => leverOf(side) / lattice.unit);
    this.rows = new Demands(rows.boxes, new Orders(k, tolerance, { own: ofRows, other: ofColumns }), abs(k));
    this.columns = new Demands(
      columns.boxes,
      new Orders(k, tolerance, { own: ofColumns, other: ofRows }),
      abs(k),
    );
    const setup = cost.INTEGRATE_ENTRY + (products > 1 ? cost.STORE_ENTRY : 0);
    this.entryCost = cost.READ_ENTRY + setup / this.uses;
    this.loss = term.delay ? 0 : k[1];
    this.mayLink = !term.delay;
    this.mayEvaluate = !rows.space;
  }

  /** Accounts for all entries between the rows in `a` and the columns in `b`. */
  visit(a: Box, b: Box): void {
    const distance = distanceOfCentres(a, b);
    const balls = a.radius + b.radius;
    if (this.loss * (distance - balls) > SILENCE) return;
    const toRows = this.distanceToRows(a, b);
    const toColumns = distanceToBounds(a, b);
    // The near pairs of elements are a sparse part of the system, so no expansion may carry them.
    const read = mayHoldNearPairs(a, b) ? TOO_CLOSE : this.columns.orderOf(b, toRows);
    const written = this.rows.orderOf(a, toColumns);
    const exact = a.count * 4 * (b.end - b.first) * this.entryCost;
    const evaluated =
      this.mayEvaluate && read < TOO_CLOSE ? 4 * (a.end - a.first) * cost.basisCost(read) : Infinity;
    const apart = this.mayLink && Math.max(read, written) < TOO_CLOSE && balls < CLOSEST_BALLS * distance;

    if (apart && this.link(a, b, read, written, Math.min(exact, evaluated))) {
      demand(b, read, toRows);
      demand(a, written, toColumns);
    } else if (evaluated < exact && a.children.length === 0) {
      this.plan.outside.add(a.index, b.index, read);
      this.plan.cost += evaluated;
      demand(b, read, toRows);
    } else if (evaluated < exact && (apart || !this.mayLink)) {
      for (const child of a.children) this.visit(child, b);
    } else if (apart || a.children.length + b.children.length === 0) this.addNear(a, b, distance + balls);
    else this.divide(a, b);
  }

  /** Divides the larger box, or both. */
  private divide(a: Box, b: Box): void {
    if (a.children.length > 0 && (b.children.length === 0 || a.level < b.level)) {
      for (const child of a.children) this.visit(child, b);
    } else if (a.children.length === 0 || a.level > b.level) {
      for (const child of b.children) this.visit(a, child);
    } else {
      for (const row of a.children) for (const column of b.children) this.visit(row, column);
    }
  }

  /** Adds a link if it costs less than `otherwise`. */
  private link(a: Box, b: Box, read: number, written: number, otherwise: number): boolean {
    const { plan } = this;
    const order = Math.max(read, written);
    const mostM = Math.min(read, written, this.mostM(a, b));
    const linked = cost.linkCost(read, written, mostM) + this.tableCost(a, b, order);
    if (linked >= otherwise) return false;
    const translation = plan.translations.use("m2l", b, a, order);
    plan.links.add(b.index, a.index, translation, packOrders(read, written, mostM));
    plan.cost += linked;
    return true;
  }

  /** A few scattered points may surround a large box, so their bounds say too little. */
  private distanceToRows(a: Box, b: Box): number {
    if (!this.mayEvaluate || a.children.length > 0 || b.count <= FEW_COLUMNS || b.level <= a.level)
      return distanceToBounds(b, a);
    const { slots, centres } = this.plan.rows;
    let least = Infinity;
    for (let slot = 4 * a.first; slot < 4 * a.first + a.count; slot++) {
      const at = 3 * slots[slot];
      least = Math.min(
        least,
        (centres[at] - b.x) ** 2 + (centres[at + 1] - b.y) ** 2 + (centres[at + 2] - b.z) ** 2,
      );
    }
    return Math.sqrt(least);
  }

  /** About the axis of a link, the part of order m falls off as the degree m of a ball of radius R R′/d does. */
  private mostM(a: Box, b: Box): number {
    const across = Math.sqrt(distanceOfCentres(a, b) ** 2 - a.radius ** 2 - b.radius ** 2);
    return this.columns.orders.of(stepAbove((a.radius * b.radius) / across), across) + 1;
  }

  private tableCost(a: Box, b: Box, order: number): number {
    const { translations } = this.plan;
    if (!translations.isRare(b, a)) return 0;
    return this.mayEvaluate && translations.bytes > TABLE_BYTES
      ? Infinity
      : cost.tableCost(order) / this.uses;
  }

  private addNear(a: Box, b: Box, span: number): void {
    const { plan } = this;
    for (const child of a.children) this.addNear(child, b, span);
    if (a.children.length > 0) return;
    plan.near.add(a.index, b.index);
    plan.farthest = Math.max(plan.farthest, plan.lattice.unit * span);
    plan.cost += a.count * 4 * (b.end - b.first) * this.entryCost;
  }
}

/** `products` is how often the term will be applied: exact entries that are used often are worth keeping. */
export function planTerm(term: Term, tolerance: number, products: number, vectors: number): TermPlan {
  const extents = extentsOf(term.sources);
  const lattice = latticeFor(extents, term.targets);
  const sides = sidesOf(term);
  const [rows, columns] = [sides.rows, sides.columns].map((side) => ({
    ...side,
    ...(side.space ? buildTree(extents, lattice, extents) : buildTree(side.points, lattice)),
  }));
  const least = LEAST_PHASE / (lattice.unit * 2 ** -lattice.rootLevel);
  const k: Complex = abs(term.k) < least ? [least, 0] : term.k;
  const plan: TermPlan = {
    term,
    k,
    lattice,
    rows,
    columns,
    near: new Records(2),
    farthest: 0,
    links: new Records(4),
    translations: new Translations(k, lattice.unit),
    outside: new Records(3),
    tolerance,
    cost: 0,
  };
  const planner = new Planner(plan, products, vectors);
  planner.visit(rows.boxes[0], columns.boxes[0]);
  planner.rows.inherit();
  planner.columns.inherit();
  return plan;
}
