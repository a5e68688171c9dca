import { numberIn } from "../../check/options.js";
import type { TestedClasses } from "../../classes/tested-classes.js";
import { withNulls } from "../../laws/nulls.js";
import { TIE } from "../../ties.js";
import type { ClassResults } from "../class-results.js";
import { harmonic, pi0For } from "../rules.js";
import type { ProcedureSettings } from "../settings.js";
import { applyCondition, type Condition } from "./condition.js";
import { findTau } from "./points.js";

/** Σ F(t) ≤ αk, step-up. */
const SUM_OF_CDFS: Condition = { term: { kind: "cdf" }, isTop: false, isStepUp: true, scale: 1, ceiling: 1 };

/** Heyse (2011). */
export function heyse(tested: TestedClasses, settings: ProcedureSettings): ClassResults {
  const estimate = pi0For(tested, settings);
  return applyCondition(tested, { ...SUM_OF_CDFS, scale: estimate.pi0 }, settings, estimate);
}

/** Döhler (2018): the discrete form of Benjamini and Yekutieli's procedure. */
export function discreteBy(tested: TestedClasses, settings: ProcedureSettings): ClassResults {
  return applyCondition(tested, { ...SUM_OF_CDFS, scale: harmonic(tested.size) }, settings);
}

/** Döhler, Durand and Roquain (2018). The adaptive forms use top sums. */
export const discreteBhUp =
  (isTop: boolean) =>
  (tested: TestedClasses, { alpha }: ProcedureSettings): ClassResults => {
    const tau = findTau(tested, alpha);
    const condition: Condition = { ...SUM_OF_CDFS, term: { kind: "cdf", tau }, isTop, ceiling: tau };
    return applyCondition(tested, condition, { alpha, adjusted: false });
  };

export const discreteBhDown =
  (isTop: boolean) =>
  (tested: TestedClasses, settings: ProcedureSettings): ClassResults =>
    applyCondition(tested, { ...SUM_OF_CDFS, term: { kind: "odds" }, isTop, isStepUp: false }, settings);

/** The discrete form of Blanchard and Roquain's procedure, from the same paper. */
export function discreteBr(tested: TestedClasses, settings: ProcedureSettings): ClassResults {
  const lambda = numberIn("lambda", settings.lambda, "[0, 1)", Math.min(settings.alpha, 1 - Number.EPSILON));
  const beyond = withNulls(tested.nulls, ({ call }) => call.firstPointBeyond(tested.laws, tested.lawCount, lambda));
  // Just far enough below that point for a p-value tied with it to be above the ceiling.
  const ceiling = tested.isUniform ? lambda : Math.min(1, beyond * (1 - 2 * TIE));
  return applyCondition(tested, { ...SUM_OF_CDFS, isTop: true, scale: 1 / (1 - lambda), ceiling }, settings);
}
