// Nanoseconds of one thread, measured on one processor. Only their ratios steer anything.

/** Integrating an entry near its panel, touching new memory for it, and reading it in a product. */
export const INTEGRATE_ENTRY = 25;
export const STORE_ENTRY = 12;
export const READ_ENTRY = 1;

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
  return 20 + 2 * coefficients(order);
}

/** Working out the tables of one translation. */
export function tableCost(order: number): number {
  return 50_000 + 15 * (order + 1) ** 3;
}
