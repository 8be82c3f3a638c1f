import { host } from "../base/host.js";
import { counted } from "../base/text.js";
import { checkShape } from "../case/check-case.js";
import { parseJson } from "../case/parse-case.js";
import { shown } from "../node/disk.js";
import { jsonChunks } from "../output/json.js";
import { pictureGrid, shapesCsv, shapesSvg } from "../output/modes.js";
import type { Modes, ModesCase } from "../planar/modes/case.js";
import { findModes } from "../planar/modes/index.js";
import { modesSchema } from "../planar/schema.js";
import { aboutCase, claimFolder } from "./planar.js";
import { printJson, say } from "./summary.js";
import { printTable, withProgress } from "./terminal.js";

/** The same modes, with their shapes at some of the positions only. */
function restricted({ modes, positions = [] }: Modes, from: number, to?: number): Modes {
  const kept = modes.map((mode) => ({ ...mode, shapes: mode.shapes?.map((shape) => shape.slice(from, to)) }));
  return { format: 1, modes: kept, positions: positions.slice(from, to) };
}

async function findAndWrite(given: ModesCase, folder: string, find: (input: ModesCase) => Promise<Modes>) {
  const write = claimFolder(folder, ["result.json", "shapes.csv", "shapes.svg"]);
  const grid = pictureGrid(given.polygon);
  const cells = grid.count[0] * grid.count[1];
  const found = await find({ ...given, points: [given.points ?? [], grid].flat(1) });
  const pictured = restricted(found, -cells);
  const plain: Modes = { format: 1, modes: found.modes.map(({ k, multiplicity }) => ({ k, multiplicity })) };
  const result = given.points ? restricted(found, 0, -cells) : plain;
  write({
    "result.json": jsonChunks(result),
    "shapes.csv": shapesCsv(given.points ? result : pictured),
    "shapes.svg": shapesSvg(given.polygon, pictured),
  });
  return result;
}

function print({ modes }: Modes, { below, tolerance = 1e-8 }: ModesCase): void {
  const digits = Math.ceil(-Math.log10(tolerance)) + 1;
  const rows = modes.map(({ k, multiplicity }) => [
    k.toPrecision(digits),
    (k * k).toPrecision(digits),
    `${multiplicity}`,
  ]);
  if (rows.length > 0) printTable(["k", "k²", "multiplicity"], rows);
  const count = modes.reduce((sum, { multiplicity }) => sum + multiplicity, 0);
  console.log(`${counted(count, "mode")} below k = ${below}, counted with multiplicity.`);
}

export async function runModes(path: string, flags: { json?: boolean; out?: string }): Promise<void> {
  const { value, locate } = parseJson(await host.readFile(path), path, 'A case needs "polygon" and "below".');
  const given = checkShape<ModesCase>(modesSchema(), value, locate);
  const find = (input: ModesCase) =>
    withProgress((onProgress) => aboutCase(path, findModes(input, { onProgress })), { blocks: true });
  const result = await (flags.out ? findAndWrite(given, flags.out, find) : find(given));
  if (flags.json) await printJson(result);
  else print(result, given);
  if (flags.out) say(flags, `The shapes are in ${shown(flags.out)}.`);
}
