import type { Backend } from "../backends/backend.js";
import type { Control } from "../base/progress.js";

/** One comparison with an exact or a published value. */
export interface Row {
  /** What was compared, and on which mesh: "rigid sphere, ka = 2, 1,280 panels: surface pressure". */
  name: string;
  /** Relative, unless there is a unit. */
  error: number;
  limit: number;
  unit?: string;
  /** The order of convergence in the panel size, where two sizes were run. */
  order?: number;
  /** The least order that passes. */
  leastOrder?: number;
}

export interface SuiteContext extends Control {
  backend: Backend;
  /** Whether the slow rows are wanted too. */
  full: boolean;
}

export interface Suite {
  /** One word, by which `--suite` picks it. */
  name: string;
  /** False if the back end plays no part, so that one run serves for all. */
  perBackend: boolean;
  run(context: SuiteContext): AsyncIterable<Row>;
}

/** The order of convergence between two errors, the second on panels `ratio` times smaller. */
export function orderOf(coarse: number, fine: number, ratio = 2): number {
  return Math.log(coarse / fine) / Math.log(ratio);
}

/** A residual that must fall, at least in proportion to the panel size or nearly so, from a mesh twice as coarse. */
export function fallingRow(name: string, coarse: number, fine: number): Row {
  return { name, error: fine, limit: coarse, order: orderOf(coarse, fine), leastOrder: 0.8 };
}

/** Written so that NaN fails. */
export function passes({ error, limit, order = Number.NaN, leastOrder }: Row): boolean {
  return error <= limit && (leastOrder === undefined || order >= leastOrder);
}
