// A task is a function (task, thread, …arguments) that the pool calls by name.
export { addBlock, addTransposedBlock, clearRows } from "./assemble";
export * from "./elements/index";
export * from "./fmm/index";
export * from "./lu/index";
export { multiplyRowPrecisely, multiplyRowsPrecisely } from "./precise";
// Exported so that they are not inlined: an engine swaps in optimised code only between calls, a function at a time.
export { addFourRows, addTwoRows, multiplyRows, readMemory } from "./product";
export { sweepAll, sweepDipoles, sweepGeneral, sweepGeneralValues, sweepValues } from "./row";
export { useScratch } from "./scratch";
export { addGroupProduct, addShares, multiplySparse } from "./sparse";
