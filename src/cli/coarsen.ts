// What `helmbem mesh --coarsen` makes of its flags.
import { InputError } from "../base/errors.js";
import { parseNumber, printable } from "../base/text.js";
import type { Vector3 } from "../linalg/vector3.js";
import { coarsenMesh, edgeForWave } from "../mesh/coarsen/coarsen.js";
import { nearestPointOn } from "../mesh/curved/nearest.js";
import { formatNumber, formatPoint } from "../mesh/describe.js";
import { middleOfGroup } from "../mesh/measure.js";
import type { Mesh } from "../mesh/mesh.js";

export interface CoarsenFlags {
  coarsen?: boolean;
  ear?: string[];
  earEdge?: number;
  distance?: number;
  fillHoles?: boolean;
}

/** An ear that is further than this many metres from the surface was probably given in other units. */
const STRAY = 0.02;

/** Returns the point of the surface that is nearest to a position, or to the middle of a group. */
function earsOn(
  mesh: Mesh,
  ears: string[],
  groupOf: (name: string) => number,
  warnings: string[],
): Vector3[] {
  const nearest = ears.length > 0 ? nearestPointOn({ ...mesh, bulges: undefined }) : undefined;
  return ears.map((text) => {
    const numbers = text.split(",").map(parseNumber);
    const isPosition = numbers.length === 3 && numbers.every(Number.isFinite);
    const given = isPosition ? (numbers as Vector3) : middleOfGroup(mesh, groupOf(text));
    const { position = given, distance = 0 } = nearest?.(given) ?? {};
    if (Math.abs(distance) > STRAY)
      warnings.push(
        `--ear ${printable(text)} lies ${formatNumber(Math.abs(distance), 3)} m from the surface, and was moved to ${formatPoint(position)}. Positions are in metres.`,
      );
    return position;
  });
}

/** Returns the coarse mesh, and words on how it was made. */
export function coarsened(
  scan: Mesh & { warnings: string[] },
  flags: CoarsenFlags & { maxEdge?: number; wavelength?: number },
  groupOf: (name: string) => number,
): { mesh: Mesh & { warnings: string[] }; told: string } {
  const { ear = [], earEdge, wavelength } = flags;
  if (!flags.maxEdge && !wavelength)
    throw new InputError("To coarsen a mesh, give --frequency or --max-edge.");
  if (earEdge && ear.length === 0) throw new InputError("--ear-edge goes only with --ear.");
  const maxEdge = Math.min(
    flags.maxEdge ?? Infinity,
    wavelength ? edgeForWave(scan, wavelength, ear.length > 0) : Infinity,
  );
  if (earEdge && earEdge > maxEdge)
    throw new InputError(
      `--ear-edge is above the ${formatNumber(maxEdge, 3)} m of the longest edge. Lengths are in metres.`,
    );
  const doubts: string[] = [];
  const ears = earsOn(scan, ear, groupOf, doubts);
  const { mesh, distance, warnings } = coarsenMesh(scan, { ...flags, maxEdge, ears });
  const grading =
    ears.length > 0 ? `, graded from ${ears.map((each) => formatPoint(each)).join(" and ")}` : "";
  return {
    mesh: { ...mesh, warnings: [...scan.warnings, ...doubts, ...warnings] },
    told: `within ${formatNumber(distance, 3)} m of the source, with edges up to ${formatNumber(maxEdge, 3)} m${grading}`,
  };
}
