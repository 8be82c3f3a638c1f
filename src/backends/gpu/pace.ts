// How fast a device is beside the SIMD threads, measured on spheres when it opens.
import { complexArray } from "../../linalg/complex-array.js";
import { panelsOf } from "../../mesh/panels.js";
import { sphere } from "../../mesh/shapes.js";
import type { Backend, Pace } from "../backend.js";

/** The spheres have 80 to 5,120 panels. The first shows the wait, and the threads are timed on the third. */
const LEVELS = [1, 2, 3, 4];
const THREADS_LEVEL = 3;
/** A device that has taken this many milliseconds, beyond its waits, is given no larger sphere. */
const LONG_ENOUGH = 150;

/** Milliseconds, and the entries that they are for. */
interface Trial {
  entries: number;
  assembly: number;
  product: number;
}

async function trial(backend: Pick<Backend, "assemble">, level: number): Promise<Trial> {
  const panels = panelsOf(sphere(1, level));
  const { count } = panels;
  const ones = complexArray(count, [1, 0]);
  const terms = [
    { k: [level, 0] as [number, number], targets: panels, sources: panels, weights: { M: ones, Mp: ones } },
  ];
  const start = performance.now();
  const matrix = await backend.assemble({ rows: count, columns: count, terms });
  try {
    const assembled = performance.now();
    await matrix.multiply([ones]);
    return { entries: count ** 2, assembly: assembled - start, product: performance.now() - assembled };
  } finally {
    matrix.dispose();
  }
}

export async function paceOf(
  device: Pick<Backend, "assemble">,
  threads: Pick<Backend, "assemble">,
): Promise<Pace> {
  // The first call starts the threads and compiles their kernels.
  await trial(threads, THREADS_LEVEL);
  const own = await trial(threads, THREADS_LEVEL);
  const unit = own.assembly / own.entries;
  const least = await trial(device, LEVELS[0]);
  let last = least;
  for (const level of LEVELS.slice(1)) {
    last = await trial(device, level);
    if (last.assembly - least.assembly > LONG_ENOUGH) break;
  }
  const perEntry = (key: "assembly" | "product"): number =>
    // A coarse timer can hide the whole difference.
    Math.max(last[key] - least[key], last[key] / 100) / (last.entries * unit);
  return {
    start: least.assembly / unit,
    integrate: perEntry("assembly"),
    wait: least.product / unit,
    read: perEntry("product"),
  };
}
