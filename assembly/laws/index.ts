// Each makes a test the one in hand. The descriptors in src/core/laws call them.
export { useBetaBinomial } from "./beta-binomial";
export { useBinomial } from "./binomial";
export { useAlternative } from "./family";
export { useCustom, usePermutation, useUniform } from "./given";
export { useHardyWeinberg } from "./hardy-weinberg";
export { useHypergeometric } from "./hypergeometric";
export { oddsRatioIntervals } from "./odds-ratio";
export { usePoisson } from "./poisson";
export { useRankSum } from "./ranks/rank-sum";
export { useSignedRank } from "./ranks/signed-rank";
export { useContests } from "./relabelling";
export { useMantelHaenszel } from "./strata/mantel-haenszel";
export { useMinOddsRatio } from "./strata/min-odds-ratio";
