import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { helmbem, scratchFolder } from "../support/command.js";

/** Linux counts in maxRSS what the parent held before the fork, so its own figure is read where there is one. */
const REPORT_PEAK = `const fs = require("node:fs");
const own = () => /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1];
const peak = () => (process.platform === "linux" ? own() : process.resourceUsage().maxRSS);
if (require("node:worker_threads").isMainThread) process.on("exit", () => fs.writeSync(2, "peak " + peak()));`;

test.each([
  ["dense", 4, 2, { order: 0, accuracy: false }],
  ["dense", 4, 16, { order: 0, accuracy: false }],
  ["fmm", 4, 2, {}],
  ["fmm", 5, 2, { order: 0, accuracy: false }],
  ["dense", 2, 2, { order: 2 }],
])(
  "the estimate of %s is near the peak, at level %i on %i threads with %j",
  (method, level, threads, more) => {
    const cwd = scratchFolder();
    const sources = [{ type: "plane", direction: [1, 0, 0] }];
    const input = { mesh: { shape: "sphere", level }, frequencies: 20 * 2 ** level, sources, ...more };
    writeFileSync(join(cwd, "case.json"), JSON.stringify(input));
    writeFileSync(join(cwd, "peak.cjs"), REPORT_PEAK);
    const env = { ...process.env, NODE_OPTIONS: "--require ./peak.cjs" };
    const flags = ["--json", "--backend", "wasm", "--method", method, "--threads", `${threads}`];
    const { stderr } = helmbem(["solve", "case.json", ...flags], { cwd, env });
    const [, estimate, peak] = /about (\d+) MiB of memory[\s\S]*peak (\d+)/.exec(stderr);
    expect(Math.abs((1024 * estimate) / peak - 1)).toBeLessThan(0.3);
  },
);
