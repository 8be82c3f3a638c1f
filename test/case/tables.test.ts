// What a table's headings say of it is obeyed or refused, and never passed over.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { expectClose } from "../support/close.js";
import { helmbem, scratchFolder } from "../support/command.js";
import { read } from "../support/tables.js";

const OMEGA = 200 * Math.PI;

const FACTORS = {
  velocity: {
    1: [
      "v in m/s",
      "Velocity",
      "Passive sample",
      "v (m/s peak)",
      "Normal velocity",
      "v_rad",
      "V",
      "x",
      "v at 1 m",
    ],
    0.001: [
      ...[
        "Velocity [mm/s]",
        "v/mm/s",
        "v in mm s^-1",
        "VELOCITY (MM/S)",
        "v_mm_s",
        "v_mm_per_s",
        "v (mm·s⁻¹)",
      ],
      ...[
        "v (mms-1)",
        "vel_mms",
        "velocityMmS",
        "v (1e-3 m/s)",
        "v [10⁻³ m/s]",
        "v (millimetres per second)",
        "v at 2.83 V rms (mm/sec)",
      ],
      ...["Velocity mm/s at 45°", "Velocity of PA horn (mm/s)", "v1 mm/s", "Velocity (10 mm) (mm/s)"],
    ],
    1e-6: ["v (µm/s)", "v (um/s)", "v (microns/s)"],
    0.01: ["v/(cm/s)"],
    0.0254: ["v (in/s)", "v (ips)", "v in in/s"],
    [Math.SQRT2]: ["Velocity (m/s rms)", "v_rms", "vRMS [m/s]", "Velocity r.m.s.", "v_eff", "RMS velocity"],
    [Math.SQRT2 / 1000]: ["v (mm/s, RMS)", "v [mm/s_rms]"],
    0.5: ["v (m/s p-p)", "Velocity peak-to-peak", "v_pp", "v pk-pk"],
  },
  speed: { 1: ["Phase velocity (m/s)", "Sound speed"], 1000: ["speed (km/s)"], 0.3048: ["c [ft/s]"] },
  pressure: {
    1: ["Pressure (Pa)", "A (Pa·m)", "p at 1m (Pa)", "p (N/m²)"],
    1000: ["p/kPa", "p (KPA)", "p_kPa"],
    0.001: ["p (mPa)"],
    1e5: ["p (bar)"],
    [Math.SQRT2]: ["Parms", "p (Pa rms)"],
  },
  impedance: {
    1: [
      ...[
        "Z [Pas/m]",
        "Z (N s/m³)",
        "Z (Ns/m3)",
        "Z (kg/m²s)",
        "Z (kg m^-2 s^-1)",
        "Z (Pa/(m/s))",
        "Z (rayls)",
      ],
      ...[
        "Specific acoustic impedance",
        "Radiation impedance",
        "Z (50 mm)",
        "Impedance of absorber",
        "Z (Pa-s/m)",
      ],
    ],
    10: ["Z (cgs rayl)"],
    1000: ["Z (kPa s/m)", "Z (kPa·s/m)", "Z_kRayl"],
    1e6: ["Z [MRayl]", "Z [MRAYL]"],
  },
  admittance: { 1: ["Y (m/(Pa s))", "Y (m/Pa·s)"], 0.001: ["Y (1/kRayl)", "Y (mm/s/Pa)"] },
  density: {
    1: ["density (kg/m^3)", "Effective density", "rho_kg_m3"],
    1000: ["density (g/cm³)", "rho (kg/L)"],
  },
  attenuation: {
    1: ["loss (dB/m)", "Absorption (dB/m)", "alpha", "loss (dB)"],
    0.001: ["loss (dB/km)", "alpha_dB_km"],
    0.01: ["loss (dB/100 m)"],
    [20 * Math.LOG10E]: ["loss (Np/m)"],
  },
};

test.each(
  Object.entries(FACTORS).flatMap(([quantity, headings]) =>
    Object.entries(headings).flatMap(([factor, list]) =>
      list.map((heading) => [quantity, heading, Number(factor)]),
    ),
  ),
)("a %s headed %s is in units of %s", async (quantity, heading, factor) => {
  const { value, normalised, warnings } = await read(`f;${heading}\n50;2\n300;2\n`, quantity);
  expectClose(value, [2 * factor, 0], 1e-14);
  expect([normalised, warnings]).toEqual([false, []]);
});

