// I-DEAS Universal files: a list of numbered datasets, each between two lines of −1.
import { narrowText } from "../../base/text.js";
import { scaleMesh, UNITS, type Unit } from "../units.js";
import { MeshBuilder } from "./builder.js";
import { type ElementSet, ElementSets } from "./element-sets.js";
import { BASE_UP, type ElementKind, type ElementShape, elementKind, SEVEN_NODE } from "./elements.js";
import type { FileMesh } from "./format.js";
import { CUT_SHORT, Scanner } from "./scanner.js";

const [UNITS_DATASET, ELEMENTS_DATASET] = [164, 2412];
const NODE_DATASETS = [15, 781, 2411];
/** The datasets of groups, and how many numbers each gives a member. */
const GROUP_DATASETS: Record<number, number> = {
  2417: 2,
  2429: 2,
  2430: 2,
  2432: 2,
  2435: 4,
  2452: 4,
  2467: 4,
  2477: 4,
};
const OLD_ELEMENT_DATASETS = [71, 780];
/** The type of a group's member that is an element. */
const ELEMENT = 8;

interface UnvKind {
  kind: ElementKind;
  /** For each node of the kind, its place in the file's list, which goes round each ring: corner, edge, corner… */
  places?: number[];
}

function interleaved(
  shape: ElementShape,
  corners: number[],
  nodes: Parameters<typeof elementKind>[1],
): UnvKind {
  const kind = elementKind(shape, nodes);
  const others = Array.from({ length: kind.shaping }, (_, place) => place).filter(
    (place) => !corners.includes(place),
  );
  return { kind, places: [...corners, ...others] };
}

const parabolic = (shape: ElementShape, corners: number[]): UnvKind =>
  interleaved(shape, corners, { edges: BASE_UP[shape] });

/** By the number of nodes. */
const SHELLS: Record<number, UnvKind> = {
  3: { kind: elementKind("triangle") },
  4: { kind: elementKind("quadrangle") },
  6: parabolic("triangle", [0, 2, 4]),
  7: interleaved("triangle", [0, 2, 4], SEVEN_NODE),
  8: parabolic("quadrangle", [0, 2, 4, 6]),
  9: interleaved("quadrangle", [0, 2, 4, 6], { edges: BASE_UP.quadrangle, faces: "0123" }),
  12: interleaved("quadrangle", [0, 3, 6, 9], { edges: BASE_UP.quadrangle, order: 3 }),
};
const CUBIC_TRIANGLE = interleaved("triangle", [0, 3, 6], { edges: BASE_UP.triangle, order: 3 });
const SOLIDS: Record<number, UnvKind> = {
  4: { kind: elementKind("tetrahedron") },
  5: { kind: elementKind("pyramid") },
  6: { kind: elementKind("prism") },
  8: { kind: elementKind("hexahedron") },
  10: parabolic("tetrahedron", [0, 2, 4, 9]),
  13: parabolic("pyramid", [0, 2, 4, 6, 12]),
  15: parabolic("prism", [0, 2, 4, 9, 11, 13]),
  20: parabolic("hexahedron", [0, 2, 4, 6, 12, 14, 16, 18]),
};

/** Groups are the file's groups of elements, or in a file with none, the physical properties. */
export function read(bytes: Uint8Array, name: string): FileMesh {
  return new UnvReader(new Scanner(narrowText(bytes), name)).read();
}

class UnvReader {
  private readonly builder: MeshBuilder;
  private readonly elements: ElementSets;
  private readonly vertexOf = new Map<number, number>();
  private readonly elementOf = new Map<number, number>();
  private readonly properties = new Map<number, ElementSet>();
  /** Their members are the numbers that the file gives its elements, until all of those have been read. */
  private readonly groups: ElementSet[] = [];
  private unitsInAMetre?: number;

  constructor(private readonly scanner: Scanner) {
    this.builder = new MeshBuilder(scanner);
    this.elements = new ElementSets(scanner);
  }

