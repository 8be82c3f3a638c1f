// The determinant also vanishes at the resonances of the region outside. They lie below the real axis, but those of
// a deep pocket may lie too near it to tell. Their fields tell: a soft polygon's false root has none inside, and a
// rigid polygon's true root has none outside.
import { ComputationError } from "../../base/errors.js";
import { norm } from "../../linalg/complex-array.js";
import { orthonormalise } from "../dense.js";
import { gaussRule, type Site, sitesOf } from "../elements.js";
import { distanceToEdge, encloses, type Point, type Polygon } from "../polygon.js";
import type { ModeEquation } from "./equation.js";
import type { Root } from "./polish.js";
import type { Problem } from "./spectrum.js";

/** A field this large, beside that across the boundary, is no error of the panels. */
const PLAIN = 0.1;

/**
 * The modes that a root stands for: itself, or none if it is false. `refine` finds it again with more nodes, which
 * is done if it is inexact, and if its telling field is faint: an error then falls, and a true field stays.
 */
export async function confirm(
  problem: Problem,
  found: { equation: ModeEquation; root: Root },
  refine: (root: Root) => Promise<Root[] | undefined>,
): Promise<Root[]> {
  const { polygon, boundary, tolerance } = problem;
  const middles = sitesOf(found.equation.space.elements, gaussRule(1));
  const [telling, other] = (boundary === "soft" ? [-1, 1] : [1, -1]).map((side) =>
    middles.map((site) => beside(polygon, site, side)),
  );
  const undecided = () =>
    new ComputationError(
      `At k = ${(found.root.k[0] / problem.unit).toPrecision(8)} a mode cannot be told from a resonance outside ` +
        'the polygon. Try a smaller "tolerance", or move a corner slightly.',
    );
  const leakOf = (roots: Root[]) => {
    const fieldsAt = (points: Point[]) =>
      roots.flatMap(({ vectors, assembled }) => vectors.map((vector) => assembled.field(vector, points)));
    const fields = fieldsAt(telling);
    const [size, across] = [fields, fieldsAt(other)].map((each) => Math.hypot(...each.map(norm)));
    const mixed =
      size > PLAIN * across && orthonormalise(fields, tolerance * size).basis.length < fields.length;
    if (mixed) throw undecided();
    return size / across;
  };
  const isReal = ({ k }: Root, slack = 1) => Math.abs(k[1]) <= slack * tolerance * k[0];
  const leak = leakOf([found.root]);
  if (leak < 10 * tolerance || leak > PLAIN) {
    if (leak > PLAIN !== (boundary === "soft")) return [];
    if (isReal(found.root, 0.5)) return [found.root];
  }
  const finer = await refine(found.root);
  if (!finer) throw undecided();
  const vanishes = leakOf(finer) < Math.max(leak / 5, 10 * tolerance);
  if (vanishes === (boundary === "soft")) return [];
  if (finer.every((root) => isReal(root, 10))) return finer;
  throw undecided();
}

/** A point off a panel's middle (1 is outside), as far as it can go with no other edge coming much nearer. */
function beside(polygon: Polygon, { x, y, nx, ny, weight }: Site, side: number): Point {
  for (let step = weight / 3; ; step /= 2) {
    const point: Point = [x + side * step * nx, y + side * step * ny];
    const clear = polygon.every((_, edge) => distanceToEdge(polygon, edge, point) > 0.9 * step);
    if (clear && encloses(polygon, point) === side < 0) return point;
  }
}
