// A tile is filled in passes. Each adds one term, or as much of it as the device's limits allow.

import { InputError } from "../../base/errors.js";
import type { PanelQuadrature } from "../../integrals/panel-rules.js";
import { triangleRule } from "../../integrals/rules.js";
import { type Complex, multiply } from "../../linalg/complex.js";
import type { Panels } from "../../mesh/panels.js";
import { widthOf } from "../../space/space.js";
import { timed } from "../backend.js";
import { blockOf, cutBlock, isOverElements, type Term, type TermSum } from "../term.js";
import { findAnchors, packSources, packViews } from "./anchors.js";
import { type Grid, type KernelName, type Shape, shapeFor, withScratch } from "./device.js";
import { type ElementPass, planElementPass } from "./elements.js";
import { drained, type Engine } from "./engine.js";
import { JOB_HEAD, SERIES_QUADS, VIEW_QUADS } from "./layout.js";
import { NearLists } from "./near-lists.js";
import { chooseFarRule, findNeighbours, pointCount } from "./neighbours.js";
import type { Records } from "./records.js";

interface Pass {
  term: Term<Panels>;
  rule: number;
  views: Float32Array;
  sources: Float32Array;
  near: NearLists;
}

export interface TileWork {
  quadratureFor(k: Complex): PanelQuadrature;
  /** Called after each pass, with the entries that it covered. */
  passed(entries: number): Promise<void>;
}

/** Two rows to a quad, and a column of zeros where the number is odd. */
export function tileShape({ rows, columns }: { rows: number; columns: number }): Shape {
  return [Math.ceil(rows / 2), columns + (columns % 2)];
}

/** The entries of `block`, or undefined if it has no terms. */
export async function assembleTile(
  engine: Engine,
  block: TermSum,
  work: TileWork,
): Promise<Grid | undefined> {
  const pending = block.terms.toReversed();
  let tile: Grid | undefined;
  try {
    for (let term = pending.pop(); term; term = pending.pop()) {
      const quadrature = work.quadratureFor(term.k);
      const pass = await timed(engine.timings, "upload", () =>
        isOverElements(term)
          ? planElementPass(term, quadrature.tolerance, engine.tuning)
          : planPass(engine, term as Term<Panels>, quadrature),
      );
      if (pass) {
        const earlier = tile;
        const shape = tileShape(block);
        tile = await ("job" in pass
          ? runElementPass(engine, pass, shape, earlier)
          : runPass(engine, pass, shape, earlier));
        earlier?.release();
      } else pending.push(...halves(term));
      await work.passed(pass ? term.targets.count * term.sources.count : 0);
    }
    return tile;
  } catch (error) {
    tile?.release();
    throw error;
  }
}

/** Undefined if the term is too much for one pass. */
function planPass(
  { tuning, lists }: Engine,
  term: Term<Panels>,
  quadrature: PanelQuadrature,
): Pass | undefined {
  const { targets, sources } = term;
  const far = chooseFarRule(term, quadrature, tuning.pairCost);
  if (pointCount(far.rule) * targets.count * sources.count > tuning.dispatchPoints) return undefined;
  const anchors = findAnchors(sources, term.k, quadrature.tolerance);
  if (VIEW_QUADS * anchors.length * targets.count > tuning.listQuads) return undefined;
  const neighbours = findNeighbours(term, far, tuning.listQuads / SERIES_QUADS);
  const near = new NearLists(term, quadrature, lists);
  if (!neighbours || !near.fill(neighbours)) return undefined;
  const views = packViews(term, anchors);
  return { term, rule: far.rule, views, sources: packSources(term, anchors, neighbours), near };
}

function halves(term: Term): Term[] {
  const block = blockOf(term);
  const width = widthOf(term.sources);
  if (block.rows * block.columns === width) {
    const place = term.sources.centres
      .slice(0, 3)
      .map((value) => Number(value.toPrecision(4)))
      .join(", ");
    throw new InputError(`The panel at (${place}) is too many wavelengths across. Refine the mesh.`);
  }
  const [start, size] =
    block.rows > block.columns || block.columns === width
      ? (["row", "rows"] as const)
      : (["column", "columns"] as const);
  const half = size === "rows" ? block.rows >> 1 : width * ((block.columns / width) >> 1);
  const parts = [
    { ...block, [size]: half },
    { ...block, [start]: block[start] + half, [size]: block[size] - half },
  ];
  return parts.map((part) => {
    const [cut] = cutBlock({ ...block, terms: [term] }, part).terms;
    return { ...cut, row: part.row, column: part.column };
  });
}

/** Three quads, the second being k and k², then the points of a rule. */
function packJob(k: Complex, rule: number, first: number[], third: number[] = []): Float32Array {
  const { points } = triangleRule(rule);
  const job = new Float32Array(4 * (JOB_HEAD + pointCount(rule)));
  job.set(first);
  job.set([...k, ...multiply(k, k)], 4);
  job.set(third, 8);
  for (let at = 0; at < points.length; at++) job[4 * JOB_HEAD + at + Math.floor(at / 3)] = points[at];
  return job;
}

function runPass(engine: Engine, pass: Pass, shape: Shape, earlier?: Grid): Promise<Grid> {
  const { device } = engine;
  const { term, rule, near } = pass;
  const { row, rows, column, columns } = blockOf(term);
  return withScratch(async (scratch) => {
    const upload = (quads: Float32Array) => scratch.add(device.upload(quads));
    const uploadList = (records: Records, turns: number) =>
      records.count > 0
        ? [packJob(term.k, near.rule, [records.count, turns]), records.packed()].map(upload)
        : [];
    const flags = [pointCount(rule), term.transposed ? 1 : 0, earlier ? 1 : 0];
    const { job, views, sources, series, rules, pairs } = await drained(engine, "upload", () => ({
      job: upload(packJob(term.k, rule, [row, row + rows, column, column + columns], flags)),
      views: upload(pass.views),
      sources: upload(pass.sources),
      series: uploadList(near.bySeries, near.terms),
      rules: uploadList(near.byRule, pointCount(near.rule)),
      pairs: uploadList(near.pairs, 0),
    }));
    // An input that is never read must still be bound; the job stands in for it.
    const runList = (kernel: KernelName, { count }: Records, inputs: Grid[]) =>
      count > 0 ? scratch.add(device.run(kernel, shapeFor(count), inputs)) : job;
    const tile = await drained(engine, "kernel", () => {
      const bySeries = runList("integrateBySeries", near.bySeries, series);
      const byRule = runList("integrateByRule", near.byRule, rules);
      const entries = runList("sumPieces", near.pairs, [...pairs, bySeries, byRule]);
      return scratch.add(device.run("addTerm", shape, [job, earlier ?? job, views, sources, entries]));
    });
    return scratch.keep(tile);
  });
}

function runElementPass(engine: Engine, pass: ElementPass, shape: Shape, earlier?: Grid): Promise<Grid> {
  const { device } = engine;
  pass.job[10] = earlier ? 1 : 0;
  return withScratch(async (scratch) => {
    const [job, ...lists] = await drained(engine, "upload", () =>
      [pass.job, pass.views, pass.sources, pass.near].map((quads) => scratch.add(device.upload(quads))),
    );
    const run = () => scratch.add(device.run("addElementTerm", shape, [job, earlier ?? job, ...lists]));
    return scratch.keep(await drained(engine, "kernel", run));
  });
}
