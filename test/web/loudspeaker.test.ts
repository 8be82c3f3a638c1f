import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { expect } from "vitest";
import { helmbem, scratchFolder } from "../support/command.js";
import { browserTest } from "../support/gpu.js";
import { fileOf, meshFrom } from "../support/meshes.js";
import { field, file, MARKUP, open, press, saved, served, useBrowser } from "./browser.js";

const visit = useBrowser();

const SIDES = 12;

/** A round cabinet in millimetres, away from the origin, with a cone of radius 60 sunk in the face towards −y. */
function cabinet() {
  const outline = [
    [0, 45],
    [30, 22.5],
    [60, 0],
    [100, 0],
    [100, 60],
    [100, 120],
    [50, 120],
    [0, 120],
  ];
  const [vertices, triangles] = [[], []];
  for (const [ring, [radius, depth]] of outline.entries()) {
    for (let side = 0; side < SIDES; side++) {
      const angle = (2 * Math.PI * side) / SIDES;
      vertices.push(300 + radius * Math.cos(angle), depth, 500 + radius * Math.sin(angle));
      const [here, next] = [side, (side + 1) % SIDES].map((each) => ring * SIDES + each);
      if (ring > 0 && radius > 0) triangles.push(here, next, next - SIDES);
      if (ring > 1) triangles.push(here, next - SIDES, here - SIDES);
    }
  }
  return meshFrom(vertices, triangles);
}

const rowsOf = (text) =>
  String(text)
    .split("\r\n")
    .filter((line) => /^\d/.test(line))
    .map((line) => line.split(" ").map(Number));

browserTest(
  "a one-group STL becomes a loudspeaker and an FRD file by clicks alone, and outlives a reload",
  async () => {
    const page = await visit(await served(), { viewport: { width: 1280, height: 800 } });
    await open(page, file("cabinet.stl", await fileOf(cabinet(), "a.stl")));
    await field(page, "Units").selectOption({ label: "mm" });
    await field(page, "Order").selectOption({ label: "0, constant" });
    await field(page, "Accuracy").selectOption({ label: "No estimate" });
    await page.getByText("0.2 × 0.12 × 0.2 m").waitFor();
    await press(page, "+ Pick a driver on the model");
    await press(page, "View: y");
    await page.locator(".model-panel canvas[tabindex]").click({ force: true });
    // The cone's twelve sides have 3·60² mm² seen from the front, and more along their slope.
    await page.getByText("It has 137 cm²").waitFor();
    await press(page, "Done");

    const driver = page.getByRole("group", { name: "driver 1", exact: true });
    const sheet = { "Re (Ω)": 6, "Fs (Hz)": 50, Qms: 4, Qes: 0.5, "Vas (litres)": 15 };
    for (const [name, value] of Object.entries(sheet)) await field(driver, name).fill(String(value));
    await field(driver, "Sealed volume behind it (litres)").fill("5");
    await field(driver, "Name").fill(MARKUP);
    await field(page, "To (Hz)").fill("640");
    await field(page, "Count").fill("6");
    await expect
      .poll(() => field(driver, "Sd (cm²)").getAttribute("placeholder"), { timeout: 60_000 })
      .toBe("108");
    await expect
      .poll(() => field(driver, "Qts").getAttribute("placeholder"), { timeout: 60_000 })
      .toBe("0.444");

    await page.reload();
    expect(await field(driver, "Vas (litres)").inputValue()).toBe("15");
    await field(page, "Compute on").selectOption({ index: 3 });
    await press(page, "Solve");
    const frd = await saved(page, /as an FRD file/);
    expect(frd.name).toMatch(/^_+script[\w ()]*\.frd$/);
    const rows = rowsOf(frd.bytes);
    expect(rows.map(([frequency]) => frequency)).toEqual([20, 40, 80, 160, 320, 640]);

    // At 20 Hz it is a small source in free space, whose motion is that of Small's closed box.
    const [speed, density, Sd, omega] = [343, 1.204, 0.0108, 2 * Math.PI * 50];
    const Mms = (density * speed ** 2 * Sd ** 2) / (omega ** 2 * 0.015);
    const Bl = Math.sqrt((omega * Mms * 6) / 0.5);
    const ratio = 20 / 50;
    const acceleration =
      ((2.83 * Bl) / 6 / Mms) * (ratio ** 2 / Math.hypot(1 + 15 / 5 - ratio ** 2, ratio * (1 / 4 + 1 / 0.5)));
    const level = 20 * Math.log10((density * Sd * acceleration) / (4 * Math.PI) / 20e-6);
    expect(Math.abs(rows[0][1] - level)).toBeLessThan(0.5);
    expect(rowsOf((await saved(page, /as a ZMA file/)).bytes)[0][1]).toBeGreaterThan(6);

    const folder = scratchFolder();
    const archive = await saved(page, /zip archive/);
    for (const [name, bytes] of Object.entries(unzipSync(archive.bytes))) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), bytes);
    }
    expect(helmbem(["solve", "case/cabinet.json", "--out", "again"], { cwd: folder })).toMatchObject({
      status: 0,
    });
    const again = rowsOf(readFileSync(join(folder, "again/speaker/hor", frd.name.replace(".frd", " 0.frd"))));
    expect(again).toEqual(rows.map((row) => row.map((value) => expect.closeTo(value, 1))));

    await field(page, "Count").fill("7");
    await open(page, file(archive.name, archive.bytes));
    await expect.poll(() => field(page, "Count").inputValue(), { timeout: 60_000 }).toBe("6");

    const report = await visit(pathToFileURL(join(folder, "again/report.html")).href);
    for (const name of ["Spinorama", "Directivity map", "Impedance", "Motion"])
      await report.getByRole("region", { name, exact: true }).locator("canvas").waitFor();
    expect(await report.getByRole("region", { name: "Spinorama" }).innerText()).toContain(
      `On axis ${rows[5][1].toFixed(1).slice(0, 2)}`,
    );
    expect(await report.locator("img").count()).toBe(0);
  },
);
