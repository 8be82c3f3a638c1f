// What the expansions of one tree must serve.
import { MOST_ORDER } from "./layout.js";
import { type Orders, stepAbove, TOO_CLOSE } from "./orders.js";
import { type Box, distanceOfCentres } from "./tree.js";

/** Past this |k|H the scales of a box leave float32, and past this |k|ρ no rule integrates a panel. */
const LARGEST_BOX = 1.25 * MOST_ORDER;
const LARGEST_PANEL = 4;

function raise(box: Box, order: number, clearance: number, gap: number): void {
  box.order = Math.max(box.order, order);
  box.clearance = Math.min(box.clearance, clearance);
  box.gap = Math.min(box.gap, gap);
}

/** Notes that a box's expansion meets partners beyond `distance` with this order. */
export function demand(box: Box, order: number, distance: number): void {
  raise(box, order, distance, distance - box.radius);
}

export class Demands {
  private readonly steps: Int32Array;

  constructor(
    private readonly boxes: Box[],
    readonly orders: Orders,
    private readonly wavenumber: number,
  ) {
    this.steps = Int32Array.from(boxes, ({ radius }) => stepAbove(radius));
  }

  /** The order that a box needs for partners beyond `distance`, or TOO_CLOSE. */
  orderOf(box: Box, distance: number): number {
    if (this.wavenumber * box.side > LARGEST_BOX || this.wavenumber * box.largest > LARGEST_PANEL)
      return TOO_CLOSE;
    return this.orders.of(this.steps[box.index], distance);
  }

  /** A box's expansion also carries all that its ancestors' do. */
  inherit(): void {
    for (const box of this.boxes) {
      if (box.order < 0) continue;
      for (const child of box.children) {
        const clearance = box.clearance - distanceOfCentres(box, child);
        raise(child, Math.min(box.order, this.orderOf(child, clearance)), clearance, box.gap);
      }
    }
  }
}
