import type { FdrResult } from "../../api/fdr.js";
import type { Into } from "../../api/into.js";
import { type NamedRequest, type TestFields, testByName, testNames } from "../../api/tests/by-name.js";
import { checkKeys, choice, show } from "../../core/check/options.js";
import { refuse } from "../../core/errors.js";
import { FDR_KEYS, type FdrOptions } from "../../core/procedures/options.js";

/** The caller's own arrays, with a place for each row. They are filled, and returned in the result. */
export type PoolInto = Into & { p?: Float64Array };

/** A test, the first argument of its function, and the options of that function and of the procedure side by side. */
export type AnalysisRequest = NamedRequest & FdrOptions & { into?: PoolInto };

/** What `fdr` returns, the p-values, and any other fields of the test. */
export type PoolResult = FdrResult & { p: Float64Array } & TestFields;

export interface PoolJob {
  test: NamedRequest["test"];
  counts: unknown;
  testOptions: Record<string, unknown>;
  fdrOptions: FdrOptions;
}

/** Sorts the options to the two calls. Their values are checked by those calls. */
export function jobOf(request: AnalysisRequest): PoolJob {
  if (typeof request !== "object" || request === null) {
    refuse(`A request must be an object with test and counts, but is ${show(request)}.`);
  }
  const test = choice("test", request.test ?? null, testNames(), "fisher");
  const { optionKeys } = testByName(test);
  const given = Object.entries(request).filter(([, value]) => value !== undefined);
  checkKeys(Object.fromEntries(given), [...new Set(["test", "counts", "into", ...optionKeys, ...FDR_KEYS])]);
  const among = (keys: readonly string[]): Record<string, unknown> =>
    Object.fromEntries(given.filter(([key]) => keys.includes(key)));
  return { test, counts: request.counts, testOptions: among(optionKeys), fdrOptions: among(FDR_KEYS) };
}
