export type { ProportionSample } from "../../core/design/sample-columns.js";
export { ALTERNATIVES, type Alternative, type TestOptions } from "../../core/laws/law.js";
export type { IntervalOptions, OddsRatios } from "../../core/laws/odds-ratio.js";
export type { CountMatrix } from "../../core/matrix/matrix.js";
export {
  DISPERSION_MODELS,
  type DispersionModel,
  NORMALIZATIONS,
  type Normalization,
} from "../../core/matrix/options.js";
export { type BinomialCounts, type BinomialOptions, binomialTest } from "./binomial.js";
export { type CountMatrixOptions, type CountMatrixTests, countMatrixTest } from "./count-matrix.js";
export { type CustomValues, customTest } from "./custom.js";
export { type FisherCounts, type FisherOptions, fisherTest } from "./fisher.js";
export { type GenotypeCounts, hardyWeinbergTest } from "./hardy-weinberg.js";
export { mantelHaenszelTest, type StratifiedCounts } from "./mantel-haenszel.js";
export { type NegativeBinomialCounts, negativeBinomialTest } from "./negative-binomial.js";
export { oddsRatioInterval } from "./odds-ratio.js";
export { type PermutationValues, permutationTest } from "./permutation.js";
export { type PoissonCounts, poissonTest } from "./poisson.js";
export {
  type ProportionCounts,
  type ProportionOptions,
  type ProportionTests,
  proportionTest,
} from "./proportion.js";
export { type RankSumSamples, rankSumTest } from "./rank-sum.js";
export {
  type RelabelCountOptions,
  type RelabelledCounts,
  type RelabelledProportions,
  type RelabelProportionOptions,
  relabelCounts,
  relabelProportions,
} from "./relabel.js";
export { type PairedDifferences, signedRankTest } from "./signed-rank.js";
export type { Tests } from "./tests.js";
export { versusRest } from "./versus-rest.js";
