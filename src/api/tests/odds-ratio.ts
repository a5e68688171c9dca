import { estimateOddsRatios, type IntervalOptions, type OddsRatios } from "../../core/laws/odds-ratio.js";
import type { FisherCounts } from "./fisher.js";
import { refuseOptionsAmong } from "./run-test.js";

/**
 * Each table's conditional maximum likelihood estimate of the odds ratio, and its exact confidence limits. The estimate
 * is NaN where a margin is 0. In R, `estimate` and `conf.int` of `fisher.test`.
 *
 * @example oddsRatioInterval({ a: [3], b: [1], c: [1], d: [3] }).estimate[0]; // 6.40831…
 */
export function oddsRatioInterval(counts: FisherCounts, options: IntervalOptions = {}): OddsRatios {
  refuseOptionsAmong(counts);
  return estimateOddsRatios(counts, options);
}
