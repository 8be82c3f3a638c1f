import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { expect } from "vitest";
import { CLI, ROOT, scratchFolder } from "../support/command.js";
import { browserTest, pageOn } from "../support/gpu.js";

// As text, since vitest would rewrite an import() in a function.
const inPage = (script, call) => `import("/${script}").then((module) => module.${call})`;
const inWorker = (script, call) => `new Promise((resolve) => {
  const body = 'import("' + location.origin + '/${script}").then((module) => module.${call}).catch(String).then(postMessage)';
  new Worker(URL.createObjectURL(new Blob([body], { type: "text/javascript" }))).onmessage = ({ data }) => resolve(data);
})`;

browserTest(
  "WebGPU and WebGL2 agree with js, in a page and in a worker, and a lost context is an error",
  async () => {
    const folder = scratchFolder();
    const entryPoints = [join(ROOT, "test/support/gpu-page.ts")];
    await build({ entryPoints, outdir: folder, bundle: true, splitting: true, minify: true, format: "esm" });
    const page = await pageOn(folder, ["--enable-unsafe-webgpu"]);
    const printed = [];
    page.on("console", (message) => message.type() === "error" && printed.push(message.text()));

    for (const [place, call, mode] of [
      [inWorker, "check()", "WebGPU"],
      [inPage, 'check("webgl2")', "WebGL2"],
    ]) {
      const result = await page.evaluate(place("gpu-page.js", call));
      expect(result).toMatchObject({ device: expect.stringContaining(mode) });
      expect(Math.max(...result.errors), mode).toBeLessThan(1e-5);
      expect(result.hardwareOnly).toMatch(
        result.software ? /^InputError: No hardware GPU: .*software/ : "no error",
      );
    }
    expect(printed).toEqual([]);
    expect(await page.evaluate(inPage("gpu-page.js", "loseContext()"))).toMatch(
      /^ComputationError: .*was lost/,
    );
  },
);

browserTest("the built package passes through Vite, and takes WebGL2 where there is no WebGPU", async () => {
  const folder = scratchFolder();
  writeFileSync(
    join(folder, "app.js"),
    `import { assemble } from "helmbem";
    const mesh = { vertices: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0), triangles: Uint32Array.of(0, 1, 2) };
    export async function run() {
      Object.defineProperty(navigator, "gpu", { value: undefined });
      const { backend, data } = await assemble(mesh, { k: 0, operator: "L", backend: "gpu" });
      return { backend, entry: data[0] };
    }`,
  );
  const warnings = [];
  const vite = await import("vite");
  const logger = { ...vite.createLogger("silent"), warn: (text) => warnings.push(text) };
  await vite.build({
    root: folder,
    configFile: false,
    logLevel: "warn",
    customLogger: { ...logger, warnOnce: logger.warn },
    resolve: { alias: { helmbem: join(dirname(CLI), "index.js") } },
    build: {
      outDir: "out",
      modulePreload: false,
      chunkSizeWarningLimit: 1e4,
      rollupOptions: {
        input: join(folder, "app.js"),
        preserveEntrySignatures: "strict",
        output: { entryFileNames: "app.js" },
      },
    },
  });
  expect(warnings).toEqual([]);

  // ∫ dS/r over a triangle from a point in it is Σ z [asinh(x/z)] over the edges.
  const edge = (z, x0, x1) => z * (Math.asinh(x1 / z) - Math.asinh(x0 / z));
  const exact =
    (2 * edge(1 / 3, -1 / 3, 2 / 3) + edge(Math.SQRT1_2 / 3, -Math.SQRT1_2, Math.SQRT1_2)) / (4 * Math.PI);
  const page = await pageOn(join(folder, "out"));
  expect(await page.evaluate(inWorker("app.js", "run()"))).toEqual({
    backend: "gpu",
    entry: expect.closeTo(exact, 6),
  });
});
