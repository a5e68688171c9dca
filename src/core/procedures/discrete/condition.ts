import type { Ranking } from "../../classes/ranking.js";
import type { TestedClasses } from "../../classes/tested-classes.js";
import { DiscreteFdrError } from "../../errors.js";
import { countTiedOrBelow, TIE } from "../../ties.js";
import { core } from "../../wasm/generated/core.js";
import { output } from "../../wasm/workspace.js";
import { type ClassResults, type Steps, step } from "../class-results.js";
import { lineOfCriticalValues } from "../one-threshold.js";
import type { ProcedureSettings } from "../settings.js";
import { lazyResults, type Stepper } from "./lazy-steps.js";
import { supportPoints } from "./points.js";
import { leastRanks, sumsOf, sumTerms, type Term, upperSums } from "./sums.js";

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

/** Among tied rows a step-up procedure is decided by the last k, and a step-down one by the first. */
function decidingRanks({ cumulative }: Ranking, usable: number, isStepUp: boolean): Float64Array {
  if (isStepUp) return cumulative.subarray(0, usable);
  const ranks = new Float64Array(usable).fill(1);
  for (let at = 1; at < usable; at++) ranks[at] += cumulative[at - 1];
  return ranks;
}

function stepperOf(
  tested: TestedClasses,
  { term, isTop, isStepUp, scale, ceiling }: Condition,
  alpha: number,
): Stepper {
  const { ranking, size } = tested;
  const { values } = ranking;
  const usable = countTiedOrBelow(values, ceiling);
  const ranks = isTop ? decidingRanks(ranking, usable, isStepUp) : null;
  const withLastRule = (sums: Float64Array, to: number): Float64Array =>
    term.tau !== undefined && to === values.length ? sums.fill(0, -1) : sums;
  const exactSums = (from: number, to: number): Float64Array =>
    withLastRule(sumsOf(tested, term, values.subarray(from, to), ranks?.subarray(from, to) ?? null), to);
  const stepThrough = (sums: Float64Array): Steps => step(ranking, sums, scale, isStepUp, alpha);
  return {
    usable,
    isStepUp,
    exactSums,
    upperSums: () => withLastRule(upperSums(tested, term, values.subarray(0, usable), ranks), usable),
    step: stepThrough,
    stepAll: () => stepThrough(exactSums(0, usable)),
    largestSum: isTop ? undefined : (level) => ((level * size) / scale) * (1 + 2 * TIE),
  };
}

/** For each k, the largest support point at which the condition holds, or 0. */
function criticalValues(
  tested: TestedClasses,
  { term, isTop, scale, ceiling }: Condition,
  alpha: number,
): Float64Array {
  const { size } = tested;
  const slope = alpha / scale;
  if (tested.isUniform) {
    const critical = lineOfCriticalValues(
      size,
      (slope * (1 - (term.tau ?? 0))) / (isTop ? 1 : size),
      ceiling,
      isTop,
      term.kind === "odds",
    );
    return term.tau === undefined ? critical : critical.fill(term.tau, -1);
  }
  const points = supportPoints(tested, -1, ceiling, 2 ** 16) ?? supportPoints(tested, -1, ceiling, MOST_POINTS);
  if (!points)
    throw new DiscreteFdrError(
      "limit-exceeded",
      "Critical values need at most 2^25 support points in all laws together.",
    );
  const bounds = isTop ? leastRanks(tested, term, points, slope) : sumTerms(tested, term, points);
  const critical = new Float64Array(size);
  core.run(({ call }) => call.criticalPoints(points, bounds, points.length, isTop ? 1 : slope, size, output(critical)));
  return term.tau === undefined ? critical : critical.fill(points.at(-1) ?? 0, -1);
}

export function applyCondition(
  tested: TestedClasses,
  condition: Condition,
  settings: Pick<ProcedureSettings, "alpha" | "adjusted">,
  { pi0, warnings }: Pick<ClassResults, "pi0" | "warnings"> = { pi0: 1, warnings: [] },
): ClassResults {
  const { alpha } = settings;
  const others = { pi0, warnings, criticalValues: () => criticalValues(tested, condition, alpha) };
  return lazyResults(tested, stepperOf(tested, condition, alpha), settings, others);
}
