import { withNulls } from "../../exact/nulls.js";
import { numberIn } from "../../input/options.js";
import type { Census } from "../../tally/census.js";
import { TIE } from "../../ties.js";
import type { FdrSettings } from "../options.js";
import { harmonic, pi0For } from "../rules.js";
import type { Verdict } from "../verdict.js";
import { applyCondition, type Condition } from "./condition.js";
import { findTau } from "./points.js";

/** Σ F(t) ≤ αk, step-up. */
const SUM_OF_CDFS: Condition = { term: { isOdds: false }, isTop: false, isStepUp: true, scale: 1, ceiling: 1 };

/** Heyse (2011). */
export function heyse(census: Census, settings: FdrSettings): Verdict {
  const { pi0, warnings } = pi0For(census, settings);
  return { ...applyCondition(census, { ...SUM_OF_CDFS, scale: pi0 }, settings.alpha), pi0, warnings };
}

/** Döhler (2018): the discrete form of Benjamini and Yekutieli's procedure. */
export function discreteBy(census: Census, { alpha }: FdrSettings): Verdict {
  return applyCondition(census, { ...SUM_OF_CDFS, scale: harmonic(census.size) }, alpha);
}

/** Döhler, Durand and Roquain (2018). The adaptive forms use top sums. */
export const discreteBhUp =
  (isTop: boolean) =>
  (census: Census, { alpha }: FdrSettings): Verdict => {
    const tau = findTau(census, alpha);
    return applyCondition(census, { ...SUM_OF_CDFS, term: { isOdds: false, tau }, isTop, ceiling: tau }, alpha);
  };

export const discreteBhDown =
  (isTop: boolean) =>
  (census: Census, { alpha }: FdrSettings): Verdict =>
    applyCondition(census, { ...SUM_OF_CDFS, term: { isOdds: true }, isTop, isStepUp: false }, alpha);

/** The discrete form of Blanchard and Roquain's procedure, from the same paper. */
export function discreteBr(census: Census, { alpha, lambda: given }: FdrSettings): Verdict {
  const lambda = numberIn("lambda", given, "[0, 1)", Math.min(alpha, 1 - Number.EPSILON));
  const beyond = withNulls(census.nulls, ({ call }) => call.firstPointBeyond(census.laws, census.lawCount, lambda));
  // Just far enough below that point for a p-value tied with it to be above the ceiling.
  const ceiling = census.isUniform ? lambda : Math.min(1, beyond * (1 - 2 * TIE));
  return applyCondition(census, { ...SUM_OF_CDFS, isTop: true, scale: 1 / (1 - lambda), ceiling }, alpha);
}
