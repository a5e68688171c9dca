import type { Column, Parameter } from "../../core/check/columns.js";
import type { TestOptions } from "../../core/laws/law.js";
import { runTest } from "./run-test.js";
import type { Tests } from "./tests.js";

export interface BinomialCounts {
  x: Column;
  n: Column;
}

export interface BinomialOptions extends TestOptions {
  /** The chance of a success under the null. The default is 1/2. */
  probability?: Parameter;
}

/**
 * The exact binomial test of `x` successes in `n` trials. For two Poisson counts, `n` is their sum and `probability`
 * the first one's share of the exposure. In R, `binom.test(x, n, probability)`.
 *
 * @example binomialTest({ x: [0], n: [2] }).p[0]; // 0.5
 */
export function binomialTest(counts: BinomialCounts, options?: BinomialOptions): Tests {
  return runTest("binomial", counts, options);
}
