import { expect, test } from "vitest";
import { readSpectrum, valueAt } from "../../src/case/spectrum.js";
import { expectClose } from "../support/close.js";

async function readAt(text, frequency, place = "value") {
  const reading = {
    readFile: async () => Buffer.from(text),
    timeConvention: "-iwt",
    frequencies: [],
    warnings: [],
  };
  return valueAt(await readSpectrum({ table: "t.csv" }, place, reading), frequency);
}

test.each([
  ["Velocity [mm/s]", 1e-3],
  ["v (µm/s)", 1e-6],
  ["v/(cm/s)", 0.01],
  ["v/mm/s", 1e-3],
  ["v in m/s", 1],
  ["v in mm s^-1", 1e-3],
  ["speed (km/s)", 1000],
  ["c [ft/s]", 0.3048],
  ["Z (kPa s/m)", 1000],
  ["Z (kPa·s/m)", 1000],
  ["Z [Pas/m]", 1],
  ["Z [MRayl]", 1e6],
  ["p/kPa", 1000],
  ["p (mPa)", 1e-3],
  ["Y (m/(Pa s))", 1],
  ["Y (1/kRayl)", 1e-3],
  ["Y (mm/s/Pa)", 1e-3],
  ["density (g/cm³)", 1000],
  ["density (kg/m^3)", 1],
  ["Passive sample", 1],
])("a column headed %s is in units of %s", async (heading, factor) => {
  expectClose(await readAt(`f;${heading}\n100;2\n300;2\n`, 200), [2 * factor, 0], 1e-14);
});

test.each([
  ["dB/m", 1],
  ["dB/km", 1e-3],
  ["dB/100 m", 0.01],
  ["Np/m", 8.685889638],
])("a loss in %s is %s dB/m", async (unit, factor) => {
  expectClose(await readAt(`f;loss (${unit})\n100;1\n`, 100, "medium.attenuation"), [factor, 0], 1e-9);
});

test("a unit holds for both parts, for a magnitude alone, and in a row of its own", async () => {
  expectClose(await readAt("f,Re (mm/s),Im\n100,2,3\n", 100), [2e-3, 3e-3], 1e-14);
  expectClose(await readAt("f,mod (mm/s),theta (deg)\n100,2,90\n", 100), [0, 2e-3], 1e-14);
  expectClose(await readAt("f,Re,Im\nHz,mm/s,mm/s\n100,2,3\n", 100), [2e-3, 3e-3], 1e-14);
});

test("omega is in radians a second", async () => {
  expectClose(await readAt("omega,re\n0,0\n1000,1000\n", 100), [200 * Math.PI, 0], 1e-14);
});

test("magnitude and phase are interpolated as such, the short way round", async () => {
  expectClose(await readAt("f,abs,phase (deg)\n100,1,120\n300,3,-120\n", 200), [-2, 0], 1e-14);
});

test.each([
  ["f,SPL,Phase (deg)", /in decibels/],
  ["f,mod,theta", /"theta" has no unit/],
  ["f,|Z|,x", /needs a phase/],
  ["f,a (m/s²),Im", /no key takes/],
  ["f,excursion (mm),Im", /no key takes/],
  ["f,U (m^3/s),Im", /no key takes/],
])("%s is refused", async (headings, message) => {
  await expect(readAt(`${headings}\n100,2,90\n`, 100)).rejects.toThrow(message);
});
