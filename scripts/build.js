// Builds the kernels into src/generated, then the package into dist (or the folder named by the argument).
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { buildCommand } from "./build-command.js";
import { buildGpuKernels } from "./build-gpu.js";
import { buildWasmKernels } from "./build-wasm.js";
import { buildReport, buildWorkbench } from "./build-web.js";
import { noticesOf } from "./notices.js";
import { bundling, root } from "./shared.js";

const outdir = resolve(process.argv[2] ?? join(root, "dist"));

await buildWasmKernels();
await buildGpuKernels();
const report = await buildReport();

for (const folder of ["chunks", "command", "types"])
  rmSync(join(outdir, folder), { recursive: true, force: true });
const { metafile } = await build({
  ...bundling,
  entryPoints: {
    index: "src/index.ts",
    node: "src/node/index.ts",
    reference: "src/reference/index.ts",
  },
  outdir,
  metafile: true,
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
});
const command = await buildCommand(outdir);
writeFileSync(join(outdir, "NOTICES.txt"), noticesOf([metafile, ...command, report]));

await buildWorkbench(join(outdir, "web"));

const tsc = join(root, "node_modules/typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "-p", "tsconfig.types.json", "--outDir", join(outdir, "types")], {
  cwd: root,
  stdio: "inherit",
});
