// A slice as a textured parallelogram.
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DataUtils,
  HalfFloatType,
  LinearFilter,
  RGBAFormat,
} from "three";
import { minus, plus, type Vector3 } from "../../linalg/vector3.js";
import type { Slice } from "../../output/report/data.js";
import { shaderValues } from "./body.js";

/** Four numbers a point, as `shaderValues` gives them. */
interface Grid {
  values: Float32Array;
  width: number;
  height: number;
}

const TEXTURE_SIDE = 640;
const LARGEST_HALF = 6e4;

export function cornersOf({ origin, u, v }: Pick<Slice, "origin" | "u" | "v">): Vector3[] {
  return [origin, plus(origin, u), plus(origin, v), plus(origin, plus(u, v))];
}

/** Measured from `origin`. The corners take the centres of a texture's corner texels. */
export function quadOf(corners: Vector3[], origin: Vector3, { width = 1, height = 1 } = {}): BufferGeometry {
  const [s, t] = [0.5 / width, 0.5 / height];
  return new BufferGeometry()
    .setAttribute(
      "position",
      new BufferAttribute(Float32Array.from(corners.flatMap((corner) => minus(corner, origin))), 3),
    )
    .setAttribute("uv", new BufferAttribute(Float32Array.of(s, t, 1 - s, t, s, 1 - t, 1 - s, 1 - t), 2))
    .setIndex([0, 1, 2, 2, 1, 3]);
}

export function textureOf({ values, shape, coarse }: Slice, unit: number): DataTexture {
  let grid: Grid = { values: shaderValues(values, unit), width: shape[0], height: shape[1] };
  if (!coarse) {
    const factor = Math.ceil(TEXTURE_SIDE / Math.max(...shape));
    grid = refineRows(refineRows(extended(extended(grid, 1), 1e-3), factor), factor);
    const fine = grid.values;
    for (let at = 0; at < fine.length; at += 4) fine[at + 2] = Math.hypot(fine[at], fine[at + 1]);
  }
  const halves = new Uint16Array(grid.values.length).map((_, at) =>
    DataUtils.toHalfFloat(Math.max(-LARGEST_HALF, Math.min(LARGEST_HALF, grid.values[at]))),
  );
  const texture = new DataTexture(halves, grid.width, grid.height, RGBAFormat, HalfFloatType);
  if (!coarse) Object.assign(texture, { magFilter: LinearFilter, minFilter: LinearFilter });
  texture.needsUpdate = true;
  return texture;
}

/** Gives each empty point beside the fluid the mean of its neighbours, so that the slice reaches the body's skin. */
function extended({ values, width, height }: Grid, presence: number): Grid {
  const result = values.slice();
  for (let point = 0; point < width * height; point++) {
    if (values[4 * point + 3] > 0) continue;
    const column = point % width;
    const beside = [
      column > 0 ? point - 1 : -1,
      column + 1 < width ? point + 1 : -1,
      point - width,
      point + width,
    ].filter((other) => values[4 * other + 3] > 0);
    for (const other of beside) {
      for (let part = 0; part < 2; part++)
        result[4 * point + part] += values[4 * other + part] / beside.length;
      result[4 * point + 3] = presence;
    }
  }
  return { values: result, width, height };
}

/** Catmull–Rom interpolation along the rows. The result is transposed, so a second call does the columns. */
function refineRows({ values, width, height }: Grid, factor: number): Grid {
  const count = (width - 1) * factor + 1;
  const fine = new Float32Array(4 * count * height);
  for (let index = 0; index < count; index++) {
    const t = (index % factor) / factor;
    const weights = [
      t * (t * (2 - t) - 1),
      t * t * (3 * t - 5) + 2,
      t * (t * (4 - 3 * t) + 1),
      t * t * (t - 1),
    ];
    weights.forEach((weight, tap) => {
      const column = Math.max(0, Math.min(width - 1, Math.floor(index / factor) + tap - 1));
      for (let row = 0; row < height; row++) {
        for (let part = 0; part < 4; part++)
          fine[4 * (index * height + row) + part] += (weight / 2) * values[4 * (row * width + column) + part];
      }
    });
  }
  return { values: fine, width: height, height: count };
}
