export { addInto } from "../math/lanes";
export { mark, release, reserve } from "../memory/arena";
export { countFrom, countPresent, lookUp, openRuns, readRuns, spreadPresent } from "../parquet/read";
export {
  dropMissing,
  dropNulls,
  encodeNumbers,
  keepAboveZero,
  keepSelected,
  packBits,
  storeNumbers,
} from "../parquet/write";
export { keepCommonest } from "../sites/alleles";
export { filterJoined, useSiteFilters } from "../sites/filter";
export { nearestGenes } from "../sites/genes";
export { conflictKey, joinNext, useFiles } from "../sites/join";
export { addPieces, loadPieces, packPieces, reservePieces } from "../sites/pieces";
export {
  addPlaces,
  nextRanges,
  openRanges,
  placeRanges,
  reservePlaces,
  settlePlaces,
  sparseRanges,
} from "../sites/ranges";
export {
  addToTags,
  checkSites,
  countsFromLevels,
  divideCounts,
  firstOddLength,
  firstOffLevel,
  firstOffTotal,
  firstSumOutside,
} from "../sites/read";
export { countShared, reserveSites, useMergedStrands } from "../sites/site";
export { gatherSites, keepRanked, orderSites } from "../sites/sort";
export { keepStrand } from "../sites/strands";
export { useAdded, useAddedLabels } from "../text/added-columns";
export { compareCounts, subtractCounts } from "../text/compare-counts";
export { parseCountLists } from "../text/count-lists";
export { cutQuotedRows } from "../text/cut-rows";
export { boundEntries, entryBytes, gatherEntries } from "../text/entries";
export { narrowCells, restoreCells } from "../text/fields";
export { encodeLabels } from "../text/labels";
export { hasLossyNumber, hasNumber } from "../text/lossy-numbers";
export { packColumns, readPacked, unpackColumns, unpackSelected } from "../text/pack-columns";
export { firstMisfit, parseColumn, roundColumn } from "../text/parse-column";
export { printPValue } from "../text/print-number";
export { scanAnyRow, scanRows } from "../text/scan-rows";
export { findPrinted, findSuffixes, printSuffixes } from "../text/suffixes";
export { finishLabels, labelBytes, writeColumnRows, writeScannedRows } from "../text/write-rows";
