// The singular terms of the Gumerov–Duraiswami series on a flat element, for polynomial densities, in closed form.
// docs/method.md derives the recurrences. With α and β the element's coordinates from the target's foot, h its
// height, μ = αⁱβʲ of degree n, and an edge's outward normal m at the distance z from the foot:
//
//     A_s[μ] = ∫ μ rˢ dS      E_s[μ] = ∫ μ rˢ dl      Z_s = Σ z E_s      X_s[μ; v] = A_s[v·∇μ] − Σ (v·m) E_s[μ]
//     (n + 2 + s) A_s = Z_s + s h² A_{s−2}      A_{−3}[αμ] = X_{−1}[μ; ∇α]      h A_{−3}[1] = the solid angle
//
// A power is numbered by its level: s = 2 · level − 3.
import { STATIC_TERMS } from "../../../src/backends/wasm/element-layout";
import { scratch } from "../scratch";
import { get, inner, put } from "./doubles";
import { handedness, nx, ny, nz, operators, order, shape, size, X, Y, Z } from "./pair";

const LEVELS = STATIC_TERMS + 1;

// Tables in scratch memory, as indices of float64. A level takes ten, one for each monomial.
const AREA = 0;
/** Sums of E over the edges, times z, ∇α·m, ∇β·m and n·m. */
const BY_DISTANCE = 10 * LEVELS;
const BY_ALPHA = 20 * LEVELS;
const BY_BETA = 30 * LEVELS;
const BY_NORMAL = 40 * LEVELS;
/** ∫ tᶜ rˢ dt along the edge in hand, four for each level; and each monomial as a cubic in t. */
const POWERS = 50 * LEVELS;
const CUBICS = POWERS + 4 * (LEVELS + 1);

// @inline
function table(index: i32): f64 {
  return get(scratch, index);
}

// @inline
function addTo(index: i32, value: f64): void {
  put(scratch, index, table(index) + value);
}

/** Fills POWERS for an edge from t₀ to t₁, at the squared distance a² from the target. */
function integratePowers(t0: f64, t1: f64, a2: f64): void {
  const r0 = Math.sqrt(t0 * t0 + a2);
  const r1 = Math.sqrt(t1 * t1 + a2);
  const beside = t0 * t1 > 0;
  const rise = ((t1 - t0) * (t1 + t0)) / (r0 + r1);
  put(
    scratch,
    POWERS,
    beside ? (rise * (r0 + r1)) / (r0 * r1 * (t1 * r0 + t0 * r1)) : (t1 / r1 - t0 / r0) / a2,
  );
  put(scratch, POWERS + 1, rise / (r0 * r1));
  put(
    scratch,
    POWERS + 4,
    abs(Math.log(beside ? (r1 + abs(t1)) / (r0 + abs(t0)) : ((r1 + t1) * (r0 - t0)) / a2)),
  );
  put(scratch, POWERS + 5, rise);
  for (let level = 2, end0 = r0, end1 = r1; level <= LEVELS; level++) {
    const s = <f64>(2 * level - 3);
    const at = POWERS + 4 * level;
    put(scratch, at, (t1 * end1 - t0 * end0 + s * a2 * table(at - 4)) / (s + 1));
    end0 *= r0 * r0;
    end1 *= r1 * r1;
    put(scratch, at + 1, (end1 - end0) / (s + 2));
  }
  for (let at = POWERS; at < POWERS + 4 * LEVELS; at += 4) {
    put(scratch, at + 2, table(at + 4) - a2 * table(at));
    put(scratch, at + 3, table(at + 5) - a2 * table(at + 1));
  }
}

/** Fills CUBICS for an edge on which α = α₀ + α₁t and β = β₀ + β₁t. */
function expandMonomials(alpha0: f64, alpha1: f64, beta0: f64, beta1: f64): void {
  for (let c = 0; c < 4; c++) put(scratch, CUBICS + c, c === 0 ? 1 : 0);
  for (let n = 1, mu = 1; n <= order; n++) {
    for (let j = 0; j <= n; j++, mu++) {
      const from = CUBICS + 4 * (j < n ? mu - n : mu - n - 1);
      const constant = j < n ? alpha0 : beta0;
      const rate = j < n ? alpha1 : beta1;
      put(scratch, CUBICS + 4 * mu, constant * table(from));
      for (let c = 1; c < 4; c++)
        put(scratch, CUBICS + 4 * mu + c, constant * table(from + c) + rate * table(from + c - 1));
    }
  }
}

