import { counted, narrowText } from "../../base/text.js";
import { checkPanelCount } from "../limits.js";
import { areaVector } from "../measure.js";
import { type Mesh, panelCount } from "../mesh.js";
import { weldEqual } from "../weld.js";
import { BinaryReader } from "./binary.js";
import { MeshBuilder, NO_GROUP } from "./builder.js";
import { type FileMesh, safeName, vertexText } from "./format.js";
import { CUT_SHORT, Scanner } from "./scanner.js";

const HEADER = 80;
const FACET = 50;

/** STL repeats each vertex for every facet on it, so merging equal ones is part of reading it. */
export function read(bytes: Uint8Array, name: string): FileMesh {
  const text = hasBinaryLength(bytes) ? undefined : narrowText(bytes);
  const mesh =
    text && isText(text) ? readText(new Scanner(text, name, true)) : readBinary(new Scanner(bytes, name));
  return { ...weldEqual(mesh).mesh, warnings: mesh.warnings };
}

/** Many binary files begin with "solid" too, so the length decides. */
export function hasBinaryLength(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER + 4) return false;
  const count = new DataView(bytes.buffer, bytes.byteOffset).getUint32(HEADER, true);
  return bytes.length === HEADER + 4 + FACET * count;
}

/** A binary count below 150 million has a byte under 9, which text has not. */
function isText(bytes: Uint8Array): boolean {
  return bytes.subarray(HEADER, HEADER + 4 + 2 * FACET).every((byte) => byte >= 9);
}

function readBinary(scanner: Scanner): FileMesh {
  const reader = new BinaryReader(scanner, true);
  reader.skip(HEADER);
  const count = reader.read("uint32");
  scanner.checkPromise(count, FACET, "facet");
  checkPanelCount(count, `${scanner.name}: the mesh`, "Coarsen it.");
  const spare = scanner.bytes.subarray(scanner.at + FACET * count);
  if (spare.length >= FACET && spare.some((byte) => byte > 32)) {
    if (spare.length % FACET === 0) {
      const held = count + spare.length / FACET;
      throw scanner.error(
        `the header promises ${counted(count, "facet")}, but the file holds ${held}. Export it again.`,
        HEADER,
      );
    }
    scanner.warnings.add(`${counted(spare.length, "byte")} after the last facet were ignored.`);
  }
  const builder = new MeshBuilder(scanner);
  builder.vertices = new Float64Array(9 * count);
  const group = builder.group(NO_GROUP);
  const next = (): number => reader.coordinate("float32");
  for (let facet = 0; facet < count; facet++) {
    reader.skip(12);
    for (let corner = 0; corner < 3; corner++)
      builder.faces.addCorner(builder.addVertex(next(), next(), next()));
    builder.endFace(group);
    reader.skip(2);
  }
  return builder.finish();
}

/** The winding gives the normal; the one that is written is often zero or stale. */
function readText(scanner: Scanner): FileMesh {
  const builder = new MeshBuilder(scanner);
  const expect = (keyword: string): void => {
    scanner.needWord(`"${keyword}"`);
    if (!scanner.accept(keyword)) throw scanner.unexpected(`"${keyword}"`);
  };
  const accept = (keyword: string): boolean => scanner.seekWord() && scanner.accept(keyword);
  const acceptEnd = (block: string): boolean => accept(`end${block}`) || (accept("end") && accept(block));
  do {
    expect("solid");
    const group = builder.group(scanner.groupName());
    while (accept("facet")) {
      if (accept("normal")) for (let axis = 0; axis < 3 && scanner.hasWord(); axis++) scanner.skipWord();
      expect("outer");
      expect("loop");
      while (accept("vertex")) builder.faces.addCorner(builder.scanVertex());
      if (!acceptEnd("loop")) throw scanner.unexpected('"vertex" or "endloop"');
      builder.endFace(group);
      if (!acceptEnd("facet")) throw scanner.unexpected('"endfacet"');
    }
    if (!scanner.seekWord()) throw scanner.error(`the file ends before "endsolid". ${CUT_SHORT}`);
    if (!acceptEnd("solid")) throw scanner.unexpected('"facet" or "endsolid"');
    scanner.skipLine();
  } while (scanner.seekWord());
  return builder.finish();
}

function unitNormal({ vertices, triangles }: Mesh, panel: number, out: Float64Array): Float64Array {
  const length = areaVector(
    vertices,
    triangles[3 * panel],
    triangles[3 * panel + 1],
    triangles[3 * panel + 2],
    out,
  );
  for (let axis = 0; axis < 3; axis++) out[axis] /= length || 1;
  return out;
}

/** A solid for each run of panels in one group. */
export function* write(mesh: Mesh): Iterable<string> {
  const { panelGroups, triangles } = mesh;
  const names = mesh.groups.map(({ name }) => safeName(name));
  const normal = new Float64Array(3);
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    const group = panelGroups[panel];
    if (group !== panelGroups[panel - 1]) yield `solid ${names[group]}`;
    yield `facet normal ${Array.from(unitNormal(mesh, panel, normal), (part) => part.toFixed(6)).join(" ")}\n outer loop`;
    for (let corner = 0; corner < 3; corner++)
      yield `  vertex ${vertexText(mesh, triangles[3 * panel + corner])}`;
    yield " endloop\nendfacet";
    if (group !== panelGroups[panel + 1]) yield `endsolid ${names[group]}`;
  }
}

export function writeBinary(mesh: Mesh): Uint8Array {
  const count = panelCount(mesh);
  const bytes = new Uint8Array(HEADER + 4 + FACET * count);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode("helmbem".padEnd(HEADER)));
  view.setUint32(HEADER, count, true);
  const normal = new Float64Array(3);
  for (let panel = 0; panel < count; panel++) {
    const at = HEADER + 4 + FACET * panel;
    unitNormal(mesh, panel, normal);
    for (let axis = 0; axis < 3; axis++) {
      view.setFloat32(at + 4 * axis, normal[axis], true);
      for (let corner = 0; corner < 3; corner++) {
        view.setFloat32(
          at + 12 * (corner + 1) + 4 * axis,
          mesh.vertices[3 * mesh.triangles[3 * panel + corner] + axis],
          true,
        );
      }
    }
  }
  return bytes;
}
