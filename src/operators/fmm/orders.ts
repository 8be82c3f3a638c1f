// How many degrees an expansion needs. The term of degree n in the addition theorem,
//     G = (ik/4π) Σ (2n+1) jₙ(kR) hₙ(kD) Pₙ(cos γ),
// is at most √(2n+1) |jₙ(kR) hₙ(kD)/h₀(kD)| of G in the mean over directions, for items within R of the centre
// and partners beyond D. Derivatives raise it. The order is the last degree whose term still counts.
import { abs, type Complex, scale } from "../../linalg/complex.js";
import { besselLadder, createLadder, hankelLadder, type Ladder } from "../../special/ladder.js";
import { MOST_ORDER } from "./layout.js";

/** Few pairs of two boxes are as close as the closest, so a product errs this much less than they do. */
const RARITY = 5;
const LARGEST_TERM = 0.05;
/** Past this R/D, smaller boxes are cheaper than more degrees. */
const LARGEST_RATIO = 0.7;
/** In a lossy medium an expansion's terms cancel by up to e^{2 Im k R}, which float32 has to bear. */
const LARGEST_LOSS = 4;

/** Lengths are rounded, on the safe side, to this many steps in an octave. */
const STEPS = 16;
const FARTHEST_STEP = 16 * STEPS;
const UNKNOWN = 255;

/** No order up to MOST_ORDER will do. */
export const TOO_CLOSE = MOST_ORDER + 1;

export function stepAbove(length: number): number {
  return Math.ceil(STEPS * Math.log2(Math.max(length, 2 ** -40)));
}

/** log₂ |fₙ| */
function moduli({ values, exponents }: Ladder): Float64Array {
  const logs = new Float64Array(exponents.length);
  for (let n = 0; n < logs.length; n++)
    logs[n] = exponents[n] + Math.log2(Math.hypot(values[2 * n], values[2 * n + 1]));
  return logs;
}

/** How much a derivative of rate `rate` raises a term, as against one of rate `usual`. */
function gain(lever: number, rate: number, usual: number): number {
  return lever === Infinity ? rate / usual : (1 + lever * rate) / (1 + lever * usual);
}

/** The orders for the expansions of one side. The levers are those of its own items and of their partners. */
export class Orders {
  private readonly tables = new Map<number, Uint8Array>();
  private readonly regular = new Map<number, Float64Array>();
  private readonly outgoing = new Map<number, Float64Array>();
  private readonly ladder = createLadder(TOO_CLOSE);
  readonly limit: number;

  constructor(
    private readonly k: Complex,
    tolerance: number,
    private readonly levers: { own: number; other: number },
  ) {
    this.limit = Math.min(RARITY * tolerance, LARGEST_TERM);
  }

  /** For items within a radius whose `stepAbove` is `radiusStep`, and partners beyond `distance`. */
  of(radiusStep: number, distance: number): number {
    const apart = Math.min(Math.floor(STEPS * Math.log2(distance)) - radiusStep, FARTHEST_STEP);
    if (!(apart > 0)) return TOO_CLOSE;
    let table = this.tables.get(radiusStep);
    if (!table) {
      table = new Uint8Array(FARTHEST_STEP + 1).fill(UNKNOWN);
      this.tables.set(radiusStep, table);
    }
    if (table[apart] === UNKNOWN) table[apart] = this.find(radiusStep, radiusStep + apart);
    return table[apart];
  }

  private find(radiusStep: number, distanceStep: number): number {
    const { k } = this;
    const [R, D, size] = [2 ** (radiusStep / STEPS), 2 ** (distanceStep / STEPS), abs(k)];
    if (R > LARGEST_RATIO * D || size * R > MOST_ORDER || Math.abs(k[1]) * R > LARGEST_LOSS) return TOO_CLOSE;
    const j = this.logarithms(this.regular, besselLadder, radiusStep);
    const h = this.logarithms(this.outgoing, hankelLadder, distanceStep);
    let n = TOO_CLOSE;
    // No derivative raises a term by more than it does at the highest degree, so smaller terms need no closer look.
    const negligible = Math.log2(this.limit / this.raised(n, R, D, size)) + h[0];
    for (; n > 1; n--) {
      if (j[n] + h[n] > negligible && 2 ** (j[n] + h[n] - h[0]) * this.raised(n, R, D, size) > this.limit)
        break;
    }
    return n;
  }

  /** What the term of degree n is, over |jₙ(kR) hₙ(kD)/h₀(kD)|. `size` is |k|. */
  private raised(n: number, R: number, D: number, size: number): number {
    const { own, other } = this.levers;
    const usual = size + 1 / D;
    return (
      Math.sqrt(2 * n + 1) *
      gain(own, Math.max(size, n / R), usual) *
      gain(other, Math.max(size, (n + 1) / D), usual)
    );
  }

  /** log₂ |fₙ(kr)| */
  private logarithms(known: Map<number, Float64Array>, f: typeof besselLadder, step: number): Float64Array {
    let values = known.get(step);
    if (!values) {
      values = moduli(f(3, scale(this.k, 2 ** (step / STEPS)), this.ladder));
      known.set(step, values);
    }
    return values;
  }
}
