// The build takes the text of each function here. Those in `kernels` are entry points; the rest are their helpers.
import { addElementTerm } from "./elements.js";
import { addTerm } from "./far.js";
import { copyRows, multiplyChunks, sumChunks } from "./multiply.js";
import { integrateByRule, integrateBySeries, sumPieces } from "./near.js";

export * from "../../src/backends/gpu/layout.js";
export * from "./elementary.js";
export { countBeyond } from "./elements.js";
export * from "./green.js";
export { singularPrimitives } from "./near.js";

export const kernels = {
  addTerm,
  addElementTerm,
  integrateByRule,
  integrateBySeries,
  sumPieces,
  multiplyChunks,
  sumChunks,
  copyRows,
};
