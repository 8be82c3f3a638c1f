import type { ComplexArray } from "../linalg/complex-array.js";

export const EULER_GAMMA = 0.5772156649015329;

/** Writes e^{Im z}·h₀(z) and e^{Im z}·h₁(z), from h₀ = −i e^{iz}/z and h₁ = h₀ (1/z − i). */
export function startSpherical(x: number, y: number, out: ComplexArray): void {
  const size = Math.hypot(x, y);
  const ur = x / size / size;
  const ui = -y / size / size;
  const sin = Math.sin(x);
  const cos = Math.cos(x);
  out[0] = sin * ur + cos * ui;
  out[1] = sin * ui - cos * ur;
  out[2] = out[0] * ur - out[1] * (ui - 1);
  out[3] = out[0] * (ui - 1) + out[1] * ur;
}

/** Writes e^{Im z}·H₀(z) and e^{Im z}·H₁(z), for Im z ≥ 0 or within 70° of the positive real axis. */
export function startCylindrical(x: number, y: number, out: ComplexArray): void {
  if (x * x + y * y < 2.25) byPowerSeries(x, y, out);
  else byIntegral(x, y, out);
}

/** DLMF 10.8.2 for H₀, and H₁ = −H₀′ term by term. */
function byPowerSeries(x: number, y: number, out: ComplexArray): void {
  const squared = x * x + y * y;
  // Math.hypot is slow, and needed only where the square underflows.
  const size = squared > 1e-300 ? Math.sqrt(squared) : Math.hypot(x, y);
  // H₀ = Σ tₘ (c − (2i/π) Σ_{j≤m} 1/j), where tₘ = (−z²/4)ᵐ/m!² and c = 1 + (2i/π)(ln(z/2) + γ).
  const cr = 1 - (2 / Math.PI) * Math.atan2(y, x);
  let ci = (2 / Math.PI) * (Math.log(size / 2) + EULER_GAMMA);
  const qr = (y * y - x * x) / 4;
  const qi = (-x * y) / 2;
  let tr = 1;
  let ti = 0;
  let sumR = 0;
  let sumI = 0;
  let slopeR = 0;
  let slopeI = 0;
  for (let m = 0; Math.abs(tr) + Math.abs(ti) > 1e-19; m++) {
    const termR = tr * cr - ti * ci;
    const termI = tr * ci + ti * cr;
    sumR += termR;
    sumI += termI;
    slopeR += 2 * m * termR - (2 / Math.PI) * ti;
    slopeI += 2 * m * termI + (2 / Math.PI) * tr;
    const inverse = 1 / (m + 1);
    const next = (tr * qr - ti * qi) * inverse * inverse;
    ti = (tr * qi + ti * qr) * inverse * inverse;
    tr = next;
    ci -= (2 / Math.PI) * inverse;
  }
  const growth = Math.exp(y);
  const ur = (-growth * x) / size / size;
  const ui = (growth * y) / size / size;
  out[0] = growth * sumR;
  out[1] = growth * sumI;
  out[2] = slopeR * ur - slopeI * ui;
  out[3] = slopeR * ui + slopeI * ur;
}

/**
 * Hankel's integral, H_ν(z) = √(2/πz) e^{i(z − νπ/2 − π/4)} ∫ e^{−s²} s^{2ν} (1 + is²/2z)^{ν−½} ds / Γ(ν + ½) over
 * the real line, by the trapezoid rule. The branch points lie √(|z| + Im z) from that line, which sets the step.
 */
function byIntegral(x: number, y: number, out: ComplexArray): void {
  const size = Math.hypot(x, y);
  const clearance = Math.min(Math.sqrt(size + y), 6);
  const step = (2 * Math.PI * clearance) / (38 + clearance * clearance);
  const wr = y / size / size / 2;
  const wi = x / size / size / 2;
  let zeroR = 0.5;
  let zeroI = 0;
  let oneR = 0;
  let oneI = 0;
  for (let j = 1; j * step < 6.4; j++) {
    const s2 = (j * step) ** 2;
    const ar = 1 + s2 * wr;
    const ai = s2 * wi;
    const modulus = Math.sqrt(ar * ar + ai * ai);
    const rootR = Math.sqrt((modulus + ar) / 2);
    const rootI = ai / (2 * rootR);
    const weight = Math.exp(-s2);
    zeroR += (weight * rootR) / modulus;
    zeroI -= (weight * rootI) / modulus;
    oneR += 2 * weight * s2 * rootR;
    oneI += 2 * weight * s2 * rootI;
  }
  const factor = (2 * step * Math.sqrt(2 / size)) / Math.PI;
  const lag = Math.PI / 4 + Math.atan2(y, x) / 2;
  // Subtracting the lag from a large x would round it away.
  const cos = factor * (Math.cos(x) * Math.cos(lag) + Math.sin(x) * Math.sin(lag));
  const sin = factor * (Math.sin(x) * Math.cos(lag) - Math.cos(x) * Math.sin(lag));
  out[0] = zeroR * cos - zeroI * sin;
  out[1] = zeroR * sin + zeroI * cos;
  out[2] = oneR * sin + oneI * cos;
  out[3] = oneI * sin - oneR * cos;
}
