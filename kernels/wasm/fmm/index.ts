// Besides the tasks, the inner functions are exported, so that they are not inlined into a long call.
export { addBlockProduct, fillBlocks, multiplyBlocks } from "./blocks";
export { addFromExpansion, addToExpansion, evaluateRows, expandColumns, storeBases } from "./sites";
export { followBatch, followLinks, shiftAlongAxis, turnBack, turnToAxis } from "./translate";
