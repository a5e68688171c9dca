export { mark, release, reserve } from "../memory/arena";
export { log2Values, significances } from "../views/axes";
export { largestRows } from "../views/largest";
export { coarsenCells, fillCells, widenExtents } from "../views/thin";
