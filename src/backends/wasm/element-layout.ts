// How terms over elements lie in shared memory, as byte offsets. The kernels compile this file too.

/** The rules of src/integrals/element-rules.ts, and the points of the largest. */
export const ELEMENT_RULES = 9;
export const MOST_RULE_POINTS = 144;

// A rule of the far part, in uint32.
export const RULE_POINTS = 0;
/** The address of its points, four at a time in float32: their a, their b, and their weights. */
export const RULE_PLACES = 4;
/** The address of the basis functions' values in float32, a row of points for each node. */
export const RULE_BASIS = 8;
/** Where in a thread's scratch memory its points on the element in hand are kept. */
export const RULE_SAMPLES = 12;
export const RULE_BYTES = 16;

/** Four points on an element: their offsets from its centre, their normals times their areas, and their areas. */
export const SAMPLE_BYTES = 112;
/** The kernels' values at a rule's points come first in scratch memory, and the samples after them. */
export const KERNEL_VALUE_BYTES = 64;
export const SCRATCH_SAMPLES = MOST_RULE_POINTS * KERNEL_VALUE_BYTES;

// A far term: addresses and counts in uint32, then numbers in float64, then its rules.
export const FAR_TARGETS = 0;
export const FAR_TARGET_COUNT = 4;
export const FAR_ELEMENTS = 8;
export const FAR_ELEMENT_COUNT = 12;
export const FAR_NODES = 16;
export const FAR_VARIANT = 20;
export const FAR_K = 24;
export const FAR_DELAY = 40;
export const FAR_RULES = 48;
export const FAR_BYTES = FAR_RULES + ELEMENT_RULES * RULE_BYTES;

// Bits of FAR_VARIANT.
export const SINGLE_LAYER = 1;
export const DOUBLE_LAYER = 2;
export const WITH_SLOPES = 4;
/** k is complex, or phases are too long for float32. */
export const LONG_PHASES = 8;

// Four targets, one in each lane: positions in float64, the rest in float32.
export const TARGETS_POSITIONS = 0;
export const TARGETS_NORMALS = 96;
export const TARGETS_VALUES = 144;
export const TARGETS_SLOPES = 176;
export const TARGETS_BYTES = 208;

// An element: its centre and the squared distance of near points in float64, the rest in float32.
export const ELEMENT_CENTRE = 0;
export const ELEMENT_NEAR = 24;
/** x, y, z of the coefficients of the nine monomials after the first. */
export const ELEMENT_SHAPE = 32;
export const ELEMENT_HANDEDNESS = 140;
/** The squared distance from which each rule serves. */
export const ELEMENT_REACHES = 144;
/** For each node, the complex weights of the single and of the double layer, over 4π. */
export const ELEMENT_WEIGHTS = 184;
export const ELEMENT_BYTES = ELEMENT_WEIGHTS + 10 * 16;

/** Targets in one task of an assembly. */
export const FAR_TILE = 32;

/** The terms 1/r, r and r³ of the Green function's series are integrated once for all frequencies. */
export const STATIC_TERMS = 3;

// A near job: addresses and counts in uint32, then numbers in float64. All arrays of numbers are float64.
export const NEAR_ORDER = 0;
/** Bit n is set if the nth of L, M, L′ and M′ has moments. */
export const NEAR_OPERATORS = 4;
/** For each element: its shape; its radius and bend; its first pair; the rule for the smooth rest. */
export const NEAR_SHAPES = 8;
export const NEAR_RADII_OF = 12;
export const NEAR_BENDS = 16;
export const NEAR_STARTS = 20;
export const NEAR_REST_RULES = 24;
/** For each pair, its target; for each target, its position, normal, value and slope. */
export const NEAR_PAIRS = 28;
export const NEAR_POSITIONS = 32;
export const NEAR_NORMALS = 36;
export const NEAR_VALUES = 40;
export const NEAR_SLOPES = 44;
/** For each node, the weight of each layer; the address is 0 if the layer is absent. */
export const NEAR_SINGLE = 48;
export const NEAR_DOUBLE = 52;
/** For each pair: the moments by operator, static term and monomial; and the complex entries by node. */
export const NEAR_MOMENTS = 56;
export const NEAR_ENTRIES = 60;
/** The coefficients of the basis, as in src/space/basis.ts. */
export const NEAR_BASIS = 64;
/** The complex coefficient of each static term, then the cubics of src/integrals/rest.ts. */
export const NEAR_SERIES = 68;
/** The nodes, the weights, the finite-part weights and the slope weights along a ray; then those of a sector. */
export const NEAR_POLAR = 72;
/** For each element, the distance in radii from which each rule serves a piece of it. */
export const NEAR_REACHES = 76;
/** ELEMENT_RULES + 1 addresses: where the points a, b, weight of each rule start, and where the last ends. */
export const NEAR_RULES = 80;
/** The cubics in a unit of length. */
export const NEAR_RATE = 120;
export const NEAR_HANDEDNESS = 128;
/** The numbers of points in the polar rule, in uint32: along a ray, which is even, and in a sector. */
export const NEAR_RAY_POINTS = 136;
export const NEAR_SECTOR_POINTS = 140;
export const NEAR_BYTES = 144;
