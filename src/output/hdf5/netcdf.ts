// A netCDF-4 file of one group, with float64 variables and text attributes. It is HDF5 in the forms that libmysofa's
// own small reader knows, which refuses what h5wasm writes. Section IV of the HDF5 File Format Specification, version 3.
import { type Bytes, joined, u8, u16, u32, u64, utf8 } from "../binary.js";
import { bytesOf } from "../chunks.js";
import { sealed } from "./checksum.js";
import { addDense, type Layout, NOWHERE } from "./dense.js";

export interface Variable {
  dimensions: string[];
  /** In row-major order. */
  values: Float64Array;
  /** Of 64 bytes at most, for libmysofa. */
  attributes?: Record<string, string>;
}

export interface NetCdf {
  /** Of 7,000 bytes together at most. */
  attributes: Record<string, string>;
  dimensions: Record<string, number>;
  /** One that has the name of a dimension gives its coordinates. */
  variables: Record<string, Variable>;
}

const Message = {
  dataspace: 1,
  links: 2,
  datatype: 3,
  fill: 5,
  layout: 8,
  group: 10,
  attribute: 12,
  attributes: 21,
};
const GLOBAL_HEAP_BYTES = 4096;

function datatype(classAndVersion: number, bits: number, size: number, ...properties: Bytes[]): Uint8Array {
  return joined(u32(classAndVersion + 256 * bits), u32(size), properties);
}

const FLOAT64 = datatype(0x11, 0x3f20, 8, u16(0), u16(64), Uint8Array.of(52, 11, 0, 52), u32(1023));
const INT32 = datatype(0x10, 8, 4, u16(0), u16(32));
const REFERENCE = datatype(0x17, 0, 8);
const REFERENCES = datatype(0x19, 0, 16, REFERENCE);
const USE = datatype(0x36, 2, 12, [utf8("dataset\0"), u8(0), REFERENCE], [utf8("dimension\0"), u8(8), INT32]);

function dataspace(shape: number[]): Uint8Array {
  return joined(Uint8Array.of(2, shape.length, 0, Math.sign(shape.length)), shape.map(u64));
}

function attribute(name: string, type: Uint8Array, shape: number[], data: Bytes): Uint8Array {
  const parts = [utf8(`${name}\0`), type, dataspace(shape)];
  return joined(
    u8(3),
    u8(0),
    parts.map(({ length }) => u16(length)),
    u8(0),
    parts,
    data,
  );
}

function textAttribute([name, text]: [string, string]): Uint8Array {
  const bytes = utf8(text || "\0");
  return attribute(name, datatype(0x13, 0, bytes.length), [], bytes);
}

function objectHeader(messages: [type: number, body: Bytes][]): Uint8Array {
  const bytes = joined(
    messages.map(([type, parts]) => {
      const body = joined(parts);
      return [u8(type), u16(body.length), u8(0), body];
    }),
  );
  return sealed(utf8("OHDR"), u8(2), u8(2), u32(bytes.length), bytes);
}

function addDataset(
  layout: Layout,
  name: string,
  { shape, values, attributes }: { shape: number[]; values?: Float64Array; attributes: Uint8Array[] },
): void {
  const size = shape.reduce((product, length) => product * length, 8);
  const contiguous = [u8(3), u8(1), values ? layout.address(`${name} values`) : NOWHERE, u64(size)];
  layout.add(
    name,
    objectHeader([
      [Message.dataspace, dataspace(shape)],
      [Message.datatype, FLOAT64],
      [Message.fill, Uint8Array.of(3, 0x0a)],
      [Message.layout, contiguous],
      ...attributes.map((body): [number, Bytes] => [Message.attribute, body]),
    ]),
  );
}

