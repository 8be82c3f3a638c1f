// What the expansions of one tree must serve.
import type { Use } from "../choice.js";
import type { Side } from "./channels.js";
import { basisMaking, coefficients, linkCost, numberCost, type Work } from "./costs.js";
import { MOST_ORDER } from "./layout.js";
import { type Orders, TOO_CLOSE } from "./orders.js";
import { type Box, distanceOfCentres } from "./tree.js";

/** Past this |k|H the scales of a box leave float32, and past this |k|ρ no rule integrates a panel. */
const LARGEST_BOX = 1.25 * MOST_ORDER;
const LARGEST_PANEL = 4;
/** Many partners lie this many sides from the centre of a leaf, or farther. Those few that are nearer set its order. */
const USUAL_CLEARANCE = 2;
/** About this many of those few share the cost of a higher order. */
const SHARERS = 3;

export class Demands {
  /** For each box, the highest degree of its expansion; −1 if it needs none. */
  readonly orders: Int8Array;
  /** The least distance to an item on the other side: from its own items, and from its centre. */
  readonly gaps: Float64Array;
  private readonly clearances: Float64Array;
  /** The complex numbers that one item has in its bases for one coefficient, and their cost. */
  private readonly numbers: number;
  private readonly coefficientCost: number;

  constructor(
    private readonly boxes: Box[],
    private readonly rule: Orders,
    private readonly wavenumber: number,
    private readonly side: Side,
    use: Use,
  ) {
    this.numbers = 2 * side.channels.flat().length;
    this.coefficientCost = this.numbers * numberCost(basisMaking(side.space), use);
    this.orders = new Int8Array(boxes.length).fill(-1);
    this.gaps = new Float64Array(boxes.length).fill(Infinity);
    this.clearances = this.gaps.slice();
  }

  /** The order that a box needs for partners beyond `distance`, or TOO_CLOSE. */
  orderFor(box: Box, distance: number): number {
    if (this.wavenumber * box.side > LARGEST_BOX || this.wavenumber * box.largest > LARGEST_PANEL)
      return TOO_CLOSE;
    return this.rule.of(box.radiusStep, distance);
  }

  /** One partner's share of what a leaf's items would pay for an expansion of this order. */
  raisingCost(box: Box, order: number): number {
    if (order <= this.orders[box.index] || box.children.length > 0) return 0;
    const paid = Math.max(
      this.orders[box.index],
      Math.min(order, this.orderFor(box, USUAL_CLEARANCE * box.side)),
    );
    return (box.count * this.coefficientCost * (coefficients(order) - coefficients(paid))) / SHARERS;
  }

  /** Adds that of forming or evaluating all the expansions, and of moving them between parents and children. */
  addWork(work: Work): void {
    const { orders, side } = this;
    for (const { index, children, count } of this.boxes) {
      const order = orders[index];
      if (order < 0) continue;
      if (children.length === 0)
        work.addNumbers(count * this.numbers * coefficients(order), basisMaking(side.space));
      for (const child of children)
        work.moving += side.channels.length * linkCost(order, orders[child.index], orders[child.index]);
    }
  }

  /** Notes that a box's expansion meets partners beyond `distance` with this order. */
  add(box: Box, order: number, distance: number): void {
    this.raise(box.index, order, distance, distance - box.radius);
  }

  /** A box's expansion also carries all that its ancestors' do. */
  inherit(): void {
    const { orders, clearances, gaps } = this;
    for (const box of this.boxes) {
      const { index } = box;
      if (orders[index] < 0) continue;
      for (const child of box.children) {
        const clearance = clearances[index] - distanceOfCentres(box, child);
        this.raise(
          child.index,
          Math.min(orders[index], this.orderFor(child, clearance)),
          clearance,
          gaps[index],
        );
      }
    }
  }

  private raise(index: number, order: number, clearance: number, gap: number): void {
    this.orders[index] = Math.max(this.orders[index], order);
    this.clearances[index] = Math.min(this.clearances[index], clearance);
    this.gaps[index] = Math.min(this.gaps[index], gap);
  }
}
