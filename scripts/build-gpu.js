// gpu.js compiles kernels from their source text, which bundlers and minifiers would rewrite. So the text of
// kernels/gpu, with types stripped and constants written in, is embedded as strings.
import { build } from "esbuild";
import { isStale, root, writeGenerated } from "./shared.js";

export async function buildGpuKernels() {
  const inputs = ["kernels/gpu", "src/backends/gpu/layout.ts", "scripts/build-gpu.js"];
  if (!isStale("src/generated/gpu.ts", inputs)) return;
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ["kernels/gpu/index.ts"],
    bundle: true,
    format: "esm",
    write: false,
  });
  const { kernels, ...rest } = await import(
    `data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`
  );
  const textOf = (body) =>
    String(body).replace(/\b[A-Z][A-Z_]+\b/g, (name) => (typeof rest[name] === "number" ? rest[name] : name));
  const entries = Object.entries(kernels).map(([name, body]) => [
    name,
    { text: textOf(body), inputs: body.length },
  ]);
  const helpers = Object.values(rest).filter((value) => typeof value === "function");
  writeGenerated(
    "gpu.ts",
    `export const KERNELS = ${JSON.stringify(Object.fromEntries(entries), null, 2)};\n` +
      `export const HELPERS: string[] = ${JSON.stringify(helpers.map(textOf), null, 2)};\n`,
  );
}
