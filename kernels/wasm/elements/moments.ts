// The static part of the near field: for each pair, the integrals of the monomials against the terms 1/r, r and r³
// of the series, without their coefficients.
import {
  ELEMENT_RULES,
  NEAR_BENDS,
  NEAR_MOMENTS,
  NEAR_RADII_OF,
  NEAR_REACHES,
  NEAR_STARTS,
  STATIC_TERMS,
} from "../../../src/backends/wasm/element-layout";
import { findCurvedMoments } from "./curved";
import { get, inner } from "./doubles";
import { findFlatMoments } from "./flat";
import { operators, order, shape, size, takeElement, takePair } from "./pair";

/** On a sliver the closed forms cancel by its length over its width, to the power of the order plus one. */
const MOST_CANCELLATION: f64 = 1e9;

function slenderness(radius: f64): f64 {
  const x = get(shape, 4) * get(shape, 8) - get(shape, 5) * get(shape, 7);
  const y = get(shape, 5) * get(shape, 6) - get(shape, 3) * get(shape, 8);
  const z = get(shape, 3) * get(shape, 7) - get(shape, 4) * get(shape, 6);
  return (4 * radius * radius) / Math.sqrt(inner(x, y, z, x, y, z));
}

/** Each task is one element. */
export function findMoments(element: i32, _thread: u32, job: usize): void {
  takeElement(job, element);
  const radius = get(load<usize>(job, NEAR_RADII_OF), element);
  const flat = get(load<usize>(job, NEAR_BENDS), element) === 0;
  const closed = flat && slenderness(radius) ** <f64>(order + 1) < MOST_CANCELLATION;
  const largest = max(abs(get(shape, 0)), max(abs(get(shape, 1)), abs(get(shape, 2))));
  const inPlane = max(1e-11 * radius, 8 * f64.EPSILON * largest);
  const reaches = load<usize>(job, NEAR_REACHES) + 8 * ELEMENT_RULES * element;
  const starts = load<usize>(job, NEAR_STARTS) + 4 * element;
  for (let pair = load<i32>(starts); pair < load<i32>(starts, 4); pair++) {
    takePair(pair);
    const out = load<usize>(job, NEAR_MOMENTS) + 8 * pair * popcnt(operators) * STATIC_TERMS * size;
    if (closed) findFlatMoments(inPlane, out);
    else findCurvedMoments(inPlane, reaches, out);
  }
}
