import { printable } from "../../base/text.js";
import { type MeshBuilder, NO_GROUP } from "./builder.js";
import { Cells } from "./cells.js";
import type { ElementKind } from "./elements.js";
import type { Scanner } from "./scanner.js";

const MOST_WARNINGS = 5;

export interface ElementSet {
  name: string;
  number?: number;
  /** Indices that `ElementSets.add` or `addFace` gave. */
  members: number[];
  /** A set that a program made up yields to any that a person named. */
  automatic?: boolean;
}

/** Holds the elements of a file that groups them by sets, which may overlap. Each goes to the smallest of its sets. */
export class ElementSets {
  readonly sets: ElementSet[] = [];
  readonly kinds: ElementKind[] = [];
  private readonly cells = new Cells();
  /** For a member that is one face of a solid, that face. */
  private readonly sides = new Map<number, number>();
  private readonly faces = new Map<string, number>();

  constructor(private readonly scanner: Scanner) {}

  add(kind: ElementKind, vertices: ArrayLike<number>): number {
    this.cells.add(vertices, kind.shaping, 0);
    return this.kinds.push(kind) - 1;
  }

  addFace(solid: number, side: number): number {
    const key = `${solid} ${side}`;
    const face = this.faces.get(key) ?? this.add(this.kinds[solid], this.cells.cornersOf(solid).slice());
    this.faces.set(key, face);
    this.sides.set(face, side);
    return face;
  }

  /** Hands the elements to the builder, and then the skin of the solids. */
  build(builder: MeshBuilder): void {
    const chosen = this.choose();
    this.kinds.forEach((kind, element) => {
      const set = chosen[element];
      const group = set ? builder.group(set.name, set.number) : builder.group(NO_GROUP);
      const side = this.sides.get(element);
      if (side === undefined) builder.addElement(kind, this.cells.cornersOf(element), group);
      else builder.addFaceOf(kind, side, this.cells.cornersOf(element), group);
    });
    builder.addSkin();
  }

  private choose(): (ElementSet | undefined)[] {
    const chosen = new Array<ElementSet | undefined>(this.kinds.length).fill(undefined);
    const rank = ({ automatic }: ElementSet): number => (automatic ? 1 : 0);
    let warnings = 0;
    for (const set of this.sets.toSorted(
      (a, b) => rank(a) - rank(b) || a.members.length - b.members.length,
    )) {
      let kept: ElementSet | undefined;
      for (const member of set.members) {
        chosen[member] ??= set;
        if (chosen[member].name !== set.name) kept = chosen[member];
      }
      if (!kept || set.automatic || ++warnings > MOST_WARNINGS) continue;
      const [first, second] = [printable(kept.name), printable(set.name)];
      this.scanner.warnings.add(`Panels in both "${first}" and "${second}" are counted in "${first}" only.`);
    }
    return chosen;
  }
}
