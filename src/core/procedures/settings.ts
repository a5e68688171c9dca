import type { Tuning } from "../pi0/estimator.js";
import type { Pi0Settings } from "../pi0/options.js";

export const GROUPINGS = ["quantile", "divergence", "parameter"] as const;
export const WEIGHTS = ["plug-in", "finite-sample"] as const;

export type GroupLabels = ArrayLike<string | number | bigint | null | undefined>;

/** Checked options, with their defaults. */
export interface ProcedureSettings extends Tuning {
  method: string;
  alpha: number;
  /** Set only for exceedance. */
  proportion: number | undefined;
  tests: number | undefined;
  positive: boolean;
  pi0: number | Pi0Settings | undefined;
  groups: number | GroupLabels;
  grouping: (typeof GROUPINGS)[number];
  mergeSize: number | undefined;
  weights: (typeof WEIGHTS)[number];
  largeSupport: number | undefined;
  adjusted: boolean;
  criticalValues: boolean;
}
