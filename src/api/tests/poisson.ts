import type { Column, Parameter } from "../../core/check/columns.js";
import type { TestOptions } from "../../core/laws/law.js";
import { runTest } from "./run-test.js";
import type { Tests } from "./tests.js";

export interface PoissonCounts {
  x: Column;
  mean: Parameter;
}

/**
 * The exact test of a Poisson count against a known mean. In R, `poisson.test(x, r = mean)`.
 *
 * @example poissonTest({ x: [0], mean: 3 }, { alternative: "less" }).p[0]; // e^−3
 */
export function poissonTest(counts: PoissonCounts, options?: TestOptions): Tests {
  return runTest("poisson", counts, options);
}
