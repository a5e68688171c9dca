import { DiscreteFdrError } from "../../errors.js";
import type { Census } from "../../tally/census.js";
import { countTiedOrBelow } from "../../ties.js";
import { core } from "../../wasm/generated/core.js";
import { output } from "../../wasm/workspace.js";
import { lineOfCriticalValues } from "../one-threshold.js";
import { step, type Verdict } from "../verdict.js";
import { supportPoints } from "./points.js";
import { leastRanks, sumTerms, type Term, topSums } from "./sums.js";

const MOST_POINTS = 2 ** 25;

/** scale·(sum of terms at t) ≤ αk, for t up to `ceiling`. With a τ in the term, k = m needs only t ≤ τ. */
export interface Condition {
  term: Term;
  /** Sums only the m − k + 1 largest terms. */
  isTop: boolean;
  isStepUp: boolean;
  scale: number;
  ceiling: number;
}

function demandsOf(census: Census, { term, isTop, isStepUp }: Condition, grid: Float64Array): Float64Array {
  if (!isTop) return sumTerms(census, term, grid);
  const lastRanks = census.ranking.cumulative.subarray(0, grid.length);
  if (isStepUp) return topSums(census, term, grid, lastRanks, 0);
  const rowsBefore = new Float64Array(grid.length + 1);
  rowsBefore.set(lastRanks, 1);
  return topSums(census, term, grid, rowsBefore.subarray(0, grid.length), 1);
}

/** For each k, the largest support point at which the condition holds, or 0. */
function criticalValues(census: Census, { term, isTop, scale, ceiling }: Condition, alpha: number): Float64Array {
  const { size } = census;
  const slope = alpha / scale;
  if (census.isUniform) {
    const critical = lineOfCriticalValues(
      size,
      (slope * (1 - (term.tau ?? 0))) / (isTop ? 1 : size),
      ceiling,
      isTop,
      term.isOdds,
    );
    return term.tau === undefined ? critical : critical.fill(term.tau, -1);
  }
  const points = supportPoints(census, -1, ceiling, 2 ** 16) ?? supportPoints(census, -1, ceiling, MOST_POINTS);
  if (!points)
    throw new DiscreteFdrError(
      "limit-exceeded",
      "Critical values need at most 2^25 support points in all laws together.",
    );
  const demands = isTop ? leastRanks(census, term, points, slope) : sumTerms(census, term, points);
  const critical = new Float64Array(size);
  core.run(({ call }) =>
    call.criticalPoints(points, demands, points.length, isTop ? 1 : slope, size, output(critical)),
  );
  return term.tau === undefined ? critical : critical.fill(points.at(-1) ?? 0, -1);
}

export function applyCondition(census: Census, condition: Condition, alpha: number): Verdict {
  const { ranking } = census;
  const grid = ranking.values.subarray(0, countTiedOrBelow(ranking.values, condition.ceiling));
  const demands = demandsOf(census, condition, grid);
  if (condition.term.tau !== undefined && grid.length === ranking.values.length) demands.fill(0, -1);
  const steps = step(ranking, demands, condition.scale, condition.isStepUp, alpha);
  return {
    ...steps,
    pi0: 1,
    threshold: steps.largestRejected,
    warnings: [],
    layout: census.layout,
    criticalValues: () => criticalValues(census, condition, alpha),
  };
}
