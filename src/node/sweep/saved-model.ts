// model.npz: the model as it was solved, so that a folder needs neither the case's files nor a second repair.
import type { Model } from "../../acoustics/model/model.js";
import { utf8 } from "../../output/binary.js";
import { decodeNpy, type NpyType, npyHeader } from "../../output/npy.js";
import type { Members } from "../archive.js";

const KINDS = { Float64Array, Uint32Array, Int32Array, Uint8Array };

type Kind = keyof typeof KINDS;

/** In model.json, a typed array stands as its kind and its numbers, or the name of the member that holds them. */
interface Stored {
  $array: Kind;
  numbers: number[] | string;
}

/** Longer arrays are members: as .npy if they are meant for users, and otherwise as their bytes. */
const MOST_IN_TEXT = 64;

export function modelMembers(model: Model): Members {
  const { vertices, triangles, panelGroups, groups, bulges } = model.mesh;
  const members: Members = {};
  const names = new Map<unknown, string>();
  const add = (name: string, array: Float64Array | Uint32Array, type: NpyType, width?: number): void => {
    members[name] = [npyHeader(type, width ? [array.length / width, width] : [array.length]), array];
    names.set(array, name);
  };
  add("vertices.npy", vertices, "float64", 3);
  add("triangles.npy", triangles, "uint32", 3);
  add("panelGroups.npy", panelGroups, "uint32");
  if (bulges) add("bulges.npy", bulges, "float64", 30);
  const text = JSON.stringify(
    { ...model, mesh: { vertices, triangles, panelGroups, groups, bulges } },
    (key, value): Stored => {
      if (!ArrayBuffer.isView(value)) return value;
      const array = value as InstanceType<(typeof KINDS)[Kind]>;
      if (!names.has(array) && array.length > MOST_IN_TEXT) {
        const name = `${key}-${names.size}.bin`;
        members[name] = [array];
        names.set(array, name);
      }
      return { $array: array[Symbol.toStringTag], numbers: names.get(array) ?? Array.from(array) };
    },
  );
  return { ...members, "model.json": [utf8(text)] };
}

export function modelOf(members: Map<string, Buffer>): Model | undefined {
  const text = members.get("model.json")?.toString();
  if (text === undefined) return undefined;
  return JSON.parse(text, (_, value) => {
    if (!value?.$array) return value;
    const { $array, numbers } = value as Stored;
    if (typeof numbers !== "string") return new KINDS[$array](numbers);
    const bytes = members.get(numbers) as Buffer;
    if (numbers.endsWith(".npy")) return new KINDS[$array](decodeNpy(bytes, numbers).data);
    return new KINDS[$array](new Uint8Array(bytes).buffer);
  });
}
