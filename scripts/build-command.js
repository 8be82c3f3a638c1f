// The command as one CommonJS file, which starts sooner than fifty ES modules do. Its modules still run only when
// they are first needed. Two large parts that most runs never use have files of their own, and are not even parsed.
// src/cli/launch.ts runs it from saved bytecode.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { bundling, root } from "./shared.js";

const START = `#!/usr/bin/env node
import { createRequire } from "node:module";

await createRequire(import.meta.url)("./command/launch.cjs").finished;
`;

/** Runs a small solve, and then saves the bytecode of the functions that it needed. */
function rehearse(launch) {
  const program = `const { finished, saveBytecode } = require(${JSON.stringify(launch)});
    finished.then(saveBytecode);`;
  const input = JSON.stringify({
    mesh: { shape: "sphere", level: 3 },
    frequencies: 50,
    sources: [{ type: "plane", direction: [1, 0, 0] }],
    points: [[2, 0, 0]],
  });
  const cwd = mkdtempSync(join(tmpdir(), "helmbem-build-"));
  writeFileSync(join(cwd, "case.json"), input);
  // A machine that cannot solve now, as under a cap on its memory, still gets a command, which starts later.
  spawnSync(process.execPath, ["-e", program, "solve", "case.json", "--backend", "wasm"], { cwd });
  rmSync(cwd, { recursive: true });
}

/** Returns the metafiles. */
export async function buildCommand(outdir) {
  const options = {
    ...bundling,
    format: "cjs",
    metafile: true,
    minifyWhitespace: true,
    lineLimit: 120,
    define: { "import.meta.dirname": "__dirname" },
  };
  const apart = { report: new Set(), gpu: new Set(), dawn: new Set() };
  const setup = (plugin) =>
    plugin.onResolve({ filter: /generated\/report\.js$|\/dawn\.js$|^gpu\.js\// }, ({ path, resolveDir }) => {
      const part = path.startsWith("gpu.js") ? "gpu" : basename(path, ".js");
      apart[part].add(part === "gpu" ? path : join(resolveDir, path));
      return { path: `./${part}.cjs`, external: true };
    });
  const results = [
    await build({
      ...options,
      entryPoints: ["src/cli/main.ts"],
      outfile: join(outdir, "command/main.cjs"),
      supported: { "dynamic-import": false },
      plugins: [{ name: "apart", setup }],
    }),
  ];
  for (const [part, paths] of Object.entries(apart)) {
    const contents = [...paths].map((path) => `export * from ${JSON.stringify(path)};`).join("\n");
    const outfile = join(outdir, `command/${part}.cjs`);
    results.push(await build({ ...options, stdin: { contents, resolveDir: root }, outfile }));
  }
  const launch = join(outdir, "command/launch.cjs");
  await build({ ...options, entryPoints: ["src/cli/launch.ts"], outfile: launch });
  writeFileSync(join(outdir, "cli.js"), START, { mode: 0o755 });
  rehearse(launch);
  return results.map(({ metafile }) => metafile);
}
