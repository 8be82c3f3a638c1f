// The entries of near pairs at one wavenumber, in float64: the static moments times their coefficients, plus a Gauss
// rule on the rest of the series, which is smooth. A complex number takes the two lanes of a vector.
import {
  NEAR_BASIS,
  NEAR_DOUBLE,
  NEAR_ENTRIES,
  NEAR_K,
  NEAR_MOMENTS,
  NEAR_REST_RULES,
  NEAR_RULES,
  NEAR_SERIES,
  NEAR_SINGLE,
  NEAR_SLOPES,
  NEAR_STARTS,
  NEAR_VALUES,
  SERIES_PHASE,
  SERIES_POWERS,
  STATIC_TERMS,
} from "../../../src/backends/wasm/element-layout";
import { scratch } from "../scratch";
import { both, complexTimes, get, inner, minus, plus, times, timesPlus, twin } from "./doubles";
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
const RECORD_BYTES = AREA + 16;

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

// @inline
function coefficient(power: i32): v128 {
  return v128.load(load<usize>(job, NEAR_SERIES) + 16 * power);
}

/** Adds `factor` times real numbers that lie `step` bytes apart to the sums of a layer. */
// @inline
function addToLayer(layer: i32, factor: v128, numbers: usize, step: usize): void {
  const first = scratch + SUMS + layer * LAYER_BYTES;
  for (let sum = first, at = numbers; sum < first + 16 * size; sum += 16, at += step)
    v128.store(sum, timesPlus(factor, v128.load64_splat(at), v128.load(sum)));
}

/** Adds the rest of the kernels at one point: G, F₁ = −G′/r and F₂ = −F₁′/r, each less its static terms. */
export function addRest(point: usize, wavenumber: f64, value: v128, slope: v128): void {
  const dx = X - load<f64>(point, POSITION);
  const dy = Y - load<f64>(point, POSITION + 16);
  const dz = Z - load<f64>(point, POSITION + 32);
  const r2 = inner(dx, dy, dz, dx, dy, dz);
  const r = Math.sqrt(r2);
  let G = twin(0);
  let F1 = twin(0);
  let F2 = twin(0);
  if (wavenumber * r < SERIES_PHASE) {
    for (let q = min(SERIES_POWERS, 8 + <i32>(5.5 * wavenumber * r)); q >= 5; q--) {
      const term = times(coefficient(q), twin(<f64>(q - 1)));
      G = timesPlus(G, twin(r), coefficient(q));
      F1 = timesPlus(F1, twin(r), term);
      F2 = timesPlus(F2, twin(r), times(term, twin(<f64>(q - 3))));
    }
    G = timesPlus(timesPlus(G, twin(r2), coefficient(3)), twin(r2), coefficient(1));
    F1 = timesPlus(F1, twin(-r2), times(coefficient(3), twin(-2)));
  } else {
    const phase = load<f64>(job, NEAR_K) * r;
    const magnitude = Math.exp(-load<f64>(job, NEAR_K + 8) * r) / r;
    const whole = f64x2(magnitude * Math.cos(phase), magnitude * Math.sin(phase));
    const first = times(complexTimes(whole, minus(f64x2(1 / r, 0), coefficient(1))), twin(1 / r));
    const second = times(
      timesPlus(first, twin(3), times(complexTimes(whole, coefficient(2)), twin(2))),
      twin(1 / r2),
    );
    const term0 = f64x2(1 / r, 0);
    const term2 = times(coefficient(2), twin(r));
    const term4 = times(coefficient(4), twin(r * r2));
    G = minus(whole, plus(term0, plus(term2, term4)));
    F1 = timesPlus(timesPlus(term4, twin(3), minus(term2, term0)), twin(1 / r2), first);
    F2 = timesPlus(timesPlus(plus(term0, term4), twin(-3), term2), twin(1 / (r2 * r2)), second);
  }
  const dn = inner(dx, dy, dz, nx, ny, nz);
  if (load<usize>(job, NEAR_SINGLE)) {
    const kernel = plus(complexTimes(G, value), complexTimes(times(F1, twin(-dn)), slope));
    addToLayer(0, times(kernel, v128.load64_splat(point, AREA)), point + MONOMIALS, 16);
  }
  if (load<usize>(job, NEAR_DOUBLE)) {
    const Nx = load<f64>(point, CROSS);
    const Ny = load<f64>(point, CROSS + 16);
    const Nz = load<f64>(point, CROSS + 32);
    const dN = inner(dx, dy, dz, Nx, Ny, Nz);
    const Mp = timesPlus(F1, twin(inner(nx, ny, nz, Nx, Ny, Nz)), times(F2, twin(-dn * dN)));
    addToLayer(
      1,
      plus(complexTimes(times(F1, twin(dN)), value), complexTimes(Mp, slope)),
      point + MONOMIALS,
      16,
    );
  }
}

function addStatic(pair: i32, value: v128, slope: v128): void {
  let moments = load<usize>(job, NEAR_MOMENTS) + 8 * pair * popcnt(operators) * STATIC_TERMS * size;
  for (let operator = 0; operator < 4; operator++) {
    if (!(operators & (1 << operator))) continue;
    for (let term = 0; term < STATIC_TERMS; term++, moments += 8 * size)
      addToLayer(operator & 1, complexTimes(operator < 2 ? value : slope, coefficient(2 * term)), moments, 8);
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
  const wavenumber = Math.hypot(get(job + NEAR_K, 0), get(job + NEAR_K, 1));
  for (let pair = load<i32>(starts); pair < load<i32>(starts, 4); pair++) {
    takePair(pair);
    const value = v128.load(load<usize>(job, NEAR_VALUES) + 16 * target);
    const slope = v128.load(load<usize>(job, NEAR_SLOPES) + 16 * target);
    memory.fill(scratch + SUMS, 0, 2 * LAYER_BYTES);
    for (let record = scratch + RECORDS; record < end; record += RECORD_BYTES) {
      addRest(record, wavenumber, value, slope);
      if (load<f64>(record, AREA + 8) > 0) addRest(record + 8, wavenumber, value, slope);
    }
    addStatic(pair, value, slope);
    writeEntries(element, load<usize>(job, NEAR_ENTRIES) + 16 * pair * size);
  }
}
