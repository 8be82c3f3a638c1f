// A porous absorber with a rigid frame is a fluid with a complex wavenumber and impedance. Miki (1990) fitted both to
// Delany and Bazley's measurements of fibrous materials in air, as powers of the frequency over the flow resistivity.
import { type Complex, expI, multiply } from "../linalg/complex.js";
import { formatNumber } from "../mesh/describe.js";

/** The measurements span these values of f/σ, in m³/kg. */
const MEASURED = { from: 0.01, to: 1 };

/** Returns the wavenumber and the characteristic impedance over those of the air in the pores. */
export function miki(flowResistivity: number, frequency: number): { k: Complex; impedance: Complex } {
  const [a, b] = [-0.632, -0.618].map((power) => (frequency / flowResistivity) ** power);
  const impedance: Complex = [1 + 0.07 * a, 0.107 * a];
  const k: Complex = [1 + 0.109 * b, 0.16 * b];
  // Below f/σ ≈ 0.001 the fit's bulk modulus ωZ/k gives out energy. It is turned real there, and the density is kept.
  const gain = Math.max(0, Math.atan2(impedance[1], impedance[0]) - Math.atan2(k[1], k[0]));
  return { k: multiply(k, expI([gain / 2, 0])), impedance: multiply(impedance, expI([-gain / 2, 0])) };
}

/** Returns a warning if any of the frequencies lies outside the measurements. */
export function mikiWarning(flowResistivity: number, frequencies: readonly number[]): string | undefined {
  const [from, to] = [MEASURED.from, MEASURED.to].map((ratio) => ratio * flowResistivity);
  const [below, above] = [frequencies.some((f) => f < from), frequencies.some((f) => f > to)];
  if (!below && !above) return undefined;
  const sides = [below && "below", above && "above"].filter(Boolean).join(" and ");
  return (
    `Miki's model of a flow resistivity of ${formatNumber(flowResistivity, 6)} Pa·s/m² rests on measurements from ` +
    `${formatNumber(from, 4)} to ${formatNumber(to, 4)} Hz, and is extrapolated ${sides} them.` +
    (flowResistivity < 1000 ? " If the value is in kPa·s/m² or rayl/cm, multiply it by 1000." : "")
  );
}
