// The analytic series on one triangle, an edge in each of three lanes; the float32 twin of src/integrals/series.ts.
import { MONOPOLES, SLOPES, TERM_K, TERM_TOLERANCE } from "../../src/backends/wasm/layout";
import { atanRatio, log } from "./elementary";
import { add, demote, div, mul, mulAdd, mulSub, splat, sub } from "./lanes";
import { weigh } from "./weigh";

const MOST_TERMS: f32 = 200;

/**
 * Leaves each edge's share of the weighted entry, times the source's area, in lanes 0 to 2 of `entryRe` and
 * `entryIm`. The corners are given from the target's foot, h is its height, and n its normal in that frame.
 */
// biome-ignore format: the arguments form vectors
export function integrateBySeries(
  term: usize, target: usize, source: usize,
  ax: f64, ay: f64, bx: f64, by: f64, cx: f64, cy: f64, h: f64, nx: f32, ny: f32, nh: f32,
): void {
  // In units of the farthest corner's distance, so that no power of r overflows.
  const unit = Math.sqrt(max(max(ax * ax + ay * ay, bx * bx + by * by), cx * cx + cy * cy) + h * h);
  const perUnit = splat(<f32>(1 / unit));

  // Distances along and across the edges cancel near them, so their numerators are formed in float64.
  const fromX = f64x2(ax, bx);
  const fromY = f64x2(ay, by);
  const toX = f64x2(bx, cx);
  const toY = f64x2(by, cy);
  const alongX = f64x2.sub(toX, fromX);
  const alongY = f64x2.sub(toY, fromY);
  const edgeX = demote(alongX, f64x2.splat(ax - cx));
  const edgeY = demote(alongY, f64x2.splat(ay - cy));
  const edgeLength = f32x4.sqrt(mulAdd(edgeX, edgeX, mul(edgeY, edgeY)));
  const scale = div(perUnit, edgeLength);
  const starts = f64x2.add(f64x2.mul(alongX, fromX), f64x2.mul(alongY, fromY));
  const ends = f64x2.add(f64x2.mul(alongX, toX), f64x2.mul(alongY, toY));
  const offsets = f64x2.sub(f64x2.mul(alongX, fromY), f64x2.mul(alongY, fromX));
  const x0 = mul(demote(starts, f64x2.splat((ax - cx) * cx + (ay - cy) * cy)), scale);
  const x1 = mul(demote(ends, f64x2.splat((ax - cx) * ax + (ay - cy) * ay)), scale);
  const z = mul(demote(offsets, f64x2.splat((ax - cx) * cy - (ay - cy) * cx)), scale);
  const y = mul(splat(<f32>abs(h)), perUnit);
  const l = mul(edgeLength, perUnit);
  const y2 = mul(y, y);
  const a2 = f32x4.pmax(mulAdd(z, z, y2), splat(1e-26));
  const r0 = f32x4.sqrt(mulAdd(x0, x0, a2));
  const r1 = f32x4.sqrt(mulAdd(x1, x1, a2));

  // The primitives, as in src/integrals/primitives.ts. In the loop, In holds I_{q−n}, and Dn holds D_{q+1−n}.
  const beside = f32x4.gt(mul(x0, x1), splat(0));
  const span0 = add(r0, f32x4.abs(x0));
  const span1 = add(r1, f32x4.abs(x1));
  const x1r0 = mul(x1, r0);
  const x0r1 = mul(x0, r1);
  let I3 = div(
    v128.bitselect(mul(l, add(x1, x0)), sub(x1r0, x0r1), beside),
    mul(mul(r0, r1), v128.bitselect(add(x1r0, x0r1), a2, beside)),
  );
  let I2 = splat(0);
  let I1 = f32x4.abs(log(div(v128.bitselect(span1, mul(span0, span1), beside), v128.bitselect(span0, a2, beside))));
  let I0 = l;
  const w = sub(atanRatio(mul(z, x1), mulAdd(y, r1, a2)), atanRatio(mul(z, x0), mulAdd(y, r0, a2)));
  let D2 = splat(0);
  let D1 = splat(0);
  let D0 = mulSub(y, w, mul(z, I1));
  let end0 = x0;
  let end1 = x1;

  const kRe = <f32>(load<f64>(term, TERM_K) * unit);
  const kIm = <f32>(load<f64>(term + 8, TERM_K) * unit);
  const x = sqrt(kRe * kRe + kIm * kIm);
  // The bound of seriesTerms(), with e^{|Im k|} ≤ (1 + |Im k|)² over the series' range.
  const allowed = <f32>load<f64>(term, TERM_TOLERANCE) / (2 * (1 + abs(kIm)) * (1 + abs(kIm)));
  let HRe = splat(0);
  let HIm = splat(0);
  let DSumRe = splat(0);
  let DSumIm = splat(0);
  let URe = splat(0);
  let UIm = splat(0);
  let QRe = splat(0);
  let QIm = splat(0);
  let cRe = splat(1);
  let cIm = splat(0);
  let size: f32 = 1;
  for (let q: f32 = 0; q < MOST_TERMS; q += 1) {
    const share = <f32>1 / (q + 1);
    const HTerm = mul(D0, splat(share));
    const QTerm = mul(I3, splat(q - 1));
    HRe = mulSub(cRe, HTerm, HRe);
    HIm = mulSub(cIm, HTerm, HIm);
    DSumRe = mulAdd(cRe, D2, DSumRe);
    DSumIm = mulAdd(cIm, D2, DSumIm);
    URe = mulAdd(cRe, I1, URe);
    UIm = mulAdd(cIm, I1, UIm);
    QRe = mulAdd(cRe, QTerm, QRe);
    QIm = mulAdd(cIm, QTerm, QIm);
    size *= x * share;
    if ((q + 1) * (q + 1) * size <= allowed && q + 1 >= 2 * x) break;

    const stepRe = splat(-kIm * share);
    const stepIm = splat(kRe * share);
    const rotated = mulSub(cIm, stepIm, mul(cRe, stepRe));
    cIm = mulAdd(cIm, stepRe, mul(cRe, stepIm));
    cRe = rotated;
    end0 = mul(end0, r0);
    end1 = mul(end1, r1);
    const nextI = mul(mulAdd(mul(splat(q + 1), a2), I1, sub(end1, end0)), splat(<f32>1 / (q + 2)));
    const nextD = mulAdd(z, I0, mul(y2, D1));
    I3 = I2;
    I2 = I1;
    I1 = I0;
    I0 = nextI;
    D2 = D1;
    D1 = D0;
    D0 = nextD;
  }

  const s = splat(<f32>Math.sign(h));
  const MRe = mul(s, sub(mul(y, DSumRe), w));
  const MIm = mul(s, mul(y, DSumIm));
  const normal = splat(nh);
  const outward = div(mulSub(edgeX, splat(ny), mul(edgeY, splat(nx))), edgeLength);
  const k2Re = splat((kRe * kRe - kIm * kIm) * nh);
  const k2Im = splat(2 * kRe * kIm * nh);
  const QFactor = mulSub(z, normal, mul(mul(s, y), outward));
  const length = splat(<f32>unit);
  weigh(
    MONOPOLES | SLOPES, target, source, true,
    mul(HRe, length), mul(HIm, length), MRe, MIm,
    f32x4.neg(mulAdd(MRe, normal, mul(URe, outward))), f32x4.neg(mulAdd(MIm, normal, mul(UIm, outward))),
    mul(mulAdd(QFactor, QRe, mulSub(k2Im, HIm, mul(k2Re, HRe))), perUnit),
    mul(mulAdd(QFactor, QIm, mulAdd(k2Im, HRe, mul(k2Re, HIm))), perUnit),
  );
}
