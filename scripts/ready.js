// Installs and builds whatever is missing or out of date, so that a fresh clone needs one command.
import { execSync } from "node:child_process";
import { isStale, root } from "./shared.js";

// Standard output is left to the command that follows.
const run = (command) => execSync(command, { cwd: root, stdio: ["ignore", 2, 2] });

if (isStale("node_modules/.package-lock.json", ["package-lock.json"])) run("npm ci --include=dev");
if (isStale("dist/cli.js", ["src", "kernels", "scripts", "examples", "meshes", "package.json"]))
  run("npm run build");
