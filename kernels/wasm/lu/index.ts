export { eliminateStrips, factoriseColumns, solveUnitLower } from "./factorise";
export { substitute, subtractRowPair } from "./substitute";
export { multiplyTile, subtractFromRows } from "./update";
