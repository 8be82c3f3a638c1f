import { BufferAttribute, BufferGeometry } from "three";
import { edgesOf, nextSide, sortByKey } from "../../mesh/edges.js";
import { areaVector } from "../../mesh/measure.js";
import type { Scene } from "../../output/report/data.js";
import { groupColour, type Rgb } from "./colours.js";

/** Panels whose normals differ by more than this meet at a crease, across which nothing is smoothed. */
const CREASE = Math.cos((40 * Math.PI) / 180);
const MOST_SIDES = 8;

/** The triangles of a scene, each with corners of its own so that it can be coloured flat or smoothly. */
export class Body {
  readonly geometry = new BufferGeometry();
  /** For each corner, the first one that shares its vertex and its side of every crease. */
  private readonly leaders: Uint32Array;
  private readonly values: BufferAttribute;

  constructor(private readonly scene: Scene) {
    const { vertices, triangles, cutaway, seams = new Uint8Array(triangles.length) } = scene;
    const normals = normalsOf(scene);
    this.leaders = leadersOf(scene, normals);
    this.values = new BufferAttribute(new Float32Array(4 * triangles.length), 4);
    const positions = new Float32Array(3 * triangles.length).map(
      (_, at) => vertices[3 * triangles[(at / 3) | 0] + (at % 3)],
    );
    const cut = new Float32Array(triangles.length).map((_, corner) => cutaway[(corner / 3) | 0]);
    this.geometry
      .setAttribute("position", new BufferAttribute(positions, 3))
      .setAttribute("normal", new BufferAttribute(this.atCorners(normals, 3, true), 3))
      .setAttribute("cutaway", new BufferAttribute(cut, 1))
      .setAttribute("creases", new BufferAttribute(this.atCorners(creasesOf(scene, normals), 3, false), 3))
      .setAttribute("seams", new BufferAttribute(this.atCorners(Float32Array.from(seams), 3, false), 3))
      .setAttribute("value", this.values);
  }

  showGroups(): void {
    const { panelGroups } = this.scene;
    const colours: Rgb[] = [];
    const values = new Float32Array(4 * panelGroups.length);
    panelGroups.forEach((group, panel) => {
      colours[group] ??= groupColour(group);
      values.set(colours[group], 4 * panel);
    });
    this.values.copyArray(this.atCorners(values, 4, false)).needsUpdate = true;
  }

  showField(pressures: Float32Array, unit: number, smooth: boolean): void {
    this.values.copyArray(this.atCorners(shaderValues(pressures, unit), 4, smooth)).needsUpdate = true;
  }

  /** From `width` numbers a panel to as many a corner: the panel's own, or the mean round the vertex. */
  private atCorners(values: Float32Array, width: number, smooth: boolean): Float32Array {
    const { leaders } = this;
    const sums = new Float32Array(width * leaders.length);
    const counts = new Uint32Array(leaders.length);
    for (let corner = 0; corner < leaders.length; corner++) {
      const leader = smooth ? leaders[corner] : corner;
      counts[leader]++;
      for (let part = 0; part < width; part++)
        sums[width * leader + part] += values[width * ((corner / 3) | 0) + part];
    }
    if (!smooth) return sums;
    return sums.map((_, at) => {
      const leader = leaders[(at / width) | 0];
      return sums[width * leader + (at % width)] / counts[leader];
    });
  }
}

/** For each complex number: its parts and its size in `unit`s, and 1; or four zeros if it does not exist. */
export function shaderValues(pressures: Float32Array, unit: number): Float32Array {
  const values = new Float32Array(2 * pressures.length);
  for (let at = 0; at < pressures.length; at += 2) {
    const re = pressures[at] / unit;
    const im = pressures[at + 1] / unit;
    if (!Number.isFinite(re + im)) continue;
    values[2 * at] = re;
    values[2 * at + 1] = im;
    values[2 * at + 2] = Math.hypot(re, im);
    values[2 * at + 3] = 1;
  }
  return values;
}

function normalsOf({ vertices, triangles }: Scene): Float32Array {
  const normals = new Float32Array(triangles.length);
  const [exact, vector] = [Float64Array.from(vertices), new Float64Array(3)];
  for (let at = 0; at < triangles.length; at += 3) {
    const size = areaVector(exact, triangles[at], triangles[at + 1], triangles[at + 2], vector) || 1;
    for (let axis = 0; axis < 3; axis++) normals[at + axis] = vector[axis] / size;
  }
  return normals;
}

/** Whether the panels of two corners meet smoothly. */
function agree(normals: Float32Array, one: number, other: number): boolean {
  const a = one - (one % 3);
  const b = other - (other % 3);
  return normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2] > CREASE;
}

/** For each corner, 1 if the side opposite is a crease. */
function creasesOf({ vertices, triangles }: Scene, normals: Float32Array): Float32Array {
  const { ring } = edgesOf(triangles, vertices.length / 3);
  return normals.map((_, corner) => Number(!agree(normals, corner, ring[nextSide(corner)])));
}

function leadersOf({ vertices, triangles }: Scene, normals: Float32Array): Uint32Array {
  const { order, starts } = sortByKey(triangles, vertices.length / 3);
  const leaders = new Uint32Array(triangles.length);
  for (let vertex = 0; vertex + 1 < starts.length; vertex++) {
    const sides: number[] = [];
    for (let at = starts[vertex]; at < starts[vertex + 1]; at++) {
      const corner = order[at];
      leaders[corner] = sides.find((side) => agree(normals, side, corner)) ?? corner;
      if (leaders[corner] === corner && sides.length < MOST_SIDES) sides.push(corner);
    }
  }
  return leaders;
}
