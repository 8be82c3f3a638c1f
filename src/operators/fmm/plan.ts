// Which pairs of boxes meet in which way. Both trees are descended together, and each pair takes the cheapest
// of: a link between two expansions, a multipole expansion evaluated at the rows, and exact entries.

import type { Term } from "../../backends/term.js";
import { abs, type Complex, scale } from "../../linalg/complex.js";
import type { Use } from "../choice.js";
import { leverOf, type Pass, type Side, termsBetween } from "./channels.js";
import * as cost from "./costs.js";
import { Demands } from "./demands.js";
import type { Lattice } from "./lattice.js";
import { Orders, stepAbove, TOO_CLOSE } from "./orders.js";
import { Records } from "./records.js";
import { Translations } from "./translations.js";
import {
  type Box,
  distanceOfCentres,
  distanceToBounds,
  mayHoldNearPairs,
  squaredDistance,
  type Tree,
} from "./tree.js";
import type { Trees } from "./trees.js";

/** The two balls of a link fill no more of the distance between their centres. */
const CLOSEST_BALLS = 0.9;
/** Sound that has decayed by e to this power is below what the kernels can hold. */
const SILENCE = 62;
/** At this |k| times the size of the body, waves differ from the Laplace limit by less than float32 can show. */
const LEAST_PHASE = 1e-9;
/** Once the tables take this much memory, a new one counts this many times its cost, which only large boxes repay. */
const TABLE_BYTES = 2 ** 28;
const CROWDING = 100;
/** A box with more columns than this is worth the distance of each row. */
const FEW_COLUMNS = 64;

/** A side, its tree, and what its expansions must serve. */
export interface Party extends Side, Tree {
  demands: Demands;
  /** The boxes of all the rows are numbered through, and so are those of the columns. This is the number of its root. */
  firstBox: number;
}

/** The terms between one party of rows and one of columns. They have their exact entries in the same places. */
export interface Couple {
  rows: Party;
  columns: Party;
  terms: Term[];
  /** Records of a leaf of rows and a box of columns, by their indices, whose entries are exact. */
  near: Records;
  /** No such entry spans a greater distance. */
  farthest: number;
  /** Records of a leaf of rows, a box of columns whose expansion is evaluated there, and the order. */
  outside: Records;
}

/** One pass, taken apart. */
export interface PassPlan {
  /** That of the pass, but never quite zero. */
  k: Complex;
  delay: number;
  lattice: Lattice;
  rows: Party[];
  columns: Party[];
  couples: Couple[];
  /** Records of a box of columns and a box of rows, by their numbers, a translation, and the orders as a link holds them. */
  links: Records;
  translations: Translations;
  tolerance: number;
  work: cost.Work;
}

export function packOrders(read: number, written: number, mostM: number): number {
  return read | (written << 8) | (mostM << 16);
}

class Planner {
  private readonly rows: Demands;
  private readonly columns: Demands;
  private readonly channels: number;
  private readonly readings: number;
  private readonly entryMaking: number;
  private readonly entryCost: number;
  private readonly uses: number;
  private readonly loss: number;
  private readonly mayLink: boolean;
  private readonly mayEvaluate: boolean;

