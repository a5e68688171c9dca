import type { Column, Parameter } from "../../core/check/columns.js";
import type { TestOptions } from "../../core/laws/law.js";
import { runTest } from "./run-test.js";
import type { Tests } from "./tests.js";

/** The sums of two groups. A group's size is its number of replicates divided by the dispersion. */
export interface NegativeBinomialCounts {
  x1: Column;
  x2: Column;
  size1: Parameter;
  size2: Parameter;
}

/**
 * The exact test of two negative binomial sums with a common mean: `x1` given `x1 + x2` is beta-binomial.
 * In edgeR, `exactTest(rejection.region = "smallp")` on equal libraries.
 *
 * @example negativeBinomialTest({ x1: [40], x2: [90], size1: 12, size2: 18 }).p[0]; // 0.39381…
 */
export function negativeBinomialTest(counts: NegativeBinomialCounts, options?: TestOptions): Tests {
  return runTest("negative-binomial", counts, options);
}