test.each([
  ["f,Re (mm/s),Im", [2e-3, 0.09]],
  ["f,Re,Im\nHz,mm/s,mm/s", [2e-3, 0.09]],
  ["f,mod (mm/s),theta (deg)", [0, 2e-3]],
  ["f,v_re,v_im", [2, 90]],
  ["f,Vi,Vr", [90, 2]],
  ["Freq,Re,Im\n,mm/s peak,mm/s peak", [2e-3, 0.09]],
  ["f,Imag,Real", [90, 2]],
  ["f,Re,-Im", [2, -90]],
  ["f,Re (exp(+jwt)),Im", [2, -90]],
  ["f,|v| rms,Phase [°]", [0, 2 * Math.SQRT2]],
  ["f,Phase (rad),Amplitude", [90 * Math.cos(2), 90 * Math.sin(2)]],
  // A derivative in time is a factor of −iω.
  ["f,Re displacement (mm),Im", [0.09 * OMEGA, -0.002 * OMEGA]],
  ["f,Re a (m/s²),Im", [-90 / OMEGA, 2 / OMEGA]],
  ["f,Acceleration (g),phase (deg)", [(-2 * 9.80665) / OMEGA, 0]],
])("the velocity under %j is %j", async (headings, right) => {
  const { value, warnings } = await read(`${headings}\n100,2,90\n`, "velocity");
  expectClose(value, right, 1e-14);
  expect(warnings).toEqual([]);
});

test("an acceleration is interpolated before it becomes a velocity, in the case's convention", async () => {
  const { value } = await read("f,a (m/s^2),im\n10,0,1\n1000,0,1", "velocity", { timeConvention: "+iwt" });
  expectClose(value, [1 / OMEGA, 0], 1e-14);
});

test("magnitude and phase are interpolated as such, the short way round", async () => {
  expectClose((await read("f,abs,phase (deg)\n50,1,120\n150,3,-120\n", "velocity")).value, [-2, 0], 1e-14);
});

test.each([
  ["omega", 2 * Math.PI],
  ["w (krad/s)", 2e-3 * Math.PI],
  ["f_kHz", 1e-3],
  ["FREQUENCY (KHZ)", 1e-3],
  ["fkHz", 1e-3],
  ["Frequency (K Hz)", 1e-3],
  ["f (GHz)", 1e-9],
  ["Speed (rpm)", 60],
])("one hertz under %s is %s", async (heading, one) => {
  expectClose((await read(`${heading},re\n0,0\n1e6,1e6\n`, "velocity", { at: 1 })).value, [one, 0], 1e-12);
});

test.each([
  ["velocity", "f,SPL,Phase (deg)", /"SPL" holds a level in decibels/],
  ["velocity", "f,Lv (dB re 1 nm/s),Phase (deg)", /in decibels/],
  ["pressure", "f,Sound pressure level,Phase (deg)", /in decibels/],
  ["velocity", "f,mod,theta", /"theta" has no unit/],
  ["impedance", "f,|Z|,x", /needs a phase/],
  ["velocity", "f,Re,Phase (deg)", /are not real and imaginary parts/],
  ["velocity", "f,Re left,Re right", /are not real and imaginary parts/],
  ["velocity", "f,Velocity,Coherence", /holds a statistic/],
  ["velocity", "f,U (m^3/s),Im", /holds a volume velocity/],
  ["velocity", "f,Volume velocity,Im", /holds a volume velocity/],
  ["velocity", "f,Displacement,Im", /"displacement \(mm\)"/],
  ["velocity", "f,Velocity (mm),Im", /holds a displacement/],
  ["velocity", "f,v (m/s/V),Im", /no key takes/],
  ["velocity", "f,v (m/s/√Hz),Im", /no key takes/],
  ["velocity", "f,v (furlong/s),Im", /no key takes/],
  ["velocity", "f,v x1000,Im", /both ways/],
  ["velocity", "f,p (Pa),Im", /holds a pressure, but the key takes a velocity, in m\/s/],
  ["velocity", "f,Normalised velocity,Im", /holds a ratio/],
  ["velocity", "f,Re (m/s),Im (m/s²)", /different quantities/],
  ["velocity", "Time (s),v,Im", /not a frequency/],
  ["velocity", "ka,v,Im", /not a frequency/],
  ["velocity", "log10(f),v,Im", /not a frequency/],
  ["velocity", "f,v,Phase lag (deg)", /is a lag/],
  ["pressure", "f,p (M Pa),Im", /no key takes/],
  ["pressure", "f,P (MPA),Im", /no key takes/],
  ["pressure", "f,a (m/s²),Im", /holds an acceleration/],
  ["impedance", "f,Absorption coefficient,Im", /absorption coefficient.*"type": "absorption"/],
  ["impedance", "f,Abs. coeff.,Im", /absorption coefficient/],
  ["impedance", "f,Refl. coeff.,Im", /reflection factor/],
  ["impedance", "f,Z/413,Im", /both ways/],
  ["velocity", "f,magdB,phasedeg", /in decibels/],
  ["velocity", "f,Mean square velocity,Im", /holds a power/],
  ["impedance", "f,alpha,Im", /absorption coefficient/],
  ["admittance", "f,α (-),Im", /absorption coefficient/],
  ["impedance", "f,Re(R),Im(R)", /reflection factor/],
  ["impedance", "f,|R|,phase (deg)", /reflection factor/],
  ["impedance", "f,Re(Y),Im(Y)", /holds an admittance/],
  ["admittance", "f,Re (Pa s/m),Im", /holds an impedance/],
  ["impedance", "f,Z (Ohm),Phase (deg)", /electrical/],
  ["impedance", "f,Z (Pa s/m³),Im", /Multiply it by the area/],
  ["impedance", "f,Z (N·s/m),Im", /Divide it by the area/],
  ["impedance", "f,Normalised Z (Pa s/m),Im", /both normalised and in Pa s\/m/],
  ["attenuation", "f,loss (dB/λ),Im", /no key takes/],
  ["attenuation", "f,loss (dB/m/kHz),Im", /no key takes/],
  ["attenuation", "f,alpha (1/m),Im", /no key takes/],
])("a %s under %s is refused", async (quantity, headings, message) => {
  await expect(read(`${headings}\n100,2,90\n`, quantity)).rejects.toThrow(message);
});

