// Layer potentials of one harmonic on a circle or a sphere, after Claeys and Marchand. With the Green function
// separated as Σ R(r<) S(r>) Y(x̂) Y*(ŷ), each of them is a product of the radial functions R and S.
import { InputError } from "../base/errors.js";
import {
  abs,
  add,
  type Complex,
  type ComplexLike,
  checkedComplex,
  multiply,
  scale,
} from "../linalg/complex.js";
import {
  besselLadder,
  createLadder,
  type Dimension,
  hankelLadder,
  slopeAt,
  valueAt,
} from "../special/ladder.js";
import { narrow, type Wide, wideProduct } from "../special/wide.js";
import { positive, wholeNumber } from "./arguments.js";

export interface HarmonicOptions {
  /** l of the density Yₗᵐ on a sphere; n of the density e^{inθ} on a circle. */
  order: number;
  /** The wavenumber: 0 for Laplace's equation, [0, κ] for the modified Helmholtz equation. */
  k: ComplexLike;
  /** Default 1. */
  radius?: number;
}

export interface LayerPotentialOptions extends HarmonicOptions {
  /** From the centre. At the radius itself the values are the means of the limits from both sides. */
  distance: number;
}

/** The factors by which the single and double layer, and their radial derivatives, multiply the harmonic. */
export interface LayerValues {
  L: Complex;
  M: Complex;
  Lp: Complex;
  Mp: Complex;
}

/** The eigenvalues of L, M, L′ and M′ on Yₗᵐ. */
export function sphereEigenvalues(options: HarmonicOptions): LayerValues {
  return sphereLayerPotentials({ ...options, distance: options.radius ?? 1 });
}

/** The eigenvalues of L, M, L′ and M′ on e^{inθ}. */
export function circleEigenvalues(options: HarmonicOptions): LayerValues {
  return circleLayerPotentials({ ...options, distance: options.radius ?? 1 });
}

/** The potentials of the density Yₗᵐ, inside or outside, with G = e^{ikr}/4πr. */
export function sphereLayerPotentials(options: LayerPotentialOptions): LayerValues {
  return layerPotentials(3, options);
}

/** The potentials of the density e^{inθ}, inside or outside, with G = (i/4) H₀(kr), or −ln(r)/2π if k = 0. */
export function circleLayerPotentials(options: LayerPotentialOptions): LayerValues {
  return layerPotentials(2, { ...options, order: Math.abs(options.order) });
}

/** The centre is evaluated this many radii from it, where the radial derivative is still defined. */
export const CENTRE_OFFSET = 1e-30;

function layerPotentials(dimension: Dimension, options: LayerPotentialOptions): LayerValues {
  const order = wholeNumber("order", options.order, 0);
  const k = checkedComplex(options.k, "k");
  const a = positive("radius", options.radius ?? 1);
  const r = options.distance === 0 ? CENTRE_OFFSET * a : positive("distance", options.distance);
  if (abs(k) * a > 1e7) throw new InputError(`k·radius is ${abs(k) * a}: the limit is 1e7.`);
  const radii = { inner: Math.min(r, a), outer: Math.max(r, a) };
  const products =
    k[0] || k[1] ? waveProducts(dimension, order, k, radii) : staticProducts(dimension, order, radii);
  const mean = scale(add(products.innerSlope, products.outerSlope), 0.5);
  const atSource = r === a ? mean : r > a ? products.innerSlope : products.outerSlope;
  const atTarget = r === a ? mean : r > a ? products.outerSlope : products.innerSlope;
  const area = a ** (dimension - 1);
  return {
    L: scale(products.plain, area),
    M: scale(atSource, area / a),
    Lp: scale(atTarget, area / r),
    Mp: scale(products.bothSlopes, area / (a * r)),
  };
}

interface Radii {
  inner: number;
  outer: number;
}

/** R(inner) S(outer), with r·d/dr applied to neither factor, to one, or to both. */
type Products = Record<"plain" | "innerSlope" | "outerSlope" | "bothSlopes", Complex>;

function waveProducts(dimension: Dimension, n: number, k: Complex, { inner, outer }: Radii): Products {
  const regular = besselLadder(dimension, scale(k, inner), createLadder(n));
  const outgoing = hankelLadder(dimension, scale(k, outer), createLadder(n));
  const factor: Complex = dimension === 2 ? [0, Math.PI / 2] : [-k[1], k[0]];
  const product = (a: Wide, b: Wide) => multiply(factor, narrow(wideProduct(a, b)));
  return {
    plain: product(valueAt(regular, n), valueAt(outgoing, n)),
    innerSlope: product(slopeAt(regular, n), valueAt(outgoing, n)),
    outerSlope: product(valueAt(regular, n), slopeAt(outgoing, n)),
    bothSlopes: product(slopeAt(regular, n), slopeAt(outgoing, n)),
  };
}

function staticProducts(dimension: Dimension, n: number, { inner, outer }: Radii): Products {
  const decay = n + dimension - 2;
  if (decay === 0) {
    return { plain: [-Math.log(outer), 0], innerSlope: [0, 0], outerSlope: [-1, 0], bothSlopes: [0, 0] };
  }
  const plain = (inner / outer) ** n / outer ** (dimension - 2) / (n + decay);
  return {
    plain: [plain, 0],
    innerSlope: [n * plain, 0],
    outerSlope: [-decay * plain, 0],
    bothSlopes: [-n * decay * plain, 0],
  };
}
