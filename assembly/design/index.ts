export { checkSample, dropByTotal, openBlock, unpackSamples, useLabels } from "./block";
export { findMoments, sumMoments } from "./moments";
export { pooledLevels, pooledTables, strataLevels } from "./pooled";
export { addToRanges } from "./range-sums";
export { useRelabelling } from "./relabel/contest";
export { relabelGenes, residualSquares } from "./relabel/genes";
export { addToRelabelledRanges, relabelRanges, relabelStretches, sumsARange } from "./relabel/regions";
export { relabelSites } from "./relabel/sites";
export { shrunkenTables } from "./shrunken";
