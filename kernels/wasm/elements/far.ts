// The far part of a term over elements: a Gauss rule on one element, for four targets at once. Near pairs get 0.
import {
  DOUBLE_LAYER,
  ELEMENT_BYTES,
  ELEMENT_CENTRE,
  ELEMENT_HANDEDNESS,
  ELEMENT_NEAR,
  ELEMENT_REACHES,
  ELEMENT_RULES,
  ELEMENT_SHAPE,
  ELEMENT_WEIGHTS,
  FAR_DELAY,
  FAR_ELEMENT_COUNT,
  FAR_ELEMENTS,
  FAR_K,
  FAR_NODES,
  FAR_RULES,
  FAR_TARGET_COUNT,
  FAR_TARGETS,
  FAR_TILE,
  FAR_VARIANT,
  KERNEL_VALUE_BYTES,
  LONG_PHASES,
  RULE_BASIS,
  RULE_BYTES,
  RULE_PLACES,
  RULE_POINTS,
  RULE_SAMPLES,
  SAMPLE_BYTES,
  SINGLE_LAYER,
  TARGETS_BYTES,
  TARGETS_NORMALS,
  TARGETS_POSITIONS,
  TARGETS_SLOPES,
  TARGETS_VALUES,
  WITH_SLOPES,
} from "../../../src/backends/wasm/element-layout";
import { QUAD_BYTES } from "../../../src/backends/wasm/layout";
import {
  BLOCK_BYTES,
  BLOCK_ENTRIES,
  BLOCK_FIRST,
  BLOCK_QUADS,
  BLOCK_ROWS,
  BLOCK_WIDTH,
  BLOCKS_PER_TASK,
} from "../../../src/operators/fmm/layout";
import { cosPi, exp2, sinPi } from "../elementary";
import { add, demote, div, mul, mulAdd, mulSub, splat, sub } from "../lanes";
import { scratch } from "../scratch";
import { samplePoints } from "./sample";

// The record of a point. `findWaves` fills it, and `findKernels` turns it into the kernels of the two layers.
const G_RE = 0;
const G_IM = 16;
const INVERSE = 32;
const SINGLE = 0;
const DOUBLE = 32;

// @inline
function sampleAt(samples: usize, point: u32): usize {
  return samples + (point >> 2) * SAMPLE_BYTES + 4 * (point & 3);
}

/** G, without its 1/4π, and 1/r at each point. The targets lie at (x, y, z) from the element's centre. */
// @inline
// biome-ignore format: the arguments form vectors
function findWaves(
  term: usize, samples: usize, count: u32, long: bool,
  x: v128, y: v128, z: v128, distance: v128, turns: v128, octaves: v128,
): void {
  const turnRate = splat(<f32>(load<f64>(term, FAR_K) * (0.5 / Math.PI)));
  const octaveRate = splat(<f32>(load<f64>(term, FAR_K + 8) * Math.LOG2E));
  for (let point: u32 = 0, out = scratch; point < count; point++, out += KERNEL_VALUE_BYTES) {
    const at = sampleAt(samples, point);
    const sx = v128.load32_splat(at);
    const sy = v128.load32_splat(at, 16);
    const sz = v128.load32_splat(at, 32);
    const dx = sub(x, sx);
    const dy = sub(y, sy);
    const dz = sub(z, sz);
    const r = f32x4.sqrt(mulAdd(dx, dx, mulAdd(dy, dy, mul(dz, dz))));
    const inverse = div(splat(1), r);
    let size = inverse;
    let phase = mul(r, turnRate);
    if (long) {
      // Only the point's lead over the centre is formed in float32.
      const excess = mulAdd(sx, add(x, dx), mulAdd(sy, add(y, dy), mul(sz, add(z, dz))));
      const nearer = div(excess, add(r, distance));
      phase = mulSub(nearer, turnRate, turns);
      size = mul(size, exp2(mulAdd(nearer, octaveRate, octaves)));
    }
    const f = sub(phase, f32x4.nearest(phase));
    const sine = sinPi(f);
    const twice = mul(add(size, size), sine);
    v128.store(out, mulSub(twice, sine, size), G_RE);
    v128.store(out, mul(twice, cosPi(f)), G_IM);
    v128.store(out, inverse, INVERSE);
  }
}

