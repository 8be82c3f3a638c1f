// Which pairs of boxes meet in which way. Both trees are descended together, and each pair takes the cheapest
// of: a link between two expansions, a multipole expansion evaluated at the rows, and exact entries.
import type { Term } from "../../backends/term.js";
import { abs, type Complex, scale } from "../../linalg/complex.js";
import { leverOf, type Side, sidesOf } from "./channels.js";
import * as cost from "./costs.js";
import { MOST_ORDER } from "./layout.js";
import { Orders, stepAbove, TOO_CLOSE } from "./orders.js";
import { Records } from "./records.js";
import { Translations } from "./translations.js";
import { type Box, buildTree, distanceToBounds, type Lattice, latticeFor, type Tree } from "./tree.js";

const env = (name: string, value: number) => Number(globalThis.process?.env[name] ?? value);
/** The two balls of a link fill no more of the distance between their centres. */
const CLOSEST_BALLS = 0.9;
/** Past this |k|H the scales of a box leave float32, and past this |k|ρ no rule integrates a panel. */
const LARGEST_BOX = 1.25 * MOST_ORDER;
const LARGEST_PANEL = 4;
/** Sound that has decayed by e to this power is below what the kernels can hold. */
const SILENCE = 62;
/** At this |k| times the size of the body, waves differ from the Laplace limit by less than float32 can show. */
const LEAST_PHASE = 1e-9;
/** Once the tables take this much memory, pairs do without new ones where they can. */
const TABLE_BYTES = 2 ** 28;
/** Links, or points, that are worth a closer look. */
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

/** A tree with its orders. */
class Expandable {
  readonly steps: Int32Array;
  /** The radius of each box, or Infinity if it can have no expansion. */
  readonly usable: Uint8Array;

  constructor(
    readonly tree: Tree,
    readonly orders: Orders,
    wavenumber: number,
  ) {
    this.steps = Int32Array.from(tree.boxes, ({ radius }) => stepAbove(radius));
    this.usable = Uint8Array.from(
      tree.boxes,
      ({ level, largest }) =>
        +(wavenumber * 2 ** -level <= LARGEST_BOX && wavenumber * largest <= LARGEST_PANEL),
    );
  }

  orderOf({ index }: Box, distance: number): number {
    return this.usable[index] ? this.orders.of(this.steps[index], distance) : TOO_CLOSE;
  }

  /** A box's expansion also carries all that its ancestors' do. */
  inherit(): void {
    for (const box of this.tree.boxes) {
      if (box.order < 0) continue;
      for (const child of box.children) {
        const shift = Math.hypot(child.x - box.x, child.y - box.y, child.z - box.z);
        const clearance = box.clearance - shift;
        demand(child, Math.min(box.order, this.orderOf(child, clearance)), clearance);
        child.gap = Math.min(child.gap, box.gap);
      }
    }
  }
}

function demand(box: Box, order: number, clearance: number): void {
  box.order = Math.max(box.order, order);
  box.clearance = Math.min(box.clearance, clearance);
}

function serve(box: Box, order: number, clearance: number): void {
  demand(box, order, clearance);
  box.gap = Math.min(box.gap, clearance - box.radius);
}

class Planner {
  readonly rows: Expandable;
  readonly columns: Expandable;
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
    this.rows = new Expandable(rows, new Orders(k, tolerance, { own: ofRows, other: ofColumns }), abs(k));
    this.columns = new Expandable(
      columns,
      new Orders(k, tolerance, { own: ofColumns, other: ofRows }),
      abs(k),
    );
    const setup = cost.INTEGRATE_ENTRY + (products > 1 ? cost.STORE_ENTRY : 0);
    this.entryCost = env("ENTRY", 1) * (cost.READ_ENTRY + setup / this.uses);
    this.loss = term.delay ? 0 : k[1];
    this.mayLink = !term.delay;
    this.mayEvaluate = !rows.panels;
  }

  visit(a: Box, b: Box): void {
    const distance = Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);
    if (this.loss * (distance - a.radius - b.radius) > SILENCE) return;
    const toRows = this.distanceToRows(a, b);
    const toColumns = distanceToBounds(a, b);
    const read = this.columns.orderOf(b, toRows);
    const written = this.rows.orderOf(a, toColumns);
    const exact = a.count * 4 * (b.end - b.first) * this.entryCost;
    const evaluated =
      this.mayEvaluate && read < TOO_CLOSE ? 4 * (a.end - a.first) * cost.basisCost(read) : Infinity;
    const [rowsEnd, columnsEnd] = [a.children.length === 0, b.children.length === 0];

    if (
      this.mayLink &&
      Math.max(read, written) < TOO_CLOSE &&
      a.radius + b.radius < CLOSEST_BALLS * distance
    ) {
      const order = Math.max(read, written);
      const mostM = Math.min(read, written, this.mostM(a, b, distance));
      const linked = cost.linkCost(read, written, mostM) + this.tableCost(a, b, order);
      if (linked < Math.min(exact, evaluated)) {
        const { links, translations } = this.plan;
        links.add(
          b.index,
          a.index,
          translations.use("across", b, a, order),
          packOrders(read, written, mostM),
        );
        this.plan.cost += linked;
        serve(b, read, toRows);
        serve(a, written, toColumns);
      } else if (exact <= evaluated) this.addNear(a, b, distance + a.radius + b.radius);
      else this.descendRows(a, b, read, toRows);
    } else if (
      rowsEnd &&
      evaluated < exact &&
      (a.level <= b.level + 1 ? b.count > FEW_COLUMNS || columnsEnd : true)
    ) {
      this.descendRows(a, b, read, toRows);
    } else if (rowsEnd && columnsEnd) this.addNear(a, b, distance + a.radius + b.radius);
    else if (!rowsEnd && (columnsEnd || a.level < b.level || (!this.mayLink && read < TOO_CLOSE))) {
      for (const child of a.children) this.visit(child, b);
    } else if (rowsEnd || a.level > b.level) {
      for (const child of b.children) this.visit(a, child);
    } else {
      for (const row of a.children) for (const column of b.children) this.visit(row, column);
    }
  }

  private descendRows(a: Box, b: Box, read: number, toRows: number): void {
    for (const child of a.children) this.visit(child, b);
    if (a.children.length > 0) return;
    this.plan.outside.add(a.index, b.index, read);
    this.plan.cost += 4 * (a.end - a.first) * cost.basisCost(read);
    serve(b, read, toRows);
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
  private mostM(a: Box, b: Box, distance: number): number {
    const across = Math.sqrt(distance ** 2 - a.radius ** 2 - b.radius ** 2);
    return this.columns.orders.of(stepAbove((a.radius * b.radius) / across), across) + env("MOREM", 1);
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
  const lattice = latticeFor(term.sources, term.targets);
  const sides = sidesOf(term);
  const [rows, columns] = [sides.rows, sides.columns].map((side) => ({
    ...side,
    ...buildTree(side.points, lattice, side.panels),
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
