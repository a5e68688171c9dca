import { checkKeys } from "../../core/check/options.js";
import type { Alternative, TestOptions } from "../../core/laws/law.js";
import { refuseAmbiguousColumn } from "../../core/laws/rows.js";
import { fitMatrix, type MatrixFit } from "../../core/matrix/fit-matrix.js";
import { type CountMatrix, type Samples, samplesOfMatrix } from "../../core/matrix/matrix.js";
import type { ModelOptions } from "../../core/matrix/options.js";
import { negativeBinomialTest } from "./negative-binomial.js";
import { refuseOptionsAmong } from "./run-test.js";
import type { Tests } from "./tests.js";

export type CountMatrixOptions = ModelOptions & TestOptions;
export type CountMatrixTests = Tests &
  MatrixFit & {
    /** Whether the dispersions were estimated. The null laws then hold only approximately. */
    isApproximate: boolean;
  };

/** @internal */
export const COUNT_MATRIX_KEYS = ["normalize", "dispersion", "seed", "alternative", "midP"];

/**
 * @internal Equal groups have symmetric laws, so "central" is the two-sided test, except where a large dispersion makes
 * the law U-shaped. There "two-sided" would give its smallest p-value to equal sums.
 */
export const usualAlternative = ({ groupStarts: [, size, all] }: Samples): Alternative =>
  2 * size === all ? "central" : "two-sided";

/**
 * Tests each gene of a count matrix for a difference between two groups of samples. Brings the libraries to one size,
 * estimates negative binomial dispersions, and applies the exact test to the two group sums.
 *
 * In edgeR: `calcNormFactors`, `estimateCommonDisp`, `estimateTagwiseDisp` and `exactTest`.
 *
 * @example
 * const tests = countMatrixTest({ first: [mock1, mock2, mock3], second: [treated1, treated2, treated3] });
 * const { rejected } = fdr(tests);
 */
export function countMatrixTest(matrix: CountMatrix, options: CountMatrixOptions = {}): CountMatrixTests {
  checkKeys(options, COUNT_MATRIX_KEYS);
  refuseOptionsAmong(matrix);
  refuseAmbiguousColumn(matrix, "dispersion", options.dispersion);
  const samples = samplesOfMatrix(matrix);
  const { size1, size2, ...fit } = fitMatrix(samples, options);
  const { alternative = usualAlternative(samples), midP } = options;
  const tests = negativeBinomialTest({ x1: fit.x1, x2: fit.x2, size1, size2 }, { alternative, midP });
  return Object.assign(tests, fit, { isApproximate: typeof (options.dispersion ?? "tagwise") === "string" });
}
