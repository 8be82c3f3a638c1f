// Besides the tasks, the inner functions are exported, so that they are not inlined into a long call.

export { addPoints } from "./curved";
export { addElementBlock, addElementRows, fillElementBlocks, findKernels } from "./far";
export { findFlatMoments } from "./flat";
export { findMoments } from "./moments";
export { findNearEntries, sumRest } from "./rest";
