import { InputError } from "../base/errors.js";
import { type Element, portionOf, segment } from "./elements.js";
import { checkPolygon, cornerAt, type Point, type Polygon, signedArea } from "./polygon.js";

export interface Circle {
  radius: number;
  /** Default the origin. */
  centre?: Point;
}

/** A closed curve, either way round. `curve` is smooth and has period 1. */
export type Outline = { polygon: readonly Point[] } | { circle: Circle } | { curve: (t: number) => Point };

/** An outline that was checked and runs anticlockwise: a polygon, or a smooth loop as one element. */
export type Contour = { polygon: Polygon } | { loop: Element };

export function contourOf(outline: Outline): Contour {
  if ("polygon" in outline) return { polygon: checkPolygon(outline.polygon).polygon };
  if ("circle" in outline) return { loop: circleLoop(outline.circle) };
  if ("curve" in outline) return { loop: smoothLoop(outline.curve) };
  throw new InputError("outline needs one of the keys polygon, circle and curve.");
}

export function circleLoop({ radius, centre = [0, 0] }: Circle): Element {
  if (!(radius > 0 && Number.isFinite(radius + centre[0] + centre[1]))) {
    throw new InputError("circle needs a positive radius and a finite centre.");
  }
  return fourierLoop([
    { n: 0, re: centre[0], im: centre[1] },
    { n: 1, re: radius, im: 0 },
  ]);
}

/** A term of x + iy = Σ cₙ e^{2πint}. */
interface Harmonic {
  n: number;
  re: number;
  im: number;
}

function fourierLoop(harmonics: Harmonic[]): Element {
  return {
    edge: -1,
    trace(t, out) {
      out.fill(0);
      for (const { n, re, im } of harmonics) {
        const rate = 2 * Math.PI * n;
        const cos = Math.cos(rate * t);
        const sin = Math.sin(rate * t);
        out[0] += re * cos - im * sin;
        out[1] += re * sin + im * cos;
        out[2] -= rate * (re * sin + im * cos);
        out[3] += rate * (re * cos - im * sin);
      }
    },
  };
}

/** The curve's Fourier series, which gives its tangent too. The counts are odd, lest a harmonic hide in them all. */
function smoothLoop(curve: (t: number) => Point): Element {
  for (const count of [127, 509, 1999]) {
    const samples = Array.from({ length: count }, (_, j) => curve(j / count));
    if (!samples.flat().every(Number.isFinite))
      throw new InputError("curve must give two finite numbers, [x, y].");
    const harmonics = samples.map((_, index) => harmonicOf(samples, index - (count - 1) / 2));
    const floor = 1e-15 * Math.max(...samples.flat().map(Math.abs));
    const kept = harmonics.filter(({ re, im }) => Math.hypot(re, im) > floor);
    if (kept.some(({ n }) => Math.abs(n) > 0.4 * count)) continue;
    refuseCrossing(samples);
    const turning = Math.sign(signedArea(samples));
    return fourierLoop(kept.map((harmonic) => ({ ...harmonic, n: turning * harmonic.n })));
  }
  throw new InputError("curve is not smooth with period 1. Give a curve with corners as a polygon.");
}

function harmonicOf(samples: Point[], n: number): Harmonic {
  const harmonic = { n, re: 0, im: 0 };
  samples.forEach(([x, y], j) => {
    const phase = (2 * Math.PI * ((n * j) % samples.length)) / samples.length;
    harmonic.re += (x * Math.cos(phase) + y * Math.sin(phase)) / samples.length;
    harmonic.im += (y * Math.cos(phase) - x * Math.sin(phase)) / samples.length;
  });
  return harmonic;
}

function refuseCrossing(samples: Point[]): void {
  try {
    checkPolygon(samples);
  } catch (error) {
    throw new InputError("curve must go once round an area, without touching or crossing itself.", {
      cause: error,
    });
  }
}

export function splitEvenly(whole: Element, count: number): Element[] {
  return Array.from({ length: count }, (_, j) => portionOf(whole, j / count, (j + 1) / count));
}

/** An edge, traced so that its speed vanishes to second order at both ends: equal steps crowd into the corners. */
export function gradedEdge(polygon: Polygon, edge: number): Element {
  const straight = segment(polygon[edge], cornerAt(polygon, edge + 1), edge);
  return {
    edge,
    trace(t, out) {
      const sum = t ** 3 + (1 - t) ** 3;
      const speed = (3 * (t * (1 - t)) ** 2) / sum ** 2;
      straight.trace(t ** 3 / sum, out);
      out[2] *= speed;
      out[3] *= speed;
    },
  };
}
