// This turns a picture of the total field into one of the scattered field.
import type { Picture } from "../../output/report/data.js";

/**
 * If the body's skin hides what is within it, the slices leave those points out. They hold the whole field, which
 * interpolation would spread beyond the skin as a jagged fringe.
 */
export function scatteredAlone(picture: Picture, hidesWithin: boolean): Picture {
  return {
    ...picture,
    surface: picture.scattered ?? picture.surface,
    slices: picture.slices.map((slice) => {
      const { scattered = slice.values, within } = slice;
      const values =
        hidesWithin && within
          ? scattered.map((value, at) => (within[at >> 1] ? Number.NaN : value))
          : scattered;
      return { ...slice, values };
    }),
  };
}