/** A dimension is a "dimension scale", which lists the axes that use it. */
function addDimension(layout: Layout, name: string, { dimensions, variables }: NetCdf): void {
  const own: Variable | undefined = variables[name];
  const bare = `This is a netCDF dimension but not a netCDF variable.${String(dimensions[name]).padStart(10)}`;
  const texts = { CLASS: "DIMENSION_SCALE\0", NAME: `${own ? name : bare}\0`, ...own?.attributes };
  const uses = Object.entries(variables).flatMap(([user, variable]) => {
    const axis = variable.dimensions.indexOf(name);
    return user === name || axis < 0 ? [] : [[layout.address(user), u32(axis)]];
  });
  const attributes = Object.entries(texts).map(textAttribute);
  if (uses.length > 0) attributes.push(attribute("REFERENCE_LIST", USE, [uses.length], uses));
  addDataset(layout, name, { shape: [dimensions[name]], values: own?.values, attributes });
}

/** Each axis of a variable names its dimension by way of an object in the global heap. */
function addVariables(layout: Layout, { dimensions, variables }: NetCdf): void {
  const objects: Bytes[] = [];
  for (const [name, variable] of Object.entries(variables)) {
    if (name in dimensions) continue;
    const axes = variable.dimensions.map((dimension) => {
      objects.push([u16(objects.length + 1), u16(1), u32(0), u64(8), layout.address(dimension)]);
      return [u32(1), layout.address("global heap"), u32(objects.length)];
    });
    addDataset(layout, name, {
      shape: variable.dimensions.map((dimension) => dimensions[dimension]),
      values: variable.values,
      attributes: [
        attribute("DIMENSION_LIST", REFERENCES, [axes.length], axes),
        ...Object.entries(variable.attributes ?? {}).map(textAttribute),
      ],
    });
  }
  const used = joined(utf8("GCOL"), u32(1), u64(GLOBAL_HEAP_BYTES), objects);
  const free = GLOBAL_HEAP_BYTES - used.length;
  layout.add("global heap", joined(used, u64(0), u64(free), new Uint8Array(free - 16)));
}

function addAll(layout: Layout, file: NetCdf): void {
  const [version, sizes] = [u8(2), Uint8Array.of(8, 8, 0)];
  const signature = Uint8Array.of(0x89, ...utf8("HDF\r\n\x1a\n"));
  layout.add(
    "superblock",
    sealed(signature, version, sizes, u64(0), NOWHERE, layout.address("the end"), layout.address("the root")),
  );
  // libmysofa resolves only references to what it has read already, so the dimensions come first.
  const names = [...new Set([...Object.keys(file.dimensions), ...Object.keys(file.variables)])];
  const links = names.map((name, order): [string, Uint8Array] => [
    name,
    joined(u8(1), u8(4), u64(order), u8(name.length), utf8(name), layout.address(name)),
  ]);
  const texts = Object.entries(file.attributes).map((pair): [string, Uint8Array] => [
    pair[0],
    textAttribute(pair),
  ]);
  layout.add(
    "the root",
    objectHeader([
      [Message.links, [u8(0), u8(1), u64(names.length), addDense(layout, "links", links)]],
      [Message.group, u16(0)],
      [Message.attributes, [u16(0), addDense(layout, "attributes", texts)]],
    ]),
  );
  for (const name of Object.keys(file.dimensions)) addDimension(layout, name, file);
  addVariables(layout, file);
  for (const [name, { values }] of Object.entries(file.variables))
    layout.add(`${name} values`, bytesOf(values));
  layout.add("the end", new Uint8Array());
}

/** No block's size depends on an address, so a first pass finds the addresses for the second. */
export function netCdfChunks(file: NetCdf): Uint8Array[] {
  const addresses = new Map<string, number>();
  const pass = (): Uint8Array[] => {
    const blocks: Uint8Array[] = [];
    let end = 0;
    const add = (name: string, block: Uint8Array): void => {
      addresses.set(name, end);
      blocks.push(block);
      end += block.length;
    };
    addAll({ add, address: (name) => u64(addresses.get(name) ?? 0) }, file);
    return blocks;
  };
  pass();
  return pass();
}