  /** `orders` are those of the columns. */
  constructor(
    private readonly plan: PassPlan,
    private readonly couple: Couple,
    private readonly orders: Orders,
    use: Use,
  ) {
    const { rows, columns, terms } = couple;
    this.rows = rows.demands;
    this.columns = columns.demands;
    this.channels = rows.channels.length;
    this.readings = rows.channels.flat().length;
    this.uses = use.products * use.vectors;
    this.entryMaking = cost.entryMaking(terms[0].sources);
    this.entryCost = terms.length * cost.numberCost(this.entryMaking, use);
    this.loss = plan.delay ? 0 : plan.k[1] * plan.lattice.unit;
    this.mayLink = !plan.delay;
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
    const read = mayHoldNearPairs(a, b) ? TOO_CLOSE : this.columns.orderFor(b, toRows);
    const written = this.rows.orderFor(a, toColumns);
    const exact = a.count * 4 * (b.end - b.first) * this.entryCost;
    const evaluated =
      this.mayEvaluate && read < TOO_CLOSE
        ? this.readings * 4 * (a.end - a.first) * cost.basisCost(read)
        : Infinity;
    const raising = read < TOO_CLOSE ? this.columns.raisingCost(b, read) : 0;
    const apart = this.mayLink && Math.max(read, written) < TOO_CLOSE && balls < CLOSEST_BALLS * distance;

    if (
      apart &&
      this.link(a, b, read, written, Math.min(exact - raising, evaluated) - this.rows.raisingCost(a, written))
    ) {
      this.columns.add(b, read, toRows);
      this.rows.add(a, written, toColumns);
    } else if (evaluated + raising < exact && a.children.length === 0) {
      this.couple.outside.add(a.index, b.index, read);
      this.plan.work.moving += evaluated;
      this.columns.add(b, read, toRows);
    } else if (evaluated + raising < exact && (apart || !this.mayLink)) {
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
    const { plan, couple } = this;
    const order = Math.max(read, written);
    const mostM = Math.min(read, written, this.mostM(a, b));
    const tables = this.tableCost(a, b, order);
    const linked = this.channels * cost.linkCost(read, written, mostM) + tables / this.uses;
    if (linked >= otherwise) return false;
    const translation = plan.translations.use("m2l", b, a, order);
    plan.links.add(
      couple.columns.firstBox + b.index,
      couple.rows.firstBox + a.index,
      translation,
      packOrders(read, written, mostM),
    );
    plan.work.moving += linked - tables / this.uses;
    if (tables) plan.work.making += cost.tableCost(order);
    return true;
  }

  /** A few scattered points may surround a large box, so their bounds say too little. */
  private distanceToRows(a: Box, b: Box): number {
    if (!this.mayEvaluate || a.children.length > 0 || b.count <= FEW_COLUMNS || b.level <= a.level)
      return distanceToBounds(b, a);
    const { slots, centres } = this.couple.rows;
    let least = Infinity;
    for (let slot = 4 * a.first; slot < 4 * a.first + a.count; slot++)
      least = Math.min(least, squaredDistance(b, centres, 3 * slots[slot]));
    return Math.sqrt(least);
  }

  /** About the axis of a link, the part of order m falls off as the degree m of a ball of radius R R′/d does. */
  private mostM(a: Box, b: Box): number {
    const across = Math.sqrt(distanceOfCentres(a, b) ** 2 - a.radius ** 2 - b.radius ** 2);
    return this.orders.of(stepAbove((a.radius * b.radius) / across), across) + 1;
  }

  private tableCost(a: Box, b: Box, order: number): number {
    const { translations } = this.plan;
    if (!translations.isRare(b, a)) return 0;
    return cost.tableCost(order) * (translations.bytes > TABLE_BYTES ? CROWDING : 1);
  }

  private addNear(a: Box, b: Box, span: number): void {
    const { plan, couple } = this;
    for (const child of a.children) this.addNear(child, b, span);
    if (a.children.length > 0) return;
    couple.near.add(a.index, b.index);
    couple.farthest = Math.max(couple.farthest, plan.lattice.unit * span);
    plan.work.addNumbers(couple.terms.length * a.count * 4 * (b.end - b.first), this.entryMaking);
  }
}

function partiesOf(sides: Side[], trees: Tree[], orders: Orders, wavenumber: number, use: Use): Party[] {
  let boxes = 0;
  return sides.map((side, at) => {
    const firstBox = boxes;
    boxes += trees[at].boxes.length;
    return {
      ...side,
      ...trees[at],
      demands: new Demands(trees[at].boxes, orders, wavenumber, side, use),
      firstBox,
    };
  });
}

/** The `use` counts because exact entries that are used often are worth keeping. */
export function planPass(pass: Pass, tolerance: number, use: Use, known: Trees): PassPlan {
  const sides = [pass.rows, pass.columns];
  const lattice = known.latticeFor(sides.flat().flatMap(({ space }) => space ?? []));
  const { unit } = lattice;
  const trees = sides.map((each) => each.map(({ points, space }) => known.of(lattice, points, space)));
  const least = LEAST_PHASE / (unit * Math.max(...trees.flat().map(({ boxes }) => boxes[0].side)));
  const k: Complex = abs(pass.k) < least ? [least, 0] : pass.k;
  const levers = sides.map((each) => leverOf(each) / unit);
  const orders = levers.map(
    (own, at) => new Orders(scale(k, unit), tolerance, { own, other: levers[1 - at] }),
  );
  const [rows, columns] = sides.map((each, at) => partiesOf(each, trees[at], orders[at], abs(k) * unit, use));
  const couples = rows.flatMap((ofRows) =>
    columns.map((ofColumns) => ({
      rows: ofRows,
      columns: ofColumns,
      terms: termsBetween(pass, ofRows, ofColumns),
      near: new Records(2),
      farthest: 0,
      outside: new Records(3),
    })),
  );
  const [links, translations] = [new Records(4), new Translations(k, unit)];
  const plan = {
    k,
    delay: pass.delay,
    lattice,
    rows,
    columns,
    couples,
    links,
    translations,
    tolerance,
    work: new cost.Work(),
  };
  for (const couple of couples)
    new Planner(plan, couple, orders[1], use).visit(couple.rows.boxes[0], couple.columns.boxes[0]);
  for (const { demands } of [...rows, ...columns]) {
    demands.inherit();
    demands.addWork(plan.work);
  }
  return plan;
}
