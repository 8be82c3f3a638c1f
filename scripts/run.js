// Runs a TypeScript file against the sources: npm run bench -- bench/NAME.ts [arguments]
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { bundling, root } from "./shared.js";

const [script, ...rest] = process.argv.slice(2);
if (!script) {
  console.error("Name a script: npm run bench -- bench/NAME.ts [arguments]");
  process.exit(2);
}
const outfile = join(root, ".cache", `run-${process.pid}.js`);
await build({ ...bundling, entryPoints: [resolve(script)], inject: ["src/node/host.ts"], outfile });
const { status } = spawnSync(process.execPath, [outfile, ...rest], { stdio: "inherit" });
rmSync(outfile);
process.exit(status ?? 1);
