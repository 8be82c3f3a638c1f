// The search along the real axis, one disc after another. A disc lies in the plane of ln k, so none meets k = 0.
import { ComputationError } from "../../base/errors.js";
import { type Control, checkpoint } from "../../base/progress.js";
import { abs, type Complex, expI, scale, subtract } from "../../linalg/complex.js";
import type { ComplexArray } from "../../linalg/complex-array.js";
import { factorise } from "../../linalg/lu.js";
import {
  angleAt,
  clearanceAt,
  cornerAt,
  diameterOf,
  edgeLengths,
  type Polygon,
  perimeterOf,
  signedArea,
  turn,
} from "../polygon.js";
import { searchDisc } from "./contour.js";
import { ModeEquation } from "./equation.js";
import { confirm } from "./genuine.js";
import { clusters, meanOf, polish, type Root } from "./polish.js";

export interface Problem {
  polygon: Polygon;
  boundary: "soft" | "rigid";
  below: number;
  /** The polygon's unit of length, in that of the user. */
  unit: number;
  /** Gauss nodes a panel, and the relative accuracy that they give. */
  order: number;
  tolerance: number;
}

/** The part of a disc's radius, either side of its centre, in which roots are taken. */
const SPAN = 0.8;
/** Estimates within this many radii of the real axis are polished; the count would notice one misplaced further. */
const BAND = 0.03;
const LARGEST_DEFECT = 1e-3;
/** Estimates within this many radii of each other are polished together. */
const CLUSTER = 1e-3;
const ROOTS_A_DISC = 16;
const PROBES = 20;
/** The longest stretch of k·diameter. Below the axis the kernel grows as e^{−Im k·r}. */
const LONGEST_STRETCH = 7;
/** The nodes a panel that suffice to count the roots and to place them roughly. */
const SEARCH_NODES = 6;
/** The further nodes a panel with which a doubtful root is found again. */
const MORE_NODES = 4;

/** Yields the modes in ascending order. It throws rather than go on past a stretch whose count it cannot confirm. */
export async function* spectrum(problem: Problem, control: Control): AsyncGenerator<Root> {
  const lowest = lowestPossible(problem);
  const expected = Math.round(weylCount(problem, problem.below));
  let [shrink, count] = [1, 0];
  for (let from = lowest; from < problem.below; ) {
    const width = Math.log(nextStop(problem, from) / from) * shrink;
    const stage = `finding modes: ${count} of about ${Math.max(1, count, expected)}`;
    const breathe = () => checkpoint(control, stage, (from / problem.below) ** 3);
    const found = await searchStretch(problem, { from, width, breathe, shrink });
    if (found) {
      yield* found.roots;
      count += found.roots.reduce((sum, { vectors }) => sum + vectors.length, 0);
      from = found.to;
      shrink = Math.min(1, shrink * 1.5);
    } else if (shrink > 0.004) shrink /= 2.3;
    else {
      throw new ComputationError(
        `The modes just above k = ${(from / problem.unit).toPrecision(8)} could not be counted. Ask for fewer with "below", or try another "tolerance".`,
      );
    }
  }
}

/**
 * A wavenumber below the first positive eigenvalue. Soft: by Faber–Krahn, and by the strip that holds the polygon.
 * Rigid: by Payne–Weinberger if it is convex, and otherwise by the slowest Helmholtz resonator that it could be:
 * half its area at each end of a neck as narrow as its narrowest gap and half as long as its perimeter, with k² = 8w/AP.
 */
function lowestPossible({ polygon, boundary }: Problem): number {
  const area = signedArea(polygon);
  const diameter = diameterOf(polygon);
  if (boundary === "soft")
    return 0.95 * Math.max(2.404 * Math.sqrt(Math.PI / area), Math.PI / narrowestStrip(polygon));
  if (polygon.every((_, i) => angleAt(polygon, i) < Math.PI)) return (0.95 * Math.PI) / diameter;
  const neck = Math.min(...polygon.map((_, i) => clearanceAt(polygon, i)));
  return Math.min(Math.sqrt(neck / (area * perimeterOf(polygon))), 1 / diameter);
}

function narrowestStrip(polygon: Polygon): number {
  const widths = edgeLengths(polygon).map((length, i) => {
    const [a, b] = [polygon[i], cornerAt(polygon, i + 1)];
    const heights = polygon.map((corner) => turn(a, b, corner) / length);
    return Math.max(...heights) - Math.min(...heights);
  });
  return Math.min(...widths);
}

