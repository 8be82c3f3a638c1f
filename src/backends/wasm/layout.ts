// How terms lie in shared memory, as byte offsets. The kernels compile this file too.

/** Rules that the float32 kernels know. */
export const RULES = 7;

// A group: four source panels, one in each lane of these float32 vectors.
// A centre is split into a high and a low part, so that differences keep their digits anywhere in the mesh.
export const GROUP_HIGH = 0;
export const GROUP_LOW = 48;
/** The x, y and normal axes of the panel's frame. */
export const GROUP_AXES = 96;
/** The length of the first edge, then x and y of the third corner. */
export const GROUP_SHAPE = 240;
/** Real and imaginary weights of L, M, L′ and M′, times area/4π. */
export const GROUP_WEIGHTS = 288;
/** Squared distances: up to which the series serves, then from which each rule does. */
export const GROUP_SERIES_REACH = 416;
export const GROUP_RULE_REACHES = 432;
export const GROUP_BYTES = GROUP_RULE_REACHES + 16 * RULES;

// A target: its position in float64, the rest in float32.
export const TARGET_POSITION = 0;
export const TARGET_HIGH = 24;
export const TARGET_LOW = 36;
export const TARGET_NORMAL = 48;
export const TARGET_VALUE = 60;
export const TARGET_SLOPE = 68;
export const TARGET_BYTES = 80;

// A term: addresses and counts in uint32, then numbers in float64.
export const TERM_TARGETS = 0;
export const TERM_TARGET_COUNT = 4;
export const TERM_GROUPS = 8;
export const TERM_GROUP_COUNT = 12;
/** Where the frame of lane 0 of group 0 is, or would be if that lane is padding. */
export const TERM_FRAMES = 16;
export const TERM_VARIANT = 20;
/** The cheapest rule that any source can use. */
export const TERM_FIRST_RULE = 24;
/** RULES + 1 addresses: where the vectors a, b, weight of each rule's points start, and where the last ends. */
export const TERM_RULES = 32;
export const TERM_K = 64;
export const TERM_DELAY = 80;
/** e^{−ik·delay} */
export const TERM_ADVANCE = 88;
export const TERM_ORIGIN = 104;
export const TERM_TOLERANCE = 128;
/** For pieces of a split panel: the series' limits in radii and in length, the last rule's in radii and in size. */
export const TERM_SERIES_RADII = 136;
export const TERM_SERIES_RANGE = 144;
export const TERM_PIECE_REACH = 152;
export const TERM_PIECE_RADIUS = 160;
export const TERM_BYTES = 176;

// Bits of TERM_VARIANT.
/** L or L′ has weights. */
export const MONOPOLES = 1;
/** L′ or M′ has weights. */
export const SLOPES = 2;
/** k is complex, or phases are too long for float32. */
export const GENERAL = 4;

/** Entries lie four at a time: their real parts, then their imaginary parts. */
export const QUAD_BYTES = 32;
/** Targets in one task of an assembly, and groups that they sweep while these stay in the first-level cache. */
export const TILE_TARGETS = 16;
export const TILE_GROUPS = 32;
/** Rows in one task of a product. */
export const PRODUCT_ROWS = 64;

// A thread's scratch memory: notes on a batch of groups, their quadrature points, and a tile to be transposed.
export const SCRATCH_GROUPS = 0;
export const SCRATCH_POINTS = 2560;
export const SCRATCH_TILE = SCRATCH_POINTS + 160 * 128;
export const SCRATCH_BYTES = SCRATCH_TILE + TILE_TARGETS * TILE_GROUPS * QUAD_BYTES;

// A matrix that is factorised lies in strips of columns, each of which holds all the rows.
export const STRIP_COLUMNS = 64;
export const STRIP_ROW_BYTES = 8 * STRIP_COLUMNS;
/** Its size is padded to a multiple of this, the columns of a tile. */
export const TILE_COLUMNS = 8;
// Its record, in uint32: the size, where its strips and its pivots are, and its first entry in a vector.
export const FACTORS_SIZE = 0;
export const FACTORS_STRIPS = 4;
export const FACTORS_PIVOTS = 8;
export const FACTORS_FIRST = 12;
export const FACTORS_BYTES = 16;
/** A thread packs three real planes of a square of a strip, of four rows, and of a tile of their product. */
export const PACKING_BYTES = 12 * (STRIP_COLUMNS * STRIP_COLUMNS + 4 * STRIP_COLUMNS + 4 * TILE_COLUMNS);
