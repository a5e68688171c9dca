import { checkOption } from "../../core/check/option.js";
import { checkKeys } from "../../core/check/options.js";
import { designOfLists, labelsOf } from "../../core/design/design.js";
import { commonRho, findMoments, RHO } from "../../core/design/moments.js";
import { countsOfColumns, type ProportionSample } from "../../core/design/sample-columns.js";
import { columnsOf, STATISTICS } from "../../core/design/statistic.js";
import { nullsOf } from "../../core/laws/nulls.js";
import { lawOf } from "../../core/laws/table.js";
import type { FisherOptions } from "./fisher.js";
import { refuseOptionsAmong, runTest } from "./run-test.js";
import type { Tests } from "./tests.js";

/** Two groups of samples, with one row a site. */
export interface ProportionCounts {
  first: readonly ProportionSample[];
  second: readonly ProportionSample[];
}

export interface ProportionOptions extends FisherOptions {
  /** The common correlation between two reads of one sample, from 0 to 1. By default it is estimated. */
  rho?: number;
}

/** The columns are NaN where a group has no reads. */
export interface ProportionTests extends Tests {
  /** The common correlation, as given or estimated. A site whose replicates differ more is tested with a larger one. */
  rho: number;
  /** Each group's proportion, with a sample weighted by its effective reads. */
  level1: Float64Array;
  level2: Float64Array;
  /** So that `compare` claims no proof. */
  isApproximate: true;
  /** The second level less the first. */
  difference: Float64Array;
}

/** @internal */
export const proportionOptionKeys = (): string[] => ["rho", ...Object.keys(lawOf("fisher").options)];

/**
 * Tests each site for a difference in proportion between two groups of replicates. Each sample's counts are shrunk to
 * the independent reads that they are worth, after Rao and Scott (1992), and each group's sum goes to Fisher's test.
 * The null law is approximate.
 *
 * @example
 * const first = [{ x: [18], n: [20] }, { x: [15], n: [22] }];
 * const second = [{ x: [3], n: [19] }, { x: [6], n: [25] }];
 * proportionTest({ first, second }, { rho: 0.05 }).p[0]; // 0.000139835…
 */
export function proportionTest(counts: ProportionCounts, options: ProportionOptions = {}): ProportionTests {
  checkKeys(options, proportionOptionKeys());
  refuseOptionsAmong(counts);
  const { rho: given, ...fisherOptions } = options;
  nullsOf("fisher", fisherOptions);
  const { design, items } = designOfLists(counts, "samples { x, n }");
  const samples = countsOfColumns(design, items);
  for (const sample of items) refuseOptionsAmong(sample);
  const known = checkOption("rho", RHO, given) as number | undefined;
  const effects = [0, 1, 2].map(() => new Float64Array(samples.rows));
  const comparison = { counts: samples, labels: labelsOf(design), settings: {} };
  const rho = known ?? commonRho(findMoments(comparison));
  const tests = runTest(
    "fisher",
    columnsOf(STATISTICS.shrunken, { ...comparison, settings: { rho } }, effects),
    fisherOptions,
  );
  const [level1, level2, difference] = effects;
  return Object.assign(tests, { rho, isApproximate: true as const, level1, level2, difference });
}