function addEdge(z: f64, byAlpha: f64, byBeta: f64, byNormal: f64): void {
  for (let level = 0; level < LEVELS; level++) {
    const powers = POWERS + 4 * level;
    for (let mu = 0, at = 10 * level; mu < size; mu++, at++) {
      const cubic = CUBICS + 4 * mu;
      const low = table(cubic) * table(powers) + table(cubic + 1) * table(powers + 1);
      const E = low + table(cubic + 2) * table(powers + 2) + table(cubic + 3) * table(powers + 3);
      addTo(BY_DISTANCE + at, z * E);
      addTo(BY_NORMAL + at, byNormal * E);
      if (level !== 1) continue;
      addTo(BY_ALPHA + at, byAlpha * E);
      addTo(BY_BETA + at, byBeta * E);
    }
  }
}

/** X for the monomial of degree n with βʲ, along a vector v with v·∇α and v·∇β given, whose edge sums are at `sums`. */
function alongVector(level: i32, n: i32, j: i32, vAlpha: f64, vBeta: f64, sums: i32): f64 {
  const at = 10 * level + ((n * (n + 1)) >> 1) + j;
  let value = -table(sums + at);
  if (j < n) value += vAlpha * <f64>(n - j) * table(AREA + at - n);
  if (j > 0) value += vBeta * <f64>j * table(AREA + at - n - 1);
  return value;
}

/** Fills AREA. The last three arguments are the inner products of ∇α and ∇β. */
function integrateAreas(h: f64, solidAngle: f64, gaa: f64, gab: f64, gbb: f64): void {
  for (let n = 0, mu = 0; n <= order; n++) {
    for (let j = 0; j <= n; j++, mu++) {
      let A: f64 = 0;
      if (j < n) A = alongVector(1, n - 1, j, gaa, gab, BY_ALPHA);
      else if (n > 0) A = alongVector(1, n - 1, j - 1, gab, gbb, BY_BETA);
      else if (h !== 0) A = solidAngle / abs(h);
      put(scratch, AREA + mu, A);
      for (let level = 1; level < LEVELS; level++) {
        const s = <f64>(2 * level - 3);
        A = (table(BY_DISTANCE + 10 * level + mu) + s * h * h * A) / (<f64>(n + 2) + s);
        put(scratch, AREA + 10 * level + mu, A);
      }
    }
  }
}

/** Turns moments of α and β into those of a = α + a₀ and b = β + b₀. */
function shift(moments: usize, a0: f64, b0: f64): void {
  for (let pass = 1; pass <= order; pass++) {
    for (let n = order; n >= pass; n--) {
      const first = (n * (n + 1)) >> 1;
      for (let mu = first; mu <= first + n - pass; mu++)
        put(moments, mu, get(moments, mu) + a0 * get(moments, mu - n));
    }
  }
  for (let pass = 1; pass <= order; pass++) {
    for (let n = order; n >= pass; n--) {
      const first = (n * (n + 1)) >> 1;
      for (let mu = first + pass; mu <= first + n; mu++)
        put(moments, mu, get(moments, mu) + b0 * get(moments, mu - n - 1));
    }
  }
}

/** The moment of one operator for the term rˢ. The target's normal has the parts n·∇α, n·∇β and nh. */
// @inline
function momentOf(operator: i32, level: i32, n: i32, j: i32, h: f64, nAlpha: f64, nBeta: f64, nh: f64): f64 {
  const s = <f64>(2 * level - 3);
  const at = 10 * level + ((n * (n + 1)) >> 1) + j;
  if (operator === 0) return table(AREA + at);
  const M = -s * h * table(AREA + at - 10);
  if (operator === 1) return handedness * M;
  if (operator === 2) return alongVector(level, n, j, nAlpha, nBeta, BY_NORMAL) - nh * M;
  const normal = table(BY_DISTANCE + at - 10) - (<f64>(n + 1) + s) * table(AREA + at - 10);
  return handedness * s * (nh * normal - h * alongVector(level - 1, n, j, nAlpha, nBeta, BY_NORMAL));
}

