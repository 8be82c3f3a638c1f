// glTF 2, as JSON (.gltf) or in binary (.glb): the triangles of its scene, in metres.
import { checkPanelCount } from "../limits.js";
import { MeshBuilder, NO_GROUP } from "./builder.js";
import type { FileMesh, ReadBeside } from "./format.js";
import { type Gltf, GltfDocument } from "./gltf-document.js";
import { Scanner } from "./scanner.js";
import { compose, DEEPEST_TREE, IDENTITY, MOST_COPIES, placePoints, type Transform } from "./scene.js";

const [TRIANGLES, STRIP, FAN] = [4, 5, 6];

type Node = Gltf["nodes"][number];

interface Copy {
  primitive: Gltf["meshes"][number]["primitives"][number];
  positions: number;
  transform: Transform;
  group: string;
}

/** Groups are the nodes, or the meshes of nodes that have no name. */
export async function read(bytes: Uint8Array, name: string, readBeside: ReadBeside): Promise<FileMesh> {
  const document = new GltfDocument(bytes, name, readBeside);
  const { json } = document;
  const scanner = new Scanner(bytes.subarray(0, 0), name);
  const copies = copiesOf(document, scanner.warnings);
  const countOf = (accessor: number): number => document.entry(json.accessors, accessor, "accessor").count;
  const size = copies.reduce(
    (sum, { primitive, positions }) =>
      sum + Math.max(countOf(positions), countOf(primitive.indices ?? positions)) / 3,
    0,
  );
  checkPanelCount(size, `${name}: the scene`, "Export less of it.");
  const builder = new MeshBuilder(scanner);
  for (const {
    primitive: { indices, material, mode },
    positions,
    transform,
    group,
  } of copies) {
    const points = await document.values(positions, 3);
    const count = points.length / 3;
    const corners =
      indices === undefined ? new Float64Array(count).map((_, i) => i) : await document.values(indices, 1);
    const wrong = corners.find((corner) => !(Number.isInteger(corner) && corner >= 0 && corner < count));
    if (wrong !== undefined)
      throw document.error(
        `vertex index ${wrong} of accessor ${indices} is out of range: there are ${count} vertices.`,
      );
    if (mode === TRIANGLES && corners.length % 3 !== 0)
      throw document.error(`${corners.length} vertices do not make whole triangles.`);
    builder.useMaterial(
      material === undefined ? "" : (document.entry(json.materials, material, "material").name ?? ""),
    );
    const add = placePoints(builder, points, transform);
    const index = builder.group(group);
    for (let last = 2; last < corners.length; last += mode === TRIANGLES ? 3 : 1) {
      const turn = mode === STRIP ? last % 2 : 0;
      add(corners[mode === FAN ? 0 : last - 2 + turn], corners[last - 1 - turn], corners[last], index);
    }
  }
  if (/blender/i.test(json.asset.generator ?? ""))
    scanner.warnings.add(
      'Unless "+Y Up" was cleared on export, a point (x, y, z) in Blender is (x, z, −y) in this file, and so in a case.',
    );
  return { ...builder.finish("Its scene needs a mesh of triangles."), units: "m" };
}

/** Every primitive of triangles in the scene, where its nodes put it. */
function copiesOf(document: GltfDocument, warnings: Set<string>): Copy[] {
  const { scene, scenes, nodes, meshes } = document.json;
  const copies: Copy[] = [];
  let visits = 0;
  const visit = (node: Node, outer: Transform, depth: number): void => {
    if (depth > DEEPEST_TREE || ++visits + copies.length > MOST_COPIES)
      throw document.error("a node holds itself, or the scene has over a million parts.");
    const transform = compose(outer, transformOf(node));
    for (const child of node.children) visit(document.entry(nodes, child, "node"), transform, depth + 1);
    if (node.mesh === undefined) return;
    const mesh = document.entry(meshes, node.mesh, "mesh");
    if (
      node.skin !== undefined ||
      (node.weights ?? mesh.weights).some((weight) => weight !== 0) ||
      node.extensions?.EXT_mesh_gpu_instancing
    )
      warnings.add("Skins, morph targets and GPU instances were not applied. Apply them before the export.");
    for (const primitive of mesh.primitives) {
      const positions = primitive.attributes.POSITION;
      if (positions !== undefined && [TRIANGLES, STRIP, FAN].includes(primitive.mode))
        copies.push({ primitive, positions, transform, group: node.name || mesh.name || NO_GROUP });
    }
  };
  const children = new Set(nodes.flatMap((node) => node.children));
  const roots =
    scenes.length > 0
      ? document.entry(scenes, scene, "scene").nodes
      : [...nodes.keys()].filter((node) => !children.has(node));
  for (const root of roots) visit(document.entry(nodes, root, "node"), IDENTITY, 0);
  return copies;
}

/** A node has a matrix, or it is scaled, turned by a quaternion and moved. */
function transformOf({
  matrix,
  translation = [0, 0, 0],
  rotation = [0, 0, 0, 1],
  scale = [1, 1, 1],
}: Node): Transform {
  if (matrix) return matrix.filter((_, at) => at % 4 < 3);
  const [x, y, z, w] = rotation.map((part) => part / Math.hypot(...rotation));
  const axes = [
    [1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w)],
    [2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w)],
    [2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y)],
  ];
  return [...axes.flatMap((axis, i) => axis.map((part) => part * scale[i])), ...translation];
}
