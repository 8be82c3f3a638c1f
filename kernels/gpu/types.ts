// Kernels are compiled by gpu.js from their text: no closures, no destructuring, and no arrays passed to helpers.

export type Pair = [number, number];
export type Quad = [number, number, number, number];

/** What a kernel knows of its place: each thread returns one quad of a two-dimensional output. */
export interface Thread {
  thread: { x: number; y: number };
  output: { x: number; y: number };
}
