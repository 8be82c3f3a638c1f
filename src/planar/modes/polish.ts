import { abs, add, type Complex, divide, scale, subtract } from "../../linalg/complex.js";
import { addScaled } from "../../linalg/complex-array.js";
import { factorise } from "../../linalg/lu.js";
import { apply, eigenvalues, orthonormalise, probeVectors, project, rowsOf, type Vectors } from "../dense.js";
import type { Assembled, ModeEquation } from "./equation.js";

/** A zero of the determinant, with as many null vectors as its multiplicity. */
export interface Root {
  k: Complex;
  vectors: Vectors;
  assembled: Assembled;
}

export interface Polishing {
  equation: ModeEquation;
  /** Roots nearer to each other than this are one. */
  resolution: number;
  /** Newton's method has converged after a step shorter than this. */
  settled: number;
  /** Called before each factorisation. */
  breathe(): Promise<void>;
}

/** Runs of values, in order of their real parts, with no more than `gap` between neighbours. */
export function clusters(values: Complex[], gap: number): Complex[][] {
  const runs: Complex[][] = [];
  for (const value of [...values].sort((a, b) => a[0] - b[0])) {
    const run = runs.findLast((members) => members.some((member) => abs(subtract(member, value)) <= gap));
    if (run) run.push(value);
    else runs.push([value]);
  }
  return runs;
}

export function meanOf(values: Complex[]): Complex {
  return scale(values.reduce(add), 1 / values.length);
}

/** Turns a cluster of estimates into roots, parting it where it proves not to be one. Undefined if that fails. */
export async function polish(job: Polishing, estimates: Complex[], turns = 6): Promise<Root[] | undefined> {
  if (turns === 0) return undefined;
  await job.breathe();
  const start = meanOf(estimates);
  const { values, vectors, assembled } = newtonStep(job.equation, start, estimates.length);
  const groups = clusters(values, job.resolution);
  const k = meanOf(values);
  if (groups.length === 1 && abs(subtract(k, start)) < job.settled) return [{ k, vectors, assembled }];
  const roots: Root[] = [];
  // Until the step is short, its own error may part what is one root.
  const error = Math.max(...values.map((value) => abs(subtract(value, start)))) / 100;
  for (const group of clusters(values, Math.max(job.resolution, error))) {
    const found = await polish(job, group, turns - 1);
    if (!found) return undefined;
    roots.push(...found);
  }
  return roots;
}

/** The `count` roots nearest to k of the linear problem A(k) x = −step·A′(k) x, by block inverse iteration. */
function newtonStep(equation: ModeEquation, k: Complex, count: number) {
  const { size } = equation.space;
  const assembled = equation.assemble(k);
  const h = 1e-6 * abs(k);
  const difference = equation.assemble(add(k, [h, 0])).matrix;
  addScaled(difference, [-1, 0], assembled.matrix);
  const rows = rowsOf(difference);
  const factors = factorise(assembled.matrix, size);
  const iterate = (vectors: Vectors) => vectors.map((vector) => factors.solve(apply(rows, vector)));
  let vectors = probeVectors(count, size, 3);
  for (let turn = 0; turn < 5; turn++) vectors = orthonormalise(iterate(vectors)).basis;
  const ratios = eigenvalues(iterate(vectors).map((image) => project(vectors, image)));
  return { values: ratios.map((ratio) => subtract(k, divide([h, 0], ratio))), vectors, assembled };
}
