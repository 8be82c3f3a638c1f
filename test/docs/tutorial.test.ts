import { copyFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { helmbem, ROOT, scratchFolder } from "../support/command.js";

const NUMBER = /-?\d+(?:\.\d+)?/g;

/** The words must be the same. The last digits of a number differ from one back end to another. */
function isAlike(shown, printed = "") {
  const wordsOf = (line) => line.replace(NUMBER, "#").replace(/[ ─]+/g, " ").trim();
  const numbers = printed.match(NUMBER);
  const isNear = (number, at) => Math.abs(number - numbers[at]) <= 0.02 + 1e-3 * Math.abs(number);
  return wordsOf(shown) === wordsOf(printed) && (shown.match(NUMBER) ?? []).every(isNear);
}

/** A line "…" stands for any lines. */
function expectShown(shown, output) {
  const printed = output.trimEnd().split(/\r?\n/);
  let skipping = false;
  for (const line of shown) {
    if (line !== "…") {
      const at = skipping ? printed.findIndex((each) => isAlike(line, each)) : 0;
      expect(isAlike(line, printed[at]), `"${line}" is not in its place in\n${output}`).toBe(true);
      printed.splice(0, at + 1);
    }
    skipping = line === "…";
  }
  if (!skipping) expect(printed).toEqual([]);
}

const read = (name) => readFileSync(name, "utf8");

/** Runs each line that begins with "$ ", and expects the lines under it. */
function expectSession(text, cwd) {
  for (const [command, ...shown] of text
    .split(/^\$ /m)
    .slice(1)
    .map((part) => part.trimEnd().split("\n"))) {
    const [program, ...args] = command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
    if (program === "cat") {
      expectShown(shown, read(join(cwd, args[0])));
      continue;
    }
    const quick = args[0] === "solve" ? ["--no-report", "--backend=wasm", "--threads=1"] : [];
    const { status, stdout, stderr } = helmbem([...args, ...quick], { cwd });
    expect([status, args[0] === "solve" && stderr.includes("warning")], stderr).toEqual([0, false]);
    expectShown(shown, stdout);
  }
}

test("each step of the tutorial prints what the page shows", () => {
  const cwd = scratchFolder();
  const path = join(cwd, "box.json");
  const steps = {
    geo(text) {
      expect(text).toBe(read(join(ROOT, "meshes/sealed-box.geo")));
      copyFileSync(join(ROOT, "meshes/sealed-box.msh"), join(cwd, "sealed-box.msh"));
    },
    jsonc: (text) => writeFileSync(path, text),
    diff: (text) =>
      writeFileSync(path, read(path).replace(...text.split("\n", 2).map((line) => line.slice(1)))),
    console: (text) => expectSession(text, cwd),
  };
  const blocks = [...read(join(ROOT, "docs/tutorial.md")).matchAll(/^```(\w+)\n([\s\S]*?)^```/gm)];
  expect(blocks.length).toBeGreaterThan(6);
  for (const [, language, text] of blocks) steps[language](text);
});

test("the README's command prints what the page shows", () => {
  const cwd = scratchFolder();
  for (const name of ["examples", "meshes"]) cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  expectSession(/^```console\n(.*?)^```/ms.exec(read(join(ROOT, "README.md")))[1], cwd);
});
