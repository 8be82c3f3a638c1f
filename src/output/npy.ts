// NumPy's .npy files, in the byte order of every machine that runs WebAssembly: little-endian.
import { InputError } from "../base/errors.js";

const MAGIC = "\x93NUMPY";

export type NpyType = "complex128" | "complex64" | "float64" | "float32" | "uint32";

const DESCRIPTORS: Record<NpyType, string> = {
  complex128: "<c16",
  complex64: "<c8",
  float64: "<f8",
  float32: "<f4",
  uint32: "<u4",
};

export interface NpyArray {
  shape: number[];
  complex: boolean;
  /** In row-major order, complex numbers interleaved. */
  data: Float64Array;
}

/** What precedes the raw row-major data. */
export function npyHeader(type: NpyType, shape: readonly number[]): Uint8Array {
  const tuple = `(${shape.join(", ")}${shape.length === 1 ? "," : ""})`;
  const fields = `{'descr': '${DESCRIPTORS[type]}', 'fortran_order': False, 'shape': ${tuple}, }`;
  const size = 64 * Math.ceil((fields.length + 11) / 64) - 10;
  const text = `${MAGIC}\x01\x00${String.fromCharCode(size & 255, size >> 8)}${fields.padEnd(size - 1)}\n`;
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

export function encodeNpy(data: ArrayLike<number>, type: NpyType, shape: readonly number[]): Uint8Array {
  const header = npyHeader(type, shape);
  const Numbers =
    type === "uint32"
      ? Uint32Array
      : type === "complex64" || type === "float32"
        ? Float32Array
        : Float64Array;
  const bytes = new Uint8Array(header.length + data.length * Numbers.BYTES_PER_ELEMENT);
  bytes.set(header);
  new Numbers(bytes.buffer, header.length).set(data);
  return bytes;
}

type Reader = (view: DataView, at: number, little: boolean) => number;

const float32: Reader = (view, at, little) => view.getFloat32(at, little);
const float64: Reader = (view, at, little) => view.getFloat64(at, little);
const READERS: Record<string, Reader> = {
  c16: float64,
  c8: float32,
  f8: float64,
  f4: float32,
  u4: (view, at, little) => view.getUint32(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
};

/** Where item `index` of the row-major order lies in a column-major array. */
function columnMajor(index: number, shape: number[]): number {
  let place = 0;
  for (let axis = shape.length - 1, rest = index; axis >= 0; rest = Math.floor(rest / shape[axis--])) {
    place = place * shape[axis] + (rest % shape[axis]);
  }
  return place;
}

/** Reads real and complex arrays of either precision, byte order and memory order. `name` is for messages. */
export function decodeNpy(bytes: Uint8Array, name: string): NpyArray {
  const latin1 = (from: number, to: number): string => String.fromCharCode(...bytes.subarray(from, to));
  if (bytes.length < 12 || latin1(0, 6) !== MAGIC) {
    throw new InputError(`${name}: this is not a .npy file. Write it with numpy.save.`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = latin1(10, Math.min(start, 4096));
  const [, order, kind] = /'descr': *'([<>|=])(\w+)'/.exec(header) ?? [];
  const dimensions = /'shape': *\(([\d, ]*)\)/.exec(header)?.[1];
  if (dimensions === undefined) throw new InputError(`${name}: its header is damaged.`);
  if (!Object.hasOwn(READERS, kind)) {
    throw new InputError(
      `${name}: its type is ${kind ?? "not a plain one"}. Save it as complex128 or float64.`,
    );
  }
  const shape = (dimensions.match(/\d+/g) ?? []).map(Number);
  const count = shape.reduce((product, size) => product * size, 1);
  const itemBytes = Number(kind.slice(1));
  if (bytes.length !== start + count * itemBytes) {
    throw new InputError(
      `${name}: it has ${bytes.length} bytes, but its header promises ${start + count * itemBytes}.`,
    );
  }
  const parts = kind[0] === "c" ? 2 : 1;
  const fortran = /'fortran_order': *True/.test(header);
  const read = READERS[kind];
  const data = new Float64Array(parts * count);
  for (let index = 0; index < count; index++) {
    const at = start + itemBytes * (fortran ? columnMajor(index, shape) : index);
    for (let part = 0; part < parts; part++)
      data[parts * index + part] = read(view, at + (part * itemBytes) / 2, order !== ">");
  }
  return { shape, complex: parts === 2, data };
}
