// How the entries of a result were discretised, and how far they may be off, in words for the summary and the pages.
import { counted } from "../base/text.js";
import { errorInWords } from "../case/entries.js";
import type { Entry } from "../case/result.js";
import { formatNumber } from "../mesh/describe.js";
import type { Mesh } from "../mesh/mesh.js";

const UNSEEN = "The estimated error cannot see how far flat facets lie from a curved body.";

/** It takes entries one at a time, since a long sweep is never in memory at once. */
export class Tally {
  private readonly orders = new Set<number>();
  private readonly frequencies = new Set<number>();
  private readonly interpolated = new Set<number>();
  private interpolationError = 0;
  private unknowns = 0;
  private elements = 0;
  private worst?: { error: number; frequency: number };

  add(entry: Entry): void {
    const {
      frequency,
      order,
      unknowns = 0,
      elements = 0,
      estimatedError: error,
      interpolationError = 0,
    } = entry;
    if (entry.interpolated) this.interpolated.add(frequency);
    this.interpolationError = Math.max(this.interpolationError, interpolationError);
    if (order !== undefined) this.orders.add(order);
    this.frequencies.add(frequency);
    this.unknowns = Math.max(this.unknowns, unknowns);
    this.elements = Math.max(this.elements, elements);
    if (error !== undefined && error > (this.worst?.error ?? -1)) this.worst = { error, frequency };
  }

  get highestOrder(): number {
    return Math.max(0, ...this.orders);
  }

  /** Headings and values. A cross-section has no elements to tell of, and a solve with no accuracy has no error. */
  facts(): [string, string][] {
    const { orders, unknowns, elements, worst, highestOrder } = this;
    const facts: [string, string][] = [];
    if (orders.size > 0) {
      const order =
        orders.size > 1 ? `orders ${Math.min(...orders)} to ${highestOrder}` : `order ${highestOrder}`;
      const refined = elements > 0 ? `, refined to ${counted(elements, "element")}` : "";
      const most = orders.size > 1 || elements > 0 ? " at most" : "";
      facts.push(["Elements", `${order}${refined}, ${counted(unknowns, "unknown")}${most}`]);
    }
    if (this.interpolated.size > 0) {
      const share = `${this.interpolated.size} of ${counted(this.frequencies.size, "frequency", "frequencies")}`;
      facts.push(["Interpolated", `${share}, to an estimated ${errorInWords(this.interpolationError)}`]);
    }
    if (worst) {
      const place = this.frequencies.size > 1 ? ` at worst, at ${formatNumber(worst.frequency, 6)} Hz` : "";
      facts.push(["Estimated error", `${errorInWords(worst.error)}${place}`]);
    }
    return facts;
  }

  /** Says what the estimate cannot see, unless the `mesh` is known to be curved. */
  remarks(mesh?: Mesh): string[] {
    return this.worst && this.orders.size > 0 && !mesh?.bulges ? [UNSEEN] : [];
  }
}
