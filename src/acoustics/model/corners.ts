// A point source in a concave corner. Its peak falls on two walls at once, and unless the elements there are smaller
// than its distance from them its strength comes out wrong, by more than the error estimate finds.
import { inner, minus, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { formatPoint } from "../../mesh/describe.js";
import { type Panels, panelsOf } from "../../mesh/panels.js";
import { type Model, originals, panelsWhere, Role } from "./model.js";

/** A source within this many radii of a panel's centre touches it. */
const TOUCHING = 1.5;
/** The cosine of the angle by which two walls must turn towards each other to make a corner. */
const CORNER = 0.5;

function turnsTo({ centres, normals }: Panels, a: number, b: number): boolean {
  const [n, m] = [vectorAt(normals, a), vectorAt(normals, b)];
  const apart = minus(vectorAt(centres, b), vectorAt(centres, a));
  return inner(n, m) < CORNER && inner(n, apart) > 0 && inner(m, apart) < 0;
}

/** The indices of the sources that lie within a panel of a corner. */
export function corneredSources({ mesh, sources, roles, fronts, earGroups }: Model): number[] {
  if (earGroups || sources.every(({ type }) => type === "plane")) return [];
  const panels = panelsOf(mesh);
  const { centres, radii } = panels;
  const isCornered = ([x, y, z]: Vector3, region: number): boolean => {
    const touched = panelsWhere(roles, (role, panel) => {
      const squared =
        (centres[3 * panel] - x) ** 2 + (centres[3 * panel + 1] - y) ** 2 + (centres[3 * panel + 2] - z) ** 2;
      return (
        (role === Role.wall || role === Role.partition) &&
        fronts[panel] === region &&
        squared <= (TOUCHING * radii[panel]) ** 2
      );
    });
    return touched.some((a) => touched.some((b) => turnsTo(panels, a, b)));
  };
  return [...sources.keys()].filter((index) => {
    const { region, images } = sources[index];
    return originals(images).some(
      ({ origin, vector, face }) => !vector && !face && isCornered(origin, region),
    );
  });
}

export function cornerWarnings(model: Model): string[] {
  const cornered = corneredSources(model);
  if (cornered.length === 0) return [];
  const others = cornered.length > 1 ? `, like ${cornered.length - 1} more,` : "";
  return [
    `The source at ${formatPoint((model.sources[cornered[0]] as { position: Vector3 }).position)}${others} lies within a panel of a corner, ` +
      'so its field may be 5 to 20% off at order 0, and some percent at order 1. With "order": "auto" and an "accuracy", the elements there are made smaller.',
  ];
}
