// The singular terms of the series on a curved element, by quadrature in float64, two points at a time. An element
// that holds the target takes polar coordinates about it; any other is split until a Gauss rule serves each piece.
import {
  ELEMENT_RULES,
  NEAR_POLAR,
  NEAR_RAY_POINTS,
  NEAR_RULES,
  NEAR_SECTOR_POINTS,
  STATIC_TERMS,
} from "../../../src/backends/wasm/element-layout";
import { scratch } from "../scratch";
import { get, inner, minus, put, times, timesPlus, twin } from "./doubles";
import {
  ALONG_A,
  ALONG_B,
  CROSS,
  evaluate,
  handedness,
  job,
  moveTarget,
  nx,
  ny,
  nz,
  operators,
  POINT_BYTES,
  POSITION,
  size,
  writeMonomials,
  X,
  Y,
  Z,
} from "./pair";

// Scratch memory: the points in hand, their monomials, their kernels, and the sums in two lanes.
const POINT = 0;
const MONOMIALS = POINT_BYTES;
const KERNELS = MONOMIALS + 160;
const SUMS = KERNELS + 4 * STATIC_TERMS * 16;

/** A piece that needs a rule past this one is split, which costs less. */
const LAST_PIECE_RULE = 6;
/** Splitting ends here even if the target lies on the element's rim, where the integrals diverge. */
const DEEPEST = 70;
/** The longest range of a sector, in the variable w with tan θ = sinh w. */
const SECTOR: f64 = 2;

// @inline
function storeKernels(out: usize, first: v128, second: v128, third: v128): usize {
  v128.store(out, first);
  v128.store(out, second, 16);
  v128.store(out, third, 32);
  return out + 48;
}

/** Adds two points. `finite` takes the place of `weight` in the one kernel whose integral is a finite part. */
export function addPoints(a: v128, b: v128, weight: v128, finite: v128): void {
  const point = scratch + POINT;
  evaluate(a, b, point);
  writeMonomials(a, b, scratch + MONOMIALS);
  const dx = minus(twin(X), v128.load(point, POSITION));
  const dy = minus(twin(Y), v128.load(point, POSITION + 16));
  const dz = minus(twin(Z), v128.load(point, POSITION + 32));
  const Nx = v128.load(point, CROSS);
  const Ny = v128.load(point, CROSS + 16);
  const Nz = v128.load(point, CROSS + 32);
  const r2 = timesPlus(dx, dx, timesPlus(dy, dy, times(dz, dz)));
  const r = f64x2.sqrt(r2);
  const inverse = f64x2.div(twin(1), r);
  const inverse2 = times(inverse, inverse);
  // F₁ = −g′/r of g = 1/r, r and r³.
  const F0 = times(inverse, inverse2);
  const F1 = f64x2.neg(inverse);
  const F2 = times(twin(-3), r);
  const dn = timesPlus(dx, twin(nx), timesPlus(dy, twin(ny), times(dz, twin(nz))));
  const dN = timesPlus(dx, Nx, timesPlus(dy, Ny, times(dz, Nz)));
  let area = weight;
  if (operators & 5) area = times(weight, f64x2.sqrt(timesPlus(Nx, Nx, timesPlus(Ny, Ny, times(Nz, Nz)))));
  const signed = times(weight, twin(handedness));
  let end = scratch + KERNELS;
  if (operators & 1) end = storeKernels(end, times(area, inverse), times(area, r), times(area, times(r, r2)));
  if (operators & 2) {
    const factor = times(signed, dN);
    end = storeKernels(end, times(factor, F0), times(factor, F1), times(factor, F2));
  }
  if (operators & 4) {
    const factor = f64x2.neg(times(area, dn));
    end = storeKernels(end, times(factor, F0), times(factor, F1), times(factor, F2));
  }
  if (operators & 8) {
    const nN = timesPlus(Nx, twin(nx), timesPlus(Ny, twin(ny), times(Nz, twin(nz))));
    const cosines = times(times(dn, dN), inverse2);
    end = storeKernels(
      end,
      times(times(times(finite, twin(handedness)), F0), timesPlus(twin(-3), cosines, nN)),
      times(times(signed, F1), minus(nN, cosines)),
      times(times(signed, F2), f64x2.add(nN, cosines)),
    );
  }
  for (let kernel = scratch + KERNELS, sums = scratch + SUMS; kernel < end; kernel += 48) {
    const first = v128.load(kernel);
    const second = v128.load(kernel, 16);
    const third = v128.load(kernel, 32);
    for (let at = scratch + MONOMIALS, last = at + 16 * size; at < last; at += 16, sums += 48) {
      const monomial = v128.load(at);
      v128.store(sums, timesPlus(first, monomial, v128.load(sums)));
      v128.store(sums, timesPlus(second, monomial, v128.load(sums, 16)), 16);
      v128.store(sums, timesPlus(third, monomial, v128.load(sums, 32)), 32);
    }
  }
}

