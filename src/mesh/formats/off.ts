import { narrowText } from "../../base/text.js";
import { type Mesh, panelCount } from "../mesh.js";
import { MeshBuilder, NO_GROUP } from "./builder.js";
import { type FileMesh, panelText, vertexText } from "./format.js";
import { Scanner } from "./scanner.js";

/** Colours, normals and texture coordinates follow what is needed on each line, and are skipped with it. */
export function read(bytes: Uint8Array, name: string): FileMesh {
  const scanner = new Scanner(narrowText(bytes), name, true);
  readKeyword(scanner);
  scanner.needWord("the number of vertices");
  const vertices = scanner.integer("the number of vertices");
  const faces = scanner.integer("the number of faces");
  scanner.checkPromise(vertices, 6, "vertex", "vertices");
  scanner.checkPromise(faces, 8, "face");
  scanner.skipLine();
  const builder = new MeshBuilder(scanner);
  const group = builder.group(NO_GROUP);
  for (let vertex = 0; vertex < vertices; vertex++, scanner.skipLine()) {
    scanner.needWord("a vertex");
    builder.scanVertex();
  }
  for (let face = 0; face < faces; face++, scanner.skipLine()) {
    scanner.needWord("a face");
    const corners = scanner.integer("the number of a face's vertices");
    for (let corner = 0; corner < corners; corner++)
      builder.addCheckedCorner(scanner.integer("a vertex index"), vertices);
    builder.endFace(group);
  }
  if (faces > 0 && scanner.seekWord())
    throw scanner.unexpected(`the end of the file after the header's ${faces} faces`);
  return builder.finish();
}

/** The keyword may be absent, or have the counts joined to it. */
function readKeyword(scanner: Scanner): void {
  scanner.needWord('"OFF"');
  const start = scanner.at;
  const keyword = /^(?:(?:ST)?C?N?OFF|(?=\d))/i.exec(scanner.word());
  scanner.at = start + (keyword?.[0].length ?? 0);
  if (!keyword) throw scanner.unexpected('"OFF"');
  if (scanner.accept("binary"))
    throw scanner.error("binary OFF is not supported. Save it as text, or as PLY.");
}

export function* write(mesh: Mesh): Iterable<string> {
  const vertices = mesh.vertices.length / 3;
  yield `OFF\n${vertices} ${panelCount(mesh)} 0`;
  for (let vertex = 0; vertex < vertices; vertex++) yield vertexText(mesh, vertex);
  for (let panel = 0; panel < panelCount(mesh); panel++) yield `3 ${panelText(mesh, panel, 0)}`;
}

export const losesGroups = true;
