// NC.inp is the input of NumCalc, the solver of Mesh2HRTF. It describes one source.
import { printable } from "../../base/text.js";
import type { Plane, TimeConvention } from "../../case/case.js";
import { LIMITS } from "../../case/limits.js";
import type { Vector3 } from "../../linalg/vector3.js";
import type { Lines } from "./lines.js";

/** A curve is rows of two numbers, the first ascending. It is linear between them, and level beyond its ends. */
export type Curve = [number, number][];

/** Each part of an amount is a number, times the curve of that label unless the label is −1. */
export interface Amount {
  parts: [value: number, curve: number][];
  /** It names the file and the line. */
  place: string;
}

const KINDS = ["VELO", "PRES", "ADMI", "IMPE"] as const;

/** A condition holds for the elements whose labels run from `first` to `last`. */
export interface Condition extends Amount {
  kind: (typeof KINDS)[number];
  first: number;
  last: number;
  comment: string;
}

export interface Wave extends Amount {
  type: "plane" | "point";
  vector: Vector3;
}

export interface Deck {
  title: string;
  frequencies: number[];
  speed: number;
  density: number;
  interior: boolean;
  timeConvention: TimeConvention;
  /** The paths are relative to the deck's folder. */
  nodeFiles: string[];
  elementFiles: string[];
  planes: Plane[];
  conditions: Condition[];
  waves: Wave[];
  curves: Map<number, Curve>;
}

