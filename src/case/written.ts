// These types describe a case as it may be written, from the type that it has once it is checked.
import type { Mesh } from "../mesh/mesh.js";
import type { FluidSpec, FrequenciesInput, Material } from "./case.js";

/** This is a 3D or a 2D case with its short forms, and with any list of numbers in place of a tuple. */
export type AsWritten<T extends { boundary?: Record<string, unknown> }> = WithLists<
  Omit<T, "medium" | "frequencies" | "boundary">
> & {
  medium?: Material | WithLists<FluidSpec>;
  frequencies: FrequenciesInput;
  boundary?:
    | "rigid"
    | "soft"
    | Record<string, WithLists<NonNullable<T["boundary"]>[string]> | "rigid" | "soft">;
};

type TypedArray =
  Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Uint8Array;

/** A typed array serves as a list of numbers, or as the coordinates of one point after another. */
export type WithLists<T> = T extends Mesh | ((...values: never[]) => unknown)
  ? T
  : T extends readonly (infer Item)[]
    ? readonly WithLists<Item>[] | TypedArray
    : T extends object
      ? { [Key in keyof T]: WithLists<T[Key]> }
      : T;
