// A Mesh2HRTF project as a case. docs/hrtf.md says what each of its settings becomes.
import { InputError } from "../../base/errors.js";
import { printable } from "../../base/text.js";
import type { Case, PointList, Source } from "../../case/case.js";
import { type FileOptions, fileReader } from "../../case/files.js";
import { length } from "../../linalg/vector3.js";
import { isSeries } from "../spectra.js";
import { amountAsValue, EAR_GROUPS, type Ear, groupedSurface, type Side, vibrates } from "./boundary.js";
import { type Deck, readDeck } from "./deck.js";
import { readGeometry } from "./geometry.js";
import { Lines } from "./lines.js";
import { disagreements, frequenciesOf, materialsOf, type Parameters, readParameters } from "./parameters.js";

export interface Project {
  /** Its mesh is in memory. */
  case: Case;
  /** This is the path of the file that holds the surface's elements. */
  meshFile: string;
  /** Each names a setting that has another effect here than in Mesh2HRTF. */
  warnings: string[];
}

/** A deck is kept with its folder, and the number of its source. */
type Placed = Deck & { folder: string; number: number };

type Find = (path: string) => Promise<Uint8Array | InputError>;

/** This is a quarter of a decibel. The estimate is of all points together, and those in the shadow are further off. */
const ACCURACY = 0.03;
/** Radii that differ by less than this share change a level by under 0.01 dB. */
const SAME_RADIUS = 1e-3;

/** Joins two paths, with slashes, and without the steps that cancel. */
function joined(folder: string, path: string): string {
  const whole = (/^([\\/]|[a-z]:)/i.test(path) ? path : `${folder}/${path}`).replaceAll("\\", "/");
  const steps: string[] = [];
  for (const step of whole.split("/")) {
    if (step === ".." && !["..", ".", "", undefined].includes(steps.at(-1))) steps.pop();
    else if (step !== "." || steps.length === 0) steps.push(step);
  }
  return steps.join("/");
}

/** Reads the project in a folder. Given the folder of one source, or its NC.inp, this reads that source alone. */
export async function readMesh2Hrtf(path: string, options: FileOptions = {}): Promise<Project> {
  const read = fileReader(options);
  const find: Find = (file) =>
    read(file).catch((error) =>
      error instanceof InputError ? error : new InputError(`${printable(file, 400)}: ${error.message}`),
    );
  const given = path.replace(/(^|[\\/])NC\.inp$/i, "").replace(/(?<=.)[\\/]+$/, "") || ".";
  const single = await find(`${given}/NC.inp`);
  const root = single instanceof InputError ? given : joined(given, "../..");
  const record = await find(`${root}/parameters.json`);
  const parameters = record instanceof InputError ? {} : readParameters(record, `${root}/parameters.json`);
  const decks =
    single instanceof InputError
      ? await decksIn(root, parameters, find)
      : [placed(single, given, Number(/source_(\d+)$/.exec(given)?.[1] ?? 0))];
  const ears = earsOf(decks, parameters);
  const deck = sharedBy(decks, ears);
  const geometry = await readGeometry(deck, async (file) => new Lines(await read(file), file));
  const { grids } = geometry;
  const warnings = disagreements(
    deck,
    parameters,
    grids.map(({ name }) => name),
  );
  const { mesh, boundary } = groupedSurface(
    geometry,
    { deck, ears, materials: materialsOf(parameters) },
    warnings,
  );
  const sources = sourcesOf(deck, warnings);
  const input: Case = {
    ...(deck.title && { title: deck.title }),
    // NumCalc takes the facets for the body, and its files are in metres whatever the unit of the scene was.
    mesh: { data: mesh, units: "m", smooth: false },
    ...(deck.interior && { domain: "interior" }),
    medium: { speed: deck.speed, density: deck.density },
    frequencies: frequenciesOf(deck, parameters),
    boundary,
    ...(sources.length > 0 && { sources }),
    ...(deck.planes.length > 0 && { planes: deck.planes }),
    ...(grids.length > 0 && { points: grids }),
    ...(ears.length > 0 && {
      hrtf: { ...Object.fromEntries(ears.map(({ side }) => [side, EAR_GROUPS[side]])), centre: [0, 0, 0] },
    }),
    timeConvention: deck.timeConvention,
    accuracy: ACCURACY,
  };
  warnings.push(...outputWarnings(input, grids, parameters));
  return { case: input, meshFile: deck.elementFiles[0], warnings: [...new Set(warnings)] };
}

function placed(bytes: Uint8Array, folder: string, number: number): Placed {
  const deck = readDeck(new Lines(bytes, `${folder}/NC.inp`));
  const [nodeFiles, elementFiles] = [deck.nodeFiles, deck.elementFiles].map((files) =>
    files.map((file) => {
      // A project from elsewhere must not make the program fetch an address or open a network share.
      if (!/^([\\/]{2}|[a-z][\w+.-]+:)/i.test(file)) return joined(folder, file);
      throw new InputError(
        `${printable(folder, 400)}/NC.inp: "${printable(file, 200)}" is no path on this machine.`,
      );
    }),
  );
  return { ...deck, nodeFiles, elementFiles, folder, number };
}

