export { decideRows, stepAdjusted } from "./adjusted";
export {
  firstOfLargest,
  markovCriticalValues,
  ranksToSaturate,
  stepDownLogs,
  stepDownTails,
  useExceedance,
} from "./exceedance";
export { toLocalFdr, toProbits } from "./local-fdr";
export { adjustBuckets, deal, openBuckets, pickUp } from "./plain-adjust";
export { addToBins, missingInBins, openBins, setRule } from "./plain-bins";
export {
  collectDoubtful,
  doubtfulRows,
  openDoubtfulBins,
  readRuleSummary,
  settleDoubtful,
} from "./plain-threshold";
export { adjustCounted, rankValues } from "./rank";
export { adjustContests } from "./relabel";
export {
  addByIndex,
  addOffset,
  countUp,
  firstOutsideUnit,
  gather,
  invertIndex,
  restOfColumn,
  scatter,
  shiftAll,
  sumRuns,
  weightAbove,
  weightBelow,
} from "./vectors";