/** A number of the first of the points in hand. */
// @inline
function partOf(vector: usize, axis: usize): f64 {
  return load<f64>(scratch + POINT + vector + 16 * axis);
}

// @inline
function dotOf(first: usize, second: usize): f64 {
  return inner(
    partOf(first, 0),
    partOf(first, 1),
    partOf(first, 2),
    partOf(second, 0),
    partOf(second, 1),
    partOf(second, 2),
  );
}

function evaluateAt(a: f64, b: f64): void {
  evaluate(twin(a), twin(b), scratch + POINT);
}

/** The squared length of a step in the tangent plane of the point in hand. */
function squaredLength(da: f64, db: f64): f64 {
  const x = da * partOf(ALONG_A, 0) + db * partOf(ALONG_B, 0);
  const y = da * partOf(ALONG_A, 1) + db * partOf(ALONG_B, 1);
  const z = da * partOf(ALONG_A, 2) + db * partOf(ALONG_B, 2);
  return inner(x, y, z, x, y, z);
}

function squaredDistance(): f64 {
  const x = X - partOf(POSITION, 0);
  const y = Y - partOf(POSITION, 1);
  const z = Z - partOf(POSITION, 2);
  return inner(x, y, z, x, y, z);
}

/** Adds the piece with corners p, q and r, halving its longest edge until a rule serves. */
function addPieces(reaches: usize, depth: i32, pa: f64, pb: f64, qa: f64, qb: f64, ra: f64, rb: f64): void {
  const a = (pa + qa + ra) / 3;
  const b = (pb + qb + rb) / 3;
  evaluateAt(a, b);
  const pq = squaredLength(qa - pa, qb - pb);
  const qr = squaredLength(ra - qa, rb - qb);
  const rp = squaredLength(pa - ra, pb - rb);
  const ratio = Math.sqrt((9 * squaredDistance()) / (2 * (pq + qr + rp) - 3 * min(pq, min(qr, rp))));
  let rule = 0;
  while (rule < ELEMENT_RULES - 1 && ratio < get(reaches, rule)) rule++;
  if (depth < DEEPEST && rule > LAST_PIECE_RULE && ratio < 4) {
    if (pq >= max(qr, rp)) halve(reaches, depth, pa, pb, qa, qb, ra, rb);
    else if (qr >= rp) halve(reaches, depth, qa, qb, ra, rb, pa, pb);
    else halve(reaches, depth, ra, rb, pa, pb, qa, qb);
    return;
  }
  const area = ((qa - pa) * (rb - pb) - (qb - pb) * (ra - pa)) / 2;
  const end = load<usize>(job + 4 * rule, NEAR_RULES + 4);
  for (let at = load<usize>(job + 4 * rule, NEAR_RULES); at < end; at += 48) {
    const s = v128.load(at);
    const t = v128.load(at, 16);
    const weight = times(v128.load(at, 32), twin(area));
    const pointA = timesPlus(s, twin(qa - pa), timesPlus(t, twin(ra - pa), twin(a)));
    addPoints(pointA, timesPlus(s, twin(qb - pb), timesPlus(t, twin(rb - pb), twin(b))), weight, weight);
  }
}

function halve(reaches: usize, depth: i32, pa: f64, pb: f64, qa: f64, qb: f64, ra: f64, rb: f64): void {
  addPieces(reaches, depth + 1, pa, pb, (pa + qa) / 2, (pb + qb) / 2, ra, rb);
  addPieces(reaches, depth + 1, (pa + qa) / 2, (pb + qb) / 2, qa, qb, ra, rb);
}

/**
 * Adds the triangle between the target at (a, b) and the edge that starts at (pa, pb) from it and runs along (da, db).
 * Along each ray the hypersingular kernel takes Hadamard's finite part. What that lacks of the limit from outside is
 * odd about the target, and cancels between opposite rays (Guiggiani and others, 1992).
 */
