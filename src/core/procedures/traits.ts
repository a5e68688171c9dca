// What follows from a procedure's descriptor together with its settings.
import { ESTIMATOR_TABLE } from "../pi0/estimators.js";
import { DEFAULT_LAMBDA } from "../pi0/share.js";
import { ESTIMATED_PI0, type Guarantee, INDEPENDENCE } from "./guarantees.js";
import type { FdrSettings } from "./options.js";
import { pi0Source } from "./rules.js";
import { PROCEDURES } from "./table.js";

/** False if the summary's π0 is only the 1 that stands for none. */
export function usesPi0({ method, pi0 }: Pick<FdrSettings, "method"> & { pi0?: unknown }): boolean {
  const { options, estimator, hasFirstStage = false } = PROCEDURES[method];
  return (pi0 !== undefined && options.includes("pi0")) || estimator !== undefined || hasFirstStage;
}

/** Whether the rows' null laws can change the result. */
export function usesNullLaws(settings: FdrSettings): boolean {
  const { sumsNullLaws, filtersByLaw, estimator } = PROCEDURES[settings.method];
  const source = pi0Source(settings, estimator);
  return Boolean(
    sumsNullLaws || filtersByLaw || (typeof source === "object" && ESTIMATOR_TABLE[source.method].usesNullLaws),
  );
}

/** Whether the rows' adjusted values at one α say nothing about another. */
export function isRunForEachAlpha({ method, lambda }: FdrSettings): boolean {
  const { dependsOnAlpha = false, hasOwnLambda = false } = PROCEDURES[method];
  return dependsOnAlpha || (hasOwnLambda && lambda === undefined);
}

/** The λ at which the procedure is going to ask for every law's F, if there is one. */
export function cdfPointOf(settings: FdrSettings): number | undefined {
  const source = pi0Source(settings, PROCEDURES[settings.method].estimator);
  if (typeof source === "number" || !ESTIMATOR_TABLE[source.method].asksForCdf) return undefined;
  const { lambda = DEFAULT_LAMBDA, epsilon } = source;
  return typeof lambda === "number" && epsilon !== 0 ? lambda : undefined;
}

export interface TestTraits {
  midP?: boolean;
  /** Its null laws are estimated, as with estimated dispersions. */
  isApproximate?: boolean;
}

function exactGuarantee({ method, pi0 }: FdrSettings, midP: boolean): Guarantee {
  const { guarantee, rule, sumsNullLaws } = PROCEDURES[method];
  if (guarantee.group === "none") return guarantee;
  if (midP && !sumsNullLaws) return { group: "none", text: "Not proven for mid-p values" };
  if (pi0 === undefined || !rule) return guarantee;
  if (typeof pi0 === "number") return { group: "asymptotic", text: "As bh, if the given π0 is at least the true one" };
  return ESTIMATOR_TABLE[pi0.method].isProvenWithBh ? INDEPENDENCE : ESTIMATED_PI0;
}

/** When the procedure controls its error rate, with these settings and on such a test. */
export function guaranteeOf(settings: FdrSettings, { midP = false, isApproximate }: TestTraits = {}): Guarantee {
  const exact = exactGuarantee(settings, midP);
  if (!isApproximate || PROCEDURES[settings.method].isForContests) return exact;
  if (exact.group === "none") return { group: "none", text: "None, and the test is approximate" };
  const rest = exact.group === "asymptotic" ? "is asymptotic" : exact.text.replace("Proven", "holds");
  return { group: "asymptotic", text: `The test is approximate; with an exact one, control ${rest}` };
}
