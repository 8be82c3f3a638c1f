// Reads the nodes, elements, sets and surfaces of an Abaqus file into its parts, as they are written.
import { printable } from "../../base/text.js";
import type { AbaqusLines, Keyword } from "./abaqus-lines.js";
import { type ElementKind, type ElementShape, elementKind, RINGS_FIRST } from "./elements.js";

const quadratic = (shape: ElementShape, faces?: string): ElementKind =>
  elementKind(shape, { edges: RINGS_FIRST[shape], faces });

/** By the number of nodes, which is part of the name of a type. */
const SHELLS: Record<number, ElementKind> = {
  3: elementKind("triangle"),
  4: elementKind("quadrangle"),
  6: quadratic("triangle"),
  8: quadratic("quadrangle"),
  9: quadratic("quadrangle", "0123"),
};
const SOLIDS: Record<number, ElementKind> = {
  4: elementKind("tetrahedron"),
  5: elementKind("pyramid"),
  6: elementKind("prism"),
  8: elementKind("hexahedron"),
  10: quadratic("tetrahedron"),
  15: quadratic("prism"),
  20: quadratic("hexahedron"),
  27: quadratic("hexahedron"),
};
const SOLID_TYPE = /^(?:(?:A|D|DC|EM|E|F)?C3D|Q3D|SC|CSS|COH3D)(\d+)/;
const SHELL_TYPE = /^(?:S|STRI|DS|(?:SF)?M3D|R3D|F3D|ASI(?:3D)?|ACIN3D|CP[SE]G?|CAX|[AD]C2D)([34689])/;
/** Beams, trusses, springs, masses and the like, which have no surface. */
const LINE_TYPE =
  /^(B\d|T\dD|R[AB]|R2D|PIPE|ELBOW|FRAME|SPRING|DASHPOT|MASS|ROTARYI|CONN|GAP|JOINT|DCOUP|[AD]C1D|SAX|ASI[12])/;

export interface Element {
  label: number;
  kind: ElementKind;
  nodes: number[];
  at: number;
}

/** An element's number or a set's name, which may begin with that of an instance. */
export interface Member {
  name: string | number;
  /** A range of numbers runs from `name` to here, in such steps. */
  last?: number;
  step?: number;
  instance?: string;
  /** The face of a solid, from 1. */
  face?: number;
}

export interface NamedSet {
  name: string;
  members: Member[];
  /** Abaqus/CAE makes such sets for its own use. */
  internal: boolean;
  isSurface: boolean;
}

/** What a part, an instance or the model itself defines. */
export class Part {
  readonly nodes = new Map<number, [number, number, number]>();
  readonly elements: Element[] = [];
  /** By name in upper case. A surface may have the name of a set, so its key begins with a star. */
  readonly sets = new Map<string, NamedSet>();

  constructor(
    private readonly lines: AbaqusLines,
    private readonly warnings: Set<string>,
  ) {}

  read(keyword: Keyword): void {
    if (keyword.name === "NODE") this.readNodes(keyword);
    else if (keyword.name === "ELEMENT") this.readElements(keyword);
    else if (keyword.name === "ELSET") this.readSet(keyword);
    else if (keyword.name === "SURFACE") this.readSurface(keyword);
  }

  private readNodes({ parameters }: Keyword): void {
    const { lines } = this;
    if (!/^R?$/i.test(parameters.get("SYSTEM") ?? ""))
      throw lines.error(
        "nodes in cylindrical or spherical coordinates are not supported. Write the input file from Abaqus/CAE.",
      );
    for (let fields = lines.data(); fields; fields = lines.data()) {
      if (fields.length === 0) continue;
      const label = lines.integer(fields[0]);
      if (this.nodes.has(label)) throw lines.error(`node ${label} is defined twice. Renumber the nodes.`);
      this.nodes.set(label, [lines.real(fields[1]), lines.real(fields[2]), lines.real(fields[3])]);
    }
  }

  private readElements({ parameters }: Keyword): void {
    const { lines } = this;
    const type = (parameters.get("TYPE") ?? "").toUpperCase();
    const solid = SOLID_TYPE.exec(type);
    const count = Number((solid ?? SHELL_TYPE.exec(type))?.[1]);
    const kind = (solid ? SOLIDS : SHELLS)[count];
    if (!kind) {
      if (!LINE_TYPE.test(type))
        this.warnings.add(`Elements of type "${printable(type, 20)}" are not supported, and were left out.`);
      return;
    }
    const name = parameters.get("ELSET");
    const set = name ? this.setOf(name, false, false) : undefined;
    for (let fields = lines.data(); fields; fields = lines.data()) {
      if (fields.length === 0) continue;
      const { at } = lines;
      while (fields.length <= count) {
        const more = lines.data();
        if (!more)
          throw lines.error(
            `an element of type ${type} needs ${count} nodes. The file is truncated: copy or export it again.`,
          );
        fields.push(...more);
      }
      if (fields.length > count + 1 && lines.at !== at)
        throw lines.error(
          `the element before this line lacks some of its ${count} nodes. Export the file again.`,
        );
      const [label, ...nodes] = fields.slice(0, kind.shaping + 1).map((field) => lines.integer(field));
      this.elements.push({ label, kind, nodes, at });
      set?.members.push({ name: label });
    }
  }

  private readSet({ parameters }: Keyword): void {
    const { lines } = this;
    const { members } = this.setOf(parameters.get("ELSET") ?? "", parameters.has("INTERNAL"), false);
    const instance = parameters.get("INSTANCE");
    for (let fields = lines.data(); fields; fields = lines.data()) {
      if (!parameters.has("GENERATE")) {
        for (const field of fields) if (field !== "") members.push({ name: labelOrName(field), instance });
        continue;
      }
      const [first, last, step] = [fields[0], fields[1], fields[2] ?? "1"].map((field) =>
        lines.integer(field),
      );
      if (step === 0 || last < first)
        throw lines.error(`a set cannot run from ${first} to ${last} in steps of ${step}. Correct it.`);
      members.push({ name: first, last, step, instance });
    }
  }

  private readSurface({ parameters }: Keyword): void {
    if (!/^(ELEMENT)?$/i.test(parameters.get("TYPE") ?? "")) return;
    const { members } = this.setOf(parameters.get("NAME") ?? "", parameters.has("INTERNAL"), true);
    for (let fields = this.lines.data(); fields; fields = this.lines.data()) {
      const [name = "", side = ""] = fields;
      const face = /^S[1-6]$/i.test(side) ? Number(side[1]) : undefined;
      if (name !== "" && !/^E\d$/i.test(side)) members.push({ name: labelOrName(name), face });
    }
  }

  private setOf(name: string, internal: boolean, isSurface: boolean): NamedSet {
    const key = (isSurface ? "*" : "") + name.toUpperCase();
    const set = this.sets.get(key) ?? { name, members: [], internal, isSurface };
    this.sets.set(key, set);
    return set;
  }
}

export function labelOrName(field: string): string | number {
  return /^\d+$/.test(field) ? Number(field) : field;
}
