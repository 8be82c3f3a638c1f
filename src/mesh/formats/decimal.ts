/** The powers of ten that float64 holds exactly. */
export const POWERS: number[] = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/**
 * (whole + fraction)·10^power, correctly rounded, for an exact `whole` and a `fraction` below 1.
 * NaN where that cannot be had cheaply. Making a string for `Number` takes several times as long.
 */
export function nearestFloat(whole: number, fraction: number, power: number): number {
  if (Math.abs(power) >= POWERS.length) return Number.NaN;
  const scale = POWERS[Math.abs(power)];
  // An exact mantissa and an exact power of ten round once, and so correctly.
  if (fraction === 0) return power < 0 ? whole / scale : whole * scale;
  if (power > 0) return Number.NaN;
  const quotient = whole / scale;
  const rest = whole - quotient * scale - productError(quotient, scale) + fraction;
  // `rest` is good to 1e-14, so only a near tie can round two ways.
  const low = quotient + (rest - 1e-12) / scale;
  return low === quotient + (rest + 1e-12) / scale ? low : Number.NaN;
}

/** What rounding takes from a·b, exactly (Dekker, 1971). */
function productError(a: number, b: number): number {
  const highA = upperHalf(a);
  const highB = upperHalf(b);
  return highA * highB - a * b + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

function upperHalf(value: number): number {
  const spread = (2 ** 27 + 1) * value;
  return spread - (spread - value);
}
