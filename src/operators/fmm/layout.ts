// How the multipole method's data lie in shared memory, as byte offsets. The kernels compile this file too.

/** The highest degree of an expansion. Up to it, every scaled function stays within the range of float32. */
export const MOST_ORDER = 96;

/**
 * An expansion holds one vector for each degree n and 0 ≤ m ≤ n, at index n(n+1)/2 + m: the real parts of the
 * coefficients of cos mφ and sin mφ, then their imaginary parts.
 */
export const COEFFICIENT_BYTES = 16;
/** A basis holds the same four numbers for four items, an item in each lane. */
export const BASIS_BYTES = 64;

// A translation: the addresses of its three tables.
export const TRANSLATION_PHASES = 0;
export const TRANSLATION_ROTATION = 4;
export const TRANSLATION_COAXIAL = 8;
/** The highest degree in the coaxial table. */
export const TRANSLATION_ORDER = 12;
export const TRANSLATION_BYTES = 16;

// A link brings one expansion to another box, in four uint32.
export const LINK_SOURCE = 0;
export const LINK_TARGET = 4;
export const LINK_TRANSLATION = 8;
/** A byte each: the highest degree read, the highest written, and the highest m kept on the way. */
export const LINK_ORDERS = 12;
export const LINK_BYTES = 16;

// A site is a run of quads that meets an expansion: a centre in float64, then uint32.
export const SITE_CENTRE = 0;
export const SITE_FIRST = 24;
export const SITE_END = 28;
export const SITE_EXPANSION = 32;
export const SITE_ORDER = 36;
export const SITE_LEVEL = 40;
/** The address of the quadrature points a, b, weight, and their number: 0 outside a multipole expansion. */
export const SITE_RULE = 44;
export const SITE_RULE_POINTS = 48;
/** Where its bases are among those that are stored. */
export const SITE_BASES = 52;
export const SITE_BYTES = 56;

// A level: k and the delay in float64, the rest in float32.
export const LEVEL_K = 0;
export const LEVEL_DELAY = 16;
/** 1/H and (kH)², for boxes of side H. */
export const LEVEL_INVERSE_SIDE = 24;
export const LEVEL_PHASE_SQUARED = 28;
/** Three complex numbers for each degree n: (kH)ⁿ/((2n+1)!! sₙ), τ/k and τk, with τ = sₙ₊₁/sₙ. */
export const LEVEL_DEGREES = 40;
export const LEVEL_DEGREE_BYTES = 24;
export const LEVEL_BYTES = LEVEL_DEGREES + LEVEL_DEGREE_BYTES * (MOST_ORDER + 1);

// The shape of four items, an item in each lane: centres in float64, then normals and the edges a and b in float32.
export const SHAPE_CENTRES = 0;
export const SHAPE_NORMALS = 96;
export const SHAPE_EDGES = 144;
export const SHAPE_BYTES = 240;
// The shape of four nodes of elements: the centres of those, as above, and then in float32 the other coefficients of
// their shapes, those of the nodes' polynomials, and half the handedness.
export const NODE_SHAPE = 96;
export const NODE_POLYNOMIAL = NODE_SHAPE + 27 * 16;
export const NODE_HANDEDNESS = NODE_POLYNOMIAL + 10 * 16;
export const NODE_BYTES = NODE_HANDEDNESS + 16;
/** Two quads: the weights of the items' values and of their normal derivatives. */
export const WEIGHT_BYTES = 64;

// One side of a channel, as addresses.
export const SIDE_SHAPES = 0;
export const SIDE_WEIGHTS = 4;
/** 0 if the bases are worked out anew in each product. */
export const SIDE_BASES = 8;
/** α and β of the Legendre recurrence, m by m. */
export const SIDE_RECURRENCE = 12;
/** 1 if the items are nodes of elements. */
export const SIDE_OF_NODES = 16;
export const SIDE_BYTES = 20;

/** Scratch of one thread: more than a basis with its radial factors, or the stages of a translation. */
export const SCRATCH_BYTES = 19 << 16;

// A block of the near field: consecutive rows that share a list of quads of columns, in uint32.
export const BLOCK_FIRST = 0;
export const BLOCK_ROWS = 4;
/** The address of the list, which holds byte offsets into a vector, and its length. */
export const BLOCK_QUADS = 8;
export const BLOCK_WIDTH = 12;
export const BLOCK_ENTRIES = 16;
export const BLOCK_BYTES = 20;
export const BLOCKS_PER_TASK = 4;
export const MOST_BLOCK_ROWS = 64;
