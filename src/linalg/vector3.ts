/** A point or a direction. These helpers allocate, so hot loops spell the arithmetic out instead. */
export type Vector3 = [x: number, y: number, z: number];

type Given = Readonly<Vector3>;

/** The `index`-th triple of a flat array. */
export function vectorAt(array: ArrayLike<number>, index: number): Vector3 {
  return [array[3 * index], array[3 * index + 1], array[3 * index + 2]];
}

export function plus(a: Given, b: Given): Vector3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function minus(a: Given, b: Given): Vector3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function times(a: Given, factor: number): Vector3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function inner(a: Given, b: Given): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Given, b: Given): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Given): number {
  return Math.hypot(a[0], a[1], a[2]);
}

export function unit(a: Given): Vector3 {
  return times(a, 1 / length(a));
}
