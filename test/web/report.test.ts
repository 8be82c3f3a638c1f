import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { sphere } from "../../src/mesh/shapes.js";
import { caseText } from "../../src/output/report/case-text.js";
import { unpackReport } from "../../src/output/report/pack.js";
import { sceneOf } from "../../src/output/report/scene.js";
import { sphereScattering } from "../../src/reference/index.js";
import { colourAt, STAGE } from "../../src/web/views/colours.js";
import { expectClose } from "../support/close.js";
import { browserTest } from "../support/gpu.js";
import { MARKUP, press, saved, useBrowser } from "./browser.js";
import { pixelOf, reportFile } from "./reading.js";

const visit = useBrowser();

test("what a report draws is the Mie series: on the body, on the slice and in the polar plots", () => {
  const source = { type: "plane", direction: [0.6, 0.8, 0], amplitude: [0, 2] };
  const input = {
    mesh: { shape: "sphere", level: 3 },
    frequencies: 110,
    sources: [source],
    order: 0,
    accuracy: false,
  };
  const html = readFileSync(reportFile(input), "utf8");
  const { scene, pictures } = unpackReport(/id="report">(.*?)<\/script>/.exec(html)[1]);
  const [{ surface, slices, polars }] = pictures;
  const exact = sphereScattering({ k: (2 * Math.PI * 110) / 343, source });

  const corner = (panel, which, axis) => scene.vertices[3 * scene.triangles[3 * panel + which] + axis];
  const centres = Array.from({ length: 1280 }, (_, panel) =>
    [0, 1, 2].map((axis) => (corner(panel, 0, axis) + corner(panel, 1, axis) + corner(panel, 2, axis)) / 3),
  );
  expectClose(surface, exact.surface(centres.flat()).pressure, 0.01);

  const [{ origin, u, v, shape, values }] = slices;
  const grid = Array.from({ length: shape[0] * shape[1] }, (_, index) => {
    const [s, t] = [(index % shape[0]) / (shape[0] - 1), Math.floor(index / shape[0]) / (shape[1] - 1)];
    const place = origin.map((value, axis) => value + s * u[axis] + t * v[axis]);
    return { place, radius: Math.hypot(...place), value: [values[2 * index], values[2 * index + 1]] };
  });
  const inside = grid.filter(({ radius }) => radius < 0.98);
  const outside = grid.filter(({ radius }, index) => radius > 1 && index % 7 === 0);
  expect(inside.length).toBeGreaterThan(500);
  expect(inside.every(({ value }) => value.every(Number.isNaN))).toBe(true);
  expectClose(
    outside.flatMap(({ value }) => value),
    exact.pressure(outside.flatMap(({ place }) => place)),
    0.01,
  );

  expect(polars).toHaveLength(3);
  for (const { angles, levels, axes } of polars) {
    const directions = [...angles].flatMap((angle) =>
      ["+x", "+y", "+z"].map(
        (axis) => [Math.cos, Math.sin][axes.indexOf(axis)]?.((angle * Math.PI) / 180) ?? 0,
      ),
    );
    const f = exact.farField(directions);
    const sizes = angles.map((_, index) => Math.hypot(f[2 * index], f[2 * index + 1]) / 2);
    expectClose(
      levels.map((level) => 10 ** (level / 20)),
      sizes,
      0.02,
    );
  }
});

browserTest(
  "a report draws offline, in the colours of its legend, saves its plots, and keeps names as text",
  async () => {
    // So far below its first resonance, the sphere leaves the wave's phase as it is: 60° everywhere.
    const amplitude = [0.5, Math.sqrt(0.75)];
    const path = reportFile({
      title: MARKUP,
      mesh: { shape: "sphere", level: 1 },
      frequencies: [0.05, 0.1],
      timeConvention: "+iwt",
      sources: [0, 1].map((y) => ({ type: "plane", direction: [1, y, 0], amplitude, name: MARKUP })),
      points: [{ type: "line", name: MARKUP, from: [0, 0, 0], to: [0, 0, 9], count: 2 }],
    });
    const page = await visit(pathToFileURL(path).href, { offline: true });
    expect(await page.locator("h1").innerText()).toBe(MARKUP);
    expect(await page.getByRole("list", { name: "warnings" }).innerText()).toContain("inside a solid body");
    expect(JSON.parse(await page.locator("pre").innerText()).sources[0].name).toBe(MARKUP);
    expect(await page.locator("header").first().innerText()).toMatch(
      /order 0.*Estimated error\s+[\d.e-]+%/is,
    );
    expect(await page.locator(".key").innerText()).toContain(MARKUP);
    expect(await page.locator("img").count()).toBe(0);

    await press(page, "Phase");
    await press(page, "View: Slice");
    const picture = await saved(page, "Save the 3D view as a picture");
    const onSlice = await pixelOf(page, picture, [0.4, 0.25]);
    expectClose(
      onSlice,
      colourAt("phase", (60 + 180) / 360).map((part) => 255 * part),
      0.02,
    );
    expect(Buffer.from(await pixelOf(page, picture, [0.02, 0.5])).toString("hex")).toBe(
      STAGE.ground.slice(1),
    );
    for (const plot of ["polar", "frequency"]) {
      const { name, bytes } = await saved(page, `Save the ${plot} plot as a picture`);
      expect(name).toMatch(/\.png$/);
      expect(bytes.length).toBeGreaterThan(10_000);
    }

    const frames = () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    await press(page, "Wave");
    const still = await saved(page, "Save the 3D view as a picture");
    await press(page, "Play");
    await page.evaluate(frames);
    await press(page, "Pause");
    expect((await saved(page, "Save the 3D view as a picture")).bytes.equals(still.bytes)).toBe(false);
  },
);

test("a mesh that is too fine to draw is thinned, and each triangle stays by the panel whose value it shows", () => {
  const mesh = sphere(1, 4);
  const { scene, facets } = sceneOf({ mesh }, undefined, { most: 1000 });
  const { panels } = facets;
  expect(panels.length).toBeGreaterThan(500);
  expect(panels.length).toBeLessThanOrEqual(1000);
  const moves = Array.from(panels, (panel, index) => {
    const [drawn, real] = [scene.triangles[3 * index], mesh.triangles[3 * panel]];
    return Math.hypot(
      ...[0, 1, 2].map((axis) => scene.vertices[3 * drawn + axis] - mesh.vertices[3 * real + axis]),
    );
  });
  // A thousand triangles on the unit sphere have sides of 0.17.
  expect(Math.max(...moves)).toBeLessThan(0.25);
});

test("the text of a case reads back as the case", () => {
  const name = `"[1,\n 2]" ${"{ long } ".repeat(20)}`;
  const input = {
    mesh: name,
    frequencies: [1e-7, 3],
    boundary: { [name]: { type: "soft" } },
    sources: [],
    medium: {},
  };
  expect(JSON.parse(caseText({ ...input, title: undefined }))).toEqual(input);
});
