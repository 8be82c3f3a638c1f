// The far field of a cross-section: f = e^{iπ/4}/√(8πk) ∫ (p ∂v/∂n − q v), with v = e^{−ik d·y}, over the body and
// its images.
//
// On a small fluid body ∫ q is of the order (ka)², and rounding would swamp it. But ∫ (p ∂w/∂n / g − q w) is zero for
// every wave w of the fluid within, g being the ratio of the densities. Taking that away, with a w that is nearly v,
// leaves an integrand as small as the far field itself.
import { abs, add, type Complex, divide, expI, multiply, scale, subtract } from "../../linalg/complex.js";
import { entry } from "../../linalg/complex-array.js";
import { offBoundary } from "../elements.js";
import type { SectionEquations, Traces } from "./equations.js";
import { withImages } from "./figure.js";

const ONE: Complex = [1, 0];

/** A test wave at the distance s along d from the body's centre, and its derivative along d. */
type Profile = (s: number) => { value: Complex; slope: Complex };

export function farFieldOf(
  equations: SectionEquations,
  { p, q }: Traces,
  [dx, dy]: readonly number[],
): Complex {
  const { mirrors, origin, edges } = equations.section;
  const { k } = equations.wave;
  // A body that stands on a mirror is closed by its image, so the two must share their centre.
  const centre: [number, number] = [0, 0];
  for (const { mirror } of edges) if (mirror) centre[mirror.axis] = mirror.at;
  const centres = withImages(offBoundary(centre), mirrors).map(({ target }) => target);
  const phases = centres.map(({ x, y }) => expI(scale(k, -dx * (x + origin[0]) - dy * (y + origin[1]))));
  const profile = profileFor(equations);
  let sum: Complex = [0, 0];
  for (const [j, site] of equations.space.sites.entries()) {
    for (const [image, { target, sign }] of withImages(site, mirrors).entries()) {
      const { value, slope } = profile(
        dx * (target.x - centres[image].x) + dy * (target.y - centres[image].y),
      );
      const dipole = scale(multiply(slope, entry(p, j)), dx * target.nx + dy * target.ny);
      const term = multiply(subtract(dipole, multiply(value, entry(q, j))), phases[image]);
      sum = add(sum, scale(term, sign * site.weight));
    }
  }
  const turn = Math.PI / 4 - Math.atan2(k[1], k[0]) / 2;
  return scale(multiply(sum, expI([turn, 0])), 1 / Math.sqrt(8 * Math.PI * abs(k)));
}

function profileFor({ wave: { k }, filling, section }: SectionEquations): Profile {
  const outer: Profile = (s) => {
    const value = expI(scale(k, -s));
    return { value, slope: multiply(multiply([0, -1], k), value) };
  };
  // On a large body w is nothing like v, and in a lossy one it grows.
  if (!filling || Math.max(abs(k), abs(filling.green.k)) * section.diameter > 1) return outer;
  const { green, ratio: g } = filling;
  // With w = cos k₁s − iγ (k/k₁) sin k₁s and γ = 2g/(1 + g), both terms that are left shrink with the contrast.
  const odd = multiply([0, -2], divide(multiply(g, k), multiply(add(ONE, g), green.k)));
  return (s) => {
    const [x, y] = scale(green.k, s);
    const cos: Complex = [Math.cos(x) * Math.cosh(y), -Math.sin(x) * Math.sinh(y)];
    const sin: Complex = [Math.sin(x) * Math.cosh(y), Math.cos(x) * Math.sinh(y)];
    const { value, slope } = outer(s);
    return {
      value: subtract(subtract(value, cos), multiply(odd, sin)),
      slope: subtract(slope, multiply(divide(green.k, g), subtract(multiply(odd, cos), sin))),
    };
  };
}
