// Nanoseconds of one thread, measured on one processor. Only their ratios steer anything.
import { isElements, type Space, widthOf } from "../../space/space.js";
import type { Use } from "../choice.js";
import type { Side } from "./channels.js";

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
function numberCost(making: number, { products, vectors }: Use): number {
  return (READ + REUSE * (vectors - 1) + (making + (products > 1 ? STORE : 0)) / products) / vectors;
}

/** An exact entry. */
export function entryCost(sources: Space, use: Use): number {
  return numberCost(
    isElements(sources) ? INTEGRATE_ELEMENT / widthOf(sources) + INTEGRATE_NODE : INTEGRATE_PANEL,
    use,
  );
}

/** One coefficient in the bases of one item, which is two complex numbers for each layer. */
export function coefficientCost({ space, channels }: Side, use: Use): number {
  const points = !space ? 1 : isElements(space) ? NODE_POINTS * (1 + widthOf(space) / 2) : PANEL_POINTS;
  return 2 * channels.flat().length * numberCost((points * HARMONIC) / 2, use);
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
