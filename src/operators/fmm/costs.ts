// Nanoseconds of one thread, measured on one processor. Only their ratios steer anything.
import { isElements, type Space, widthOf } from "../../space/space.js";
import type { ProductCost, Use } from "../choice.js";

/** Integrating an entry near its panel. An element's entries share the first cost, and each has the second. */
const INTEGRATE_PANEL = 25;
const INTEGRATE_ELEMENT = 30;
const INTEGRATE_NODE = 8;
/** Touching new memory for a complex number, reading it in a product, and using it for each further vector. */
const STORE = 12;
const READ = 1;
const REUSE = 0.5;
/** One coefficient of the basis at one point, and the points of a usual rule on a panel or for each node of an element. */
const HARMONIC = 2;
const PANEL_POINTS = 3;
const NODE_POINTS = 4;

/** A stored complex number in one product with one vector, with its share of the `making`. */
export function numberCost(making: number, { products, vectors }: Use): number {
  return (READ + REUSE * (vectors - 1) + (making + (products > 1 ? STORE : 0)) / products) / vectors;
}

/** Working out an exact entry. */
export function entryMaking(sources: Space): number {
  return isElements(sources) ? INTEGRATE_ELEMENT / widthOf(sources) + INTEGRATE_NODE : INTEGRATE_PANEL;
}

/** Working out one of the two complex numbers that a basis has for each coefficient. Points have no `space`. */
export function basisMaking(space?: Space): number {
  const points = !space ? 1 : isElements(space) ? NODE_POINTS * (1 + widthOf(space) / 2) : PANEL_POINTS;
  return (points * HARMONIC) / 2;
}

/** What a plan asks for. */
export class Work {
  /** The cost of links and evaluations, which each vector has in each product. */
  moving = 0;
  /** The cost of working out tables, exact entries and bases. */
  making = 0;
  /** The complex numbers of the entries and the bases. */
  private numbers = 0;

  addNumbers(count: number, making: number): void {
    this.numbers += count;
    this.making += count * making;
  }

  get product(): ProductCost {
    return { first: this.moving + READ * this.numbers, more: this.moving + REUSE * this.numbers };
  }

  /** The cost of all products and their preparation. */
  total(use: Use): number {
    return this.making + use.products * use.vectors * (this.moving + this.numbers * numberCost(0, use));
  }
}

/** Vectors in an expansion of this order. */
export function coefficients(order: number): number {
  return ((order + 1) * (order + 2)) / 2;
}

/** Following a link: two rotations and a shift, each over the orders m that it keeps. */
export function linkCost(read: number, written: number, mostM: number): number {
  const kept = mostM + 1;
  const turns = coefficients(read) + coefficients(written);
  const shift = (read + 1 - mostM / 2) * (written + 3 - mostM / 2);
  return 60 + turns + 0.3 * kept * (turns + 2 * shift);
}

/** Working out the basis of one point. */
export function basisCost(order: number): number {
  return 20 + HARMONIC * coefficients(order);
}

/** Working out the tables of one translation. */
export function tableCost(order: number): number {
  return 50_000 + 15 * (order + 1) ** 3;
}
