export { mark, release, reserve } from "../memory/arena";
export { decisionCells, log10Cells } from "../rows/cells";
export { levelDifferences, log2FoldChanges, oddsRatios } from "../rows/effects";
export { keepTotals } from "../rows/filters";
export { addColumns, columnTotal, missingWith, restOfTotal } from "../rows/sums";
