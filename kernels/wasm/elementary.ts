// Elementary functions on four lanes, good to about 2e-7. The coefficients are minimax fits.
import { add, div, mul, mulAdd, mulSub, splat, sub } from "./lanes";

const PI: f32 = <f32>Math.PI;

/** sin πf for |f| ≤ ½. */
// @inline
export function sinPi(f: v128): v128 {
  const f2 = mul(f, f);
  const high = mulAdd(mulAdd(splat(0.0775052909), f2, splat(-0.598217858)), f2, splat(2.55006732));
  return mul(mulAdd(mulAdd(high, f2, splat(-5.16770981)), f2, splat(PI)), f);
}

/** cos πf for |f| ≤ ½. */
// @inline
export function cosPi(f: v128): v128 {
  const f2 = mul(f, f);
  const high = mulAdd(mulAdd(splat(0.220080659), f2, splat(-1.33209387)), f2, splat(4.05845134));
  return mulAdd(mulAdd(high, f2, splat(-4.93479552)), f2, splat(1));
}

/** 2ˣ; 0 below 2⁻⁹⁰, so that products with it stay clear of slow subnormal numbers. */
// @inline
export function exp2(x: v128): v128 {
  const bounded = f32x4.pmin(x, splat(126));
  const whole = f32x4.nearest(bounded);
  const f = sub(bounded, whole);
  const high = mulAdd(mulAdd(splat(0.00132647269), f, splat(0.00967151266)), f, splat(0.0555073374));
  const power = mulAdd(mulAdd(mulAdd(high, f, splat(0.240222421)), f, splat(<f32>Math.LN2)), f, splat(1));
  // Adding 1.5 · 2²³ leaves the integer in the low bits.
  const scaled = i32x4.add(power, i32x4.shl(add(whole, splat(12582912)), 23));
  return v128.and(scaled, f32x4.gt(x, splat(-90)));
}

/** ln x for x > 0, as n ln 2 + 2 artanh((m − 1)/(m + 1)) with x = 2ⁿ m and m between √½ and √2. */
// @inline
export function log(x: v128): v128 {
  const n = i32x4.shr_s(i32x4.sub(x, splat(<f32>Math.SQRT1_2)), 23);
  const m = i32x4.sub(x, i32x4.shl(n, 23));
  const s = div(sub(m, splat(1)), add(m, splat(1)));
  const s2 = mul(s, s);
  const high = mulAdd(mulAdd(splat(2.0 / 9), s2, splat(2.0 / 7)), s2, splat(2.0 / 5));
  const series = mul(mulAdd(mulAdd(high, s2, splat(2.0 / 3)), s2, splat(2)), s);
  return mulAdd(f32x4.convert_i32x4_s(n), splat(<f32>Math.LN2), series);
}

/** atan(y/x) for x > 0. */
// @inline
export function atanRatio(y: v128, x: v128): v128 {
  const size = f32x4.abs(y);
  const small = f32x4.pmin(size, x);
  const large = f32x4.pmax(size, x);
  // Past tan(π/8), turn by π/4.
  const turned = f32x4.gt(small, mul(large, splat(0.41421356)));
  const t = div(sub(small, v128.and(large, turned)), add(large, v128.and(small, turned)));
  const t2 = mul(t, t);
  const high = mulAdd(mulAdd(splat(0.0790251944), t2, splat(-0.138244292)), t2, splat(0.19971877));
  const angle = add(
    mul(mulSub(mulSub(high, t2, splat(0.333327566)), t2, splat(1)), t),
    v128.and(splat(PI / 4), turned),
  );
  const unsigned = v128.bitselect(sub(splat(PI / 2), angle), angle, f32x4.gt(size, x));
  return v128.or(unsigned, v128.xor(y, size));
}
