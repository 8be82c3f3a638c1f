// Short names for float64 arrays in memory, and for arithmetic on two float64 lanes.

// @inline
export function get(array: usize, index: i32): f64 {
  return load<f64>(array + 8 * index);
}

// @inline
export function put(array: usize, index: i32, value: f64): void {
  store<f64>(array + 8 * index, value);
}

/** An array's number in both lanes. */
// @inline
export function both(array: usize, index: i32): v128 {
  return v128.load64_splat(array + 8 * index);
}

// @inline
export function twin(x: f64): v128 {
  return f64x2.splat(x);
}

// @inline
export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

// @inline
export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

// @inline
export function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** c + a b */
// @inline
export function timesPlus(a: v128, b: v128, c: v128): v128 {
  return plus(times(a, b), c);
}

/** The product of two complex numbers, each with its real part in lane 0. */
// @inline
export function complexTimes(a: v128, b: v128): v128 {
  const turned = times(v128.shuffle<f64>(a, a, 1, 0), f64x2(-1, 1));
  return timesPlus(a, v128.shuffle<f64>(b, b, 0, 0), times(turned, v128.shuffle<f64>(b, b, 1, 1)));
}

// @inline
export function inner(ax: f64, ay: f64, az: f64, bx: f64, by: f64, bz: f64): f64 {
  return ax * bx + ay * by + az * bz;
}
