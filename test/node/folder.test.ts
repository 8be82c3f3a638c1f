import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { archiveChunks, readArchive } from "../../src/node/archive.js";
import { SELF, WORK } from "../../src/node/disk.js";
import { claim, isClaimed } from "../../src/node/sweep/claims.js";
import { adoptFolder, checkFolder, openRun } from "../../src/node/sweep/folder.js";
import { CLI, scratchFolder } from "../support/command.js";
import { posixTest } from "../support/needs.js";
import { SMALL, workspace } from "../support/sweeps.js";

async function runOf(folder, changes = {}) {
  const input = { ...SMALL, ...changes };
  return { folder, name: "case.json", input, ...(await prepare(input)) };
}

test("every changed byte and every cut of an archive is noticed", () => {
  const path = join(scratchFolder(), "a.npz");
  const whole = Buffer.concat([
    ...archiveChunks({ a: [Uint8Array.of(1), new Uint8Array(), Uint8Array.of(2)], b: [] }),
  ]);
  const read = (bytes) => {
    rmSync(path, { force: true });
    writeFileSync(path, bytes);
    return readArchive(path);
  };
  expect(Object.fromEntries(read(whole))).toEqual({ a: Buffer.of(1, 2), b: Buffer.of() });
  for (let at = 0; at < whole.length; at++) {
    expect(read(whole.with(at, whole[at] ^ (1 << (at % 8))))).toBeUndefined();
    expect(read(whole.subarray(0, at))).toBeUndefined();
  }
  expect(read(Buffer.concat([whole, whole]))).toBeUndefined();
});

test.each([
  ["another mesh", { mesh: { ...SMALL.mesh, radius: 0.1000001 } }],
  [
    "the other side of the surface",
    { domain: "interior", sources: [{ type: "point", position: [0, 0, 0] }], farField: [] },
  ],
  ["other mirror planes", { planes: [{ axis: "z", at: -1 }] }],
  ["other fluids", { medium: { attenuation: 0.01 } }],
  [
    "other fluids",
    {
      medium: {
        speed: {
          table: [
            [100, 343],
            [400, 344],
          ],
        },
      },
    },
  ],
  ["other boundary conditions", { boundary: { default: { type: "soft" } } }],
  [
    "other boundary conditions",
    { boundary: { default: { type: "velocity", motion: { translation: [1, 0, 0] } } } },
  ],
  ["other sources", { sources: [{ type: "plane", direction: [1, 1e-6, 0] }] }],
  ["other sources", { sources: [{ ...SMALL.sources[0], amplitude: 2 }] }],
])("a folder with %s is refused", async (words, changes) => {
  const folder = scratchFolder();
  adoptFolder(await runOf(folder));
  const other = await runOf(folder, changes);
  expect(() => adoptFolder(other)).toThrow(`with ${words}.`);
  expect(openRun(folder).input).toEqual(SMALL);
});

test("a motion, and the sign of a complex value under the other time convention, are physics", async () => {
  const moving = (translation, timeConvention) => ({
    boundary: { default: { type: "velocity", value: [1, 1], motion: { translation } } },
    timeConvention,
  });
  const folder = scratchFolder();
  const run = await runOf(folder, moving([1, 0, 0]));
  adoptFolder(run);
  expect(JSON.parse(JSON.stringify(run.model))).toMatchObject(
    JSON.parse(JSON.stringify(openRun(folder).model)),
  );
  expect(openRun(folder).model.profile).toEqual(run.model.profile);
  for (const changes of [moving([0, 1, 0]), moving([1, 0, 0], "+iwt")]) {
    const other = await runOf(folder, changes);
    expect(() => checkFolder(other)).toThrow("other boundary conditions");
  }
});

test("labels, outputs and spelling are not", async () => {
  const folder = scratchFolder();
  adoptFolder(await runOf(folder));
  const respelt = {
    title: "again",
    medium: { density: 1.204, speed: [343, 0] },
    boundary: { default: { type: "rigid" } },
    sources: [{ name: "wave", direction: [2, 0, 0], type: "plane", amplitude: 1 }],
    frequencies: [50],
    points: [],
  };
  adoptFolder(await runOf(folder, respelt));
  expect(openRun(folder)).toMatchObject({ frequencies: [50], model: { sources: [{ name: "wave" }] } });
});

test("a mesh that follows the frequency is named as the cause", async () => {
  const folder = scratchFolder();
  const mesh = { ...SMALL.mesh, maxEdge: "auto" };
  adoptFolder(await runOf(folder, { mesh }));
  const higher = await runOf(folder, { mesh, frequencies: [5000] });
  expect(() => checkFolder(higher)).toThrow('"maxEdge": "auto"');
});

test("a later format, a damaged index and a damaged model are each told", async () => {
  const folder = scratchFolder();
  const run = await runOf(folder);
  expect(() => openRun(folder)).toThrow("there is no sweep here");
  adoptFolder(run);
  writeFileSync(join(folder, "model.npz"), "");
  expect(() => openRun(folder)).toThrow(/model\.npz: it is damaged/);
  const path = join(folder, "helmbem.json");
  const text = readFileSync(path, "utf8");
  for (const damaged of [text.replace("400", "401"), "", "null", "[1]", '"text"', "7"]) {
    writeFileSync(path, damaged);
    expect(() => openRun(folder)).toThrow(/helmbem\.json: it is damaged/);
  }
  writeFileSync(path, text.replace(/"format": \d+/, '"format": 99'));
  for (const use of [() => openRun(folder), () => checkFolder(run)])
    expect(use).toThrow(/in format 99.*Upgrade/);
});

posixTest("a folder that cannot be made is refused", () => {
  const { args } = workspace();
  const script = 'mkdir gone && cd gone && rmdir ../gone && exec "$@" --out=./a/b';
  const options = { cwd: scratchFolder(), encoding: "utf8", timeout: 60_000, killSignal: "SIGKILL" };
  const { status, stderr } = spawnSync("sh", ["-c", script, "sh", process.execPath, CLI, ...args], options);
  expect([status, stderr]).toEqual([2, expect.stringContaining("cannot be made")]);
});

test("a claim holds while its process lives", () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, WORK));
  const release = claim(folder, 100, false);
  expect([isClaimed(folder, 100), claim(folder, 100, false)]).toEqual([true, undefined]);
  release();
  expect(isClaimed(folder, 100)).toBe(false);
  const beyondAnyPid = SELF.replace(/^\d+/, String(2 ** 30));
  writeFileSync(join(folder, WORK, "100.claim"), beyondAnyPid);
  expect(isClaimed(folder, 100)).toBe(false);
});
