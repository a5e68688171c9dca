import { pick, type RowSlots } from "../classes/expand.js";
import { type Ranking, rowsInRanks } from "../classes/ranking.js";
import type { Warning } from "../errors.js";
import { countAtMost, countTiedOrBelow } from "../ties.js";
import { core } from "../wasm/generated/core.js";
import { output } from "../wasm/workspace.js";

export interface GroupSummary {
  label: string | number;
  size: number;
  pi0: number;
  /** Infinite if the group is estimated to be all null. */
  weight: number;
  discoveries: number;
}

/** How the labellings of the samples fared. */
export interface ContestSummary {
  /** The most that a row had. */
  labellings: number;
  /** It takes so many discoveries to make any. */
  fewestDiscoveries: number;
  /** Of the true labels. */
  wins: number;
  losses: number;
  /**
   * Where all labellings are taken: the rows with every sample that each has won, and those among them with a nominal p
   * below 0.001. `second` has the places of the samples in its second group.
   */
  byLabelling: { second: number[]; wins: number; clearWins: number }[];
}

/** What a procedure found, apart from which rows. */
export interface ProcedureSummary {
  pi0: number;
  threshold: number;
  discoveries: number;
  /** The least α that rejects a row, for a procedure whose adjusted values do not depend on α. */
  leastAlpha: number;
  warnings: Warning[];
  groups?: GroupSummary[];
  relabelling?: ContestSummary;
  /** m, if the procedure took more rows as missing than the test did. */
  rows?: number;
  criticalValues?: () => Float64Array;
}

export interface AdjustedValues {
  /** The adjusted value of each item: it is rejected if that is at most α, and never if that is infinite. */
  adjustedValues(): Float64Array;
  /** The rows whose adjusted value is at most another α. */
  discoveriesAt(alpha: number): number;
}

export interface ClassResults extends ProcedureSummary, AdjustedValues {
  layout: RowSlots;
}

/** The outcome of stepping through a ranking. */
export interface Steps extends AdjustedValues {
  discoveries: number;
  leastAlpha: number;
  /** The largest rejected value, or 0. */
  largestRejected: number;
}

/**
 * Applies the condition scale·bound ≤ αk, where there is a bound for each of the first ranks. The ranks beyond
 * those are never rejected.
 */
export function step(ranking: Ranking, bounds: Float64Array, scale: number, isStepUp: boolean, alpha: number): Steps {
  const adjustedValues = new Float64Array(ranking.values.length);
  core.run(({ call }) =>
    call.stepAdjusted(
      bounds,
      ranking.cumulative,
      bounds.length,
      adjustedValues.length,
      scale,
      isStepUp,
      alpha,
      output(adjustedValues),
    ),
  );
  return stepsOf(ranking, adjustedValues, alpha);
}

/** From the ranks' adjusted values, which ascend, and of which none misses α only by rounding. */
export function stepsOf(ranking: Ranking, adjustedValues: Float64Array, alpha: number): Steps {
  const rejected = countAtMost(adjustedValues, alpha);
  return {
    discoveries: rowsInRanks(ranking, rejected),
    leastAlpha: adjustedValues[0] ?? Number.POSITIVE_INFINITY,
    largestRejected: rejected > 0 ? ranking.values[rejected - 1] : 0,
    adjustedValues: () => pick(adjustedValues, ranking.rankOf),
    discoveriesAt: (other) => rowsInRanks(ranking, countTiedOrBelow(adjustedValues, other)),
  };
}