/** Writes the moments of the pair in hand. A target within `inPlane` of the element's plane gets principal values. */
export function findFlatMoments(inPlane: f64, out: usize): void {
  const ax = get(shape, 3);
  const ay = get(shape, 4);
  const az = get(shape, 5);
  const bx = get(shape, 6);
  const by = get(shape, 7);
  const bz = get(shape, 8);
  const cx = ay * bz - az * by;
  const cy = az * bx - ax * bz;
  const cz = ax * by - ay * bx;
  const jacobian2 = inner(cx, cy, cz, cx, cy, cz);
  const jacobian = Math.sqrt(jacobian2);
  const aa = inner(ax, ay, az, ax, ay, az);
  const ab = inner(ax, ay, az, bx, by, bz);
  const bb = inner(bx, by, bz, bx, by, bz);
  // The gradients of the two coordinates.
  const px = (by * cz - bz * cy) / jacobian2;
  const py = (bz * cx - bx * cz) / jacobian2;
  const pz = (bx * cy - by * cx) / jacobian2;
  const qx = (cy * az - cz * ay) / jacobian2;
  const qy = (cz * ax - cx * az) / jacobian2;
  const qz = (cx * ay - cy * ax) / jacobian2;
  const a0 = inner(X, Y, Z, px, py, pz);
  const b0 = inner(X, Y, Z, qx, qy, qz);
  const nAlpha = inner(nx, ny, nz, px, py, pz);
  const nBeta = inner(nx, ny, nz, qx, qy, qz);
  const nh = inner(nx, ny, nz, cx, cy, cz) / jacobian;
  let h = inner(X, Y, Z, cx, cy, cz) / jacobian;
  if (abs(h) <= inPlane) h = 0;

  memory.fill(scratch + 8 * BY_DISTANCE, 0, 8 * 40 * LEVELS);
  let solidAngle: f64 = 0;
  for (let edge = 0; edge < 3; edge++) {
    const alpha = (edge === 1 ? 2.0 : -1.0) / 3 - a0;
    const beta = (edge === 2 ? 2.0 : -1.0) / 3 - b0;
    const da: f64 = edge === 0 ? 1 : edge === 1 ? -1 : 0;
    const db: f64 = edge === 0 ? 0 : edge === 1 ? 1 : -1;
    const ex = da * ax + db * bx;
    const ey = da * ay + db * by;
    const ez = da * az + db * bz;
    const l = Math.sqrt(inner(ex, ey, ez, ex, ey, ez));
    const ta = inner(ex, ey, ez, ax, ay, az) / l;
    const tb = inner(ex, ey, ez, bx, by, bz) / l;
    const t0 = alpha * ta + beta * tb;
    const t1 = t0 + l;
    const z = (jacobian * (alpha * db - beta * da)) / l;
    const a2 = max(z * z + h * h, 1e-100);
    integratePowers(t0, t1, a2);
    expandMonomials(alpha - (t0 * da) / l, da / l, beta - (t0 * db) / l, db / l);
    addEdge(z, tb / jacobian, -ta / jacobian, (jacobian * (nAlpha * db - nBeta * da)) / l);
    if (h === 0) continue;
    const run0 = a2 + abs(h) * Math.sqrt(t0 * t0 + a2);
    const run1 = a2 + abs(h) * Math.sqrt(t1 * t1 + a2);
    solidAngle += Math.atan2(z * (t1 * run0 - t0 * run1), run0 * run1 + z * z * t0 * t1);
  }
  integrateAreas(h, solidAngle, bb / jacobian2, -ab / jacobian2, aa / jacobian2);

  let moments = out;
  for (let operator = 0; operator < 4; operator++) {
    if (!(operators & (1 << operator))) continue;
    for (let level = 1; level < LEVELS; level++, moments += 8 * size) {
      for (let n = 0, mu = 0; n <= order; n++)
        for (let j = 0; j <= n; j++)
          put(moments, mu++, momentOf(operator, level, n, j, h, nAlpha, nBeta, nh));
      shift(moments, a0, b0);
    }
  }
}
