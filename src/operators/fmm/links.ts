// Lays out the expansions of a pass, and the links between them in the order in which they are followed.
import { coefficients } from "./costs.js";
import type { Image } from "./image.js";
import * as at from "./layout.js";
import { type Party, type PassPlan, packOrders } from "./plan.js";
import { Records } from "./records.js";
import type { Translations } from "./translations.js";

/** A task follows the links to neighbouring boxes of one level: the more, the more of its links share tables. */
const TASK_BOXES = 128;
const LEVEL_TASKS = 6;

/** Those of the rows or of the columns: where each box has its own, and which task adds to it. */
export interface Expansions {
  offsets: Uint32Array;
  /** Where the last ends. */
  end: number;
  taskOf: Uint32Array;
  tasks: number;
}

/** Links that can be followed together, as offsets in the image. */
export interface Stage {
  links: number;
  ranges: number;
  tasks: number;
}

/** They follow one another from the offset `start` on. */
export function placeExpansions(parties: Party[], start: number): Expansions {
  const count = parties.reduce((sum, { boxes }) => sum + boxes.length, 0);
  const [offsets, taskOf] = [new Uint32Array(count), new Uint32Array(count)];
  const levels = new Map<number, number[]>();
  let end = start;
  for (const { boxes, firstBox, demands } of parties) {
    for (const { index, level } of boxes) {
      if (demands.orders[index] < 0) continue;
      offsets[firstBox + index] = end;
      end += at.COEFFICIENT_BYTES * coefficients(demands.orders[index]);
      if (!levels.has(level)) levels.set(level, []);
      levels.get(level)?.push(firstBox + index);
    }
  }
  let tasks = 0;
  for (const [, boxes] of [...levels].sort(([a], [b]) => a - b)) {
    const together = Math.min(TASK_BOXES, Math.ceil(boxes.length / LEVEL_TASKS));
    for (const [place, box] of boxes.entries()) taskOf[box] = place % together ? tasks - 1 : tasks++;
  }
  return { offsets, end, taskOf, tasks };
}

/** The links between parents and children, one list for each depth. */
function familyLinks(translations: Translations, parties: Party[], move: "m2m" | "l2l"): Records[] {
  const lists: Records[] = [];
  for (const { boxes, firstBox, demands } of parties) {
    const depths = new Uint8Array(boxes.length);
    for (const parent of boxes) {
      const depth = depths[parent.index];
      for (const child of parent.children) {
        depths[child.index] = depth + 1;
        if (demands.orders[parent.index] < 0) continue;
        const source = move === "m2m" ? child : parent;
        const target = move === "m2m" ? parent : child;
        const read = demands.orders[source.index];
        const written = demands.orders[target.index];
        const translation = translations.use(move, source, target, Math.max(read, written));
        const orders = packOrders(read, written, Math.min(read, written));
        lists[depth] ??= new Records(4);
        lists[depth].add(firstBox + source.index, firstBox + target.index, translation, orders);
      }
    }
  }
  return lists.filter(Boolean);
}

/** Up the trees of the columns, across, and down those of the rows. */
export function placeStages(
  image: Image,
  plan: PassPlan,
  multipoles: Expansions,
  locals: Expansions,
): Stage[] {
  const { translations } = plan;
  const up = familyLinks(translations, plan.columns, "m2m");
  const down = familyLinks(translations, plan.rows, "l2l");
  const tables = image.add(translations.reservedBytes, (heap, address) => translations.write(heap, address));
  const { kinds } = translations;

  const stage = (links: Records, from: Expansions, to: Expansions): Stage => {
    const ranges = image.add(4 * (to.tasks + 1));
    const offset = image.add(links.count * at.LINK_BYTES, (heap, address) => {
      // A batch costs what its highest orders do, so links of like orders go together.
      links.sortBy(3, at.MOST_ORDER + 1, (orders) => (orders >> 8) & 255);
      links.sortBy(3, at.MOST_ORDER + 1, (orders) => orders & 255);
      links.sortBy(2, kinds.length, (translation) => kinds[translation]);
      heap.u32(image.base + ranges, to.tasks + 1).set(links.sortBy(1, to.tasks, (box) => to.taskOf[box]));
      const { words } = links;
      const out = heap.u32(address, words.length);
      for (let link = 0; link < words.length; link += 4) {
        out[link + at.LINK_SOURCE / 4] = from.offsets[words[link]];
        out[link + at.LINK_TARGET / 4] = to.offsets[words[link + 1]];
        out[link + at.LINK_TRANSLATION / 4] = image.base + tables + words[link + 2] * at.TRANSLATION_BYTES;
        out[link + at.LINK_ORDERS / 4] = words[link + 3];
      }
    });
    return { links: offset, ranges, tasks: to.tasks };
  };
  return [
    ...up.reverse().map((links) => stage(links, multipoles, multipoles)),
    stage(plan.links, multipoles, locals),
    ...down.map((links) => stage(links, locals, locals)),
  ];
}
