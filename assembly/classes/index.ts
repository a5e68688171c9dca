export { copyColumns, decodeClasses, lastFault, lastFaultColumn, locateRows, rowWidth } from "./encode";
export { findRowIds, openTable } from "./find";
export { countOrientations, listClasses, packedLawCount, sortEntries } from "./list";
export { addItems, mergeWindows, numberClasses, offsetRowIds, pickItems, renumberRowIds } from "./merge";
export { firstUnseen, gatherPairs, pairResults } from "./results";
export { countClasses, countRowIds, missingRows, tableSize, weighRowIds } from "./table";
