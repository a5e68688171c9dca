import type { Column, Parameter } from "../../core/check/columns.js";
import type { TestOptions } from "../../core/laws/law.js";
import { runTest } from "./run-test.js";
import type { Tests } from "./tests.js";

/** The 2×2 tables [[a, b], [c, d]]. */
export interface FisherCounts {
  a: Column;
  b: Column;
  c: Column;
  d: Column;
}

export interface FisherOptions extends TestOptions {
  /** The odds ratio ad/bc under the null. The default is 1. */
  oddsRatio?: Parameter;
  /** Tests the null that the odds ratio lies between 1 / minOddsRatio and minOddsRatio, which must be above 1. */
  minOddsRatio?: number;
}

/**
 * Fisher's exact test of each table: `a` given the margins is hypergeometric.
 * In R, `fisher.test(matrix(c(a, c, b, d), 2), or = oddsRatio)`.
 *
 * @example fisherTest({ a: [18], b: [16], c: [12], d: [14] }).p[0]; // 0.79477…
 */
export function fisherTest(counts: FisherCounts, options?: FisherOptions): Tests {
  return runTest("fisher", counts, options);
}
