import { refuse } from "../errors.js";
import { type Input, type Law, STATISTIC_OPTIONS } from "./law.js";

const column = (label: string): Input => ({ label, kind: "column" });
const parameter = (label: string): Input => ({ label, kind: "parameter" });
const samples = (label: string): Input => ({ label, kind: "list" });

/** By the name that the pool, tallies and stored files use. */
export const LAWS = {
  "p-values": {
    title: "Continuous p-values",
    columns: { p: column("P-value") },
    options: {},
    kernel: (kernels) => kernels.useUniform(),
    isUniform: true,
  },
  fisher: {
    title: "Fisher's exact test",
    columns: {
      a: column("First sample, yes"),
      b: column("First sample, no"),
      c: column("Second sample, yes"),
      d: column("Second sample, no"),
    },
    options: {
      ...STATISTIC_OPTIONS,
      oddsRatio: {
        label: "Null odds ratio",
        help: "the null odds ratio",
        kind: "number",
        placeholder: "ratio",
        fallback: 1,
      },
      minOddsRatio: {
        label: "Least odds ratio",
        help: "test that the odds ratio differs from 1 by more than this factor",
        kind: "number",
        placeholder: "ratio",
        interval: "(1, 1e100]",
      },
    },
    rowOption: "oddsRatio",
    kernel: (kernels, { options: { minOddsRatio } }) =>
      minOddsRatio ? kernels.useMinOddsRatio(minOddsRatio as number) : kernels.useHypergeometric(),
    faults: { RangeTooLarge: () => "with minOddsRatio, a table's smallest margin may be at most 2^32" },
    checkOptions({ minOddsRatio, oddsRatio, alternative }): void {
      if (!minOddsRatio || (oddsRatio === 1 && alternative !== "blaker")) return;
      const other = oddsRatio === 1 ? "the alternative blaker" : "option ‹oddsRatio›";
      refuse(`Option ‹minOddsRatio› does not go with ${other}.`);
    },
    isBound: ({ options, alternative }) =>
      "minOddsRatio" in options && alternative !== "less" && alternative !== "greater",
    orientationBits: 2,
  },
  binomial: {
    title: "Exact binomial test",
    columns: { x: column("Successes"), n: column("Trials") },
    options: {
      ...STATISTIC_OPTIONS,
      probability: {
        label: "Null probability",
        help: "the null share of x",
        kind: "number",
        placeholder: "q",
        fallback: 0.5,
      },
    },
    rowOption: "probability",
    kernel: (kernels) => kernels.useBinomial(),
    faults: { AboveTrials: ([, n]) => `it must not exceed n, which is ${n}` },
  },
  "negative-binomial": {
    title: "Exact negative binomial test",
    columns: {
      x1: column("First group's sum"),
      x2: column("Second group's sum"),
      size1: parameter("First group's replicates over the dispersion"),
      size2: parameter("Second group's replicates over the dispersion"),
    },
    options: STATISTIC_OPTIONS,
    kernel: (kernels) => kernels.useBetaBinomial(),
    faults: { TotalTooLarge: () => "a row's total may be at most 2^31" },
  },
  poisson: {
    title: "Exact Poisson test",
    columns: { x: column("Count"), mean: parameter("Expected count") },
    options: STATISTIC_OPTIONS,
    kernel: (kernels) => kernels.usePoisson(),
  },
  "hardy-weinberg": {
    title: "Exact Hardy-Weinberg test",
    columns: {
      hom1: column("Homozygotes of one allele"),
      het: column("Heterozygotes"),
      hom2: column("Homozygotes of the other allele"),
    },
    options: STATISTIC_OPTIONS,
    kernel: (kernels) => kernels.useHardyWeinberg(),
  },
  "mantel-haenszel": {
    title: "Exact Mantel-Haenszel test",
    columns: { strata: { label: "A 2×2 table for each stratum", kind: "list", fields: ["a", "b", "c", "d"] } },
    options: STATISTIC_OPTIONS,
    kernel: (kernels, { shape: [strata = 1] }) => kernels.useMantelHaenszel(strata),
    faults: { RangeTooLarge: () => "the smallest margins of a row's strata may add up to at most 2^22" },
    listLimit: { most: 1000, items: "strata" },
    lawWidth: ([strata = 1]) => 1 + 3 * strata,
  },
  "rank-sum": {
    title: "Exact rank-sum test",
    columns: { first: samples("First group's samples"), second: samples("Second group's samples") },
    options: STATISTIC_OPTIONS,
    kernel: (kernels, { shape: [first = 1, second = 1] }) => kernels.useRankSum(first, second),
    listLimit: { most: 150, items: "samples" },
  },
  "signed-rank": {
    title: "Exact signed-rank test",
    columns: { differences: samples("The difference within each pair") },
    options: STATISTIC_OPTIONS,
    kernel: (kernels, { shape: [pairs = 1] }) => kernels.useSignedRank(pairs),
    listLimit: { most: 150, items: "pairs" },
  },
  permutation: {
    title: "Permutation p-values",
    columns: { p: column("P-value"), outcomes: parameter("Permutations drawn, plus one") },
    options: {},
    kernel: (kernels) => kernels.usePermutation(),
    faults: { OffSupport: () => "it must be k / outcomes for a whole k from 1 on" },
  },
  /** The outcome of each row's contest between labellings, as the statistics of ../design/ give it. */
  relabelling: {
    title: "Relabelling",
    columns: {
      height: column("The best score, in 256ths"),
      labellings: column("Labellings"),
      result: column("1 for a win of the true labels, 2 for a loss, or else 0"),
      winner: column("A bit for each sample that the best labelling puts in the second group"),
    },
    options: {},
    kernel: (kernels) => kernels.useContests(),
    procedure: "relabel",
  },
  custom: {
    title: "P-values with given supports",
    columns: { p: column("P-value"), supportIndex: parameter("Position of the support") },
    options: {},
    kernel(kernels, { supports }): void {
      if (supports) kernels.useCustom(supports.points, supports.starts, supports.starts.length - 1);
    },
    takesSupports: true,
  },
} satisfies Record<string, Law>;

export type LawName = keyof typeof LAWS;

export const lawOf = (name: LawName): Law => LAWS[name];

/** The options that some law takes. */
export const TEST_OPTION_KEYS = [...new Set(Object.values(LAWS).flatMap(({ options }) => Object.keys(options)))];