/** Stores value · u + slope · v for the four targets. */
// @inline
function storeWeighted(
  out: usize,
  targets: usize,
  slopes: bool,
  uRe: v128,
  uIm: v128,
  vRe: v128,
  vIm: v128,
): void {
  const valueRe = v128.load(targets, TARGETS_VALUES);
  const valueIm = v128.load(targets, TARGETS_VALUES + 16);
  let re = mulSub(uIm, valueIm, mul(uRe, valueRe));
  let im = mulAdd(uIm, valueRe, mul(uRe, valueIm));
  if (slopes) {
    const slopeRe = v128.load(targets, TARGETS_SLOPES);
    const slopeIm = v128.load(targets, TARGETS_SLOPES + 16);
    re = mulSub(vIm, slopeIm, mulAdd(vRe, slopeRe, re));
    im = mulAdd(vIm, slopeRe, mulAdd(vRe, slopeIm, im));
  }
  v128.store(out, re);
  v128.store(out, im, 16);
}

/** With d the vector to the target, F₁ = −G′/r and F₂ = −F₁′/r, the kernels are G, (d·n′)F₁, −(d·n)F₁ and (n·n′)F₁ − (d·n)(d·n′)F₂. */
export function findKernels(
  term: usize,
  targets: usize,
  samples: usize,
  count: u32,
  x: v128,
  y: v128,
  z: v128,
): void {
  const variant = load<u32>(term, FAR_VARIANT);
  const slopes = (variant & WITH_SLOPES) !== 0;
  const kRe = splat(<f32>load<f64>(term, FAR_K));
  const kIm = splat(<f32>load<f64>(term, FAR_K + 8));
  const k2Re = mulSub(kIm, kIm, mul(kRe, kRe));
  const k2Im = mul(add(kRe, kRe), kIm);
  for (let point: u32 = 0, out = scratch; point < count; point++, out += KERNEL_VALUE_BYTES) {
    const at = sampleAt(samples, point);
    const dx = sub(x, v128.load32_splat(at));
    const dy = sub(y, v128.load32_splat(at, 16));
    const dz = sub(z, v128.load32_splat(at, 32));
    const nx = v128.load(targets, TARGETS_NORMALS);
    const ny = v128.load(targets, TARGETS_NORMALS + 16);
    const nz = v128.load(targets, TARGETS_NORMALS + 32);
    const GRe = v128.load(out, G_RE);
    const GIm = v128.load(out, G_IM);
    const inverse = v128.load(out, INVERSE);
    const decay = add(inverse, kIm);
    const F1Re = mul(mulAdd(GIm, kRe, mul(GRe, decay)), inverse);
    const F1Im = mul(mulSub(GRe, kRe, mul(GIm, decay)), inverse);
    const dn = mulAdd(dx, nx, mulAdd(dy, ny, mul(dz, nz)));
    if (variant & SINGLE_LAYER) {
      const area = v128.load32_splat(at, 96);
      const factor = f32x4.neg(mul(area, dn));
      storeWeighted(
        out + SINGLE,
        targets,
        slopes,
        mul(area, GRe),
        mul(area, GIm),
        mul(factor, F1Re),
        mul(factor, F1Im),
      );
    }
    if (variant & DOUBLE_LAYER) {
      const Nx = v128.load32_splat(at, 48);
      const Ny = v128.load32_splat(at, 64);
      const Nz = v128.load32_splat(at, 80);
      const dN = mulAdd(dx, Nx, mulAdd(dy, Ny, mul(dz, Nz)));
      const both = mul(mul(dn, inverse), mul(dN, inverse));
      const factor = mulSub(splat(3), both, mulAdd(nx, Nx, mulAdd(ny, Ny, mul(nz, Nz))));
      const MpRe = mulAdd(factor, F1Re, mul(both, mulSub(k2Im, GIm, mul(k2Re, GRe))));
      const MpIm = mulAdd(factor, F1Im, mul(both, mulAdd(k2Im, GRe, mul(k2Re, GIm))));
      storeWeighted(out + DOUBLE, targets, slopes, mul(dN, F1Re), mul(dN, F1Im), MpRe, MpIm);
    }
  }
}

