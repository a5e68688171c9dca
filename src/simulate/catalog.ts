import type { SimulatedTest } from "./layouts.js";

export interface SimulateOptions {
  rows?: number;
  /** The share of true nulls. Exactly ⌊rows × pi0⌋ rows are. */
  pi0?: number;
  /** A whole number, 1 by default. The same seed and options give the same data on every platform. */
  seed?: number;
  /** `chen-doerge-1` to `-3`: the share of the changed rows whose change is small. */
  smallEffects?: number;
  /** `two-sample`, `replicates` and `regions`: the mean number of trials in a sample. */
  depth?: number;
  /** `two-sample` and `negative-binomial-power`: the odds ratio of a changed row. */
  oddsRatio?: number;
  /** `two-sample` and `storey-dependent`: the correlation within a block. */
  correlation?: number;
  /** `two-sample`: the rows in a block. */
  blockSize?: number;
  /** `negative-binomial-power`: the first group's chance of success. */
  probability?: number;
  /** `negative-binomial-power`: one replicate's size, which is 1 / dispersion. */
  size?: number;
  /** `replicates` and `regions`: the samples in each group. */
  replicates?: number;
  /** `replicates`: the median over sites of the correlation between two reads of one sample. */
  rho?: number;
  /** `replicates` and `regions`: pairs or batches, which cut each group into consecutive parts and shift its levels. */
  strata?: number;
  /** `regions`: the regions that change. */
  planted?: number;
}

export interface Design {
  test: SimulatedTest;
  summary: string;
  /** The options that the design takes besides `seed`, with their defaults. */
  defaults: SimulateOptions;
}

const design = <Test extends SimulatedTest>(
  test: Test,
  summary: string,
  rows: number,
  pi0: number,
  own: SimulateOptions = {},
): Design & { test: Test } => ({ test, summary, defaults: { rows, pi0, ...own } });

const LARGE_EFFECTS = { smallEffects: 0 };
const TWO_SAMPLE = { depth: 10, oddsRatio: 20, correlation: 0, blockSize: 10 };
const POWER = { probability: 0.5, oddsRatio: 3, size: 1 };
const REPLICATES = { replicates: 3, depth: 30, rho: 0.025, strata: 0 };
const REGIONS = { rows: 60_000, planted: 150, replicates: 3, depth: 10, strata: 0 };

/** Every design that `simulate` knows. */
export const DESIGNS = {
  methylation: design("fisher", "cytosines on five chromosomes, with changed regions", 20_000, 0.8),
  replicates: design("proportion", "cytosines in two groups of replicates that vary", 10_000, 0.9, REPLICATES),
  regions: {
    test: "proportion" as const,
    summary: "CpGs in replicates, with planted regions",
    defaults: REGIONS as SimulateOptions,
  },
  expression: design("count-matrix", "RNA-Seq counts, 3 samples against 3", 26_222, 0.9),
  shallow: design("fisher", "tables with a mean depth of 30", 100_000, 0.9),
  deep: design("fisher", "tables with depths from 1,000 to 100,000", 100_000, 0.9),
  continuous: design("p-values", "uniform p-values, and changed ones to the power 8", 100_000, 0.9),
  "two-sample": design("fisher", "tables of any depth, effect and dependence", 5000, 0.8, TWO_SAMPLE),
  "chen-doerge-1": design("fisher", "2012 report, Simulation I", 10_000, 0.9, LARGE_EFFECTS),
  "chen-doerge-2": design("fisher", "2012 report, Simulation II", 10_000, 0.9, LARGE_EFFECTS),
  "chen-doerge-3": design("negative-binomial", "2012 report, Simulation III", 6000, 0.9, LARGE_EFFECTS),
  "weighted-binomial": design("binomial", "weighted paper, pairs of Poisson counts", 5000, 0.8),
  "weighted-fisher": design("fisher", "weighted paper, 50 trials a sample", 5000, 0.8),
  "weighted-negative-binomial": design("count-matrix", "weighted paper, low counts", 5000, 0.8),
  "negative-binomial-power": design("negative-binomial", "weighted paper, power study", 500, 0, POWER),
  "storey-independent": design("p-values", "Storey et al., independent statistics", 1000, 0.8),
  "storey-dependent": design("p-values", "Storey et al., blocks of 10", 3000, 0.8, { correlation: 0.4 }),
};

export type DesignName = keyof typeof DESIGNS;