/** Weyl's estimate of the number of modes below k. */
export function weylCount({ polygon, boundary }: Pick<Problem, "polygon" | "boundary">, k: number): number {
  return (
    (signedArea(polygon) * k * k + (boundary === "soft" ? -1 : 1) * perimeterOf(polygon) * k) / (4 * Math.PI)
  );
}

/** How far one disc should reach: a few roots, and not so deep below the axis that the kernel grows large. */
function nextStop(problem: Problem, from: number): number {
  const deepest = from + LONGEST_STRETCH / diameterOf(problem.polygon);
  let to = Math.min(deepest, 4.5 * from);
  while (weylCount(problem, to) - weylCount(problem, from) > ROOTS_A_DISC) to = from + 0.9 * (to - from);
  // The last disc overshoots, since its end may be drawn back.
  return Math.min(to, problem.below * (problem.below / from) ** 0.1 * 1.01);
}

async function searchStretch(
  problem: Problem,
  stretch: { from: number; width: number; shrink: number; breathe(): Promise<void> },
) {
  const { from, width, shrink, breathe } = stretch;
  const radius = width / (2 * SPAN);
  const wavenumber = ([x, y]: Complex) => scale(expI([radius * y, 0]), from * Math.exp(radius * (x + SPAN)));
  const highest = Math.min(wavenumber([SPAN, 0])[0], problem.below);
  const equations = new Map<number, ModeEquation>();
  const equationOf = (order: number) => {
    // Further nodes go into the same panels.
    const resolution = { order, highest: highest * Math.max(1, order / problem.order) };
    if (!equations.has(order))
      equations.set(order, new ModeEquation(problem.polygon, problem.boundary, resolution));
    return equations.get(order) as ModeEquation;
  };
  // A narrower disc helps neither where the panels are too coarse, nor where more roots coincide than there are probes.
  const rough = equationOf(shrink === 1 ? Math.min(problem.order, SEARCH_NODES) : problem.order);
  const probes = Math.round(PROBES / Math.max(Math.sqrt(shrink), 0.3));
  const { size } = rough.space;
  const sample = async (z: Complex) => {
    await breathe();
    const { matrix, eliminated } = rough.assemble(wavenumber(z));
    const factors = factorise(matrix, size);
    return {
      solve: (right: ComplexArray) => factors.solve(right),
      logModulus: factors.logModulus + eliminated,
    };
  };
  const { zeros, defect } = await searchDisc(sample, size, probes);
  if (!(Math.abs(defect) < LARGEST_DEFECT)) return undefined;
  const nearAxis = zeros.filter((z) => Math.abs(z[1]) < BAND);
  const end = widestGap(nearAxis.map((z) => z[0]));
  const to = wavenumber([end, 0])[0];
  const wanted = clusters(nearAxis, CLUSTER).filter((run) => {
    const [x] = meanOf(run);
    return x > -SPAN && x < end && wavenumber([run[0][0] - CLUSTER, 0])[0] < problem.below;
  });
  const roots: Root[] = [];
  for (const run of wanted) {
    const [k] = wavenumber(meanOf(run));
    const equation = equationOf(problem.order);
    const job = {
      equation,
      breathe,
      resolution: problem.tolerance * k,
      settled: 0.1 * Math.sqrt(problem.tolerance) * radius * k,
    };
    const estimates = run.map(wavenumber);
    const polished = await polish(job, estimates);
    // A root that strays from its estimates may be another cluster's.
    const near = (root: Root) =>
      estimates.some((guess) => abs(subtract(root.k, guess)) < 0.3 * CLUSTER * radius * k);
    if (!polished?.every(near)) return undefined;
    const refine = ({ k, vectors }: Root) => {
      return polish(
        { ...job, equation: equationOf(problem.order + MORE_NODES) },
        vectors.map(() => k),
      );
    };
    for (const root of polished) roots.push(...(await confirm(problem, { equation, root }, refine)));
  }
  return { roots: roots.filter((root) => root.k[0] < problem.below).sort((a, b) => a.k[0] - b.k[0]), to };
}

/** Where to end a disc: near the end of its span, and as far as may be from any root. */
function widestGap(places: number[]): number {
  const clearance = (x: number) => Math.min(0.02, ...places.map((place) => Math.abs(place - x)));
  const candidates = Array.from({ length: 25 }, (_, j) => SPAN - 0.005 * j);
  return candidates.reduce((best, x) => (clearance(x) > clearance(best) ? x : best));
}
