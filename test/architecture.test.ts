import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** A folder of src/ may import only from those before it, so no two can form a cycle. */
const FLOW = [
  ...["generated", "base", "linalg", "special", "mesh", "integrals", "space", "backends", "operators"],
  ...[
    "case",
    "loudspeaker",
    "hrtf",
    "acoustics",
    "potential",
    "planar",
    "reference",
    "validation",
    "benchmark",
  ],
  ...["output", "library", "index", "node", "cli", "web"],
];

/** These follow the flow, but join folders that are to stay apart. */
const APART = [
  ["web", "node"],
  ["web", "cli"],
  ["reference", "operators"],
  ["reference", "acoustics"],
  ["reference", "planar"],
];

const folderOf = (path: string): string => path.split("/")[0].replace(/\.[jt]sx?$/, "");

const files = readdirSync("src", { recursive: true, encoding: "utf8" })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => /\.tsx?$/.test(path) && folderOf(path) !== "generated");

/** Every import of every file: those of types, those for effect and those made on demand too. */
const imports = files.flatMap((file) =>
  [...readFileSync(`src/${file}`, "utf8").matchAll(/\b(?:from |import |import\()"([^"]+)"/g)].map(
    ([, name]) => ({
      file,
      target: name.startsWith(".") ? posix.join(posix.dirname(file), name) : `../${name}`,
    }),
  ),
);

const listed = (found: typeof imports): string[] => found.map(({ file, target }) => `${file} → ${target}`);

test("every folder of src/ has its place in the flow", () => {
  expect(files.filter((file) => !FLOW.includes(folderOf(file)))).toEqual([]);
});

test("imports between folders flow one way", () => {
  const between = imports.filter(({ file, target }) => ![folderOf(file), ".."].includes(folderOf(target)));
  expect(between.length).toBeGreaterThan(files.length);
  const wrong = between.filter(({ file, target }) => {
    const [from, to] = [folderOf(file), folderOf(target)];
    return FLOW.indexOf(to) > FLOW.indexOf(from) || APART.some(([a, b]) => a === from && b === to);
  });
  expect(listed(wrong)).toEqual([]);
});

test("only node/ and cli/ use Node's own modules, so the rest runs in a page", () => {
  const own = imports.filter(({ target }) => target.startsWith("../node:"));
  expect(listed(own.filter(({ file }) => !["node", "cli"].includes(folderOf(file))))).toEqual([]);
});
