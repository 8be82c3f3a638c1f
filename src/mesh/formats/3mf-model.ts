// One model of a 3MF archive, as it is written.
import { parseNumber, printable } from "../../base/text.js";
import type { Unit } from "../units.js";
import type { Scanner } from "./scanner.js";
import { IDENTITY, type Transform } from "./scene.js";
import { type Tag, tagsOf } from "./xml.js";

const UNITS = new Map<string, Unit>([
  ["micron", "um"],
  ["millimeter", "mm"],
  ["centimeter", "cm"],
  ["inch", "in"],
  ["foot", "ft"],
  ["meter", "m"],
]);
/** Any other extension that a model requires changes its shape, as a lattice of beams or a displacement does. */
const UNDERSTOOD = /\/(production|material|trianglesets)\//;

/** A copy of the object `id` of the model at `path`. */
export interface Placed {
  id: string;
  path: string;
  transform: Transform;
}

export interface ModelObject {
  name?: string;
  isSupport: boolean;
  points: number[];
  triangles: number[];
  /** For each triangle, the name of its base material or "", and that of the first set that holds it. */
  materials: string[];
  sets: (string | undefined)[];
  components: Placed[];
}

export interface Model {
  units: Unit;
  objects: Map<string, ModelObject>;
  items: Placed[];
}

export function readModel(scanner: Scanner, path: string): Model {
  const model: Model = { units: "mm", objects: new Map(), items: [] };
  const bases = new Map<string | undefined, string[]>();
  const values = new Values(scanner);
  let object: ModelObject | undefined;
  let own = new Map<string, string>();
  for (const tag of tagsOf(scanner)) {
    const { name, attributes, parent } = tag;
    const placed = (): Placed => ({
      id: attributes.get("objectid") ?? "",
      path: attributes.get("path") ?? path,
      transform: values.transform(tag),
    });
    if (name === "beamlattice" || attributes.get("meshresolution") === "lowres")
      throw scanner.error(
        "an object is a lattice of beams or a stack of slices, and not its mesh. Export it as a plain mesh.",
        tag.at,
      );
    if (name === "model") model.units = values.units(tag);
    else if (name === "basematerials") bases.set(attributes.get("id"), []);
    else if (name === "base") bases.get(parent?.attributes.get("id"))?.push(attributes.get("name") ?? "");
    else if (name === "item") model.items.push(placed());
    else if (name === "object") {
      own = attributes;
      const isSupport = /support$/.test(own.get("type") ?? "");
      object = {
        name: own.get("name") || undefined,
        isSupport,
        points: [],
        triangles: [],
        materials: [],
        sets: [],
        components: [],
      };
      model.objects.set(own.get("id") ?? "", object);
    } else if (!object) continue;
    else if (name === "component") object.components.push(placed());
    else if (name === "vertex" && parent?.parent?.name === "mesh")
      object.points.push(values.number(tag, "x"), values.number(tag, "y"), values.number(tag, "z"));
    else if (name === "triangle") {
      for (const corner of ["v1", "v2", "v3"])
        object.triangles.push(values.index(tag, corner, object.points.length / 3));
      const [group, index] = [
        attributes.get("pid") ?? own.get("pid"),
        attributes.get("p1") ?? own.get("pindex"),
      ];
      object.materials.push(bases.get(group)?.[Number(index)] ?? "");
    } else if (parent?.name === "triangleset") {
      const count = object.triangles.length / 3;
      const [first, last] = (name === "ref" ? ["index", "index"] : ["startindex", "endindex"]).map((key) =>
        values.index(tag, key, count),
      );
      for (let triangle = first; triangle <= last; triangle++)
        object.sets[triangle] ??= parent.attributes.get("name");
    }
  }
  return model;
}

/** Reads the attributes of tags, and says where one is wrong. */
class Values {
  constructor(private readonly scanner: Scanner) {}

  number(tag: Tag, key: string): number {
    const value = parseNumber(tag.attributes.get(key) ?? "");
    if (Number.isFinite(value)) return value;
    throw this.wrong(tag, key, "a finite number");
  }

  index(tag: Tag, key: string, count: number): number {
    const value = this.number(tag, key);
    if (Number.isInteger(value) && value >= 0 && value < count) return value;
    throw this.wrong(tag, key, `an index below ${count}`);
  }

  transform(tag: Tag): Transform {
    const numbers = tag.attributes.get("transform")?.trim().split(/\s+/).map(parseNumber) ?? IDENTITY;
    if (numbers.length === IDENTITY.length && numbers.every(Number.isFinite)) return numbers;
    throw this.wrong(tag, "transform", "twelve numbers");
  }

  units(tag: Tag): Unit {
    for (const prefix of tag.attributes.get("requiredextensions")?.match(/\S+/g) ?? []) {
      const extension = tag.attributes.get(`xmlns:${prefix}`) ?? prefix;
      if (!UNDERSTOOD.test(extension))
        throw this.scanner.error(
          `the model needs the extension ${printable(extension, 100)}, which is not supported. Export it as a plain mesh.`,
          tag.at,
        );
    }
    const units = UNITS.get(tag.attributes.get("unit") ?? "millimeter");
    if (units) return units;
    throw this.wrong(tag, "unit", `one of ${[...UNITS.keys()].join(", ")}`);
  }

  private wrong({ name, attributes, at }: Tag, key: string, wanted: string): Error {
    const found = attributes.has(key) ? `is "${printable(attributes.get(key) ?? "", 40)}"` : "is missing";
    return this.scanner.error(
      `the ${key} of <${printable(name, 40)}> ${found}, where ${wanted} should be. Export the file again.`,
      at,
    );
  }
}