// @inline
function addLane(out: usize, re: f32, im: f32): void {
  store<f32>(out, load<f32>(out) + re);
  store<f32>(out, load<f32>(out, 16) + im, 16);
}

/** Sums the kernels against each basis function, and adds the entries to `rows` rows at `out`, from `column` on. */
// @inline
// biome-ignore format: the arguments form groups
function addEntries(
  term: usize, element: usize, rule: usize, near: v128,
  out: usize, stride: usize, rows: u32, column: u32,
): void {
  const variant = load<u32>(term, FAR_VARIANT);
  const count = load<u32>(rule, RULE_POINTS);
  for (let node: u32 = 0; node < load<u32>(term, FAR_NODES); node++) {
    let re = splat(0);
    let im = splat(0);
    for (let layer: u32 = 0; layer < 2; layer++) {
      if (!(variant & (SINGLE_LAYER << layer))) continue;
      let sumRe = splat(0);
      let sumIm = splat(0);
      let kernel = scratch + layer * DOUBLE;
      let basis = load<usize>(rule, RULE_BASIS) + 4 * count * node;
      const end = basis + 4 * count;
      do {
        const value = v128.load32_splat(basis);
        sumRe = mulAdd(value, v128.load(kernel), sumRe);
        sumIm = mulAdd(value, v128.load(kernel, 16), sumIm);
        kernel += KERNEL_VALUE_BYTES;
        basis += 4;
      } while (basis < end);
      const weightRe = v128.load32_splat(element + 16 * node + 8 * layer, ELEMENT_WEIGHTS);
      const weightIm = v128.load32_splat(element + 16 * node + 8 * layer, ELEMENT_WEIGHTS + 4);
      re = mulSub(sumIm, weightIm, mulAdd(sumRe, weightRe, re));
      im = mulAdd(sumIm, weightRe, mulAdd(sumRe, weightIm, im));
    }
    re = v128.andnot(re, near);
    im = v128.andnot(im, near);
    const to = out + ((column + node) >> 2) * QUAD_BYTES + 4 * ((column + node) & 3);
    addLane(to, f32x4.extract_lane(re, 0), f32x4.extract_lane(im, 0));
    if (rows > 1) addLane(to + stride, f32x4.extract_lane(re, 1), f32x4.extract_lane(im, 1));
    if (rows > 2) addLane(to + 2 * stride, f32x4.extract_lane(re, 2), f32x4.extract_lane(im, 2));
    if (rows > 3) addLane(to + 3 * stride, f32x4.extract_lane(re, 3), f32x4.extract_lane(im, 3));
  }
}

/** One coordinate of two targets, from the element's centre, in float64. */
// @inline
function offsets(pair: usize, element: usize, axis: usize): v128 {
  return f64x2.sub(
    v128.load(pair + 32 * axis, TARGETS_POSITIONS),
    v128.load64_splat(element + 8 * axis, ELEMENT_CENTRE),
  );
}

// @inline
function squaredDistances(pair: usize, element: usize): v128 {
  const x = offsets(pair, element, 0);
  const y = offsets(pair, element, 1);
  const z = offsets(pair, element, 2);
  return f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.mul(z, z));
}

// @inline
function turnsOf(term: usize, path: v128): v128 {
  const turns = f64x2.mul(path, f64x2.splat(load<f64>(term, FAR_K) * (0.5 / Math.PI)));
  return f64x2.sub(turns, f64x2.nearest(turns));
}

