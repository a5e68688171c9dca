export { mark, release, reserve } from "../memory/arena";
export { addToMeans, log2Values, significances } from "../views/axes";
export { filterRows, markChanges } from "../views/changes";
export { appendAbove, discoveriesFirst, markAbove, sortCandidates } from "../views/largest";
export { columnNumbers, findLines, keepLines } from "../views/lines";
export { keepSortables, orderByText, orderByValue } from "../views/order";
export { matchRange, matchWord } from "../views/search";
export { coarsenCells, fillCells, widenExtents } from "../views/thin";
