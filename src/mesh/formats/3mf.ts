// The 3D Manufacturing Format: a zip archive of XML models, with the production and triangle-set extensions.
import { unzipSync } from "fflate/browser";
import { InputError } from "../../base/errors.js";
import { narrowText, printable } from "../../base/text.js";
import { checkPanelCount } from "../limits.js";
import { type Model, type ModelObject, type Placed, readModel } from "./3mf-model.js";
import { MeshBuilder } from "./builder.js";
import { MOST_COMPRESSION } from "./byte-streams.js";
import type { FileMesh } from "./format.js";
import { Scanner } from "./scanner.js";
import { compose, DEEPEST_TREE, IDENTITY, MOST_COPIES, placePoints, type Transform } from "./scene.js";
import { tagsOf } from "./xml.js";

const MOST_BYTES = 2 ** 31 - 1;

/** Groups are the sets of triangles, and otherwise the objects. */
export function read(bytes: Uint8Array, name: string): FileMesh {
  const parts = partsOf(bytes, name);
  const scannerOf = (path: string): Scanner => {
    const part = parts.get(partName(path));
    if (!part)
      throw new InputError(
        `${name}: the archive lacks its part "${printable(path, 200)}". Export the file again.`,
      );
    return new Scanner(narrowText(part), `${name}, part ${printable(path, 200)}`);
  };
  const models = new Map<string, Model>();
  const modelAt = (path: string): Model => {
    const model = models.get(partName(path)) ?? readModel(scannerOf(path), path);
    models.set(partName(path), model);
    return model;
  };
  const relation = [...tagsOf(scannerOf("_rels/.rels"))].find(({ attributes }) =>
    attributes.get("Type")?.endsWith("/3dmodel"),
  );
  const root = modelAt(relation?.attributes.get("Target") ?? "3D/3dmodel.model");
  const copies: { object: ModelObject; transform: Transform; label: string }[] = [];
  let visits = 0;
  const visit = (
    { id, path, transform: own }: Placed,
    outer: Transform,
    label: string | undefined,
    depth: number,
  ): void => {
    const object = modelAt(path).objects.get(id);
    if (!object)
      throw new InputError(
        `${name}: object ${printable(id, 20)} is used, but not defined. Export the file again.`,
      );
    if (depth > DEEPEST_TREE || ++visits > MOST_COPIES)
      throw new InputError(
        `${name}: object ${printable(id, 20)} holds itself, or is copied over a million times. Export the file again.`,
      );
    if (object.isSupport) return;
    const transform = compose(outer, own);
    const named = object.name ?? label;
    if (object.triangles.length > 0) copies.push({ object, transform, label: named ?? `object ${id}` });
    for (const component of object.components) visit(component, transform, named, depth + 1);
  };
  for (const item of root.items) visit(item, IDENTITY, undefined, 0);
  const size = copies.reduce(
    (sum, { object }) => sum + Math.max(object.triangles.length, object.points.length / 2) / 3,
    0,
  );
  checkPanelCount(size, `${name}: the build`, "Export fewer copies.");
  const builder = new MeshBuilder(new Scanner(bytes.subarray(0, 0), name));
  for (const { object, transform, label } of copies) {
    const { points, triangles, sets, materials } = object;
    const add = placePoints(builder, points, transform);
    for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
      if (triangle === 0 || materials[triangle] !== materials[triangle - 1])
        builder.useMaterial(materials[triangle]);
      add(
        triangles[3 * triangle],
        triangles[3 * triangle + 1],
        triangles[3 * triangle + 2],
        builder.group(sets[triangle] ?? label),
      );
    }
  }
  return { ...builder.finish("Put an object with a mesh on the build plate."), units: root.units };
}

/** The names of parts are in any case, and may be escaped as in a URL. */
function partName(path: string): string {
  const plain = path.replaceAll("\\", "/").replace(/^\//, "");
  try {
    return decodeURIComponent(plain).toLowerCase();
  } catch {
    return plain.toLowerCase();
  }
}

function partsOf(bytes: Uint8Array, name: string): Map<string, Uint8Array> {
  let total = 0;
  try {
    const parts = unzipSync(bytes, {
      filter: ({ name: path, originalSize }) => {
        if (/\.(png|jpe?g|gcode)$/i.test(path)) return false;
        total += originalSize;
        if (total > Math.min(MOST_BYTES, MOST_COMPRESSION * bytes.length))
          throw new Error("it would unpack to over 2 GiB, or to more than it can hold");
        return true;
      },
    });
    return new Map(Object.entries(parts).map(([path, part]) => [partName(path), part]));
  } catch (error) {
    throw new InputError(
      `${name}: the archive cannot be unpacked (${printable((error as Error).message)}). It may be truncated: copy or export it again.`,
    );
  }
}
