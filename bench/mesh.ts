// Reading, repairing and inspecting 100,000 and a million triangles in each format, each in a process of its own.
// npm run bench -- bench/mesh.ts
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { shellAround } from "../src/mesh/contains.js";
import { writeMesh } from "../src/mesh/files.js";
import { inspectMesh } from "../src/mesh/inspect.js";
import { loadMesh } from "../src/mesh/load.js";
import { spheroid } from "../src/mesh/shapes.js";
import { topologyOf } from "../src/mesh/topology.js";

const LIMITS = { seconds: 15, megabytes: 1000, growth: 15 };
const FILES = [
  "binary.stl",
  "text.stl",
  "text.obj",
  "binary.ply",
  "text.ply",
  "text.off",
  "text.msh",
  "text.bdf",
];
/** Edges that give a unit sphere just over 100,000 and a million panels. */
const EDGES = [0.01701, 0.00538];
const POINTS = 100_000;

interface Run {
  panels: number;
  seconds: number;
  megabytes: number;
}

const jobs: Record<string, (file: string, edge: string) => Promise<unknown>> = {
  async write(file, edge) {
    const binary = /binary\.\w+$/.test(file);
    await writeFile(file, await writeMesh(spheroid(1, 1, Number(edge)), file, { binary }));
    return null;
  },
  async inspect(file): Promise<Run> {
    const start = performance.now();
    const { panels, closed, warnings } = inspectMesh(await loadMesh(file));
    if (!closed || warnings.length > 0) throw new Error(`${file} did not read back clean: ${warnings}`);
    return {
      panels,
      seconds: (performance.now() - start) / 1000,
      megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6,
    };
  },
};

/** A child's peak memory counts what its parent held when it began, so even the files are written by children. */
function inChild(...job: string[]): Run {
  return JSON.parse(execFileSync(process.execPath, [process.argv[1], ...job], { encoding: "utf8" }));
}

function measureFormats(folder: string): void {
  const rows = FILES.map((name) => {
    const file = join(folder, name);
    const [small, large] = EDGES.map((edge) => {
      inChild("write", file, String(edge));
      return inChild("inspect", file);
    });
    const { size } = statSync(file);
    rmSync(file);
    const growth = large.seconds / small.seconds;
    const met =
      large.seconds < LIMITS.seconds && large.megabytes < LIMITS.megabytes && growth <= LIMITS.growth;
    if (!met) process.exitCode = 1;
    return {
      file: name,
      panels: large.panels,
      "file MB": Math.round(size / 1e6),
      seconds: Number(large.seconds.toFixed(2)),
      "peak MB": Math.round(large.megabytes),
      "time over a tenth's": Number(growth.toFixed(1)),
      met,
    };
  });
  console.table(rows);
  console.log(`Limits: ${LIMITS.seconds} s, ${LIMITS.megabytes} MB, ${LIMITS.growth} times.`);
}

function measureInsideTest(): void {
  const topology = topologyOf(spheroid(1, 1, EDGES[1]));
  const start = performance.now();
  let inside = 0;
  for (let i = 0; i < POINTS; i++) {
    const along = (step: number): number => 2 * ((i * step) % 1) - 1;
    if (shellAround(topology, [along(Math.SQRT2), along(Math.PI), along(Math.E)]) === 0) inside++;
  }
  const seconds = ((performance.now() - start) / 1000).toFixed(2);
  console.log(`Inside test, ${POINTS} points on a million panels: ${seconds} s, tree included.`);
  console.log(
    `Of the cube round the sphere, ${inside / POINTS} was inside (π/6 = ${(Math.PI / 6).toFixed(5)}).`,
  );
}

const [job, file, edge] = process.argv.slice(2);
if (job) console.log(JSON.stringify(await jobs[job](file, edge)));
else {
  const folder = mkdtempSync(join(tmpdir(), "helmbem-"));
  try {
    measureFormats(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
  measureInsideTest();
}
