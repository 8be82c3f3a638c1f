import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { availableParallelism } from "node:os";
import { dirname, extname, join } from "node:path";
import { unzipSync } from "fflate";
import { expect, onTestFinished } from "vitest";
import { sphere } from "../../src/mesh/shapes.js";
import { expectClose } from "../support/close.js";
import { CLI, helmbem, scratchFolder } from "../support/command.js";
import { browserTest } from "../support/gpu.js";
import { fileOf, filtered, joined, shifted } from "../support/meshes.js";
import { field, file, MARKUP, open, press, saved, served, useBrowser } from "./browser.js";

const visit = useBrowser();

const alert = (page, text) => page.getByRole("alert").filter({ hasText: text }).waitFor();

async function solveOn(page, engine) {
  await field(page, "Compute on").selectOption({
    index: ["auto", "webgpu", "webgl2", "wasm"].indexOf(engine),
  });
  await press(page, "Model", "tab");
  await press(page, "Solve");
  return JSON.parse((await saved(page, /result as JSON/)).bytes);
}

const values = ({ results }) => results.flatMap(({ points, farField }) => [points.flat(), farField.flat()]);

browserTest(
  "a mesh is set up in the form, exported, and solved on each engine as on the command line",
  async () => {
    const page = await visit(await served());
    const pair = joined(sphere(100, 2), shifted(sphere(40, 1), [0, 200, 0]));
    await open(
      page,
      file(
        "two spheres.obj",
        await fileOf({ ...pair, groups: [{ name: "ball" }, { name: MARKUP }] }, "a.obj"),
      ),
    );
    await page.getByText("suggests wrong units").waitFor();
    await field(page, "Units").selectOption({ label: "mm" });
    await page.getByText(/^0\.004\d* m³ round .*: solid/).waitFor();
    await field(page, "Facets").selectOption({ label: "Smoothed into a curved body" });
    await field(page, "Order").selectOption({ label: "0, constant" });
    await field(page, "Accuracy").selectOption({ label: "No estimate" });
    await field(page, "Frequencies (Hz)").fill("0.4k,900");
    const group = page.getByRole("group", { name: /^Group .*script/ });
    await field(group, "Condition").selectOption({ label: "Impedance" });
    await field(group, "Impedance (Pa·s/m)").fill("600");
    await field(group, "Imaginary part").fill("−3e2");
    await field(page, "Travels along").fill("0, 3, 4");
    await press(page, "+ Add a point");
    await field(page, "Microphone at (m)").fill("0.3,0,0.1");

    await press(page, "Case", "tab");
    const folder = scratchFolder();
    const archive = await saved(page, /case with its files/);
    for (const [name, bytes] of Object.entries(unzipSync(archive.bytes)))
      writeFileSync(join(folder, name), bytes);
    const path = join(folder, "two spheres.json");
    expect(JSON.parse(readFileSync(path))).toEqual({
      mesh: { file: "two spheres.obj", units: "mm", smooth: true },
      order: 0,
      accuracy: false,
      frequencies: [400, 900],
      boundary: { [MARKUP]: { type: "impedance", value: [600, -300] } },
      sources: [{ type: "plane", direction: [0, 3, 4] }],
      points: [[0.3, 0, 0.1]],
      farField: "backscatter",
    });
    const expected = values(JSON.parse(helmbem(["solve", path, "--json"]).stdout));
    expect(expected.map(({ length }) => length)).toEqual([2, 2, 2, 2]);

    const threads = availableParallelism() > 1 ? /^\d+ SIMD threads/ : /SIMD/;
    for (const [engine, device] of Object.entries({ webgl2: /WebGL2/, webgpu: /WebGPU/, wasm: threads })) {
      const result = await solveOn(page, engine);
      expect(result.device).toMatch(device);
      for (const [index, each] of expected.entries()) expectClose(values(result)[index], each, 1e-3);
    }
    expect(await page.locator("img").count()).toBe(0);
    expect(Object.keys(unzipSync((await saved(page, /zip archive/)).bytes))).toEqual(
      expect.arrayContaining(["result.json", "points.csv", "report.html", "paraview/surface.pvd"]),
    );

    await field(page, "Frequencies (Hz)").fill("500");
    await page.getByText("The case has changed").waitFor();
    await open(page, file(archive.name, archive.bytes));
    await expect
      .poll(() => field(page, "Frequencies (Hz)").inputValue(), { timeout: 60_000 })
      .toBe("400, 900");
  },
);

