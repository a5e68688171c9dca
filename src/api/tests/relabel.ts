import { checkOption } from "../../core/check/option.js";
import { checkKeys, invalidOption, wholeNumber } from "../../core/check/options.js";
import { tallyRows } from "../../core/classes/tally-rows.js";
import { comparedOnly, type Design, designOfLists, labelsOf, withoutUnpaired } from "../../core/design/design.js";
import { commonRho, findMoments, RHO } from "../../core/design/moments.js";
import { checkLabellings, contestsOf } from "../../core/design/relabel.js";
import { countsOfColumns } from "../../core/design/sample-columns.js";
import { columnsOf, STATISTICS } from "../../core/design/statistic.js";
import type { Warning } from "../../core/errors.js";
import { nullsOf } from "../../core/laws/nulls.js";
import { checkRows } from "../../core/laws/rows.js";
import { type CountMatrix, listSamples } from "../../core/matrix/matrix.js";
import { relabelGenes } from "../../core/matrix/relabel-genes.js";
import type { ProportionCounts } from "./proportion.js";
import { refuseOptionsAmong } from "./run-test.js";
import { Tests } from "./tests.js";

export interface RelabelOptions {
  /** Each sample's pair or batch: those of `first`, and then those of `second`. */
  strata?: readonly (string | number)[];
  /** For designs with more than 35 labellings, of which each row draws some. The default is 1. */
  seed?: number;
}

export interface RelabelProportionOptions extends RelabelOptions {
  /** The common correlation between two reads of one sample, from 0 to 1. By default it is estimated. */
  rho?: number;
}

export interface RelabelCountOptions extends RelabelOptions {
  /** The default is "median-ratio". */
  normalize?: "median-ratio" | "tmm" | "total";
  /** By default it is estimated. */
  dispersion?: number;
}

/** `p` is the nominal p-value of the score. `fdr` does not rest on it, but on the contest between labellings. */
export interface RelabelledTests extends Tests {
  score: Float64Array;
  /** Names the samples that were left out for lack of a partner in their stratum. */
  sampleWarnings: Warning[];
}

export interface RelabelledProportions extends RelabelledTests {
  rho: number;
  /** Each group's proportion, within strata. */
  level1: Float64Array;
  level2: Float64Array;
  /** The second level less the first. */
  difference: Float64Array;
}

export interface RelabelledCounts extends RelabelledTests {
  /** For each compared sample, those of the first group first. */
  librarySizes: Float64Array;
  normFactors: Float64Array;
  commonDispersion: number;
  /** The second group over the first, within strata. */
  log2FoldChange: Float64Array;
}

/** @internal */
export const RELABEL_KEYS = {
  proportions: ["strata", "seed", "rho"],
  counts: ["strata", "seed", "normalize", "dispersion"],
};

function comparedSamples<Item>(
  lists: Record<"first" | "second", readonly Item[]>,
  what: string,
  { strata, seed }: RelabelOptions,
): { design: Design; items: Item[]; sampleWarnings: Warning[] } {
  refuseOptionsAmong(lists);
  wholeNumber("seed", seed, 0, 1);
  const { design: given, items } = designOfLists(lists, what);
  const isLabel = (label: unknown): boolean => typeof label === "string" || Number.isFinite(label);
  if (strata !== undefined && !(Array.isArray(strata) && strata.length === items.length && strata.every(isLabel)))
    throw invalidOption("strata", `a list of ${items.length} labels, one for each sample`, strata);
  const samples = given.samples.map((sample, i) => ({ ...sample, stratum: strata && String(strata[i]) }));
  const { design, warnings } = withoutUnpaired({ ...given, samples });
  checkLabellings(design);
  const { groups } = labelsOf(design);
  return { design: comparedOnly(design), items: items.filter((_, i) => groups[i] >= 0), sampleWarnings: warnings };
}

const testsOf = (contests: object, p: Float64Array, logP: Float64Array): Tests =>
  new Tests(tallyRows(nullsOf("relabelling", {}), checkRows("relabelling", contests, {})), { p, logP });

/**
 * Compares the proportions of two groups of replicates at each site by relabelling: the true labels compete with other
 * labellings of the samples. `fdr` then holds the false discovery rate without a model of how replicates vary.
 *
 * @example fdr(relabelProportions({ first, second }, { strata: [1, 2, 3, 1, 2, 3] })).discoveries;
 */
export function relabelProportions(
  counts: ProportionCounts,
  options: RelabelProportionOptions = {},
): RelabelledProportions {
  checkKeys(options, RELABEL_KEYS.proportions);
  const { design, items, sampleWarnings } = comparedSamples(counts, "samples { x, n }", options);
  const comparison = { counts: countsOfColumns(design, items), labels: labelsOf(design), settings: {} };
  const rho = (checkOption("rho", RHO, options.rho) as number | undefined) ?? (commonRho(findMoments(comparison)) || 0);
  const effects = Array.from({ length: STATISTICS.relabelled.effects }, () => new Float64Array(comparison.counts.rows));
  const [level1, level2, difference, score, p, logP] = effects;
  const contests = columnsOf(STATISTICS.relabelled, { ...comparison, settings: { rho, seed: options.seed } }, effects);
  return Object.assign(testsOf(contests, p, logP), { score, rho, level1, level2, difference, sampleWarnings });
}

/**
 * The same for each gene of a count matrix.
 *
 * @example fdr(relabelCounts({ first: untreated, second: treated }, { strata: donors })).discoveries;
 */
export function relabelCounts(matrix: CountMatrix, options: RelabelCountOptions = {}): RelabelledCounts {
  checkKeys(options, RELABEL_KEYS.counts);
  const { design, items, sampleWarnings } = comparedSamples(matrix, "columns, one a sample", options);
  const { columns, ...fit } = relabelGenes(listSamples(design, items), design, options);
  const [log2FoldChange, score, p, logP, ...contests] = columns;
  return Object.assign(testsOf(contestsOf(contests), p, logP), { ...fit, score, log2FoldChange, sampleWarnings });
}
