// The entries of near pairs at one wavenumber, in float64: the static moments times their coefficients, plus a Gauss
// rule on the rest of the series, which is smooth. A complex number takes the two lanes of a vector.
import {
  NEAR_BASIS,
  NEAR_DOUBLE,
  NEAR_ENTRIES,
  NEAR_MOMENTS,
  NEAR_RATE,
  NEAR_REST_RULES,
  NEAR_RULES,
  NEAR_SERIES,
  NEAR_SINGLE,
  NEAR_SLOPES,
  NEAR_STARTS,
  NEAR_VALUES,
  STATIC_TERMS,
} from "../../../src/backends/wasm/element-layout";
import { scratch } from "../scratch";
import { both, complexTimes, inner, plus, times, timesPlus, twin } from "./doubles";
import {
  CROSS,
  evaluate,
  handedness,
  job,
  nx,
  ny,
  nz,
  operators,
  POINT_BYTES,
  POSITION,
  size,
  takeElement,
  takePair,
  target,
  writeMonomials,
  X,
  Y,
  Z,
} from "./pair";

// Scratch memory: the sums of the two layers by monomial, then the rule's points, two to a record.
const SUMS = 0;
const LAYER_BYTES = 160;
const RECORDS = 2 * LAYER_BYTES;
const MONOMIALS = POINT_BYTES;
const AREA = MONOMIALS + 160;
const KERNELS = AREA + 16;
const RECORD_BYTES = KERNELS + 64;

/** Writes a rule's points on the element in hand, their normals scaled by their areas. Returns where they end. */
function placeRule(rule: i32): usize {
  let record = scratch + RECORDS;
  const end = load<usize>(job + 4 * rule, NEAR_RULES + 4);
  for (let at = load<usize>(job + 4 * rule, NEAR_RULES); at < end; at += 48, record += RECORD_BYTES) {
    evaluate(v128.load(at), v128.load(at, 16), record);
    writeMonomials(v128.load(at), v128.load(at, 16), record + MONOMIALS);
    let squared = twin(0);
    for (let axis = record; axis < record + 48; axis += 16) {
      const part = times(v128.load(axis, CROSS), times(v128.load(at, 32), twin(handedness / 2)));
      v128.store(axis, part, CROSS);
      squared = timesPlus(part, part, squared);
    }
    v128.store(record, f64x2.sqrt(squared), AREA);
  }
  return record;
}

/** Adds `factor` times real numbers to the sums of a layer. */
// @inline
function addToLayer(layer: i32, factor: v128, numbers: usize): void {
  const first = scratch + SUMS + layer * LAYER_BYTES;
  for (let sum = first, at = numbers; sum < first + 16 * size; sum += 16, at += 8)
    v128.store(sum, timesPlus(factor, v128.load64_splat(at), v128.load(sum)));
}

// @inline
function cubicAt(at: usize, t: v128): v128 {
  const high = timesPlus(v128.load(at, 144), t, v128.load(at, 96));
  return timesPlus(timesPlus(high, t, v128.load(at, 48)), t, v128.load(at));
}

/** Writes the rest of the two layers' kernels at one point. */
// @inline
function findRest(point: usize, value: v128, slope: v128, out: usize): void {
  const dx = X - load<f64>(point, POSITION);
  const dy = Y - load<f64>(point, POSITION + 16);
  const dz = Z - load<f64>(point, POSITION + 32);
  const place = Math.sqrt(inner(dx, dy, dz, dx, dy, dz)) * load<f64>(job, NEAR_RATE);
  const cubics = load<usize>(job, NEAR_SERIES) + 16 * STATIC_TERMS + 192 * <i32>place;
  const t = twin(place - floor(place));
  const F1 = cubicAt(cubics + 16, t);
  const dn = inner(dx, dy, dz, nx, ny, nz);
  if (load<usize>(job, NEAR_SINGLE)) {
    const kernel = plus(complexTimes(cubicAt(cubics, t), value), complexTimes(times(F1, twin(-dn)), slope));
    v128.store(out, times(kernel, v128.load64_splat(point, AREA)));
  }
  if (load<usize>(job, NEAR_DOUBLE)) {
    const Nx = load<f64>(point, CROSS);
    const Ny = load<f64>(point, CROSS + 16);
    const Nz = load<f64>(point, CROSS + 32);
    const dN = inner(dx, dy, dz, Nx, Ny, Nz);
    const Mp = timesPlus(
      F1,
      twin(inner(nx, ny, nz, Nx, Ny, Nz)),
      times(cubicAt(cubics + 32, t), twin(-dn * dN)),
    );
    v128.store(out, plus(complexTimes(times(F1, twin(dN)), value), complexTimes(Mp, slope)), 16);
  }
}

