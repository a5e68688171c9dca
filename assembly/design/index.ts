export { checkSample, dropByTotal, openBlock, unpackSamples, useLabels } from "./block";
export { findMoments, sumMoments } from "./moments";
export { pooledLevels, pooledTables, strataLevels } from "./pooled";
export { addToRanges } from "./range-sums";
export { shrunkenTables } from "./shrunken";
