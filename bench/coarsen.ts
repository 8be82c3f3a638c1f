// Subdivides a head to over 250,000 faces, coarsens it again for 12 kHz, and compares the two heads' transfer functions.
//   npm run bench -- bench/coarsen.ts HEAD.ply [HERTZ…]
// The head is in millimetres, with its ear canals on the y axis, as Mesh2HRTF's example_head_max_f_16_kHz.ply is.
// With no frequency, nothing is solved.

import { solve } from "../src/acoustics/solve.js";
import { abs, type Complex } from "../src/linalg/complex.js";
import { type Vector3, vectorAt } from "../src/linalg/vector3.js";
import { coarsenMesh, edgeForWave } from "../src/mesh/coarsen/coarsen.js";
import { quality } from "../src/mesh/coarsen/triangle.js";
import { nearestPointOn } from "../src/mesh/curved/nearest.js";
import { inspectMesh } from "../src/mesh/inspect.js";
import { loadMesh } from "../src/mesh/load.js";
import { squaredDistance } from "../src/mesh/measure.js";
import { type Mesh, panelCount } from "../src/mesh/mesh.js";
import { AIR_SPEED } from "../src/mesh/resolution.js";
import { subdivide } from "../src/mesh/subdivide.js";
import { centresOf, earsOf } from "./support/head.js";
import { holdTo } from "./support/targets.js";

const [path, ...hertz] = process.argv.slice(2);
if (!path) throw new Error("Give the path of a head.");
const head: Mesh = await loadMesh(path, { units: "mm" });
let scan = head;
while (panelCount(scan) <= 250_000) scan = subdivide(scan).mesh;

const [left, right] = earsOf(head);

const before = process.cpuUsage();
const { mesh, distance } = coarsenMesh(scan, {
  maxEdge: edgeForWave(scan, AIR_SPEED / 12_000, true),
  ears: [left, right],
});
const { user, system } = process.cpuUsage(before);

function farthest(points: Vector3[], surface: Mesh): number {
  const nearest = nearestPointOn(surface);
  return points.reduce(
    (most, point) => Math.max(most, Math.abs(nearest(point, { within: 2 * distance })?.distance ?? Infinity)),
    0,
  );
}

const qualities = Float64Array.from(mesh.panelGroups, (_, panel) => {
  const [a, b, c] = mesh.triangles.subarray(3 * panel);
  return quality(
    squaredDistance(mesh.vertices, a, b),
    squaredDistance(mesh.vertices, b, c),
    squaredDistance(mesh.vertices, c, a),
  );
}).sort();
const [least, lowest, median] = [0, 0.01, 0.5].map((share) =>
  qualities[Math.floor(share * qualities.length)].toFixed(2),
);
console.log(
  `From ${panelCount(scan)} faces, to within ${distance.toPrecision(3)} m. The ears are at ${left} and ${right}.`,
);
console.log(
  `The quality of the panels is ${least} at least, ${lowest} at the first percentile, and ${median} at the median.`,
);
holdTo("panels", panelCount(mesh), { atMost: 20_000 });
holdTo("CPU seconds", (user + system) / 1e6, { atMost: 30 });
holdTo("faults", inspectMesh(mesh).faults.length, { atMost: 0 });
const corners = Array.from({ length: head.vertices.length / 3 }, (_, vertex) =>
  vectorAt(head.vertices, vertex),
);
holdTo("from the head to the mesh, over the stated distance", farthest(corners, mesh) / distance, {
  atMost: 1,
});
holdTo("from the mesh to the head, over the stated distance", farthest(centresOf(mesh), head) / distance, {
  atMost: 1,
});

for (const frequency of hertz.map(Number)) {
  const levels: number[][] = [];
  for (const data of [head, mesh]) {
    const { results } = await solve({
      ...{ mesh: { data, smooth: false }, frequencies: frequency, order: 0, accuracy: false },
      ...{ hrtf: { left, right, centre: [0, 0, 0] }, points: { type: "sphere", radius: 1.2, step: 15 } },
    });
    levels.push(
      results.flatMap(({ hrtf = [] }) => hrtf.map((ratio) => 20 * Math.log10(abs(ratio as Complex)))),
    );
  }
  const mean =
    levels[0].reduce((sum, level, at) => sum + Math.abs(level - levels[1][at]), 0) / levels[0].length;
  holdTo(`mean difference at ${frequency} Hz over both ears and 266 directions, dB`, mean, { atMost: 1 });
}
