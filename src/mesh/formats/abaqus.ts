// Abaqus and CalculiX input files, flat or as an assembly of parts.
import { narrowText, printable } from "../../base/text.js";
import { cross, inner, length, minus, plus, times, unit, type Vector3 } from "../../linalg/vector3.js";
import { checkPanelCount } from "../limits.js";
import { AbaqusLines, includesOf } from "./abaqus-lines.js";
import { labelOrName, type Member, type NamedSet, Part } from "./abaqus-parts.js";
import { MeshBuilder } from "./builder.js";
import { ElementSets } from "./element-sets.js";
import { ABSENT } from "./elements.js";
import type { FileMesh, ReadBeside } from "./format.js";
import { openDeck, unreadInclude } from "./includes.js";
import { CUT_SHORT, Scanner } from "./scanner.js";

/** Keywords that make or move nodes and elements by a rule. To skip one would give another body. */
const GENERATORS = ["NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "SYMMETRICMODELGENERATION"];
/** The names that Gmsh gives the elements of each entity. */
const AUTOMATIC = /^(Surface|Volume)\d+$/;
/** Abaqus numbers the faces of a solid as we do, but for these of a tetrahedron. */
const TETRAHEDRON_SIDES = [0, 1, 3, 2];

type Placement = (point: Vector3) => Vector3;

/** A part where the assembly puts it. The model's own nodes and elements are one with no name. */
interface Instance {
  name: string;
  /** The part that it copies, if any, and what it defines itself. */
  parts: Part[];
  place: Placement;
  /** The index of each element by its number. */
  elementOf: Map<number, number>;
}

/** Groups are the surfaces and the sets of elements, and otherwise the instances. */
export async function read(bytes: Uint8Array, name: string, readBeside: ReadBeside): Promise<FileMesh> {
  const scanner = await openDeck(new Scanner(narrowText(bytes), name), readBeside, includesOf);
  const builder = new MeshBuilder(scanner);
  const assembly = new Assembly(scanner, readInstances(scanner), builder);
  assembly.elements.build(builder);
  return builder.finish(unreadInclude(scanner) ?? "It needs shell or solid elements, under *ELEMENT.");
}

function readInstances(scanner: Scanner): Instance[] {
  const lines = new AbaqusLines(scanner);
  const newPart = (): Part => new Part(lines, scanner.warnings);
  const model = newPart();
  const parts = new Map<string, Part>();
  const instances: Instance[] = [{ name: "", parts: [model], place: (point) => point, elementOf: new Map() }];
  let current = model;
  let assembled = false;
  for (let keyword = lines.keyword(); keyword; keyword = lines.keyword()) {
    const { name, parameters } = keyword;
    if (GENERATORS.includes(name) || (name === "SYSTEM" && lines.data()))
      throw lines.error(`*${name} is not supported. Import the file into Abaqus/CAE, and write it again.`);
    assembled ||= name === "ENDASSEMBLY";
    if (name === "PART") {
      current = newPart();
      parts.set((parameters.get("NAME") ?? "").toUpperCase(), current);
    } else if (name === "INSTANCE") {
      const part = parts.get((parameters.get("PART") ?? "").toUpperCase());
      if (!part)
        throw lines.error(
          `the part "${printable(parameters.get("PART") ?? "")}" of this instance is not defined.`,
        );
      current = newPart();
      instances.push({
        name: parameters.get("NAME") ?? "",
        parts: [part, current],
        place: placementOf(lines),
        elementOf: new Map(),
      });
    } else if (name === "ENDPART" || name === "ENDINSTANCE") current = model;
    else current.read(keyword);
  }
  if (parts.size > 0 && !assembled)
    throw scanner.error(`the file has parts, but ends before *END ASSEMBLY. ${CUT_SHORT}`);
  return instances;
}

/** An instance is moved by its first line of data, and then turned about the axis through two points on its second. */
function placementOf(lines: AbaqusLines): Placement {
  const point = (fields: string[], at: number): Vector3 => [
    lines.real(fields[at]),
    lines.real(fields[at + 1]),
    lines.real(fields[at + 2]),
  ];
  const shift = point(lines.data() ?? [], 0);
  const turn = lines.data() ?? [];
  const angle = (lines.real(turn[6]) * Math.PI) / 180;
  if (angle === 0) return (given) => plus(given, shift);
  const [origin, axis] = [point(turn, 0), unit(minus(point(turn, 3), point(turn, 0)))];
  if (!(length(axis) > 0)) throw lines.error("the two points of this axis are the same. Correct one.");
  return (given) => {
    const arm = minus(plus(given, shift), origin);
    const along = times(axis, inner(axis, arm));
    return plus(
      plus(origin, along),
      plus(times(minus(arm, along), Math.cos(angle)), times(cross(axis, arm), Math.sin(angle))),
    );
  };
}

/** Places the elements of every instance, and resolves the sets. */
class Assembly {
  readonly elements: ElementSets;
  private readonly byName: Map<string, Instance>;
  private readonly resolved = new Map<Instance, Map<NamedSet, number[]>>();

  constructor(
    private readonly scanner: Scanner,
    instances: Instance[],
    builder: MeshBuilder,
  ) {
    this.elements = new ElementSets(scanner);
    this.byName = new Map(instances.map((instance) => [instance.name.toUpperCase(), instance]));
    const count = instances
      .flatMap(({ parts }) => parts)
      .reduce((sum, { elements }) => sum + elements.length, 0);
    checkPanelCount(count, `${scanner.name}: the assembly`, "Coarsen it.");
    for (const instance of instances) this.addElements(instance, builder);
    for (const instance of instances) {
      // A surface comes before a set of the same elements.
      const sets = instance.parts
        .flatMap((part) => [...part.sets.values()])
        .sort((a, b) => Number(b.isSurface) - Number(a.isSurface));
      const copies = instances.filter(({ parts }) => parts[0] === instance.parts[0]).length;
      for (const set of sets.filter(({ internal }) => !internal)) {
        const name = copies > 1 ? `${instance.name}.${set.name}` : set.name;
        this.elements.sets.push({
          name,
          members: this.resolve(set, instance),
          automatic: AUTOMATIC.test(name),
        });
      }
      if (instance.name)
        this.elements.sets.push({
          name: instance.name,
          members: [...instance.elementOf.values()],
          automatic: true,
        });
    }
  }

  private addElements({ parts, place, elementOf }: Instance, builder: MeshBuilder): void {
    const vertexOf = new Map<number, number>();
    for (const { nodes } of parts)
      for (const [label, point] of nodes) vertexOf.set(label, builder.addVertex(...place(point)));
    for (const { label, kind, nodes, at } of parts.flatMap(({ elements }) => elements)) {
      const vertices = nodes.map((node, i) => {
        const isMidside = i >= kind.corners && i !== kind.patches[0].inner[0]?.node;
        const vertex = node === 0 && isMidside ? ABSENT : vertexOf.get(node);
        if (vertex !== undefined) return vertex;
        const cure = unreadInclude(this.scanner) ?? "Export the file again.";
        throw this.scanner.error(
          `element ${label} uses node ${node}, which is out of range: its part has no such node. ${cure}`,
          at,
        );
      });
      elementOf.set(label, this.elements.add(kind, vertices));
    }
  }

  /** The indices of a set's elements, or of its faces of solids. Elements that have no surface are not among them. */
  private resolve(set: NamedSet, instance: Instance): number[] {
    const known = this.resolved.get(instance) ?? new Map<NamedSet, number[]>();
    this.resolved.set(instance, known);
    if (!known.has(set)) {
      // A set that names itself finds this.
      known.set(set, []);
      const found = set.members.flatMap((member) =>
        this.lookUp(member, instance).flatMap((element) => this.faceOf(element, member.face)),
      );
      known.set(set, [...new Set(found)]);
    }
    return known.get(set) as number[];
  }

  private lookUp({ name, last, step = 1, instance: other }: Member, own: Instance): number[] {
    const instance = other === undefined ? own : this.byName.get(other.toUpperCase());
    if (!instance) return [];
    if (typeof name === "string") {
      const set = instance.parts.map(({ sets }) => sets.get(name.toUpperCase())).find((each) => each);
      const dot = name.indexOf(".");
      if (set) return this.resolve(set, instance);
      return dot > 0 && other === undefined
        ? this.lookUp({ name: labelOrName(name.slice(dot + 1)), instance: name.slice(0, dot) }, own)
        : [];
    }
    const { elementOf } = instance;
    const count = Math.floor(((last ?? name) - name) / step) + 1;
    const labels =
      count <= elementOf.size
        ? Array.from({ length: count }, (_, i) => name + i * step)
        : [...elementOf.keys()].filter(
            (label) => label >= name && (label - name) % step === 0 && (label - name) / step < count,
          );
    return labels.flatMap((label) => elementOf.get(label) ?? []);
  }

  private faceOf(element: number, face: number | undefined): number[] {
    const { dimension, corners, faces } = this.elements.kinds[element];
    if (face === undefined || dimension === 2) return [element];
    return face > faces.length
      ? []
      : [this.elements.addFace(element, corners === 4 ? TETRAHEDRON_SIDES[face - 1] : face - 1)];
  }
}
