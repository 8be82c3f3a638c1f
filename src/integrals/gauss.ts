export interface LineRule {
  nodes: Float64Array;
  weights: Float64Array;
}

/** The Jacobi polynomial Pₙ^(α,0) at x, and its derivative. */
function jacobi(n: number, alpha: number, x: number): [value: number, slope: number] {
  let previous = 1;
  let value = (alpha + (alpha + 2) * x) / 2;
  for (let m = 2; m <= n; m++) {
    const c = 2 * m + alpha;
    const next =
      ((c - 1) * (c * (c - 2) * x + alpha * alpha) * value - 2 * (m + alpha - 1) * (m - 1) * c * previous) /
      (2 * m * (m + alpha) * (c - 2));
    previous = value;
    value = next;
  }
  const c = 2 * n + alpha;
  return [value, (n * (alpha - c * x) * value + 2 * n * (n + alpha) * previous) / (c * (1 - x * x))];
}

/** The n-point Gauss rule for the weight (1 − t)^α on [0, 1], nodes ascending. */
export function gaussJacobi(n: number, alpha: number): LineRule {
  const nodes = new Float64Array(n);
  const weights = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    let x = Math.cos((Math.PI * (n - i - 0.25 + alpha / 2)) / (n + (alpha + 1) / 2));
    for (let step = 1, turn = 0; Math.abs(step) > 1e-15 && turn < 20; turn++) {
      const [value, slope] = jacobi(n, alpha, x);
      step = value / slope;
      x -= step;
    }
    nodes[i] = (1 + x) / 2;
    weights[i] = 1 / ((1 - x * x) * jacobi(n, alpha, x)[1] ** 2);
  }
  return { nodes, weights };
}

/** The n-point Gauss–Legendre rule on [0, 1]. */
export function gaussLegendre(n: number): LineRule {
  return gaussJacobi(n, 0);
}

/**
 * Gauss–Legendre on [0, 1], with two more sets of weights for the same nodes: `finite` gives Hadamard's finite part
 * of the integral of f(t)/t², and `slopes` gives f′(0). Both are exact for polynomials of degree below n.
 */
export function finitePartRule(n: number): LineRule & { finite: Float64Array; slopes: Float64Array } {
  const { nodes, weights } = gaussLegendre(n);
  const moment = (power: number): number =>
    weights.reduce((sum, weight, i) => sum + weight / nodes[i] ** power, 0);
  const atZero = nodes.map((own) =>
    nodes.reduce((value, t) => (t === own ? value : (value * t) / (t - own)), 1),
  );
  const slopes = nodes.map(
    (own, i) => -atZero[i] * nodes.reduce((sum, t) => (t === own ? sum : sum + 1 / t), 0),
  );
  const finite = nodes.map(
    (t, i) => weights[i] / t ** 2 - atZero[i] * (1 + moment(2)) - slopes[i] * moment(1),
  );
  return { nodes, weights, finite, slopes };
}
