import { describe, expect, test } from "vitest";
import { readAssignment } from "../../src/case/conditions.js";
import { expectClose } from "../support/close.js";
import { read, readingOf } from "../support/tables.js";

describe("a normalised impedance", () => {
  const condition = async (heading, keys) => {
    const given = { type: "impedance", value: { table: "z.csv" }, ...keys };
    return (await readAssignment(given, "wall", readingOf(`f;${heading};Im\n100;2;1`))).condition;
  };

  test.each([
    "Re(Z/rho c)",
    "Re Z/(ρ₀c₀)",
    "Z/Z0 real",
    "Normalized resistance",
    "Re(zeta)",
    "R [-]",
    "Z_norm",
    "Z/rhoc",
  ])("is known by %s", async (heading) => expect((await condition(heading)).normalised).toBe(true));

  test("follows the case where the heading is silent, and is refused where they disagree", async () => {
    expect((await condition("Re", { normalised: true })).normalised).toBe(true);
    expect((await condition("Re")).normalised).toBe(false);
    await expect(condition("Re (Pa s/m)", { normalised: true })).rejects.toThrow(
      /the case says "normalised": true/,
    );
    await expect(condition("Z/rho c", { normalised: false })).rejects.toThrow(
      /the case says "normalised": false/,
    );
  });
});

describe("a file's kind", () => {
  const ZMA = "50 600 40.0\n100 800 -60.0\n";

  test.each(["-iwt", "+iwt"])(
    "gives a ZMA file's phase in e^{+iωt}, in a case with %s",
    async (timeConvention) => {
      for (const [name, text] of [
        ["wall.zma", ZMA],
        ["WALL.ZMA.txt", `* Freq Impedance Phase\n${ZMA}`],
      ]) {
        const { value } = await read(text, "impedance", { name, timeConvention });
        expectClose(value, [400, 400 * Math.sqrt(3)], 1e-14);
      }
    },
  );

  test.each([
    ["woofer.frd", ZMA, "velocity", /woofer.frd: a .frd file holds sound pressure levels in decibels/],
    ["woofer.FRD", ZMA, "pressure", /decibels/],
    ["wall.zma", ZMA, "admittance", /a .zma file holds an impedance/],
    ["wall.zma", `f Re Im\n${ZMA}`, "impedance", /as a .zma file has/],
    ["wall.s1p", ZMA, "impedance", /Touchstone/],
    ["z.xlsx", "PK\u0003\u0004 1 2", "impedance", /Save the sheet as CSV/],
    ["z.csv", Buffer.from("d0cf11e0a1b11ae1", "hex"), "impedance", /Excel/],
    ["z.mat", "MATLAB 5.0 MAT-file", "impedance", /MATLAB/],
  ])("refuses %s", async (name, text, quantity, message) => {
    await expect(read(text, quantity, { name })).rejects.toThrow(message);
  });
});

describe("a line above the numbers", () => {
  test.each([
    "* Freq(Hz), Velocity(mm/s), Phase(degrees)\n100 2 0",
    "Frequency in Hz   Cone velocity in mm/s   Phase in deg\n100 2 0",
    "# f [Hz] v [mm/s]\n100,2",
    "Frequency\tCone velocity mm/s\n100 2",
  ])("is the headings, however it is parted: %j", async (text) => {
    expect(await read(text, "velocity")).toMatchObject({ value: [0.002, 0], warnings: [] });
  });

  test.each([
    ["Absorption coefficient\n100 0.3", "impedance", /absorption coefficient/],
    ["Frequency Absorption coefficient\n100 0.3", "impedance", /absorption coefficient/],
    ["# cone velocity in mm/s\n100,2", "velocity", /is in mm\/s/],
    ["# rms\n100,2,3", "velocity", /r.m.s./],
    ["Magnitude and phase of the wall\n100,2,3", "impedance", /gives a phase/],
    ["# the frequencies are in kHz\n100,2,3", "impedance", /unit of frequency/],
  ])("is refused if it belies a table with no headings: %j", async (text, quantity, message) => {
    await expect(read(text, quantity)).rejects.toThrow(message);
  });

  test.each([
    ["All values RMS\nf,re,im\n100,2,3", /r.m.s. values. That is not applied/],
    ["Time factor exp(+jwt)\nf,re,im\n100,2,3", /other time convention/],
    ["f,left,right\n100,2,3", /"right" is taken for the imaginary part/],
    ["f,v (counts)\n100,2", /names no unit that is known/],
  ])("or a doubtful heading is warned of: %j", async (text, message) => {
    expect((await read(text, "velocity")).warnings).toEqual([expect.stringMatching(message)]);
  });

  test.each([
    "A sheet of 1500 Pa s/m before a cavity 0.3 m deep, at 94 dB and 20 °C\n100,2,3",
    "Wall impedance, 50 Hz to 2 kHz\nExported 2024-01-05 10:30\n100,2,3",
    "Absorption panel\nf,R (Pa s/m),X\n100,2,3",
    "f,Z',Z''\n100,2,3",
    "# Static pressure: 1013 hPa\n# Temperature 20 C\n100,2,3",
  ])("passes if it only describes: %j", async (text) => {
    expect(await read(text, "impedance")).toMatchObject({ value: [2, 3], warnings: [] });
  });
});

test("a file of one value a panel is read by the same rules", async () => {
  const values = async (text, keys) =>
    (await readAssignment({ type: "velocity", file: "v.csv", ...keys }, "cone", readingOf(text))).file.values;
  expectClose([...(await values("Panel velocity (mm/s rms),im\n1.0,0"))], [Math.SQRT2 / 1000, 0], 1e-14);
  expect([...(await values("Normalised shape\n0.5", { value: 2 }))]).toEqual([0.5, 0]);
  await expect(values("Normalised shape\n0.5")).rejects.toThrow(/holds a ratio/);
  await expect(values("Displacement (mm)\n0.5")).rejects.toThrow(/holds a displacement/);
  await expect(values("Frequency,v\n100,0.5")).rejects.toThrow(/holds a frequency/);
});