export function valueOn(curve: Curve, x: number): number {
  const upper = curve.findIndex(([knot]) => knot > x);
  if (upper <= 0) return curve[upper === 0 ? 0 : curve.length - 1][1];
  const [[x0, y0], [x1, y1]] = [curve[upper - 1], curve[upper]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/** The choice of method, solver and preconditioner is NumCalc's own affair, and is passed over. */
export function readDeck(lines: Lines): Deck {
  lines.next("the word Mesh2HRTF").expect("Mesh2HRTF");
  let title = lines.next("the title").text;
  // A project with no title has an empty line in its place.
  if (/^0 0 0 0 7 0$/.test(title)) title = "";
  else lines.next("the first control parameters");
  const frequencies = readFrequencies(lines);
  const planeCount = lines.next("the main parameters I").integer(4, "the number of symmetry planes", 0, 3);
  const planeWaves = lines.next("the main parameters II").integer(0, "the number of plane waves");
  const pointSources = lines.integer(1, "the number of point sources");
  const interior = lines.integer(2, "the flag of an interior problem", 0, 1) === 1;
  lines.next("the main parameters III").next("the main parameters IV");
  const [speed, density] = [lines.number(0, "the speed of sound"), lines.number(1, "the density")];
  if (!(speed > 0 && density > 0)) throw lines.error("the speed of sound and the density must be positive.");
  const timeConvention = lines.number(2, "the sign of the time factor") === -1 ? "+iwt" : "-iwt";
  const nodeFiles = readPaths(lines.next("NODES").expect("NODES"));
  const elementFiles = readPaths(lines.expect("ELEMENTS"));
  const planes = planeCount > 0 ? readPlanes(lines.expect("SYMMETRY"), planeCount) : [];
  const conditions = readConditions(lines.expect("BOUNDARY"));
  const waves = [...readWaves(lines, "plane", planeWaves), ...readWaves(lines, "point", pointSources)];
  const curves = readCurves(lines);
  if (/^(PLANE|POINT)$/i.test(lines.words[0]))
    throw lines.error("the main parameters II count no such source. Count it there, or remove it here.");
  lines.expect("POST PROCESS");
  return {
    ...{ title, frequencies, speed, density, interior, timeConvention, nodeFiles, elementFiles },
    ...{ planes, conditions, waves, curves },
  };
}

function readCurve(lines: Lines, count: number): Curve {
  let before = -Infinity;
  return lines.list(count, "a curve's row", () => {
    const x = lines.number(0, "the first column");
    if (x <= before)
      throw lines.error(`the first column of a curve must ascend, but ${x} follows ${before}.`);
    before = x;
    return [x, lines.number(1, "the second column")];
  });
}

/** The frequencies are read off a curve at even steps. */
function readFrequencies(lines: Lines): number[] {
  lines.next("the second control parameters");
  const count = lines.integer(1, "the number of frequencies", 1, LIMITS.frequencies.most);
  const [step, start] = [lines.number(2, "the step"), lines.number(3, "the first step")];
  const curve = readCurve(lines, lines.next("the frequency curve").integer(1, "the number of its rows", 1));
  return Array.from({ length: count }, (_, at) =>
    Number(valueOn(curve, start + (at + 1) * step).toPrecision(10)),
  );
}

/** Reads up to the next keyword. */
function readPaths(lines: Lines): string[] {
  const paths: string[] = [];
  while (!/^(ELEMENTS|SYMMETRY|BOUNDARY)$/i.test(lines.next("BOUNDARY").words[0])) paths.push(lines.text);
  if (paths.length === 0) throw lines.error("the path of a file should come before this.");
  return paths;
}

/** Kinds 1 and 3 are rigid, and 2 and 4 soft. NumCalc mirrors the sources in all of them, as a ground would. */
function readPlanes(lines: Lines, count: number): Plane[] {
  const axes = ["x", "y", "z"] as const;
  lines.next("the kinds of the planes");
  const kinds = axes.map((axis, at) => lines.integer(at, `the kind of the plane across ${axis}`, 0, 4));
  if (kinds.filter(Boolean).length !== count)
    throw lines.error(`the main parameters I give the number of planes as ${count}, which this belies.`);
  lines.next("the places of the planes");
  const planes = axes.flatMap((axis, at): Plane[] =>
    kinds[at]
      ? [{ axis, at: lines.number(at, `the plane's ${axis}`), type: kinds[at] % 2 ? "rigid" : "soft" }]
      : [],
  );
  lines.next("BOUNDARY");
  return planes;
}

function readAmount(lines: Lines, from: number): Amount {
  const parts = ["real", "imaginary"].map((part, at): [number, number] => [
    lines.number(from + 2 * at, `the ${part} part`),
    lines.integer(from + 2 * at + 1, `the curve of the ${part} part`, -1),
  ]);
  const extra = lines.words[from + 4];
  if (extra !== undefined && !extra.startsWith("#"))
    throw lines.error(`"${printable(extra)}" has no meaning after the imaginary part and its curve.`);
  return { parts, place: lines.place };
}

function readConditions(lines: Lines): Condition[] {
  const conditions: Condition[] = [];
  while (lines.next("RETU").words[0].toUpperCase() !== "RETU") {
    const [first, last] = [
      lines.expect("ELEM").integer(1, "the first element"),
      lines.integer(3, "the last element"),
    ];
    const kind = KINDS.find((each) => each === lines.words[4]?.toUpperCase());
    if (!kind) throw lines.error(`"${printable(lines.words[4] ?? "")}" is none of ${KINDS.join(", ")}.`);
    conditions.push({ kind, first, last, comment: lines.comment, ...readAmount(lines, 5) });
  }
  return conditions;
}

function readWaves(lines: Lines, type: Wave["type"], count: number): Wave[] {
  if (count === 0) return [];
  const keyword = type === "plane" ? "PLANE WAVES" : "POINT SOURCES";
  lines.next(keyword).expect(keyword);
  return lines.list(count, "source", () => ({
    type,
    vector: [lines.number(1, "x"), lines.number(2, "y"), lines.number(3, "z")],
    ...readAmount(lines, 4),
  }));
}

/** Reads up to the line that follows the curves. */
function readCurves(lines: Lines): Map<number, Curve> {
  if (lines.next("POST PROCESS").words[0].toUpperCase() !== "CURVES") return new Map();
  const count = lines.next("the number of curves").integer(0, "the number of curves");
  const curves = lines.list(count, "curve", (): [number, Curve] => [
    lines.integer(0, "the curve's label"),
    readCurve(lines, lines.integer(1, "the number of its rows", 1)),
  ]);
  lines.next("POST PROCESS");
  // Of two curves with one label, NumCalc takes the first.
  return new Map(curves.reverse());
}
