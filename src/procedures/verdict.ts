import type { Warning } from "../errors.js";
import { type Ranking, rowsInRanks } from "../tally/ranking.js";
import { type Layout, pick } from "../tally/spread.js";
import { countTiedOrBelow } from "../ties.js";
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

/** What a procedure found, apart from which rows. */
export interface Finding {
  pi0: number;
  threshold: number;
  discoveries: number;
  /** The least α that rejects a row, for a procedure whose levels do not depend on α. */
  leastLevel: number;
  warnings: Warning[];
  groups?: GroupSummary[];
  criticalValues?: () => Float64Array;
}

export interface Levels {
  /** The level of each item: it is rejected if that is at most α, and never if that is infinite. */
  levels(): Float64Array;
  /** The rows whose level is at most another α. */
  discoveriesAt(alpha: number): number;
}

export interface Verdict extends Finding, Levels {
  layout: Layout;
}

/** The outcome of stepping through a ranking. */
export interface Steps extends Levels {
  discoveries: number;
  leastLevel: number;
  /** The largest rejected value, or 0. */
  largestRejected: number;
}

/**
 * Applies the condition scale·demand ≤ αk, where there is a demand for each of the first ranks. The ranks beyond
 * those are never rejected.
 */
export function step(ranking: Ranking, demands: Float64Array, scale: number, isStepUp: boolean, alpha: number): Steps {
  const levels = new Float64Array(ranking.values.length);
  const rejected = core.run(({ call }) =>
    call.stepLevels(demands, ranking.cumulative, demands.length, levels.length, scale, isStepUp, alpha, output(levels)),
  );
  return {
    discoveries: rowsInRanks(ranking, rejected),
    leastLevel: levels[0] ?? Number.POSITIVE_INFINITY,
    largestRejected: rejected > 0 ? ranking.values[rejected - 1] : 0,
    levels: () => pick(levels, ranking.rankOf),
    discoveriesAt: (other) => rowsInRanks(ranking, countTiedOrBelow(levels, other)),
  };
}
