import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { solve } from "../../src/acoustics/solve.js";
import { writeWhole } from "../../src/node/disk.js";
import { textCell } from "../../src/output/csv.js";
import { outputFiles } from "../../src/output/files.js";
import { latticeOf } from "../../src/output/grids.js";
import { jsonChunks } from "../../src/output/json.js";
import { sofaWarnings } from "../../src/output/sofa.js";
import { scratchFolder } from "../support/command.js";
import { testNeeding } from "../support/needs.js";
import { printed, python, SMALL } from "../support/sweeps.js";

const HOSTILE = '=cmd|"/c calc"!A1,</DataArray>]]>&amp; é\n😀';

async function written(input, edit = (solved) => solved) {
  const result = await solve(input, { surface: true, backend: "wasm", threads: 1 });
  const solved = edit({
    result,
    mesh: (await prepare(input)).model.mesh,
    surfaceOf: ({ surface }) => surface,
  });
  const folder = scratchFolder();
  for (const { name, chunks } of outputFiles(solved, { surface: true, title: HOSTILE }))
    writeWhole(folder, name, chunks);
  return { folder, ...solved };
}

test("JSON in pieces is JSON, and no piece is long", () => {
  const property = fc.property(
    fc.jsonValue(),
    (value) => [...jsonChunks(value)].join("") === JSON.stringify(value),
  );
  fc.assert(property, { seed: 3 });
  const pieces = [...jsonChunks({ a: [{ b: Array(50_000).fill([Math.PI, -Math.E]), c: undefined }] })];
  expect(JSON.parse(pieces.join("")).a[0].b).toHaveLength(50_000);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(200_000);
});