/** Adds an element's entries with `rows` targets from `first` on, a multiple of four, to the rows from `out` on. */
// biome-ignore format: the arguments form groups
export function addElementRows(
  term: usize, index: u32, first: u32, rows: u32,
  out: usize, stride: usize, column: u32,
): void {
  const element = load<usize>(term, FAR_ELEMENTS) + index * ELEMENT_BYTES;
  const reach = v128.load64_splat(element, ELEMENT_NEAR);
  let sampled = 0;
  for (let row: u32 = 0; row < rows; row += 4) {
    const targets = load<usize>(term, FAR_TARGETS) + ((first + row) >> 2) * TARGETS_BYTES;
    const low = squaredDistances(targets, element);
    const high = squaredDistances(targets + 16, element);
    const near = v128.shuffle<f32>(f64x2.lt(low, reach), f64x2.lt(high, reach), 0, 2, 4, 6);
    if (i32x4.all_true(near)) continue;
    const squared = demote(low, high);
    let choice = 0;
    for (; choice < ELEMENT_RULES - 1; choice++) {
      const tooNear = f32x4.lt(squared, v128.load32_splat(element + 4 * choice, ELEMENT_REACHES));
      if (!v128.any_true(v128.andnot(tooNear, near))) break;
    }
    const rule = term + FAR_RULES + choice * RULE_BYTES;
    const count = load<u32>(rule, RULE_POINTS);
    const samples = scratch + load<usize>(rule, RULE_SAMPLES);
    if (!(sampled & (1 << choice))) {
      samplePoints(element + ELEMENT_SHAPE, load<f32>(element, ELEMENT_HANDEDNESS), load<usize>(rule, RULE_PLACES), count, samples);
      sampled |= 1 << choice;
    }
    const x = demote(offsets(targets, element, 0), offsets(targets + 16, element, 0));
    const y = demote(offsets(targets, element, 1), offsets(targets + 16, element, 1));
    const z = demote(offsets(targets, element, 2), offsets(targets + 16, element, 2));
    if (load<u32>(term, FAR_VARIANT) & LONG_PHASES) {
      const lowPath = f64x2.sub(f64x2.sqrt(low), v128.load64_splat(term, FAR_DELAY));
      const highPath = f64x2.sub(f64x2.sqrt(high), v128.load64_splat(term, FAR_DELAY));
      const turns = demote(turnsOf(term, lowPath), turnsOf(term, highPath));
      const octaves = mul(demote(lowPath, highPath), splat(<f32>(-load<f64>(term, FAR_K + 8) * Math.LOG2E)));
      findWaves(term, samples, count, true, x, y, z, f32x4.sqrt(squared), turns, octaves);
    } else findWaves(term, samples, count, false, x, y, z, x, x, x);
    findKernels(term, targets, samples, count, x, y, z);
    addEntries(term, element, rule, near, out + row * stride, stride, rows - row, column);
  }
}

/** Adds a term to the rows from `matrix` on, from `column` on. */
export function addElementBlock(
  task: u32,
  _thread: u32,
  term: usize,
  matrix: usize,
  stride: usize,
  column: u32,
): void {
  const first = task * FAR_TILE;
  const rows = min<u32>(FAR_TILE, load<u32>(term, FAR_TARGET_COUNT) - first);
  const nodes = load<u32>(term, FAR_NODES);
  for (let element: u32 = 0; element < load<u32>(term, FAR_ELEMENT_COUNT); element++)
    addElementRows(term, element, first, rows, matrix + first * stride, stride, column + element * nodes);
}

/** Fills blocks of the multipole method. `owners` holds for each column the element whose first node it is, or −1. */
export function fillElementBlocks(
  task: u32,
  _thread: u32,
  blocks: usize,
  count: u32,
  term: usize,
  owners: usize,
): void {
  for (let index = task * BLOCKS_PER_TASK; index < min<u32>((task + 1) * BLOCKS_PER_TASK, count); index++) {
    const block = blocks + index * BLOCK_BYTES;
    const width = load<u32>(block, BLOCK_WIDTH);
    const rows = load<u32>(block, BLOCK_ROWS);
    const entries = load<usize>(block, BLOCK_ENTRIES);
    memory.fill(entries, 0, rows * width * QUAD_BYTES);
    for (let column: u32 = 0; column < 4 * width; column++) {
      const quad = load<u32>(load<usize>(block, BLOCK_QUADS) + (column & ~3)) / QUAD_BYTES;
      const element = load<i32>(owners + 4 * (4 * quad + (column & 3)));
      if (element >= 0)
        addElementRows(
          term,
          element,
          load<u32>(block, BLOCK_FIRST),
          rows,
          entries,
          width * QUAD_BYTES,
          column,
        );
    }
  }
}
