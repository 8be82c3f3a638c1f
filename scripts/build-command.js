// The command as one CommonJS file, which starts sooner than fifty ES modules do. Its modules still run only when
// they are first needed. Two large parts that most runs never use have files of their own, and are not even parsed.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { bundling, root } from "./shared.js";

const START = `#!/usr/bin/env node
import { createRequire } from "node:module";

await createRequire(import.meta.url)("./command/main.cjs").finished;
`;

/** Returns the metafiles. */
export async function buildCommand(outdir) {
  const options = {
    ...bundling,
    format: "cjs",
    metafile: true,
    minifyWhitespace: true,
    lineLimit: 120,
  };
  const apart = { report: new Set(), gpu: new Set() };
  const setup = (plugin) =>
    plugin.onResolve({ filter: /generated\/report\.js$|^gpu\.js\// }, ({ path, resolveDir }) => {
      const part = path.startsWith("gpu.js") ? "gpu" : "report";
      apart[part].add(part === "gpu" ? path : join(resolveDir, path));
      return { path: `./${part}.cjs`, external: true };
    });
  const results = [
    await build({
      ...options,
      entryPoints: ["src/cli/main.ts"],
      outfile: join(outdir, "command/main.cjs"),
      define: { "import.meta.dirname": "__dirname" },
      plugins: [{ name: "apart", setup }],
    }),
  ];
  for (const [part, paths] of Object.entries(apart)) {
    const contents = [...paths].map((path) => `export * from ${JSON.stringify(path)};`).join("\n");
    const outfile = join(outdir, `command/${part}.cjs`);
    results.push(await build({ ...options, stdin: { contents, resolveDir: root }, outfile }));
  }
  writeFileSync(join(outdir, "cli.js"), START, { mode: 0o755 });
  return results.map(({ metafile }) => metafile);
}
