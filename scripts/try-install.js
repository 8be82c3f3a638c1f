// Installs the package as its users do, from a tarball and from a git URL, and uses each installation.
// The git URL gives what is committed. The project must have been built.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import * as vite from "vite";
import { root } from "./shared.js";

const LONGEST_SECONDS = 90;

/** Prints how far a solve is from the Mie series. It runs in Node and in a page alike. */
const PROGRAM = `import { type Case, type Result, solve } from "helmbem";
import { sphereScattering } from "helmbem/reference";

const source = { type: "plane", direction: [1, 0, 0] } as const;
const input: Case = { mesh: { shape: "sphere" }, frequencies: 100, sources: [source], points: [[2, 0, 0]] };
// @ts-expect-error: this would compile if the types were lost
const wrong: Case = { mesh: 1, frequencies: "high" };
const result: Result = await solve(input, { backend: "wasm" });
const [re, im] = result.results[0].points[0] ?? [0, 0];
const exact = sphereScattering({ k: (2 * Math.PI * 100) / 343, source }).pressure([2, 0, 0]);
console.log("error", Math.hypot(re - exact[0], im - exact[1]));
`;

const scratch = mkdtempSync(join(tmpdir(), "helmbem-install-"));

// A user's shell has none of the settings that npm hands to a script of this project.
const { npm_config_ignore_scripts, npm_config_local_prefix, ...env } = process.env;

function run(cwd, command, args, more = {}) {
  const stdio = ["ignore", "pipe", "inherit"];
  return execFileSync(command, args, { cwd, encoding: "utf8", stdio, env: { ...env, ...more } });
}

function install(folder, source) {
  // A native build would call this in place of make or a compiler.
  const tripwire = join(scratch, "compiler");
  writeFileSync(tripwire, '#!/bin/sh\ntouch "$0.called"\nexit 1\n', { mode: 0o755 });
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  const start = performance.now();
  run(folder, "npm", ["install", "--no-audit", "--no-fund", source], {
    CC: tripwire,
    CXX: tripwire,
    MAKE: tripwire,
  });
  const seconds = (performance.now() - start) / 1000;
  console.log(`  installed in ${seconds.toFixed(0)} s`);
  assert(seconds < LONGEST_SECONDS, `The install took over ${LONGEST_SECONDS} s.`);
  assert(!existsSync(`${tripwire}.called`), "The install tried to compile native code.");
  for (const file of ["web/index.html", "web/NOTICES.txt", "NOTICES.txt"])
    assert(existsSync(join(folder, "node_modules/helmbem/dist", file)), `The package lacks dist/${file}.`);
}

function tryCommand(folder) {
  const helmbem = (...args) => run(folder, "npx", ["--no", "--", "helmbem", ...args]);
  helmbem("mesh", "sphere", "--level", "2", "--out", "ball.stl");
  const [wasm, gpu] = ["wasm", "gpu"].map((backend) => {
    const result = JSON.parse(
      helmbem("solve", "ball.stl", "--frequency", "100", "--backend", backend, "--json"),
    );
    assert.equal(result.backend, backend);
    return result.results[0].farField[0];
  });
  const gap = Math.hypot(wasm[0] - gpu[0], wasm[1] - gpu[1]) / Math.hypot(...wasm);
  console.log(`  npx helmbem solve: wasm and gpu differ by ${gap.toExponential(1)}`);
  assert(gap < 1e-3);
  helmbem("solve", "node_modules/helmbem/examples/loudspeaker.json", "--frequency", "500", "--out", "out");
  assert.match(readFileSync(join(folder, "out/report.html"), "utf8"), /^<!doctype html>/);
}

function check(where, printed) {
  const error = Number(/^error (\S+)/.exec(printed)?.[1]);
  console.log(`  ${where}: ${error.toExponential(1)} from the Mie series`);
  assert(error < 0.01, printed);
}

function tryTypeScript(folder) {
  writeFileSync(join(folder, "main.ts"), PROGRAM);
  const tsc = (compilerOptions) => {
    const options = { strict: true, target: "es2022", skipLibCheck: false, ...compilerOptions };
    writeFileSync(
      join(folder, "tsconfig.json"),
      JSON.stringify({ compilerOptions: options, files: ["main.ts"] }),
    );
    execFileSync(process.execPath, [join(root, "node_modules/typescript/bin/tsc")], {
      cwd: folder,
      stdio: "inherit",
    });
  };
  tsc({
    module: "nodenext",
    lib: ["es2022"],
    types: ["node"],
    typeRoots: [join(root, "node_modules/@types")],
  });
  tsc({ module: "preserve", lib: ["es2022", "dom"], types: [], noEmit: true });
  check("TypeScript in Node", run(folder, process.execPath, ["main.js"]));
}

async function tryVite(folder, browser) {
  writeFileSync(
    join(folder, "index.html"),
    '<link rel="icon" href="data:,"><script type="module" src="/main.ts"></script>',
  );
  const place = { host: "127.0.0.1", port: 0 };
  const config = { root: folder, configFile: false, logLevel: "error", server: place, preview: place };
  const servers = {
    "Vite, in development": async () => (await vite.createServer(config)).listen(),
    "Vite, built": () => vite.build(config).then(() => vite.preview(config)),
  };
  for (const [name, start] of Object.entries(servers)) {
    const [server, page] = [await start(), await browser.newPage()];
    page.on("pageerror", console.error);
    try {
      const predicate = (message) => message.type() === "error" || message.text().startsWith("error");
      const printed = page.waitForEvent("console", { predicate, timeout: 120_000 });
      await page.goto(server.resolvedUrls.local[0]);
      check(name, (await printed).text());
    } finally {
      await page.close();
      await server.close();
    }
  }
}

const executablePath = run(root, "sh", ["-c", "command -v chromium"]).trim();
const browser = await chromium.launch({ executablePath });
try {
  const packed = run(root, "npm", ["pack", "--silent", "--pack-destination", scratch])
    .trim()
    .split("\n")
    .at(-1);
  const sources = { tarball: join(scratch, packed), git: `git+${pathToFileURL(root)}` };
  for (const [name, source] of Object.entries(sources)) {
    const folder = join(scratch, name);
    mkdirSync(folder);
    console.log(`From ${source}`);
    install(folder, source);
    tryCommand(folder);
    tryTypeScript(folder);
    await tryVite(folder, browser);
  }
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true, force: true });
}
