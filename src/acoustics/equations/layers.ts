// The layers on a region's boundary, whose field is all but that of the source itself.
import { type ComplexArray, complexArray, norm, scaled } from "../../linalg/complex-array.js";
import type { Layer } from "../../operators/far-field.js";
import { type Excitation, liesInRigidPlane, Role } from "../model/model.js";
import type { BoundaryValues } from "./boundary-values.js";
import { incidentOn } from "./incident.js";
import type { Problem } from "./problem.js";

/** μ and σ at each node of a region's boundary: its field is Mμ − Lσ. */
export interface Densities {
  mu: ComplexArray;
  sigma: ComplexArray;
}

export function densitiesOf(
  { discretisation, waves }: Problem,
  field: BoundaryValues,
  region: number,
): Densities {
  const { layout, roles, fronts } = discretisation;
  const { indices } = layout.regions[region].boundary;
  const { pressure, velocity, pressureJump, velocityJump } = field;
  const mu = complexArray(indices.length);
  const sigma = complexArray(indices.length);
  const [re, im] = waves[region].inertia;
  for (let at = 0; at < mu.length; at += 2) {
    const node = indices[at >> 1];
    const role = roles[node];
    const inFront = fronts[node] === region;
    // A layer is the value in front, if the region lies there, less that behind, if it lies there.
    const ofFront = role === Role.sheet ? 0 : inFront ? 1 : -1;
    const ofPressure = inFront && liesInRigidPlane(role) ? 0 : ofFront;
    const ofVelocity = role === Role.inSoftPlane ? 0 : ofFront;
    const from = 2 * node;
    mu[at] = ofPressure * pressure[from];
    mu[at + 1] = ofPressure * pressure[from + 1];
    let flowRe = ofVelocity * velocity[from];
    let flowIm = ofVelocity * velocity[from + 1];
    if (ofFront <= 0 && pressureJump && velocityJump) {
      mu[at] += pressureJump[from];
      mu[at + 1] += pressureJump[from + 1];
      flowRe += velocityJump[from];
      flowIm += velocityJump[from + 1];
    }
    sigma[at] = re * flowRe - im * flowIm;
    sigma[at + 1] = re * flowIm + im * flowRe;
  }
  return { mu, sigma };
}

/**
 * On a fluid body, the layers of the incident wave itself radiate nothing, but on flat panels they leave an error
 * that would bury a weak scatterer's field. So they are taken out.
 */
function withoutIncident(problem: Problem, { mu, sigma }: Densities, source: Excitation): void {
  const { roles, fronts } = problem.discretisation;
  const { blocks, boundary } = problem.discretisation.layout.regions[source.region];
  if (!blocks.some(({ gradient, back }) => gradient && !back)) return;
  const { p, q } = incidentOn(problem, source);
  for (let at = 0; at < mu.length; at++) {
    const node = boundary.indices[at >> 1];
    if (roles[node] !== Role.interface || fronts[node] !== source.region) continue;
    mu[at] -= p[2 * node + (at & 1)];
    sigma[at] -= q[2 * node + (at & 1)];
  }
}

export interface Layers {
  layers: Layer[];
  /** One for each field. */
  vectors: ComplexArray[];
  columns: number;
}

/** `fields` has one for each source of the problem. */
export function layersOf(problem: Problem, fields: BoundaryValues[], region: number): Layers {
  const { space } = problem.discretisation.layout.regions[region].boundary;
  const { count } = space;
  const densities = fields.map((field, index) => {
    const own = densitiesOf(problem, field, region);
    const source = problem.sources[index];
    if (source?.region === region) withoutIncident(problem, own, source);
    return own;
  });
  const kinds = (["M", "L"] as const)
    .map((name) => ({
      name,
      sign: name === "M" ? 1 : -1,
      values: densities.map(({ mu, sigma }) => (name === "M" ? mu : sigma)),
    }))
    .filter(({ values }) => values.some((each) => norm(each) !== 0));
  const images = kinds.length > 0 ? problem.discretisation.imagesOf(region, space) : [];
  if (fields.length === 1) {
    // As weights, the two layers share one pass over the panels.
    const layers = images.map((image) => ({
      sources: image.space,
      weights: Object.fromEntries(
        kinds.map(({ name, sign, values }) => [name, scaled(values[0], sign * image.sign)]),
      ),
    }));
    return { layers, vectors: [complexArray(count, [1, 0])], columns: count };
  }
  const layers = images.flatMap((image) =>
    kinds.map(({ name, sign }, index) => ({
      sources: image.space,
      weights: { [name]: complexArray(count, [sign * image.sign, 0]) },
      column: index * count,
    })),
  );
  const vectors = fields.map((_, field) => {
    const vector = complexArray(kinds.length * count);
    for (const [index, { values }] of kinds.entries()) vector.set(values[field], 2 * index * count);
    return vector;
  });
  return { layers, vectors, columns: kinds.length * count };
}
