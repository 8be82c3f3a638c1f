// The JSON of a glTF 2 file, checked as far as it is read, and the binary data behind its accessors.
import * as z from "zod/mini";
import { InputError } from "../../base/errors.js";
import { decodeText, printable } from "../../base/text.js";
import { MAX_PANELS } from "../limits.js";
import { BinaryReader, type Scalar, SIZES } from "./binary.js";
import { base64Stream, rawStream } from "./byte-streams.js";
import type { ReadBeside } from "./format.js";
import { CUT_SHORT, Scanner } from "./scanner.js";

const [GLB_MAGIC, JSON_CHUNK, BINARY_CHUNK] = [0x46546c67, 0x4e4f534a, 0x004e4942];
const COMPONENTS: Record<number, Scalar> = {
  5120: "int8",
  5121: "uint8",
  5122: "int16",
  5123: "uint16",
  5125: "uint32",
  5126: "float32",
};
/** Any other extension that a file requires changes its geometry. */
const HARMLESS = /^KHR_mesh_quantization$|material|texture|light/i;

const index = z.int().check(z.gte(0));
const numbers = (count: number) => z.optional(z.array(z.number()).check(z.length(count)));
const list = <T extends z.ZodMiniType>(item: T) => z._default(z.array(item), []);
const name = z.optional(z.nullable(z.string()));
const offset = z._default(index, 0);
const stored = { bufferView: index, byteOffset: offset };

const DOCUMENT = z.object({
  asset: z.object({ version: z.string(), generator: z.optional(z.string()) }),
  extensionsRequired: list(z.string()),
  scene: offset,
  scenes: list(z.object({ nodes: list(index) })),
  nodes: list(
    z.object({
      name,
      mesh: z.optional(index),
      skin: z.optional(index),
      children: list(index),
      matrix: numbers(16),
      translation: numbers(3),
      rotation: numbers(4),
      scale: numbers(3),
      weights: z.optional(z.array(z.number())),
      extensions: z.optional(z.record(z.string(), z.unknown())),
    }),
  ),
  meshes: list(
    z.object({
      name,
      weights: list(z.number()),
      primitives: list(
        z.object({
          attributes: z.object({ POSITION: z.optional(index) }),
          indices: z.optional(index),
          material: z.optional(index),
          mode: z._default(index, 4),
        }),
      ),
    }),
  ),
  materials: list(z.object({ name })),
  accessors: list(
    z.object({
      bufferView: z.optional(index),
      byteOffset: offset,
      componentType: index,
      normalized: z.optional(z.boolean()),
      count: index,
      type: z.string(),
      sparse: z.optional(
        z.object({
          count: index,
          indices: z.object({ ...stored, componentType: index }),
          values: z.object(stored),
        }),
      ),
    }),
  ),
  bufferViews: list(
    z.object({ buffer: index, byteOffset: offset, byteLength: index, byteStride: z.optional(index) }),
  ),
  buffers: list(z.object({ uri: z.optional(z.string()), byteLength: index })),
});

export type Gltf = z.infer<typeof DOCUMENT>;

export class GltfDocument {
  readonly json: Gltf;
  private readonly buffers = new Map<number, Uint8Array>();
  private readonly chunk?: Uint8Array;

  constructor(
    bytes: Uint8Array,
    private readonly label: string,
    private readonly readBeside: ReadBeside,
  ) {
    const chunks = this.chunksOf(bytes);
    this.chunk = chunks.get(BINARY_CHUNK);
    this.json = this.parse(decodeText(chunks.get(JSON_CHUNK) ?? bytes.subarray(0, 0)));
    const needed = this.json.extensionsRequired.find((extension) => !HARMLESS.test(extension));
    if (needed)
      throw this.error(
        `the file needs the extension ${printable(needed, 60)}, which is not supported.`,
        "Export it with no compression or instancing.",
      );
  }

  error(message: string, cure = "Export the file again."): InputError {
    return new InputError(`${this.label}: ${message} ${cure}`);
  }

  /** An entry of one of the file's lists. */
  entry<T>(entries: T[], at: number, noun: string): T {
    if (at < entries.length) return entries[at];
    throw this.error(`${noun} ${at} is out of range: there are ${entries.length}, counted from 0.`);
  }