browserTest(
  "broken files and slips give messages, faults are marked, and the page stays usable",
  async () => {
    const page = await visit(await served());
    const whole = await fileOf(sphere(1, 1), "a.stl");
    await open(page, file("cut.stl", whole.subarray(0, 900)));
    await alert(page, /cut\.stl, line \d+/);
    await open(page, file("case.json", '{ "mesh": "ball.stl",\n "frequncies": 50 }'));
    await alert(page, /case\.json, line 2.*Did you mean "frequencies"/);
    await open(page, file("case.json", '{ "mesh": "parts/ball.stl", "frequencies": 50 }'));
    await alert(page, 'The case needs "ball.stl"');

    const holed = await fileOf(
      filtered(sphere(1, 1), (_, panel) => panel > 0),
      "a.stl",
    );
    await page.evaluate((text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], "ball.stl"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, String(holed));
    await page
      .getByRole("list", { name: "Faults of the mesh" })
      .getByText("hole or free rim of 3 edges")
      .waitFor();
    await page.waitForFunction(() => {
      const canvas = document.querySelector(".model-panel canvas[tabindex]");
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const pixels = new Uint32Array(data.buffer);
      return pixels.filter((pixel) => pixel === 0xff6c5cff).length > 100;
    });
    await press(page, "Solve");
    await alert(page, "The surface is open");

    await open(page, file("ball.stl", whole));
    await page.getByText("80 panels").waitFor();
    await field(page, "Frequencies (Hz)").fill("1,500");
    await press(page, "Solve");
    await page.locator(".failure").getByText('"1,500" may be one number or two').waitFor();
    await field(page, "Frequencies (Hz)").fill("60");
    await press(page, "Case", "tab");
    const text = await field(page, "The case as JSON").inputValue();
    await field(page, "The case as JSON").fill(text.replace("60", "70 80"));
    await press(page, "Solve");
    await page.locator(".failure").getByText("a comma is missing").waitFor();
    await field(page, "The case as JSON").fill(text.replace("60", "70"));
    expect((await solveOn(page, "auto")).results).toMatchObject([{ frequency: 70, converged: true }]);
  },
);

browserTest("a sweep is started and cancelled by keyboard, and keeps what it had solved", async () => {
  const page = await visit(await served());
  const frequencies = { from: 50, to: 100, count: 20_000 };
  const sources = [{ type: "plane", direction: [1, 0, 0] }];
  await open(
    page,
    file(
      "sweep.json",
      JSON.stringify({
        mesh: { shape: "sphere", level: 2 },
        frequencies,
        sources,
        order: 0,
        accuracy: false,
      }),
    ),
  );
  await page.getByText("320 panels").waitFor();
  await page.keyboard.press("Control+Enter");
  await page.getByText(/^50\.\d+ Hz: /).waitFor();
  await page.getByRole("tab", { name: "Model" }).press("ArrowRight");
  await field(page, "The case as JSON").waitFor();
  await page.keyboard.press("Escape");
  await page.getByText(/Cancelled after \d+ of 20000 frequencies/).waitFor();
  const { results, missing } = JSON.parse((await saved(page, /result as JSON/)).bytes);
  expect(results.length + missing.length).toBe(20_000);
  expect(results[0]).toMatchObject({ frequency: 50, converged: true });
});

browserTest(
  "from a folder of a host with no isolation headers, an example is solved on one thread",
  async () => {
    const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
    const server = createServer(({ url }, response) => {
      const path = join(dirname(CLI), url.replace(/\/$/, "/index.html"));
      if (existsSync(path))
        response.setHeader("content-type", types[extname(path)] ?? "text/plain").end(readFileSync(path));
      else response.writeHead(404).end();
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const page = await visit(`http://127.0.0.1:${server.address().port}/web/`);
    await press(page, /^loudspeaker/);
    await field(page, "Frequencies (Hz)").fill("500");
    const { device, results } = await solveOn(page, "wasm");
    expect(device).toBe("1 SIMD thread");
    expect(results).toMatchObject([{ frequency: 500, converged: true }]);
  },
);

browserTest(
  "the validation runs on the GPU until it is cancelled, and the benchmark gives its tables",
  async () => {
    const page = await visit(await served());
    const panel = page.getByRole("tabpanel");
    await press(page, "Validation", "tab");
    await field(panel, "Back ends").selectOption({ label: "GPU, by WebGL2" });
    await press(page, "Run the validation");
    expect(await panel.locator("tbody tr").first().innerText()).toMatch(/\sgpu\s.*\sok$/s);
    await press(page, "Cancel");
    await page.getByRole("status").getByText("Cancelled").waitFor();
    await panel.getByRole("heading", { name: /^Unfinished/ }).waitFor();

    await press(page, "Benchmark", "tab");
    await field(panel, "Back ends").selectOption({ index: 3 });
    await press(page, "Run the benchmark");
    const { measurements } = JSON.parse((await saved(page, /benchmark as JSON/)).bytes);
    expect(measurements).toContainEqual(expect.objectContaining({ backend: "wasm", task: "solve" }));
    expect(await panel.locator("table").first().locator("tbody tr").count()).toBe(measurements.length);
  },
);

browserTest("an interpolated sweep shows a draft of its whole curve before it ends", async () => {
  const page = await visit(await served());
  const input = {
    mesh: { shape: "sphere", radius: 0.1, level: 2 },
    frequencies: { from: 50, to: 3000, count: 60 },
    sources: [{ type: "plane", direction: [1, 0, 0] }],
    farField: "backscatter",
    order: 0,
  };
  await open(page, file("ball.json", JSON.stringify(input)));
  await page.getByLabel(/interpolate the rest/).check();
  const draft = page.getByRole("region", { name: "Draft of the response" });
  const [{ results }] = await Promise.all([solveOn(page, "wasm"), draft.locator("canvas").first().waitFor()]);
  expect(results.filter(({ interpolated }) => interpolated).length).toBeGreaterThan(40);
  expect(await draft.count()).toBe(0);
});
