import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { faultsOf } from "../../src/mesh/faults.js";
import { readMesh } from "../../src/mesh/files.js";
import { inspectMesh } from "../../src/mesh/inspect.js";
import { loadMesh, prepareMesh } from "../../src/mesh/load.js";
import { boundsOf, totalArea } from "../../src/mesh/measure.js";
import { topologyOf } from "../../src/mesh/topology.js";
import { ROOT } from "../support/command.js";
import { DATA, dataTest } from "../support/shared-data.js";

test.each([
  ["submarine", ["hull", "sail", "fins"], []],
  ["loudspeaker", ["cabinet", "woofer", "tweeter"], []],
  ["barrier", ["wall", "road", "top"], [{ axis: 2, at: 0 }]],
])("the bundled %s needs no repair and has no fault", async (name, groups, mirrors) => {
  const mesh = await loadMesh(`meshes/${name}.msh`, { base: ROOT });
  expect(mesh.warnings).toEqual([]);
  expect(mesh.groups.map((group) => group.name).sort()).toEqual(groups.sort());
  expect(faultsOf(topologyOf(mesh, { mirrors }))).toEqual([]);
});

/** Open or non-manifold as written, but whole once a seam is welded or a shared wall is dropped. */
const REPAIRABLE = ["solid_header_angle_block.STL", "joined_tetrahedra.obj"];

dataTest("third-party files read as an independent parser read them", async () => {
  for (const entry of JSON.parse(readFileSync(join(DATA, "meshes/index.json"), "utf8"))) {
    const { file, triangles, closed, bbox, signedVolume, misorientedEdges } = entry;
    const read = await readMesh(readFileSync(join(DATA, "meshes", file)), file);
    const area = file === "concave_polygon.obj" ? entry.polygonArea : entry.area;
    expect(totalArea(read) / area, file).toBeCloseTo(1, 10);
    expect(read.panelGroups.length, file).toBe(triangles);
    const { low, high } = boundsOf(read.vertices);
    expect([...low, ...high], file).toEqual(bbox.flat().map((value) => expect.closeTo(value, 8)));
    const report = inspectMesh(prepareMesh(read, file));
    if (closed && misorientedEdges === 0) expect(report.volume / signedVolume, file).toBeCloseTo(1, 10);
    expect(report.faults.length === 0, file).toBe(closed || REPAIRABLE.includes(file));
    for (const { message } of report.faults) expect(message).toMatch(/\(\S+, \S+, \S+\)/);
  }
});
