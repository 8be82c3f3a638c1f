import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { CLI, helmbem, ROOT, scratchFolder } from "../support/command.js";
import { testNeeding } from "../support/needs.js";

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)]
  .filter((name) => name.endsWith(".md"))
  .map((name) => ({ name, text: readFileSync(join(ROOT, name), "utf8") }));

function blocksOf(language, pages = PAGES) {
  const fenced = new RegExp(`^\`\`\`${language}\\n([\\s\\S]*?)^\`\`\``, "gm");
  return pages.flatMap(({ name, text }) =>
    [...text.matchAll(fenced)].map(([, code], at) => [name, at + 1, code]),
  );
}

/** A project that has installed helmbem, and owns a unit cube. */
function userFolder() {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/helmbem"), "junction");
  for (const name of ["examples", "meshes"]) cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  helmbem(["mesh", "box", "--size", "1,1,1", "--divisions", "1,1,1", "--out", "cube.stl"], { cwd });
  return cwd;
}

// Each line that a sample prints begins one of its comments, in order.
test.each(blocksOf("js"))("%s: sample %i prints what its comments say", (_, __, code) => {
  const cwd = userFolder();
  writeFileSync(join(cwd, "sample.mjs"), code);
  const { status, stdout, stderr } = spawnSync(process.execPath, ["sample.mjs"], { cwd, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  const comments = [...code.matchAll(/\/\/ (.*)/g)].map(([, comment]) => `${comment} `);
  for (const line of stdout.trimEnd().split("\n")) {
    const at = comments.findIndex(
      (comment) => comment.startsWith(line) && /[ ,:]/.test(comment[line.length]),
    );
    expect(at, `"${line}" is in no comment`).toBeGreaterThan(-1);
    comments.splice(0, at + 1);
  }
});

test.each(blocksOf("json", PAGES.slice(0, 1)))("%s: case %i solves without a warning", (_, __, code) => {
  const cwd = userFolder();
  writeFileSync(join(cwd, "case.json"), code);
  const { status, stdout, stderr } = helmbem(["solve", "case.json", "--json"], { cwd });
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout).warnings).toEqual([]);
});

testNeeding(process.platform !== "win32" && !spawnSync("python3", ["-V"]).error, "Python")(
  "the call from Python prints what its page says",
  () => {
    const cwd = scratchFolder();
    const page = PAGES.find(({ name }) => name === "docs/calling.md");
    const [[, , code]] = blocksOf("python", [page]);
    writeFileSync(join(cwd, "helmbem"), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, {
      mode: 0o755,
    });
    const env = { ...process.env, PATH: `${cwd}:${process.env.PATH}` };
    const { status, stdout, stderr } = spawnSync("python3", ["-c", code], { cwd, env, encoding: "utf8" });
    expect(status, stderr).toBe(0);
    expect(page.text).toContain(`print:\n\n${stdout.replace(/^(?=.)/gm, "    ")}\n`);
  },
);

test.each(PAGES)("the links of $name lead somewhere", ({ name, text }) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, "")
      .replaceAll(" ", "-");
  const broken = [...text.matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const path = join(ROOT, file ? join(dirname(name), file) : name);
    if (!existsSync(path)) return true;
    const headings = anchor ? [...readFileSync(path, "utf8").matchAll(/^#+ (.*)/gm)] : [];
    return anchor && !headings.some(([, heading]) => anchorOf(heading) === anchor);
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
