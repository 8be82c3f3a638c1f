// Panels that are wavelengths across give no usable answer at any order, and their integrals take minutes.
// They nearly always come from a mesh whose units were forgotten, so the case is refused before any work.
import { InputError } from "../../base/errors.js";
import type { Case } from "../../case/case.js";
import { type Medium, waveIn } from "../../case/media.js";
import { formatNumber } from "../../mesh/describe.js";
import { boundsOf, longestEdge, panelArea } from "../../mesh/measure.js";
import { type Mesh, panelCount } from "../../mesh/mesh.js";
import { coarsestPanel } from "../../mesh/resolution.js";

/**
 * These are the longest edges allowed, in wavelengths. Elements of order 3 are right up to about 1. A sweep may run
 * a little further than a single frequency, since its lower part is of use.
 */
const MOST_WAVELENGTHS = { atLowest: 2.5, atHighest: 3 };

/** A few large panels, as on the back of a cabinet, get only a warning: they must make up this share of the area. */
const SHARE = 0.25;

function hasPanelsOver(mesh: Mesh, edge: number): boolean {
  let coarse = 0;
  let all = 0;
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    const area = panelArea(mesh, panel);
    all += area;
    if (longestEdge(mesh, panel) > edge) coarse += area;
  }
  return coarse > SHARE * all;
}

/**
 * `mesh` is the one to be solved, in metres, and `medium` the fluid around it. The wave within a fluid body does not
 * count, since a bubble scatters much like a soft body however short that wave is.
 */
export function refuseTooCoarse(mesh: Mesh, medium: Medium, frequencies: number[], given: Case): void {
  if (given.allowCoarse) return;
  const waves = frequencies.map((frequency) => ({
    frequency,
    length: (2 * Math.PI) / waveIn(medium, frequency).k[0],
  }));
  const shortest = waves.reduce((a, b) => (b.length < a.length ? b : a));
  const longest = waves.reduce((a, b) => (b.length > a.length ? b : a));
  const { atLowest, atHighest } = MOST_WAVELENGTHS;
  const allowed = Math.min(atLowest * longest.length, atHighest * shortest.length);
  if (!hasPanelsOver(mesh, allowed)) return;
  const { edge } = coarsestPanel(mesh);
  const { low, high } = boundsOf(mesh.vertices);
  const width = Math.max(...high.map((end, axis) => end - low[axis]));
  throw new InputError(
    `The panels are far too large for ${formatNumber(shortest.frequency, 6)} Hz: edges of up to ${formatNumber(edge, 3)} m ` +
      `span ${formatNumber(edge / shortest.length, 2)} wavelengths, where the limit is ${formatNumber(allowed / shortest.length, 2)}. ` +
      `The mesh is ${formatNumber(width, 3)} m across: if that is wrong, give its units, as "units": "mm" in "mesh" or --units mm. ` +
      'Otherwise set "maxEdge": "auto" in "mesh", or lower the frequency. ' +
      'To solve it all the same, set "allowCoarse": true or give --allow-coarse.',
  );
}
