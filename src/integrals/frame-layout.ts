// A panel's frame, as offsets into a record of float64 numbers. The WebAssembly kernels compile this file too.

export const FRAME_CENTRE = 0;
/** Unit vectors: along the first edge, across it, and the normal. */
export const FRAME_X = 3;
export const FRAME_Y = 6;
export const FRAME_NORMAL = 9;
/** The length of the first edge. */
export const FRAME_BASE = 12;
/** x and y of the third corner, from the first. */
export const FRAME_APEX = 13;
/** The height up to which a point counts as lying in the plane. */
export const FRAME_IN_PLANE = 15;
export const FRAME_LENGTH = 16;
