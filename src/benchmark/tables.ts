// A benchmark in words and cells, for a terminal or a page.
import { printable } from "../base/text.js";
import type { EarlierBenchmark } from "./earlier.js";
import { GOAL, SWEEP_FREQUENCIES } from "./jobs.js";
import type { Benchmark, JobTime, Measurement, MethodComparison, MethodCost } from "./record.js";
import { TOLERANCE } from "./tasks.js";

export interface Table {
  title: string;
  header: string[];
  rows: string[][];
  notes: string[];
}

const TASK_NAMES: Record<string, string> = { Lp: "L′", Mp: "M′" };

function figure(value: number): string {
  return value === 0 ? "–" : value >= 100 ? value.toFixed(0) : value.toPrecision(value < 1 ? 2 : 3);
}

function speedOf({ rate, unit, seconds }: Measurement): string {
  if (unit === "solves/s") return `${figure(seconds)} s`;
  return unit === "bytes/s" ? `${figure(rate / 1e9)} GB/s` : `${figure(rate / 1e6)}M ${unit}`;
}

function deviceOf({ device, software }: EarlierBenchmark["backends"][number]): string {
  return `${printable(device)}${software ? " (SOFTWARE, not a GPU: its speed says nothing of one)" : ""}`;
}

/** The speed over that of the same task in an earlier run; null where that run lacks it. */
export function speedUp(now: Measurement | JobTime, earlier: EarlierBenchmark): number | null {
  const then = [...earlier.measurements, ...(earlier.jobs ?? [])].find(
    ({ backend, task, panels }) => backend === now.backend && task === now.task && panels === now.panels,
  );
  return then ? now.rate / then.rate : null;
}

function backendTable(
  record: Benchmark,
  backend: Benchmark["backends"][number],
  earlier?: EarlierBenchmark,
): Table {
  const rows = record.measurements
    .filter((each) => each.backend === backend.name)
    .map((each) => [
      TASK_NAMES[each.task] ?? each.task,
      each.panels.toLocaleString("en"),
      speedOf(each),
      `${(100 * each.margin).toFixed(0)}%`,
      each.error.toExponential(1),
      ...(["upload", "kernel", "readback"] as const).map((phase) => figure(1000 * each.phases[phase])),
      ...(earlier ? [speedUp(each, earlier)?.toFixed(2) ?? "–"] : []),
    ]);
  const then = earlier?.backends.find(({ name }) => name === backend.name);
  return {
    title: `${backend.name}: ${deviceOf(backend)}`,
    header: [
      "task",
      "panels",
      "speed",
      "±",
      "error",
      "upload ms",
      "kernel ms",
      "readback ms",
      ...(earlier ? ["× earlier"] : []),
    ],
    rows,
    notes: [
      ...(backend.compileSeconds > 0
        ? [`Compiling took ${figure(1000 * backend.compileSeconds)} ms, once.`]
        : []),
      ...(earlier && then
        ? [`Earlier: ${deviceOf(then)}; ${printable(earlier.machine)}; ${printable(earlier.date, 10)}.`]
        : []),
    ],
  };
}

function jobTable({ jobs }: Benchmark, earlier?: EarlierBenchmark): Table {
  return {
    title: "Whole jobs",
    header: [
      "task",
      "back end",
      "panels",
      "unknowns",
      "solves",
      "time",
      "±",
      "error",
      ...(earlier ? ["× earlier"] : []),
    ],
    rows: jobs.map((each) => [
      ...[each.task, each.backend],
      ...[each.panels, each.unknowns, each.solves].map((count) => count.toLocaleString("en")),
      ...[`${figure(each.seconds)} s`, `${(100 * each.margin).toFixed(0)}%`, each.error.toExponential(1)],
      ...(earlier ? [speedUp(each, earlier)?.toFixed(2) ?? "–"] : []),
    ]),
    notes: [
      `The sweep interpolates ${SWEEP_FREQUENCIES} frequencies. Each order has the coarsest sphere that gives an error of ${GOAL.error.toExponential()}`,
      `at ka = ${GOAL.ka}, or else the finest that was timed above. Errors are against the Mie series.`,
    ],
  };
}

function methodCells({ accuracy, height, series, gauss }: MethodComparison): string[] {
  const cells = (cost: MethodCost | null): string[] =>
    cost ? [figure(1e6 * cost.seconds), cost.error.toExponential(1)] : ["–", "–"];
  return [
    accuracy.toExponential(0),
    `${height}`,
    ...cells(series),
    ...cells(gauss),
    gauss?.points.toFixed(0) ?? "–",
    series && gauss ? figure(gauss.seconds / series.seconds) : "–",
  ];
}

export function tablesOf(record: Benchmark, earlier?: EarlierBenchmark): Table[] {
  const tables = record.backends.map((backend) => backendTable(record, backend, earlier));
  tables
    .at(-1)
    ?.notes.push(
      `Integrals are asked for to ${TOLERANCE.toExponential()}. The error of a solve is against the Mie series, and mostly the mesh's;`,
      "the others are against float64 at 1e-10, on sampled rows.",
      ...record.unavailable.map(({ name, reason }) => `${name}: not measured. ${reason}`),
    );
  return [
    ...tables,
    jobTable(record, earlier),
    {
      title: "The series against Gauss quadrature at equal accuracy",
      header: ["accuracy", "height", "series µs", "error", "Gauss µs", "error", "points", "Gauss / series"],
      rows: record.methods.map(methodCells),
      notes: [
        "L, M, ∇L and ∇M of one panel in float64. Heights are in panel radii; Gauss gets its best subdivision.",
      ],
    },
  ];
}
