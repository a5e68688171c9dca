// The rule FDR(t) = scale·t / max(R(t), 1) ≤ α, which all forms of BH and of Storey's procedure share.

import { type Ranking, rank, rowsUpTo } from "../classes/ranking.js";
import type { Warning } from "../errors.js";
import type { Core } from "../laws/nulls.js";
import { core } from "../wasm/generated/core.js";
import { output } from "../wasm/workspace.js";
import type { AdjustedValues, ProcedureSummary } from "./class-results.js";

export interface Rule {
  scale: number;
  rows: number;
  /** No t above this is considered. */
  limit: number;
  /** Divides FDR(t) by the chance of at least one discovery. */
  positive: boolean;
  pi0: number;
  warnings: Warning[];
}

export const plainRule = (rows: number, scale: number = rows): Rule => ({
  scale,
  rows,
  limit: 1,
  positive: false,
  pi0: 1,
  warnings: [],
});

/** The estimate at `t` when that rejects so many rows, before it is capped at 1. */
export function estimatedFdr({ scale, rows, positive }: Rule, t: number, discoveries: number): number {
  const bound = !positive ? t : t === 0 ? 1 / rows : t / -Math.expm1(rows * Math.log1p(-t));
  return (scale * bound) / Math.max(discoveries, 1);
}

/** The largest t whose estimate is at most α with so many discoveries. */
function largestThreshold(rule: Rule, alpha: number, discoveries: number): number {
  if (rule.rows === 0) return 0;
  const bound = Math.min(rule.limit, (alpha * Math.max(discoveries, 1)) / rule.scale);
  if (!rule.positive || estimatedFdr(rule, bound, discoveries) <= alpha) return bound;
  if (estimatedFdr(rule, 0, discoveries) > alpha) return 0;
  let [low, high] = [0, bound];
  for (let round = 0; round < 80; round++) {
    const middle = (low + high) / 2;
    if (estimatedFdr(rule, middle, discoveries) <= alpha) low = middle;
    else high = middle;
  }
  return low;
}

export function lineOfCriticalValues(
  rows: number,
  slope: number,
  limit: number,
  isTop = false,
  isOdds = false,
): Float64Array {
  const critical = new Float64Array(rows);
  core.run(({ call }) => call.criticalLine(slope, isTop, isOdds, limit, rows, output(critical)));
  return critical;
}

/** Makes the rule the kernels' current one for `work`, and sums up what that finds. */
export function withRule(workspace: Core, rule: Rule, alpha: number, work: () => void): ProcedureSummary {
  workspace.call.setRule(rule.scale, rule.limit, rule.positive ? rule.rows : 0, alpha);
  work();
  const totals = new Float64Array(3);
  workspace.call.readRuleSummary(output(totals));
  const [discoveries, largestRejected, leastAlpha] = totals;
  return {
    pi0: rule.pi0,
    // A p-value that meets the threshold exactly must not end up above it by rounding.
    threshold: Math.max(largestRejected, largestThreshold(rule, alpha, discoveries)),
    discoveries,
    leastAlpha,
    warnings: rule.warnings,
    criticalValues: rule.positive ? undefined : () => lineOfCriticalValues(rule.rows, alpha / rule.scale, rule.limit),
  };
}

export function applyRule(
  { p, counts }: { p: Float64Array; counts: Float64Array },
  rule: Rule,
  alpha: number,
): ProcedureSummary & AdjustedValues {
  const adjusted = new Float64Array(p.length);
  const summary = core.run((workspace) =>
    withRule(workspace, rule, alpha, () => {
      const values = workspace.hold(counts);
      workspace.call.adjustCounted(p, values, p.length);
      adjusted.set(values.view());
    }),
  );
  let ranking: Ranking | undefined;
  return {
    ...summary,
    adjustedValues: () => adjusted,
    discoveriesAt(other: number): number {
      if (other === alpha) return summary.discoveries;
      ranking ??= rank(adjusted, counts);
      return rowsUpTo(ranking, other);
    },
  };
}

/** The adjusted value at rank k is the least scale·p / R from k on. This works on their logarithms, in place. */
export function stepUpLogs(logs: Float64Array, cumulative: Float64Array, scale: number): void {
  for (let rank = logs.length - 1, least = 0; rank >= 0; rank--) {
    least = Math.min(least, logs[rank] + Math.log(scale / cumulative[rank]));
    logs[rank] = least;
  }
}