  read(): FileMesh {
    const { scanner, builder, elements } = this;
    while (scanner.seekWord()) {
      if (!this.atDelimiter()) throw scanner.unexpected("the line of -1 that begins a dataset");
      scanner.needWord("the number of a dataset");
      const dataset = Number.parseInt(scanner.word(), 10);
      if (Number.isNaN(dataset))
        throw scanner.error("a dataset must begin with its number. Export the file again.");
      scanner.skipLine();
      this.readDataset(dataset);
    }
    for (const group of this.groups)
      group.members = group.members.flatMap((label) => this.elementOf.get(label) ?? []);
    const grouped = this.groups.some(({ members }) => members.length > 0);
    for (const set of grouped ? this.groups : this.properties.values()) elements.sets.push(set);
    elements.build(builder);
    const mesh = builder.finish("It needs shell or solid elements, in dataset 2412.");
    if (this.unitsInAMetre === undefined) return mesh;
    const metres = 1 / this.unitsInAMetre;
    const units = (Object.keys(UNITS) as Unit[]).find((unit) => Math.abs(UNITS[unit] / metres - 1) < 1e-5);
    return units ? { ...mesh, units } : { ...mesh, ...scaleMesh(mesh, metres), units: "m" };
  }

  private readDataset(dataset: number): void {
    if (dataset === UNITS_DATASET) this.readUnits();
    if (OLD_ELEMENT_DATASETS.includes(dataset))
      throw this.scanner.error(
        `the elements are in the obsolete dataset ${dataset}. Export them in dataset 2412.`,
      );
    while (!this.atDelimiter()) {
      if (NODE_DATASETS.includes(dataset)) this.readNode();
      else if (dataset === ELEMENTS_DATASET) this.readElement();
      else if (dataset in GROUP_DATASETS) this.readGroup(GROUP_DATASETS[dataset]);
      else this.scanner.skipLine();
    }
  }

  /** Takes the next line if it holds −1 alone, which a dataset's own fields put further right. */
  private atDelimiter(): boolean {
    const { scanner } = this;
    if (!scanner.seekWord()) throw scanner.error(`the file ends inside a dataset. ${CUT_SHORT}`);
    const start = scanner.at;
    const isField = start >= 8 && scanner.bytes.subarray(start - 8, start).every((byte) => byte === 32);
    if (!isField && scanner.accept("-1") && !scanner.hasWord()) return true;
    scanner.at = start;
    return false;
  }

  private integers(count: number): number[] {
    this.scanner.checkPromise(count, 2, "number");
    return Array.from({ length: count }, () => this.scanner.nextInteger("a whole number"));
  }

  private readUnits(): void {
    const { scanner } = this;
    scanner.needWord("the units");
    scanner.skipLine();
    scanner.needWord("the unit of length");
    this.unitsInAMetre = scanner.coordinate();
    if (!(this.unitsInAMetre > 1e-12 && this.unitsInAMetre < 1e12))
      throw scanner.error(
        `${this.unitsInAMetre} cannot be the number of units in a metre. Export the file again.`,
      );
    scanner.skipLine();
  }

  private readNode(): void {
    const [label] = this.integers(4);
    if (this.vertexOf.has(label))
      throw this.scanner.error(`node ${label} is defined twice. Export the file again.`);
    this.scanner.needWord("a node's coordinates");
    this.vertexOf.set(label, this.builder.scanVertex());
  }

  private readElement(): void {
    const { scanner } = this;
    const [label, type, property, , , count] = this.integers(6);
    // Rods and beams have a line for their orientation.
    if (type < 40) this.integers(3);
    const nodes = this.integers(count);
    const isShell = type > 40 && type < 100;
    if (!isShell && !(type > 100 && type < 120) && type !== 312 && type !== 313) return;
    const found =
      isShell && count === 9 && type % 10 === 3 ? CUBIC_TRIANGLE : (isShell ? SHELLS : SOLIDS)[count];
    if (!found)
      throw scanner.error(
        `element type ${type} with ${count} nodes is not supported. Export linear or parabolic elements.`,
      );
    const vertices = nodes.map((_, node) => {
      const named = nodes[found.places?.[node] ?? node];
      const vertex = this.vertexOf.get(named);
      if (vertex !== undefined) return vertex;
      throw scanner.error(
        `element ${label} uses node ${named}, which is out of range: no node before it has that number. Export the file again.`,
      );
    });
    const element = this.elements.add(found.kind, vertices);
    this.elementOf.set(label, element);
    const set = this.properties.get(property) ?? { name: String(property), number: property, members: [] };
    this.properties.set(property, set);
    set.members.push(element);
  }

  private readGroup(width: number): void {
    const { scanner } = this;
    const header = this.integers(8);
    scanner.skipLine();
    const name = scanner.groupName() || String(header[0]);
    const fields = this.integers(width * header[7]);
    const members = fields.filter((_, at) => at % width === 1 && fields[at - 1] === ELEMENT);
    this.groups.push({ name, number: header[0], members });
  }
}