async function decksIn(root: string, { numSources }: Parameters, find: Find): Promise<Placed[]> {
  const decks: Placed[] = [];
  for (let number = 1; ; number++) {
    const folder = `${root}/NumCalc/source_${number}`;
    const bytes = await find(`${folder}/NC.inp`);
    if (!(bytes instanceof InputError)) decks.push(placed(bytes, folder, number));
    else if (number <= (numSources ?? 0)) throw bytes;
    else if (number > 1) return decks;
    else
      throw new InputError(
        `${printable(root, 400)}: it is a folder, but no Mesh2HRTF project, which has NumCalc/source_1/NC.inp. Give a case file or a mesh file.`,
      );
  }
}

/** The exporter names an ear in a comment. Where that is gone, the parameters or the order of two sources tell. */
function earsOf(decks: Placed[], { sourceType }: Parameters): Ear[] {
  const ears = decks.flatMap((deck): Ear[] => {
    const conditions = deck.conditions.filter((condition) => vibrates(condition, deck));
    if (conditions.length === 0 || deck.waves.length > 0) return [];
    const byOrder =
      sourceType === "Both ears" || decks.length === 2 ? ["", "left ear", "right ear"][deck.number] : "";
    const hints = [...conditions.map(({ comment }) => comment), byOrder, sourceType];
    const side = /\b(left|right) ear\b/i.exec(hints.join("\n"))?.[1].toLowerCase() as Side | undefined;
    return side ? [{ side, conditions, deck }] : [];
  });
  if (
    decks.length > 1 &&
    (ears.length < decks.length || new Set(ears.map(({ side }) => side)).size < ears.length)
  )
    throw apart(decks, "its sources are not a left and a right ear");
  return ears;
}

function apart(decks: Placed[], fault: string): InputError {
  const folder = printable(decks[0].folder, 400);
  return new InputError(
    `${printable(joined(decks[0].folder, "../.."), 400)}: ${fault}. Solve one at a time, as in: helmbem solve ${folder}`,
  );
}

/** Returns the first deck without its ear. The sources of a case share one matrix, so the decks may differ in no more. */
function sharedBy(decks: Placed[], ears: Ear[]): Deck {
  const rests = decks.map((deck) => ({
    ...deck,
    conditions: deck.conditions.filter(
      (condition) => !ears.some(({ conditions }) => conditions.includes(condition)),
    ),
  }));
  const aspects: Record<string, (deck: Deck) => unknown> = {
    "mesh or grids": ({ nodeFiles, elementFiles }) => [nodeFiles, elementFiles],
    frequencies: ({ frequencies }) => frequencies,
    medium: ({ speed, density, interior }) => [speed, density, interior],
    "time factor": ({ timeConvention }) => timeConvention,
    "planes of symmetry": ({ planes }) => planes,
    materials: (deck) =>
      deck.conditions.map((each) => [each.kind, each.first, each.last, amountAsValue(each, deck)]),
  };
  for (const [name, aspect] of Object.entries(aspects))
    if (new Set(rests.map((deck) => JSON.stringify(aspect(deck)))).size > 1)
      throw apart(decks, `its sources differ in their ${name}`);
  return rests[0];
}

/** NumCalc's point source is A·e^{ikr}/4πr, and its plane wave travels along its vector. */
function sourcesOf(deck: Deck, warnings: string[]): Source[] {
  if (deck.waves.length > 1)
    throw new InputError(
      `${deck.waves[1].place}: NumCalc sounds its sources together, and here each is solved alone. Keep one, and add the results.`,
    );
  return deck.waves.map((wave): Source => {
    const { type, vector, place } = wave;
    if (type === "point")
      return { type, position: vector, amplitude: amountAsValue(wave, deck, 1 / (4 * Math.PI)) };
    if (deck.planes.some(({ axis, at }) => at !== 0 && vector["xyz".indexOf(axis)] !== 0))
      warnings.push(
        `${place}: the phase of this wave is zero at the origin here, and on the planes of symmetry in NumCalc.`,
      );
    return { type, direction: vector, amplitude: amountAsValue(wave, deck) };
  });
}

/** Mesh2HRTF's settings for its SOFA files have these counterparts. */
function outputWarnings(
  { hrtf, frequencies }: Case,
  grids: PointList[],
  { reference, computeHRIRs }: Parameters,
): string[] {
  if (!hrtf) {
    const asked = Object.entries({ reference, computeHRIRs }).flatMap(([key, value]) =>
      value ? [`"${key}"`] : [],
    );
    if (asked.length === 0) return [];
    return [
      `parameters.json asks for ${asked.join(" and ")}, which only ears get here. The results are pressures in Pa, with no SOFA file.`,
    ];
  }
  const uneven = grids.filter(({ points }) => {
    const radii = points.map(length).sort((a, b) => a - b);
    return radii[radii.length - 1] > (1 + SAME_RADIUS) * radii[0];
  });
  return [
    reference === false &&
      'parameters.json has "reference": false, but `hrtf` and hrtf.sofa are always divided by the free field. The pressures in Pa are in `points` and points.csv.',
    reference === true &&
      computeHRIRs === false &&
      isSeries(frequencies as number[]) &&
      'parameters.json has "computeHRIRs": false, but at these frequencies hrtf.sofa holds impulse responses. The spectra are in `hrtf` and points.csv.',
    ...uneven.map(
      ({ name = "" }) =>
        reference === true &&
        `The points of the grid "${printable(name)}" lie at several distances. Each is divided by the free field at its own, and in Mesh2HRTF by that at the least.`,
    ),
  ].filter((warning) => warning !== false);
}
