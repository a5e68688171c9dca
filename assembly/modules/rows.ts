export { mark, release, reserve } from "../memory/arena";
export { decisionCells, hasBelow, log10Cells, tinyAdjustedCells } from "../rows/cells";
export { findRuns, gatherBed, selectRows } from "../rows/discoveries";
export {
  commonOddsRatios,
  inbreedingCoefficients,
  log2FoldChanges,
  log2RateRatios,
  oddsRatios,
} from "../rows/effects";
export { dropEmptyRows, keepCodes, keepTotals } from "../rows/filters";
export { addColumns, columnTotal, missingWith, restOfTotal } from "../rows/sums";
