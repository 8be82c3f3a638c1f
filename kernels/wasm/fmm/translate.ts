// Moves expansions in O(p³): turn the axis towards the new centre, shift along that axis, and turn back.
// Four expansions go together if they differ only in azimuth, so that each number of a table is loaded once for all.
// The tables are described in src/operators/fmm/rotation.ts and coaxial.ts.
import {
  COEFFICIENT_BYTES,
  LINK_BYTES,
  LINK_ORDERS,
  LINK_SOURCE,
  LINK_TARGET,
  LINK_TRANSLATION,
  MOST_ORDER,
  SCRATCH_BYTES,
  TRANSLATION_COAXIAL,
  TRANSLATION_ORDER,
  TRANSLATION_PHASES,
  TRANSLATION_ROTATION,
} from "../../../src/operators/fmm/layout";
import { add, mul, mulAdd, mulSub, splat } from "../lanes";

/** One coefficient of four expansions. */
const CELL: usize = 64;
/** Results are written two at a time, so a stage has slack, and what lands there is never read. */
const STAGE: usize = CELL * (MOST_ORDER + 2) * (MOST_ORDER + 2);

// @inline
function swapCosAndSin(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 1, 0, 3, 2);
}

/** a + i b */
// @inline
function plusITimes(a: v128, b: v128): v128 {
  return add(a, v128.xor(v128.shuffle<f32>(b, b, 2, 3, 0, 1), i32x4(1 << 31, 1 << 31, 0, 0)));
}

/**
 * Sums the cells from `from` up to `end` twice, with the two factors at the start of each row of a matrix. In a
 * rotation these are pairs for two results, `gap` apart. Otherwise they are the two parts of one complex factor.
 */
// @inline
// biome-ignore format: the arguments form groups
function combine(
  rotation: bool, matrix: usize, pitch: usize,
  from: usize, end: usize, step: usize, out: usize, gap: usize,
): void {
  let a0 = splat(0);
  let a1 = a0;
  let a2 = a0;
  let a3 = a0;
  let b0 = a0;
  let b1 = a0;
  let b2 = a0;
  let b3 = a0;
  let at = from;
  let row = matrix;
  do {
    const a = rotation ? v128.load64_splat(row) : v128.load32_splat(row);
    const b = rotation ? v128.load64_splat(row, 8) : v128.load32_splat(row, 4);
    let v = v128.load(at);
    a0 = mulAdd(v, a, a0);
    b0 = mulAdd(v, b, b0);
    v = v128.load(at, 16);
    a1 = mulAdd(v, a, a1);
    b1 = mulAdd(v, b, b1);
    v = v128.load(at, 32);
    a2 = mulAdd(v, a, a2);
    b2 = mulAdd(v, b, b2);
    v = v128.load(at, 48);
    a3 = mulAdd(v, a, a3);
    b3 = mulAdd(v, b, b3);
    at += step;
    row += pitch;
  } while (at < end);
  v128.store(out, rotation ? a0 : plusITimes(a0, b0));
  v128.store(out, rotation ? a1 : plusITimes(a1, b1), 16);
  v128.store(out, rotation ? a2 : plusITimes(a2, b2), 32);
  v128.store(out, rotation ? a3 : plusITimes(a3, b3), 48);
  if (!rotation) return;
  v128.store(out + gap, b0);
  v128.store(out + gap, b1, 16);
  v128.store(out + gap, b2, 32);
  v128.store(out + gap, b3, 48);
}

/** From cells that lie degree by degree to cells that lie m by m, in rows of `row` bytes. */
export function turnToAxis(
  rotation: usize,
  from: usize,
  order: u32,
  mostM: u32,
  out: usize,
  row: usize,
): void {
  for (let n: u32 = 0, matrix = rotation, first = from; n <= order; n++) {
    const pitch: usize = 8 * (n + 1);
    const end = first + CELL * (n + 1);
    for (let m: u32 = 0, last = min(n, mostM); m <= last; m += 2) {
      combine(true, matrix + 8 * m, pitch, first, end, CELL, out + m * row + CELL * n, row);
    }
    first = end;
    matrix += pitch * (n + 1);
  }
}

// biome-ignore format: the arguments form groups
export function shiftAlongAxis(
  translation: usize, from: usize, order: u32, newOrder: u32, mostM: u32, out: usize, row: usize,
): void {
  let matrix = load<usize>(translation, TRANSLATION_COAXIAL);
  for (let m: u32 = 0, size = load<u32>(translation, TRANSLATION_ORDER) + 1; m <= mostM; m++, size--) {
    const first = from + m * (row + CELL);
    const end = from + m * row + CELL * (order + 1);
    for (let l = m; l <= newOrder; l++) {
      combine(false, matrix + 8 * (l - m), 8 * size, first, end, CELL, out + m * row + CELL * l, 0);
    }
    matrix += 8 * size * size;
  }
}

