import { narrowText, printable } from "../../base/text.js";
import { type Mesh, panelCount } from "../mesh.js";
import { MeshBuilder, NO_GROUP } from "./builder.js";
import { type FileMesh, panelText, safeName, vertexText } from "./format.js";
import { Scanner } from "./scanner.js";

const SLASH = 47;
const MOST_WARNINGS = 3;

/** Statements that add nothing to a surface. */
const IGNORED =
  /^(v[tnpc]|[slp]|mg|mtllib|usemap|maplib|lod|bevel|[cd]_interp|(shadow|trace)_obj|cstype|deg|curv2?|parm|end)$/;

/** A face is in the group of the last `g` or `o`, or, in a file with neither, in that of its material. */
export function read(bytes: Uint8Array, name: string): FileMesh {
  const scanner = new Scanner(narrowText(bytes), name, true);
  const builder = new MeshBuilder(scanner);
  const highest = { index: 0, at: 0 };
  let group = builder.group(NO_GROUP);
  let object = "";
  let named = false;
  for (; scanner.seekWord(); scanner.skipLine()) {
    if (scanner.accept("v")) builder.scanVertex();
    else if (scanner.accept("f") || scanner.accept("fo")) {
      readCorners(scanner, builder, highest);
      builder.endFace(group);
    } else if (scanner.accept("vn") || scanner.accept("vt")) continue;
    else {
      const keyword = scanner.word().toLowerCase();
      if (keyword === "o" || keyword === "g") {
        const text = scanner.groupName();
        if (keyword === "o") object = text;
        if (!named && text) builder.faces.groups.fill(0);
        named ||= text !== "";
        group = builder.group(text || object);
      } else if (keyword === "usemtl") {
        const material = scanner.groupName();
        builder.useMaterial(material);
        if (!named) group = builder.group(material);
      } else if (!IGNORED.test(keyword) && scanner.warnings.size < MOST_WARNINGS) {
        scanner.warnings.add(
          `Lines that begin with "${printable(keyword, 20)}" were ignored: only vertices and faces are read.`,
        );
      }
    }
  }
  if (highest.index > builder.vertexCount)
    throw outOfRange(scanner, highest.index, builder.vertexCount, highest.at);
  const { materials, ...mesh } = builder.finish();
  return named && materials ? { ...mesh, materials } : mesh;
}

/** A positive index may name a vertex that comes later, so the `highest` is checked at the end. */
function readCorners(scanner: Scanner, builder: MeshBuilder, highest: { index: number; at: number }): void {
  const { vertexCount } = builder;
  while (scanner.hasWord()) {
    const index = scanner.integer("a vertex index", SLASH);
    if (index === 0 || index < -vertexCount) throw outOfRange(scanner, index, vertexCount, scanner.at);
    if (index > highest.index) {
      highest.index = index;
      highest.at = scanner.at;
    }
    builder.faces.addCorner(index < 0 ? vertexCount + index : index - 1);
    scanner.skipWord();
  }
}

function outOfRange(scanner: Scanner, index: number, count: number, at: number): Error {
  return scanner.error(
    `vertex index ${index} is out of range: there are ${count} vertices, counted from 1. Export the file again.`,
    at,
  );
}

export function* write(mesh: Mesh): Iterable<string> {
  const { panelGroups, groups } = mesh;
  for (let vertex = 0; vertex < mesh.vertices.length / 3; vertex++) yield `v ${vertexText(mesh, vertex)}`;
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    if (panelGroups[panel] !== panelGroups[panel - 1]) yield `g ${safeName(groups[panelGroups[panel]].name)}`;
    yield `f ${panelText(mesh, panel, 1)}`;
  }
}