test("a cell of the frequencies may carry its unit", async () => {
  expect((await read("Band;v\n500 Hz;1\n1k;2\n2 kHz;4", "velocity", { at: 1500 })).value).toEqual([3, 0]);
  await expect(read("f (kHz);v\n1k;2", "velocity")).rejects.toThrow(/"1k" is not a number/);
});

test("a dash in a row of units does not make an impedance normalised", async () => {
  expect(await read("f,Re,Im\nHz,-,-\n100,2,1", "impedance")).toMatchObject({
    normalised: false,
    warnings: [expect.stringContaining("Pa·s/m is taken")],
  });
});

test("any heading ends in finite values or a clear error", async () => {
  const pieces = [
    ..."()[]/^-·| 12",
    "mm",
    "s",
    "Pa",
    "in",
    "dB",
    "rms",
    "1e3",
    "Re",
    "phase",
    "deg",
    "²",
    "g",
    "kHz",
  ];
  const heading = fc.array(fc.constantFrom(...pieces), { maxLength: 9 }).map((parts) => parts.join(""));
  const quantity = fc.constantFrom(...Object.keys(FACTORS));
  const property = fc.asyncProperty(heading, heading, quantity, async (a, b, wanted) => {
    const outcome = await read(`f;${a};${b}\n50;2;1\n200;2;1`, wanted).catch((error) => error);
    expect(outcome instanceof InputError || outcome.value?.every(Number.isFinite)).toBe(true);
  });
  await fc.assert(property, { seed: 18, numRuns: 500 });
});

test("the summary and the result say how each table was understood", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "wall.zma"), "50 600 40\n200 700 -20\n");
  writeFileSync(join(cwd, "v.csv"), "f (kHz),Velocity (mm/s rms)\n0.05,1\n0.1,1\n0.2,1\n");
  const boundary = {
    default: { type: "impedance", value: { table: "wall.zma" } },
    0: { type: "velocity", value: { table: "v.csv" } },
  };
  const lines = [
    'v.csv, for boundary["0"].value: velocity from 50 to 200 Hz in 3 rows; column 1 frequency in kHz, column 2 value in mm/s r.m.s.',
    "wall.zma, for boundary.default.value: impedance from 50 to 200 Hz in 2 rows; column 1 frequency in Hz, " +
      "column 2 magnitude in Pa·s/m, column 3 phase in degrees; time factor e^(+iωt).",
  ];
  const polygon = [
    [0, 0],
    [1, 0],
    [0, 1],
  ];
  writeFileSync(join(cwd, "2d.json"), JSON.stringify({ polygon, frequencies: 100, boundary }));
  expect(helmbem(["solve", "2d.json"], { cwd }).stdout).toContain(lines.join("\n"));
  const mesh = { shape: "sphere", radius: 0.1, level: 0 };
  const solid = { mesh, frequencies: 100, order: 0, boundary: { default: boundary.default } };
  writeFileSync(join(cwd, "3d.json"), JSON.stringify(solid));
  const { stdout, stderr } = helmbem(["solve", "3d.json", "--json", "--backend", "js"], { cwd });
  expect(stderr).toContain(lines[1]);
  expect(JSON.parse(stdout).tables).toEqual([lines[1]]);
});