export function turnBack(rotation: usize, from: usize, order: u32, mostM: u32, out: usize, row: usize): void {
  for (let n: u32 = 0, matrix = rotation, to = out; n <= order; n++) {
    const pitch: usize = 8 * (n + 1);
    const first = from + CELL * n;
    const end = first + row * (min(n, mostM) + 1);
    for (let m: u32 = 0; m <= n; m += 2)
      combine(true, matrix + 8 * m, pitch, first, end, row, to + CELL * m, CELL);
    to += CELL * (n + 1);
    matrix += pitch * (n + 1);
  }
}

// @inline
function orderOf(link: usize, which: usize): u32 {
  return load<u8>(link + which, LINK_ORDERS);
}

// @inline
function tableOf(link: usize, which: usize): usize {
  return load<usize>(load<usize>(link, LINK_TRANSLATION) + which);
}

// @inline
function expansionBytes(order: u32): usize {
  return (COEFFICIENT_BYTES / 2) * (order + 1) * (order + 2);
}

/** Turns a link's source about z into one place of each cell, with zeros up to the degree `order`. */
// @inline
function takeSource(link: usize, set: usize, order: u32, out: usize): void {
  let phase = tableOf(link, TRANSLATION_PHASES);
  let at = set + load<u32>(link, LINK_SOURCE);
  let to = out;
  const end = at + expansionBytes(orderOf(link, 0));
  do {
    const v = v128.load(at);
    v128.store(to, mulAdd(swapCosAndSin(v), v128.load64_splat(phase, 8), mul(v, v128.load64_splat(phase))));
    at += COEFFICIENT_BYTES;
    phase += COEFFICIENT_BYTES;
    to += CELL;
  } while (at < end);
  for (const last = out + 4 * expansionBytes(order); to < last; to += CELL) v128.store(to, splat(0));
}

// @inline
function giveTarget(link: usize, set: usize, from: usize): void {
  let phase = tableOf(link, TRANSLATION_PHASES);
  let to = set + load<u32>(link, LINK_TARGET);
  let at = from;
  const end = to + expansionBytes(orderOf(link, 1));
  do {
    const v = v128.load(at);
    const back = mulSub(swapCosAndSin(v), v128.load64_splat(phase, 8), mul(v, v128.load64_splat(phase)));
    v128.store(to, add(v128.load(to), back));
    to += COEFFICIENT_BYTES;
    phase += COEFFICIENT_BYTES;
    at += CELL;
  } while (to < end);
}

/** `batch` lists `count` pairs of a link and a set of expansions. */
export function followBatch(batch: usize, count: u32, work: usize): void {
  let order: u32 = 0;
  let newOrder: u32 = 0;
  let mostM: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const link = load<usize>(batch + 8 * i);
    order = max(order, orderOf(link, 0));
    newOrder = max(newOrder, orderOf(link, 1));
    mostM = max(mostM, orderOf(link, 2));
  }
  const first = load<usize>(batch);
  const row = CELL * (max(order, newOrder) + 1);
  const other = work + min(STAGE, row * (max(order, newOrder) + 2));
  // Leftovers in an empty place could decay into slow subnormal numbers.
  if (count < 4) memory.fill(work, 0, 4 * expansionBytes(order));
  for (let i: u32 = 0; i < count; i++) {
    takeSource(load<usize>(batch + 8 * i), load<usize>(batch + 8 * i, 4), order, work + 16 * i);
  }
  turnToAxis(tableOf(first, TRANSLATION_ROTATION), work, order, mostM, other, row);
  shiftAlongAxis(load<usize>(first, LINK_TRANSLATION), other, order, newOrder, mostM, work, row);
  turnBack(tableOf(first, TRANSLATION_ROTATION), work, newOrder, mostM, other, row);
  for (let i: u32 = 0; i < count; i++) {
    giveTarget(load<usize>(batch + 8 * i), load<usize>(batch + 8 * i, 4), other + 16 * i);
  }
}

// @inline
function shareTables(link: usize, other: usize): bool {
  return (
    tableOf(link, TRANSLATION_ROTATION) === tableOf(other, TRANSLATION_ROTATION) &&
    tableOf(link, TRANSLATION_COAXIAL) === tableOf(other, TRANSLATION_COAXIAL)
  );
}

/** Follows the links from `ranges[task]` up to the next task's, for sets of expansions `stride` bytes apart. */
// biome-ignore format: a task's own arguments come second
export function followLinks(
  task: u32, thread: u32,
  links: usize, ranges: usize, expansions: usize, stride: usize, vectors: u32, scratch: usize,
): void {
  const batch = scratch + thread * SCRATCH_BYTES;
  const end = links + LINK_BYTES * load<u32>(ranges + 4 * task, 4);
  let count: u32 = 0;
  for (let link = links + LINK_BYTES * load<u32>(ranges + 4 * task); link < end; link += LINK_BYTES) {
    const closing = link + LINK_BYTES === end || !shareTables(link, link + LINK_BYTES);
    for (let vector: u32 = 0; vector < vectors; vector++) {
      store<usize>(batch + 8 * count, link);
      store<usize>(batch + 8 * count, expansions + vector * stride, 4);
      if (++count < 4 && !(closing && vector + 1 === vectors)) continue;
      followBatch(batch, count, batch + CELL);
      count = 0;
    }
  }
}
