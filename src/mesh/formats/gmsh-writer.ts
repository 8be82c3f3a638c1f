import { CENTRE_NODE, NODES, surfacePoint } from "../curved/cubic.js";
import { edgesOf } from "../edges.js";
import { type Mesh, panelCount } from "../mesh.js";
import { groupNumbers, panelText, safeName, vertexText } from "./format.js";

const [FLAT_TRIANGLE, CUBIC_TRIANGLE] = [2, 21];
/** The nodes of a cubic triangle beyond its corners. */
const EXTRA = 7;

/**
 * Writes version 2.2, which keeps the order of the panels and which more programs read. A curved mesh has ten-node
 * triangles, and its vertices must lie on its surface.
 */
export function* write(mesh: Mesh): Iterable<string> {
  const numbers = groupNumbers(mesh);
  const vertices = mesh.vertices.length / 3;
  const { tags, count } = mesh.bulges
    ? numberExtraNodes(mesh)
    : { tags: new Uint32Array(0), count: vertices };
  yield `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n${mesh.groups.length}`;
  yield* mesh.groups.map(({ name }, group) => `2 ${numbers[group]} "${safeName(name)}"`);
  yield `$EndPhysicalNames\n$Nodes\n${count}`;
  for (let vertex = 0; vertex < vertices; vertex++) yield `${vertex + 1} ${vertexText(mesh, vertex)}`;
  const point = new Float64Array(3);
  for (let at = 0, written = vertices; at < tags.length; at++) {
    if (tags[at] <= written) continue;
    const node = 3 + (at % EXTRA);
    surfacePoint(mesh, Math.floor(at / EXTRA), NODES[2 * node], NODES[2 * node + 1], point);
    written++;
    yield `${written} ${point.join(" ")}`;
  }
  yield `$EndNodes\n$Elements\n${panelCount(mesh)}`;
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    const number = numbers[mesh.panelGroups[panel]];
    const nodes = [panelText(mesh, panel, 1), ...tags.subarray(EXTRA * panel, EXTRA * (panel + 1))];
    yield `${panel + 1} ${mesh.bulges ? CUBIC_TRIANGLE : FLAT_TRIANGLE} 2 ${number} ${number} ${nodes.join(" ")}`;
  }
  yield "$EndElements";
}

/** Numbers the edge and centre nodes of each panel, after the vertices. Neighbours share those of their edge. */
function numberExtraNodes({ vertices, triangles }: Mesh): { tags: Uint32Array; count: number } {
  let count = vertices.length / 3;
  const { ring } = edgesOf(triangles, count);
  const tags = new Uint32Array((EXTRA * triangles.length) / 3);
  const slot = (side: number): number => EXTRA * Math.floor(side / 3) + 2 * (side % 3);
  for (let side = 0; side < triangles.length; side++) {
    const [at, twin] = [slot(side), ring[side]];
    if (tags[at] === 0) tags.set([++count, ++count], at);
    const turned = triangles[twin] === triangles[side] ? 0 : 1;
    if (twin > side) tags.set([tags[at + turned], tags[at + 1 - turned]], slot(twin));
    if (side % 3 === 2) tags[(EXTRA * (side - 2)) / 3 + CENTRE_NODE - 3] = ++count;
  }
  return { tags, count };
}
