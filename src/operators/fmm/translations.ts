// The distinct moves between boxes. Those with the same direction or the same length share that table.
import type { Heap } from "../../backends/wasm/heap.js";
import type { Complex } from "../../linalg/complex.js";
import { coaxialBytes, type Move, writeCoaxial } from "./coaxial.js";
import * as at from "./layout.js";
import { phaseBytes, rotationBytes, writePhases, writeRotation } from "./rotation.js";
import type { Box } from "./tree.js";

interface Table {
  key: string;
  order: number;
  bytes(order: number): number;
  write(out: Float32Array, order: number): void;
}

interface Translation {
  order: number;
  tables: [phases: Table, rotation: Table, coaxial: Table];
}

const MOVES: Move[] = ["m2m", "m2l", "l2l"];
/** Offsets up to this many half sides of the smaller box, between levels this close, recur all over a tree. */
const COMMON_OFFSET = 15;
const COMMON_LEVELS = 2;
/** The kernels read a little past the end of a table, and ignore what they find. */
const SLACK = 64;

/** A number that tells common translations apart; −1 for the others. */
function commonKey(move: Move, source: Box, target: Box): number {
  const levels = target.level - source.level;
  const halves = 2 / Math.min(source.side, target.side);
  const x = (target.x - source.x) * halves;
  const y = (target.y - source.y) * halves;
  const z = (target.z - source.z) * halves;
  if (Math.abs(levels) > COMMON_LEVELS || Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) > COMMON_OFFSET)
    return -1;
  const kind = ((source.level & 255) << 5) | ((levels & 7) << 2) | MOVES.indexOf(move);
  return (kind << 15) | ((x & 31) << 10) | ((y & 31) << 5) | (z & 31);
}

function keyOf(move: Move, source: Box, target: Box): number | string {
  const key = commonKey(move, source, target);
  if (key >= 0) return key;
  return `${move} ${source.level} ${target.level} ${target.x - source.x} ${target.y - source.y} ${target.z - source.z}`;
}

export class Translations {
  /** Of the tables so far. */
  bytes = 0;
  private readonly list: Translation[] = [];
  private readonly indices = new Map<number | string, number>();
  private readonly tables = new Map<string, Table>();

  /** `unit` is that of the lattice. */
  constructor(
    private readonly k: Complex,
    private readonly unit: number,
  ) {}

  get count(): number {
    return this.list.length;
  }

  /** Whether a link between these boxes would call for tables that few others will share. */
  isRare(source: Box, target: Box): boolean {
    const key = keyOf("m2l", source, target);
    return typeof key === "string" && !this.indices.has(key);
  }

  /** The number of a translation, which from now on reaches `order` at least. */
  use(move: Move, source: Box, target: Box, order: number): number {
    const key = keyOf(move, source, target);
    let index = this.indices.get(key);
    if (index === undefined) {
      index = this.list.push({ order: -1, tables: this.tablesFor(move, source, target) }) - 1;
      this.indices.set(key, index);
      this.bytes += at.TRANSLATION_BYTES;
    }
    const translation = this.list[index];
    if (order > translation.order) {
      translation.order = order;
      for (const table of translation.tables) {
        if (order <= table.order) continue;
        this.bytes += table.bytes(order) - table.bytes(table.order);
        table.order = order;
      }
    }
    return index;
  }

  /** Writes the records of the translations from `address` on, and their tables after them. */
  write(heap: Heap, address: number): void {
    const places = new Map<Table, number>();
    let end = address + this.count * at.TRANSLATION_BYTES;
    for (const table of this.tables.values()) {
      const bytes = table.bytes(table.order);
      table.write(heap.f32(end, bytes / 4), table.order);
      places.set(table, end);
      end += bytes;
    }
    const records = heap.u32(address, (this.count * at.TRANSLATION_BYTES) / 4);
    for (const [index, { tables }] of this.list.entries()) {
      const record = (index * at.TRANSLATION_BYTES) / 4;
      records[record + at.TRANSLATION_PHASES / 4] = places.get(tables[0]) as number;
      records[record + at.TRANSLATION_ROTATION / 4] = places.get(tables[1]) as number;
      records[record + at.TRANSLATION_COAXIAL / 4] = places.get(tables[2]) as number;
      records[record + at.TRANSLATION_ORDER / 4] = tables[2].order;
    }
  }

  /** For each translation, the first that differs from it only in its phases. */
  get kinds(): Uint32Array {
    const firsts = new Map<string, number>();
    return Uint32Array.from(this.list, ({ tables }, index) => {
      const key = `${tables[1].key} ${tables[2].key}`;
      if (!firsts.has(key)) firsts.set(key, index);
      return firsts.get(key) as number;
    });
  }

  get reservedBytes(): number {
    return this.bytes + SLACK;
  }

  private tablesFor(move: Move, source: Box, target: Box): Translation["tables"] {
    const { k, unit } = this;
    const [x, y, z] = [target.x - source.x, target.y - source.y, target.z - source.z];
    const length = Math.sqrt(x * x + y * y + z * z);
    const [azimuth, cos] = [Math.atan2(y, x), length ? Math.abs(z) / length : 1];
    const [sourceSide, targetSide] = [source, target].map(({ side }) => unit * side);
    const shift = { move, k, distance: unit * length, sourceSide, targetSide };
    return [
      this.table(`phases ${azimuth} ${z < 0}`, phaseBytes, (out, order) =>
        writePhases(out, order, azimuth, z < 0),
      ),
      this.table(`rotation ${cos}`, rotationBytes, (out, order) => writeRotation(out, order, cos)),
      this.table(`${move} ${source.level} ${target.level} ${length}`, coaxialBytes, (out, order) =>
        writeCoaxial(out, order, shift),
      ),
    ];
  }

  private table(key: string, bytes: Table["bytes"], write: Table["write"]): Table {
    const table = this.tables.get(key) ?? { key, order: -1, bytes, write };
    this.tables.set(key, table);
    return table;
  }
}