/** Sets the sums of each layer to the rule's integrals of the rest. Its records end at `end`. */
export function sumRest(end: usize, value: v128, slope: v128): void {
  for (let record = scratch + RECORDS; record < end; record += RECORD_BYTES) {
    findRest(record, value, slope, record + KERNELS);
    findRest(record + 8, value, slope, record + KERNELS + 32);
  }
  for (let layer = 0; layer < 2; layer++) {
    if (!load<usize>(job + 4 * layer, NEAR_SINGLE)) continue;
    for (let mu = 0; mu < size; mu++) {
      let first = twin(0);
      let second = twin(0);
      for (let record = scratch + RECORDS; record < end; record += RECORD_BYTES) {
        const monomials = record + 16 * mu;
        const kernels = record + 16 * layer;
        first = timesPlus(v128.load(kernels, KERNELS), v128.load64_splat(monomials, MONOMIALS), first);
        second = timesPlus(
          v128.load(kernels, KERNELS + 32),
          v128.load64_splat(monomials, MONOMIALS + 8),
          second,
        );
      }
      v128.store(scratch + SUMS + layer * LAYER_BYTES + 16 * mu, plus(first, second));
    }
  }
}

function addStatic(pair: i32, value: v128, slope: v128): void {
  let moments = load<usize>(job, NEAR_MOMENTS) + 8 * pair * popcnt(operators) * STATIC_TERMS * size;
  for (let operator = 0; operator < 4; operator++) {
    if (!(operators & (1 << operator))) continue;
    for (let term = 0; term < STATIC_TERMS; term++, moments += 8 * size)
      addToLayer(
        operator & 1,
        complexTimes(operator < 2 ? value : slope, v128.load(load<usize>(job, NEAR_SERIES) + 16 * term)),
        moments,
      );
  }
}

/** Turns the sums by monomial into weighted entries by node. */
function writeEntries(element: i32, out: usize): void {
  for (let node = 0; node < size; node++) {
    let entry = twin(0);
    for (let layer = 0; layer < 2; layer++) {
      const weights = load<usize>(job + 4 * layer, NEAR_SINGLE);
      if (!weights) continue;
      let sum = twin(0);
      for (let mu = 0; mu < size; mu++) {
        const part = v128.load(scratch + SUMS + layer * LAYER_BYTES + 16 * mu);
        sum = timesPlus(part, both(load<usize>(job, NEAR_BASIS), node * size + mu), sum);
      }
      entry = plus(entry, complexTimes(sum, v128.load(weights + 16 * (element * size + node))));
    }
    v128.store(out + 16 * node, times(entry, twin(0.25 / Math.PI)));
  }
}

/** Each task is one element. */
export function findNearEntries(element: i32, _thread: u32, ofJob: usize): void {
  takeElement(ofJob, element);
  const starts = load<usize>(job, NEAR_STARTS) + 4 * element;
  if (load<i32>(starts) === load<i32>(starts, 4)) return;
  const end = placeRule(load<i32>(load<usize>(job, NEAR_REST_RULES) + 4 * element));
  for (let pair = load<i32>(starts); pair < load<i32>(starts, 4); pair++) {
    takePair(pair);
    const value = v128.load(load<usize>(job, NEAR_VALUES) + 16 * target);
    const slope = v128.load(load<usize>(job, NEAR_SLOPES) + 16 * target);
    sumRest(end, value, slope);
    addStatic(pair, value, slope);
    writeEntries(element, load<usize>(job, NEAR_ENTRIES) + 16 * pair * size);
  }
}
