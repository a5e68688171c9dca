export { crc32 } from "../files/crc";
export { readNumbers, writeNumbers } from "../files/numbers";
export { chooseUnits, coverWithBalls } from "../groups/balls";
export { labelKeys, lawsOfCells, listLabels, listSides, marginsOfUnits, unitsOfCells } from "../groups/cells";
export { compareMargins, compareSupports } from "../groups/distances";
export {
  countRejected,
  cutValues,
  dropUnreachable,
  gatherIndex,
  keepSmaller,
  keepWhere,
  sumGroups,
  weigh,
} from "../groups/weigh";
export { useTest } from "../laws/families";
export { useSupports } from "../laws/given";
export { mark, release, reserve } from "../memory/arena";
export {
  cdfOfLaws,
  firstPointBeyond,
  listSupport,
  meanOfLaws,
  minimumOfLaws,
  supportSizeOfLaws,
} from "../nulls/per-law";
export { decodeScores, scoreClasses } from "../nulls/scores";
export { resampleSums } from "../pi0/bootstrap";
export { guidedSums, largestMinimum } from "../pi0/guided";
export { lowestSlope, sumOfP, sumRelativeP, sumShortfall } from "../pi0/sums";
export { decideRows, makePositive, stepLevels } from "../scans/levels";
export { toLocalFdr, toProbits } from "../scans/local-fdr";
export { adjustBuckets, deal, openBuckets } from "../scans/plain-adjust";
export { addToBins, missingInBins, openBins, setRule } from "../scans/plain-bins";
export {
  collectDoubtful,
  doubtfulRows,
  openDoubtfulBins,
  readFindings,
  settleDoubtful,
} from "../scans/plain-threshold";
export { rankValues } from "../scans/rank";
export {
  addByIndex,
  addOffset,
  countUp,
  firstOutsideUnit,
  gather,
  gatherKnown,
  invertIndex,
  restOfColumn,
  scatter,
  sumRuns,
  weightAbove,
  weightBelow,
} from "../scans/vectors";
export { criticalLine, criticalPoints, mergePoints, uniformSums } from "../sweeps/points";
export { sumTerms } from "../sweeps/sum";
export { topTerms } from "../sweeps/top";
export { listClasses, sortClasses } from "../tally/census";
export { decodeCells, encodeRows, lastFault, lastFaultColumn } from "../tally/encode";
export { packIntegerTables } from "../tally/encode-tables";
export { findCells, openTable } from "../tally/find";
export { alignListings, pickItems, placeItems } from "../tally/merge";
export { countCells, countClasses, tableCounts, tableSize, weighCells } from "../tally/table";
