// `helmbem inspect` on 100,000 and a million triangles, in each format, as whole processes.
// npm run bench -- bench/mesh.ts [part of a file's name]
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeMesh } from "../src/mesh/files.js";
import type { Inspection } from "../src/mesh/inspect.js";
import { sequence } from "../src/mesh/measure.js";
import type { Mesh } from "../src/mesh/mesh.js";
import { gather } from "../src/mesh/panels.js";
import { spheroid } from "../src/mesh/shapes.js";
import { CLI } from "./support/helmbem.js";
import { inScratchFolder, runProcess, type Usage } from "./support/process.js";
import { holdTo } from "./support/targets.js";

const FILES = [
  "binary.stl",
  "text.stl",
  "text.obj",
  "binary.ply",
  "text.ply",
  "text.off",
  "text.msh",
  "text.bdf",
  "unwelded-binary.stl",
];

/** A bent body: a round one would be spared the search for panels that cut each other. */
function banana(edge: number): Mesh {
  const mesh = spheroid(3, 1, edge);
  const { vertices } = mesh;
  for (let at = 0; at < vertices.length; at += 3) vertices[at + 2] += 0.3 * vertices[at] ** 2;
  return mesh;
}

/** Every panel on vertices of its own, which differ from its neighbours' in the last digits. */
function unwelded(mesh: Mesh): Mesh {
  const vertices = gather(mesh.vertices, 3, mesh.triangles).map(
    (value, at) => value + 2e-6 * ((at * Math.SQRT2) % 1),
  );
  return { ...mesh, vertices, triangles: sequence(mesh.triangles.length) };
}

async function inspect(mesh: Mesh, name: string): Promise<Usage & { panels: number; bytes: number }> {
  const chunks = await writeMesh(name.startsWith("unwelded") ? unwelded(mesh) : mesh, name, {
    binary: name.includes("binary"),
  });
  return inScratchFolder((folder) => {
    for (const chunk of chunks) writeFileSync(join(folder, name), chunk, { flag: "a" });
    const usage = runProcess([process.execPath, CLI, "inspect", name, "--json"], folder);
    const { panels, closed, faults }: Inspection = JSON.parse(
      readFileSync(join(folder, "stdout.txt"), "utf8"),
    );
    if (!closed || faults.length > 0) throw new Error(`${name} did not read back clean.`);
    return { ...usage, panels, bytes: statSync(join(folder, name)).size };
  });
}

const [small, large] = [0.0267, 0.00843].map(banana);
const rows = [];
for (const file of FILES.filter((name) => name.includes(process.argv[2] ?? ""))) {
  const [tenth, whole] = [await inspect(small, file), await inspect(large, file)];
  rows.push({
    file,
    panels: whole.panels,
    "file MB": Math.round(whole.bytes / 1e6),
    "wall s": Number(whole.seconds.toFixed(2)),
    "CPU s": Number(whole.cpuSeconds.toFixed(2)),
    "peak MB": Math.round((whole.peakMiB * 2 ** 20) / 1e6),
    growth: Number((whole.seconds / tenth.seconds).toFixed(1)),
  });
}
console.table(rows);
holdTo("seconds for a million triangles, at worst", Math.max(...rows.map((row) => row["wall s"])), {
  atMost: 15,
});
holdTo("peak memory in MB, at worst", Math.max(...rows.map((row) => row["peak MB"])), { atMost: 1000 });
holdTo("time over that of a tenth the size, at worst", Math.max(...rows.map((row) => row.growth)), {
  atMost: 15,
});
