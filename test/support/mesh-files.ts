// A tetrahedron of volume 1/6 in the formats that no tool here writes, each after its specification.
import { strToU8, zipSync, zlibSync } from "fflate";

export const POINTS = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
export const FACES = [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3];

const triples = (values) => values.flatMap((_, at) => (at % 3 === 0 ? [values.slice(at, at + 3)] : []));
const bytesOf = (array) => Buffer.from(array.buffer);

export const MESH_XML = `<mesh><vertices>
${triples(POINTS)
  .map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`)
  .join("\n")}
</vertices><triangles>
${triples(FACES)
  .map(([a, b, c], i) => `<triangle v1="${a}" v2="${b}" v3="${c}"${i === 3 ? ' p1="1"' : ""}/>`)
  .join("\n")}
</triangles>
<t:trianglesets><t:triangleset name="base"><t:refrange startindex="0" endindex="0"/></t:triangleset></t:trianglesets></mesh>`;

export const MODEL_XML = `<?xml version="1.0"?><!-- <not a tag> -->
<model unit="centimeter" xmlns:t="http://schemas.microsoft.com/3dmanufacturing/trianglesets/2021/07"><resources>
<basematerials id="5"><base name="wood"/><base name="felt"/></basematerials>
<object id="1" name="A &amp; B" pid="5" pindex="0">${MESH_XML}</object>
</resources><build><item objectid="1"/></build></model>`;

export function archive3mf(model = MODEL_XML, parts = {}, level: 0 | 6 = 6) {
  const rels =
    '<Relationships><Relationship Target="/3D/a.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>';
  const texts = Object.entries({ "_rels/.rels": rels, "3D/a.model": model, ...parts });
  const files = Object.fromEntries(texts.map(([path, text]) => [path, strToU8(text)]));
  return Buffer.from(zipSync(files, { level, mtime: "2020-01-01" }));
}

export const GLTF_BUFFER = Buffer.concat([
  bytesOf(Float32Array.from(POINTS)),
  bytesOf(Uint16Array.from(FACES)),
]);

export function gltf(changes = {}) {
  return JSON.stringify({
    asset: { version: "2.0" },
    scenes: [{ nodes: [0] }],
    nodes: [{ name: "body", mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1, material: 0 }] }],
    materials: [{ name: "wood" }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 4, type: "VEC3" },
      { bufferView: 0, byteOffset: 48, componentType: 5123, count: 12, type: "SCALAR" },
    ],
    bufferViews: [{ buffer: 0, byteLength: 72 }],
    buffers: [
      { byteLength: 72, uri: `data:application/octet-stream;base64,${GLTF_BUFFER.toString("base64")}` },
    ],
    ...changes,
  });
}

export function glb() {
  const text = gltf({ buffers: [{ byteLength: 72 }] });
  const json = Buffer.from(text.padEnd(4 * Math.ceil(text.length / 4)));
  const words = (...values) => bytesOf(Uint32Array.from(values));
  return Buffer.concat([
    words(0x46546c67, 2, 100 + json.length, json.length, 0x4e4f534a),
    json,
    words(72, 0x4e4942),
    GLTF_BUFFER,
  ]);
}

/** Polygonal data as ParaView saves it: appended, in blocks of 32 bytes if it is compressed. */
export function appendedVtp({ base64 = false, compressed = false }) {
  const encode = (bytes) => (base64 ? Buffer.from(bytes.toString("base64")) : bytes);
  const header = (...values) => encode(bytesOf(BigUint64Array.from(values, BigInt)));
  let data = Buffer.alloc(0);
  const array = (name, type, values) => {
    const [bytes, offset] = [bytesOf(values), data.length];
    const starts = Array.from({ length: Math.ceil(bytes.length / 32) }, (_, i) => 32 * i);
    const blocks = compressed ? starts.map((at) => zlibSync(bytes.subarray(at, at + 32))) : [bytes];
    const sizes = blocks.map(({ length }) => length);
    const head = compressed ? header(blocks.length, 32, bytes.length % 32, ...sizes) : header(bytes.length);
    data = Buffer.concat([data, head, encode(Buffer.concat(blocks))]);
    return `<DataArray type="${type}" Name="${name}" format="appended" offset="${offset}"/>`;
  };
  const text = `<VTKFile type="PolyData" byte_order="LittleEndian" header_type="UInt64"${compressed ? ' compressor="vtkZLibDataCompressor"' : ""}>
<PolyData><Piece NumberOfPoints="4" NumberOfLines="1" NumberOfPolys="4">
<CellData>${array("RegionId", "Int32", Int32Array.of(9, 1, 2, 2, 2))}</CellData>
<Points>${array("Points", "Float32", Float32Array.from(POINTS))}</Points>
<Lines>${array("connectivity", "Int32", Int32Array.of(0, 1))}${array("offsets", "Int32", Int32Array.of(2))}</Lines>
<Polys>${array("connectivity", "Int64", BigInt64Array.from(FACES, BigInt))}${array("offsets", "UInt8", Uint8Array.of(3, 6, 9, 12))}</Polys>
</Piece></PolyData><AppendedData encoding="${base64 ? "base64" : "raw"}">\n _`;
  return Buffer.concat([Buffer.from(text), data, Buffer.from("\n</AppendedData></VTKFile>\n")]);
}

/** A second-order solid whose edge from (1, 0, 0) to (0, 1, 0) bows out, with one boundary element in a selection. */
export const MPHTXT = `# Created by COMSOL Multiphysics.
0 1
2 # number of tags
5 mesh1
10 mesh1_sel1
2 # number of types
3 obj
3 obj
0 0 1
4 Mesh # class
4 # version
3 # sdim
10 # number of mesh vertices
0 # lowest mesh vertex index
${triples([...POINTS, 0.5, 0, 0, 0, 0.5, 0, 0.6, 0.6, 0, 0, 0, 0.5, 0.5, 0, 0.5, 0, 0.5, 0.5])
  .map((point) => point.join(" "))
  .join("\n")}
3 # number of element types
3 vtx # type name
1
1
0
1
0
4 tri2 # type name
6 # number of vertices per element
2 # number of elements
0 2 1 5 4 6
0 1 3 4 7 8
2 # number of geometric entity indices
0
1
4 tet2 # type name
10
1
0 1 2 3 4 5 6 7 8 9
1
1
0 0 1
9 Selection # class
0 # Version
7 cone #1 # Label
5 mesh1 # Geometry/mesh tag
2 # Dimension
1 # Number of entities
0
`;

/** One part, placed twice. The second copy is moved by 3 along x and then turned a quarter about z. */
export const ASSEMBLY_INP = `*Heading
** A comment
*Part, name=Block
*Node
${triples(POINTS)
  .map((point, i) => `${i + 1}, ${point.join(", ")}`)
  .join("\n")}
*Element, type=AC3D4
1, 1, 2,
3, 4
*Element, type=B31
2, 1, 2
*End Part
*Assembly, name=Assembly
*Instance, name=Left, part=Block
*End Instance
*Instance, name=Right,
 part=block
3., 0., 0.
0., 0., 0., 0., 0., 1., 90.
*End Instance
*Elset, elset=_Cone_S3, internal, instance=Left, generate
1, 2, 1
*Surface, type=ELEMENT, name="the cone"
_cone_S3, S3
*Surface, name=foot
Right.1, S1
*End Assembly
`;
