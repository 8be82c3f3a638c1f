// The measures of one triangle that coarsening takes millions of times, and so without allocation.

/**
 * Writes the point of the triangle at `corners[first]` that is nearest to `point` into `foot`, and returns the squared
 * distance.
 */
export function nearestOnTriangle(
  vertices: Float64Array,
  corners: ArrayLike<number>,
  first: number,
  point: Float64Array,
  foot: Float64Array,
): number {
  const a = 3 * corners[first];
  const b = 3 * corners[first + 1];
  const c = 3 * corners[first + 2];
  const ux = vertices[b] - vertices[a];
  const uy = vertices[b + 1] - vertices[a + 1];
  const uz = vertices[b + 2] - vertices[a + 2];
  const vx = vertices[c] - vertices[a];
  const vy = vertices[c + 1] - vertices[a + 1];
  const vz = vertices[c + 2] - vertices[a + 2];
  const px = point[0] - vertices[a];
  const py = point[1] - vertices[a + 1];
  const pz = point[2] - vertices[a + 2];
  const uu = ux * ux + uy * uy + uz * uz;
  const uv = ux * vx + uy * vy + uz * vz;
  const vv = vx * vx + vy * vy + vz * vz;
  const pu = px * ux + py * uy + pz * uz;
  const pv = px * vx + py * vy + pz * vz;
  const whole = uu * vv - uv * uv;
  let s = (vv * pu - uv * pv) / whole;
  let t = (uu * pv - uv * pu) / whole;
  if (!(s >= 0 && t >= 0 && s + t <= 1)) {
    // The nearest point is on a side. Each side's miss is its squared distance less |p|².
    const onU = clamped(pu / uu);
    const onV = clamped(pv / vv);
    t = clamped((pv - pu + uu - uv) / (uu - 2 * uv + vv));
    s = 1 - t;
    const missU = onU * (onU * uu - 2 * pu);
    const missV = onV * (onV * vv - 2 * pv);
    if (Math.min(missU, missV) < s * (s * uu + 2 * t * uv - 2 * pu) + t * (t * vv - 2 * pv)) {
      s = missU < missV ? onU : 0;
      t = missU < missV ? 0 : onV;
    }
  }
  const x = s * ux + t * vx;
  const y = s * uy + t * vy;
  const z = s * uz + t * vz;
  foot[0] = vertices[a] + x;
  foot[1] = vertices[a + 1] + y;
  foot[2] = vertices[a + 2] + z;
  return (x - px) * (x - px) + (y - py) * (y - py) + (z - pz) * (z - pz);
}

function clamped(share: number): number {
  return share > 0 ? Math.min(share, 1) : 0;
}

/** Returns 4√3·area over the sum of the squared sides, given those: 1 if they are equal, and 0 for a flat triangle. */
export function quality(aa: number, bb: number, cc: number): number {
  const sum = aa + bb + cc;
  return Math.sqrt(3 * Math.max(0, sum * sum - 2 * (aa * aa + bb * bb + cc * cc))) / sum;
}
