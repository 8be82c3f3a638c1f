// The error estimate judges the solve on the surface that it is given. This judges that surface.
import type { Case } from "../../case/case.js";
import { formatNumber } from "../../mesh/describe.js";
import type { Mesh } from "../../mesh/mesh.js";
import { facetingOf } from "../../mesh/smooth/faceting.js";

/**
 * Suggests "smooth" where flat facets are likely to cost more than the accuracy. A small body scatters as its volume,
 * which is short by three times the relative sag. An echo from a large one is late by twice the sag.
 */
export function facetWarnings(
  mesh: Mesh,
  { spec, wavelength, accuracy }: { spec: Case["mesh"]; wavelength: number; accuracy: number | false },
): string[] {
  const isSettled =
    typeof spec === "object" && ("shape" in spec || ("smooth" in spec && spec.smooth !== undefined));
  if (accuracy === false || isSettled) return [];
  const { sag, relativeSag } = facetingOf(mesh);
  const error = Math.max(3 * relativeSag, (4 * Math.PI * sag) / wavelength);
  if (!(error > accuracy)) return [];
  return [
    `If the body is curved, its flat facets lie about ${formatNumber(sag, 2)} m from it. That may change the answer by ` +
      `${formatNumber(100 * Math.min(error, 1), 2)}%, which the estimated error cannot see. Set "smooth": true in the case's "mesh", or give --smooth. ` +
      'If the facets are the body, set "smooth": false.',
  ];
}
