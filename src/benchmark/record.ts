// What a benchmark saves. docs/benchmark.md describes each key.
import type { BackendName, Timings } from "../backends/backend.js";

/** The median of the timed runs of one piece of work. */
export interface Timed {
  seconds: number;
  /** The margin of error of the runs' mean, as a fraction of it. */
  margin: number;
  runs: number;
}

export interface Measurement extends Timed {
  backend: BackendName;
  /** "L", "M", "Lp", "Mp", "series", "product" or "solve". */
  task: string;
  panels: number;
  rate: number;
  unit: "entries/s" | "integrals/s" | "bytes/s" | "solves/s";
  /** Relative, of the very numbers that were timed. */
  error: number;
  /** Seconds a run, but for `compile`, which is spent once. */
  phases: Timings;
}

/** A whole job is timed from its case to its entries. */
export interface JobTime extends Timed {
  backend: BackendName;
  /** This is "sweep", or "order 0" to "order 3". */
  task: string;
  panels: number;
  unknowns: number;
  /** This many of its frequencies were solved. */
  solves: number;
  /** The rate is in jobs a second. */
  rate: number;
  /** This is the largest relative error of the surface pressure at any frequency, against the Mie series. */
  error: number;
}

/** One way to integrate a panel, in float64 on one thread. */
export interface MethodCost {
  seconds: number;
  /** The worst that was found. */
  error: number;
}

export interface MethodComparison {
  /** Of the points above the panel, in its radii. */
  height: number;
  accuracy: number;
  /** null where no number of terms reaches the accuracy. */
  series: MethodCost | null;
  gauss: (MethodCost & { points: number }) | null;
}

export interface Benchmark {
  format: 1;
  version: string;
  date: string;
  /** The processor and the JavaScript engine. */
  machine: string;
  backends: { name: BackendName; device: string; software: boolean; compileSeconds: number }[];
  unavailable: { name: BackendName; reason: string }[];
  measurements: Measurement[];
  jobs: JobTime[];
  methods: MethodComparison[];
}
