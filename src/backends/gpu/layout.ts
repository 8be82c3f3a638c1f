// What the host and the shaders agree on. Device data are arrays of quads, four float32 each.
// The build writes these numbers into the shaders' text.

/** The quads at the head of a job, before its rule's points (a, b, weight). */
export const JOB_HEAD = 3;
/** A target as seen from an anchor: offset and 1/σ; normal and distance; value and slope. */
export const VIEW_QUADS = 3;
/** A source: centre and first view; edge and reach; edge and first pair; normal and end pair; four weights. */
export const SOURCE_QUADS = 6;
/** A piece for a Gauss rule: offset and 1/σ; normal and distance; two edges; four weights. */
export const RULE_QUADS = 5;
/** A piece for the series: h, n·nᵢ and k; x₀, x₁, z and m·nᵢ of each edge; four weights. */
export const SERIES_QUADS = 6;
/** A near pair: what the host integrated, and the target; its ranges of series and rule pieces. */
export const PAIR_QUADS = 2;
/** The columns that one thread of the product sums. */
export const CHUNK = 64;
/** An element: centre and first view; its near reach, first and end pair, and first point; the reaches of 8 rules. */
export const ELEMENT_QUADS = 4;
/** A node: its element and its place in it; the weights of its two layers. */
export const NODE_QUADS = 2;
/** A point of a rule on an element: its place from the anchor, and its area; its normal. */
export const POINT_QUADS = 2;