function addFan(a: f64, b: f64, pa: f64, pb: f64, da: f64, db: f64): void {
  evaluateAt(a, b);
  const l2 = squaredLength(da, db);
  const start = (squaredLength(pa + da, pb + db) - squaredLength(pa, pb) - l2) / (2 * l2);
  const twiceArea = pa * db - pb * da;
  const jacobian = Math.sqrt(dotOf(CROSS, CROSS));
  // The edge's distance from the target, over its length.
  const z = (twiceArea * jacobian) / l2;
  const from = Math.asinh(start / z);
  const range = Math.asinh((start + 1) / z) - from;
  const sectors = <i32>Math.ceil(range / SECTOR);
  const ray = load<usize>(job, NEAR_POLAR);
  const rayPoints = load<usize>(job, NEAR_RAY_POINTS);
  const sectorPoints = load<i32>(job, NEAR_SECTOR_POINTS);
  const sector = ray + 32 * rayPoints;
  for (let index = 0; index < sectors * sectorPoints; index++) {
    const point = index % sectorPoints;
    const growth = Math.exp(
      from + (range * (<f64>(index / sectorPoints) + get(sector, point))) / <f64>sectors,
    );
    const t = (z * (growth - 1 / growth)) / 2 - start;
    const length = (z * (growth + 1 / growth)) / 2;
    const share = twin((twiceArea * length * range * get(sector, sectorPoints + point)) / <f64>sectors);
    const logarithm = twin(Math.log(length * Math.sqrt(l2 / jacobian)));
    for (let at = ray; at < ray + 8 * rayPoints; at += 16) {
      const rho = v128.load(at);
      const finite = timesPlus(logarithm, v128.load(at + 24 * rayPoints), v128.load(at + 16 * rayPoints));
      addPoints(
        timesPlus(rho, twin(pa + t * da), twin(a)),
        timesPlus(rho, twin(pb + t * db), twin(b)),
        times(share, v128.load(at + 8 * rayPoints)),
        times(share, finite),
      );
    }
  }
}

/** Adds the whole element in polar coordinates if the target lies on it, and says whether it does. */
function addIfHeld(inPlane: f64): bool {
  let a: f64 = 0;
  let b: f64 = 0;
  for (let step = 0; step < 20; step++) {
    evaluateAt(a, b);
    if (squaredDistance() <= inPlane * inPlane) break;
    const x = X - partOf(POSITION, 0);
    const y = Y - partOf(POSITION, 1);
    const z = Z - partOf(POSITION, 2);
    const alongA = inner(x, y, z, partOf(ALONG_A, 0), partOf(ALONG_A, 1), partOf(ALONG_A, 2));
    const alongB = inner(x, y, z, partOf(ALONG_B, 0), partOf(ALONG_B, 1), partOf(ALONG_B, 2));
    const da = (dotOf(ALONG_B, ALONG_B) * alongA - dotOf(ALONG_A, ALONG_B) * alongB) / dotOf(CROSS, CROSS);
    const db = (dotOf(ALONG_A, ALONG_A) * alongB - dotOf(ALONG_A, ALONG_B) * alongA) / dotOf(CROSS, CROSS);
    // A step along the surface that is small beside the distance means that the target is off it.
    if (squaredLength(da, db) < 1e-4 * squaredDistance()) return false;
    a = min(max(a + da, -1.0), 1.0);
    b = min(max(b + db, -1.0), 1.0);
    if (step > 2 && max(abs(a), abs(b)) === 1) return false;
  }
  const third: f64 = 1.0 / 3;
  if (squaredDistance() > inPlane * inPlane || min(a, b) <= -third || a + b >= third) return false;
  moveTarget(partOf(POSITION, 0), partOf(POSITION, 1), partOf(POSITION, 2));
  addFan(a, b, -third - a, -third - b, 1, 0);
  addFan(a, b, 2 * third - a, -third - b, -1, 1);
  addFan(a, b, -third - a, 2 * third - b, 0, -1);
  return true;
}

/** Writes the moments of the pair in hand. `reaches` says from how many radii each rule serves a piece. */
export function findCurvedMoments(inPlane: f64, reaches: usize, out: usize): void {
  const count = popcnt(operators);
  const third: f64 = 1.0 / 3;
  memory.fill(scratch + SUMS, 0, 16 * STATIC_TERMS * count * size);
  if (!addIfHeld(inPlane)) addPieces(reaches, 0, -third, -third, 2 * third, -third, -third, 2 * third);
  for (let operator = 0, sums = scratch + SUMS; operator < count; operator++) {
    for (let mu = 0; mu < size; mu++) {
      for (let term = 0; term < STATIC_TERMS; term++, sums += 16)
        put(out, (operator * STATIC_TERMS + term) * size + mu, get(sums, 0) + get(sums, 1));
    }
  }
}
