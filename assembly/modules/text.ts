export { mark, release, reserve } from "../memory/arena";
export { beginJoinedBatch, joinedRows, useSiteFilters } from "../sites/filter";
export { joinRange, useFiles } from "../sites/join";
export { loadSites, packSites } from "../sites/pieces";
export {
  addCounts,
  addToTags,
  composeSites,
  countCodes,
  countsFromLevels,
  divideCounts,
  endOfRun,
  firstOddLength,
  firstOffLevel,
  firstOffTotal,
  firstSumOutside,
} from "../sites/read";
export {
  addToRegions,
  addToTiles,
  closeRegions,
  closeTile,
  endOfChromosome,
  openSums,
  sparseRegions,
  takeSummedRows,
  useRegions,
} from "../sites/regions";
export { countShared, mergeStrands } from "../sites/site";
export { collectSites, gatherSites, orderSites } from "../sites/sort";
export { useAdded } from "../text/added-columns";
export { compareCounts, subtractCounts } from "../text/compare-counts";
export { parseCountLists } from "../text/count-lists";
export { cutRows } from "../text/cut-rows";
export { encodeLabels } from "../text/labels";
export { hasLossyNumber, hasNumber } from "../text/lossy-numbers";
export { packColumns, packedBytes, readPacked, unpackColumns } from "../text/pack-columns";
export { firstMisfit, parseColumn, roundColumn } from "../text/parse-column";
export { printPValue } from "../text/print-number";
export { scanAnyRow, scanRows } from "../text/scan-rows";
export { findPrinted, findSuffixes, printSuffixes } from "../text/suffixes";
export { finishLabels, labelBytes, writeColumnRows, writeScannedRows } from "../text/write-rows";