test("no cell begins a formula, wherever a spreadsheet splits the line", () => {
  expect(["=1+1", " @a", "-3 dB", "a;=1", 'say "a-b"', "\tx", ""].map(textCell)).toEqual([
    `"'=1+1"`,
    `"' @a"`,
    `"'-3 dB"`,
    `"a;'=1"`,
    `"say ""a-b"""`,
    `"'\tx"`,
    "",
  ]);
  const names = fc.string({ unit: fc.constantFrom(...'=+-@;"\t\r\n a') });
  const harmless = (name) =>
    textCell(name)
      .split(/[;\t\r\n]/)
      .every((cell) => !/^[" ]*[=+\-@]/.test(cell));
  fc.assert(fc.property(names, harmless), { seed: 4, numRuns: 500 });
});

test("a sphere of points closes, and a plane is tiled", () => {
  const edgesOf = (set) => {
    const { corners, ends } = latticeOf(Array(set.count).fill([0, 0, 0]), [{ first: 0, ...set }]);
    const cells = Array.from(ends, (end, cell) => [...corners.subarray(cell && ends[cell - 1], end)]);
    return cells.flatMap((cell) => cell.map((corner, at) => [corner, cell[(at + 1) % cell.length]]));
  };
  const unpaired = (edges) => edges.filter(([a, b]) => !edges.some(([c, d]) => c === b && d === a));
  const globe = edgesOf({ type: "sphere", count: 26, shape: [8, 3] });
  expect([globe.length, unpaired(globe)]).toEqual([16 * 3 + 16 * 4, []]);
  expect(unpaired(edgesOf({ type: "plane", count: 12, shape: [4, 3] }))).toHaveLength(2 * (3 + 2));
});

const withMeshio = python("meshio");

testNeeding(withMeshio, "python3-meshio")(
  "other readers find the numbers, and the names as text",
  async () => {
    const input = {
      ...SMALL,
      frequencies: [200, 100],
      sources: [
        { ...SMALL.sources[0], name: HOSTILE },
        { type: "point", position: [0, 0, 1] },
      ],
      points: [[0, 0, 0], { type: "line", name: HOSTILE, from: [1, 0, 0], to: [2, 0, 0], count: 3 }],
      farField: { type: "arc", count: 4 },
    };
    const { folder, result, mesh } = await written(input, (solved) => {
      solved.mesh.groups[0].name = `\0${HOSTILE}`;
      return solved;
    });
    const read = withMeshio(
      `import csv, json, meshio, xml.etree.ElementTree as xml
steps = xml.parse("paraview/surface.pvd").findall(".//DataSet")
surface = meshio.read("paraview/" + steps[1].get("file"))
points, far = (meshio.read(f"paraview/{kind}/200Hz.vtu") for kind in ("points", "far-field"))
table = lambda name: list(csv.DictReader(line.replace("\\0", "") for line in open(name, newline="", encoding="utf-8-sig")))
print(json.dumps(dict(
  times=[step.get("timestep") for step in steps], names=list(surface.field_data),
  vertices=surface.points.ravel().tolist(), triangles=surface.cells_dict["triangle"].ravel().tolist(),
  pressure=surface.cell_data["pressure_im_1"][0].tolist(), cells=[(c.type, len(c)) for c in points.cells],
  levels=[str(level) for level in points.point_data["spl_0"].tolist()], strength=far.point_data["target_strength_0"].tolist(),
  tables={name: table(name + ".csv") for name in ("results", "points", "far-field", "surface")})))`,
      folder,
    );
    const [plane, point] = result.results;
    expect(read).toMatchObject({
      times: ["100", "200"],
      names: ["frequency", "converged", `source 0: ${HOSTILE}`, `group 0: \ufffd${HOSTILE}`],
      vertices: [...mesh.vertices].map((x) => expect.closeTo(x, 20)),
      triangles: [...mesh.triangles],
      pressure: point.surface.pressure.map(([, im]) => Math.fround(im)),
      cells: [
        ["vertex", 1],
        ["line", 2],
      ],
      strength: plane.targetStrength.map(Math.fround),
    });
    expect(read.levels.map(Number)).toEqual(
      plane.soundPressureLevel.map((level) => Math.fround(level ?? Number.NaN)),
    );
    const { results, points, surface, "far-field": far } = read.tables;
    expect([results, points, far, surface].map(({ length }) => length)).toEqual([4, 16, 16, 320]);
    expect(results[0]).toMatchObject({
      source_name: `'${HOSTILE}`,
      scattering_cross_section_m2: `${plane.scatteringCrossSection}`,
    });
    expect(points[0]).toMatchObject({ pressure_re_pa: "", spl_db: "" });
    expect(points[7]).toMatchObject({
      source: "1",
      set_name: `'${HOSTILE}`,
      x_m: "2",
      pressure_im_pa: `${point.points[3][1]}`,
    });
    expect(far[1]).toMatchObject({
      angle_deg: "90",
      y: "1",
      target_strength_db: `${plane.targetStrength[1]}`,
    });
    expect(surface[81]).toMatchObject({ panel: "1", pressure_re_pa: `${point.surface.pressure[1][0]}` });
    expect(JSON.parse(readFileSync(join(folder, "result.json"), "utf8")).sources[0].name).toBe(HOSTILE);
  },
);

const HEAD = {
  order: 0,
  accuracy: false,
  mesh: { shape: "sphere", radius: 0.09, level: 2, centre: [0, 0, 1] },
  frequencies: { from: 250, to: 3000, count: 12 },
  hrtf: { left: [0, 0.09, 1], right: [0, -0.09, 1] },
  points: [
    [0, 0, 1],
    [0, 2, 1],
    [1, -1, 1 + Math.SQRT2],
  ],
};

const installed = (command) => !spawnSync(command, [], { stdio: "ignore" }).error;

for (const timeConvention of ["-iwt", "+iwt"]) {
  testNeeding(installed("mysofa2json"), "libmysofa-utils")(
    `libmysofa accepts a head's responses (${timeConvention})`,
    async () => {
      const { folder, result } = await written({ ...HEAD, timeConvention });
      expect(
        sofaWarnings(
          result,
          result.results.map(({ frequency }) => frequency),
        ),
      ).toEqual([]);
      const sofa = printed(spawnSync("mysofa2json", ["-c", join(folder, "hrtf.sofa")], { encoding: "utf8" }));
      expect(sofa.Attributes.Title).toBe(HOSTILE.replace("\n", "\\u000a"));
      expect(sofa.Dimensions).toEqual({ I: 1, C: 3, R: 2, E: 1, N: 24, M: 2 });
      const values = (name) => sofa.Variables[name].Values;
      expect(values("SourcePosition")).toEqual([90, 0, 2, 315, 45, 2].map((x) => expect.closeTo(x, 4)));
      expect(values("Data.SamplingRate")).toEqual([6000]);

      // From the left, sound reaches the left ear a/c before the centre, and the right one near πa/2c after it.
      const [left, right] = [0, 1].map((ear) => values("Data.IR").slice(24 * ear, 24 * ear + 24));
      const arrival = (h) => (h.indexOf(Math.max(...h)) - 6) / 6000;
      expect(Math.abs(arrival(left) + 0.09 / 343)).toBeLessThan(1 / 6000);
      expect(Math.abs(arrival(right) - (Math.PI * 0.09) / 2 / 343)).toBeLessThan(1.5 / 6000);

      const turn = (n) => (2 * Math.PI * 5 * (n - 6)) / 24;
      const spectrum = [Math.cos, Math.sin].map((wave) =>
        right.reduce((sum, h, n) => sum + h * wave(turn(n)), 0),
      );
      const [re, im] = result.results.find(({ frequency, source }) => frequency === 1250 && source === 1)
        .hrtf[1];
      expect(spectrum).toEqual([re, timeConvention === "-iwt" ? im : -im].map((x) => expect.closeTo(x, 5)));
    },
  );
}

testNeeding(installed("ncdump"), "netcdf-bin")(
  "other frequencies give spectra that netCDF reads, and a warning",
  async () => {
    const { folder, result } = await written({
      ...HEAD,
      frequencies: [700, 300],
      hrtf: { left: [0.09, 0, 1], right: [-0.09, 0, 1] },
    });
    const { stdout } = spawnSync("ncdump", [join(folder, "hrtf.sofa")], { encoding: "utf8" });
    expect(stdout).toMatch(
      /double Data\.Imag\(M, R, N\).*SOFAConventions = "SimpleFreeFieldHRTF".* N = 300, 700 ;/s,
    );
    const [, low, high] = /Data\.Imag =\s+(\S+), (\S+),/.exec(stdout).map(Number);
    expect([low, high]).toEqual([2, 0].map((entry) => expect.closeTo(-result.results[entry].hrtf[1][1], 12)));
    expect(sofaWarnings(result, [700, 300])).toEqual([
      expect.stringContaining("f, 2f, 3f"),
      expect.stringContaining("nose at +x"),
    ]);
  },
);