  /** The numbers of an accessor that has `width` of them to an item. */
  async values(at: number, width: 1 | 3): Promise<Float64Array> {
    const { bufferView, byteOffset, componentType, normalized, count, type, sparse } = this.entry(
      this.json.accessors,
      at,
      "accessor",
    );
    if (type !== (width === 1 ? "SCALAR" : "VEC3") || count > 3 * MAX_PANELS)
      throw this.error(
        `accessor ${at} cannot hold ${count} ${width === 1 ? "indices" : "positions"} of the type ${printable(type, 20)}.`,
      );
    const values =
      bufferView === undefined
        ? new Float64Array(width * count)
        : await this.stored({ bufferView, byteOffset, componentType }, count, width);
    if (sparse) {
      const items = await this.stored(sparse.indices, sparse.count, 1);
      const replacements = await this.stored({ ...sparse.values, componentType }, sparse.count, width);
      for (let i = 0; i < replacements.length; i++)
        values[width * items[Math.floor(i / width)] + (i % width)] = replacements[i];
    }
    const scalar = COMPONENTS[componentType];
    if (!normalized || !scalar || scalar === "float32") return values;
    const largest = 2 ** (8 * SIZES[scalar] - (scalar.startsWith("u") ? 0 : 1)) - 1;
    return values.map((value) => Math.max(value / largest, -1));
  }

  private async stored(
    place: { bufferView: number; byteOffset: number; componentType: number },
    count: number,
    width: number,
  ): Promise<Float64Array> {
    const view = this.entry(this.json.bufferViews, place.bufferView, "buffer view");
    const type = COMPONENTS[place.componentType];
    if (!type) throw this.error(`${place.componentType} is no type of component.`);
    const bytes = rawStream(await this.buffer(view.buffer), view.byteOffset)(view.byteLength);
    const stride = view.byteStride || width * SIZES[type];
    if (!bytes || (count > 0 && place.byteOffset + (count - 1) * stride + width * SIZES[type] > bytes.length))
      throw this.error(`buffer view ${place.bufferView} is too short for its data.`, CUT_SHORT);
    const scanner = new Scanner(bytes, this.label);
    const reader = new BinaryReader(scanner, true);
    const values = new Float64Array(width * count);
    for (let item = 0; item < count; item++) {
      scanner.at = place.byteOffset + item * stride;
      for (let part = 0; part < width; part++) values[width * item + part] = reader.read(type);
    }
    return values;
  }

  private async buffer(at: number): Promise<Uint8Array> {
    const { uri, byteLength } = this.entry(this.json.buffers, at, "buffer");
    let bytes = this.buffers.get(at) ?? (uri === undefined ? this.chunk : undefined);
    if (!bytes && uri?.startsWith("data:"))
      bytes = base64Stream(new TextEncoder().encode(uri), uri.indexOf(",") + 1)(byteLength);
    else if (!bytes && uri) bytes = await this.readBeside(uri.replace(/(%[\da-f]{2})+/gi, unescaped));
    if (!bytes) throw this.error(`buffer ${at} is missing or damaged.`, CUT_SHORT);
    this.buffers.set(at, bytes);
    return bytes;
  }

  /** A GLB file is a header and chunks, each after its length and type. A plain one is all JSON. */
  private chunksOf(bytes: Uint8Array): Map<number, Uint8Array> {
    const scanner = new Scanner(bytes, this.label);
    const reader = new BinaryReader(scanner, true);
    if (bytes.length < 4 || reader.read("uint32") !== GLB_MAGIC) return new Map([[JSON_CHUNK, bytes]]);
    const [version, length] = reader.readArray("uint32", 2);
    if (version !== 2) throw this.error(`glTF ${version} is not supported.`, "Export it as glTF 2.");
    const chunks = new Map<number, Uint8Array>();
    while (scanner.at < length) {
      const [size, type] = reader.readArray("uint32", 2);
      chunks.set(type, bytes.subarray(reader.skip(size), scanner.at));
    }
    return chunks;
  }

  private parse(text: string): Gltf {
    let value: { asset?: { version?: unknown } } | null;
    try {
      value = JSON.parse(text.replace(/\0+$/, ""));
    } catch (error) {
      throw this.error(
        `its JSON cannot be read (${printable((error as Error).message, 120)}).`,
        "It may be truncated: copy or export it again.",
      );
    }
    if (!/^2\b/.test(String(value?.asset?.version)))
      throw this.error("this is not a file of glTF 2.", "Export it as that.");
    const { data, error } = DOCUMENT.safeParse(value);
    if (data) return data;
    throw this.error(
      `${printable(error.issues[0].path.join("."))} is missing, or is not what glTF allows there.`,
    );
  }
}

function unescaped(escapes: string): string {
  return decodeText(Uint8Array.from(escapes.split("%").slice(1), (digits) => Number.parseInt(digits, 16)));
}
