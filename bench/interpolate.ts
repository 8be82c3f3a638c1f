// Interpolated sweeps as whole processes, against plain ones and against an earlier build.
//   npm run bench -- bench/interpolate.ts speaker RELEASED [--sample N]
//   npm run bench -- bench/interpolate.ts head RELEASED HEAD.ply [--sample N]
//   npm run bench -- bench/interpolate.ts pipe [--sample N]
// RELEASED is the folder of the earlier build, and the head is Mesh2HRTF's example_head_max_f_16_kHz.ply. With --sample,
// the plain sweeps solve only N frequencies, and the earlier build's time is scaled up from those.

import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Case } from "../src/case/case.js";
import type { Entry, Result } from "../src/case/result.js";
import { loadMesh } from "../src/index.js";
import { relativeError } from "../src/linalg/complex-array.js";
import { writeMesh } from "../src/mesh/files.js";
import type { Mesh } from "../src/mesh/mesh.js";
import { resonators } from "../src/validation/resonator-cases.js";
import { earsOf } from "./support/head.js";
import { CLI } from "./support/helmbem.js";
import { inScratchFolder, runProcess, type Usage } from "./support/process.js";
import { holdTo } from "./support/targets.js";

type Sweep = Case & { frequencies: number[] };
type Run = Usage & { entries: Entry[] };

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { sample: { type: "string" } },
});
const [job, released, head] = positionals;

function evenly(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, at) => from + ((to - from) * at) / (count - 1));
}

/** Returns the middles of `--sample` equal parts of a list, or all of it. */
function sampleOf(frequencies: number[]): number[] {
  const count = Math.min(Number(flags.sample ?? Infinity), frequencies.length);
  return Array.from(
    { length: count },
    (_, at) => frequencies[Math.floor(((at + 0.5) * frequencies.length) / count)],
  );
}

function run(cli: string, input: Case): Run {
  return inScratchFolder((folder) => {
    writeFileSync(join(folder, "case.json"), JSON.stringify(input));
    const usage = runProcess([process.execPath, cli, "solve", "case.json", "--json"], folder);
    const { results }: Result = JSON.parse(readFileSync(join(folder, "stdout.txt"), "utf8"));
    return { ...usage, entries: results };
  });
}

function distance(entry: Entry, truth: Entry): number {
  const kinds = (["points", "farField"] as const).filter((kind) => truth[kind].length > 0);
  return Math.max(
    ...kinds.map((kind) => relativeError(entry[kind].flat().map(Number), truth[kind].flat().map(Number))),
  );
}

/** Runs the interpolated sweep, and holds it to the plain one at the frequencies that it did not solve. */
function compared(input: Sweep, interpolate: number): { fitted: Run; solves: number } {
  const fitted = run(CLI, { ...input, interpolate });
  const unsolved = [
    ...new Set(fitted.entries.filter((each) => each.interpolated).map((each) => each.frequency)),
  ];
  const frequencies = sampleOf(unsolved);
  const plain = run(CLI, { ...input, frequencies });
  const errors = plain.entries.map((truth) =>
    distance(
      fitted.entries.find(
        ({ frequency, source }) => frequency === truth.frequency && source === truth.source,
      ) as Entry,
      truth,
    ),
  );
  const solves = input.frequencies.length - unsolved.length;
  console.log(`${solves} of ${input.frequencies.length} frequencies were solved.`);
  const where = flags.sample ? `a sample of ${frequencies.length}` : "all";
  holdTo(`largest distance from the plain sweep, at ${where} of the others`, Math.max(...errors), {
    atMost: interpolate,
  });
  return { fitted, solves };
}

/** The earlier build knows no `order`. Its start is timed apart, so that scaling up a sample does not multiply it. */
function race(sweep: Sweep, interpolate: number, target: number): void {
  const { order, ...input } = sweep;
  const { fitted } = compared(sweep, interpolate);
  const bare = run(CLI, { ...sweep, interpolate, accuracy: false });
  const cli = resolve(released, "dist", "cli.js");
  const some = sampleOf(input.frequencies);
  const all = run(cli, { ...input, frequencies: some });
  const lowest = flags.sample ? run(cli, { ...input, frequencies: [some[0]] }) : all;
  const whole = (key: "seconds" | "cpuSeconds"): number =>
    all[key] + ((all[key] - lowest[key]) * (input.frequencies.length - some.length)) / (some.length - 1);
  const name = flags.sample ? `released, scaled up from ${some.length} frequencies` : "released";
  const cells = (wall: number, cpu: number) => ({
    "wall s": Number(wall.toFixed(1)),
    "CPU s": Number(cpu.toFixed(1)),
  });
  console.table({
    interpolated: cells(fitted.seconds, fitted.cpuSeconds),
    "interpolated, with no estimate": cells(bare.seconds, bare.cpuSeconds),
    [name]: cells(whole("seconds"), whole("cpuSeconds")),
  });
  console.log(
    `With no estimate, as the released has none, the ratio is ${(whole("seconds") / bare.seconds).toFixed(2)}.`,
  );
  holdTo(`speed over the ${name}`, whole("seconds") / fitted.seconds, { atLeast: target });
}

function benchSpeaker(): void {
  const input: Sweep = {
    mesh: resolve("meshes/loudspeaker.msh"),
    frequencies: evenly(20, 2000, 200),
    boundary: { woofer: { type: "velocity", motion: { translation: [1, 0, 0] } } },
    points: [[1, 0, 0]],
    farField: { type: "arc", count: 72 },
  };
  race(input, 0.01, 8);
}

async function benchHead(): Promise<void> {
  const [left, right] = earsOf(await loadMesh(head, { units: "mm" }));
  const input: Sweep = {
    mesh: { file: resolve(head), units: "mm" },
    frequencies: evenly(100, 16000, 160),
    hrtf: { left, right },
    points: { type: "sphere", radius: 1.2, step: 5 },
    order: 0,
  };
  race(input, 0.05, 6);
}

function peaksOf(entries: Entry[]): number[] {
  const levels = entries.map(({ soundPressureLevel: [level] }) => level ?? -Infinity);
  return entries
    .filter((_, at) => levels[at] > levels[at - 1] && levels[at] > levels[at + 1])
    .map((each) => each.frequency);
}

async function benchPipe(): Promise<void> {
  const { input, resonance = Number.NaN } = resonators().pipe;
  const content = Buffer.concat(await writeMesh(input.mesh as Mesh, "pipe.obj"));
  const { fitted, solves } = inScratchFolder((folder) => {
    const mesh = join(folder, "pipe.obj");
    writeFileSync(mesh, content);
    return compared({ ...input, mesh, order: 2, frequencies: evenly(100, 1200, 221) }, 0.02);
  });
  holdTo("solves", solves, { atMost: 30 });
  // A pipe that is closed at one end resonates at the odd multiples of its lowest resonance.
  const expected = [1, 3, 5, 7].map((multiple) => multiple * resonance);
  const peaks = peaksOf(fitted.entries);
  console.log(`The level peaks at ${peaks.join(", ")} Hz.`);
  const found = expected.filter((frequency) => peaks.some((peak) => Math.abs(peak - frequency) <= 5));
  holdTo("resonances found", found.length, { atLeast: expected.length });
}

if (job === "speaker" && released) benchSpeaker();
else if (job === "head" && head) await benchHead();
else if (job === "pipe") await benchPipe();
else throw new Error("Give one of: speaker RELEASED, head RELEASED HEAD.ply, pipe.");
