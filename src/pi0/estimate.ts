import type { Warning } from "../errors.js";
import { type Evidence, type Input, withEvidence } from "../tally/evidence.js";
import { ESTIMATOR_TABLE, type EstimatorName, type RawEstimate } from "./estimators.js";
import { checkPi0Options, type Pi0Options, type Pi0Settings } from "./options.js";
import { clampShare, fewRowsWarnings } from "./safeguards.js";

export interface Pi0Estimate {
  pi0: number;
  method: EstimatorName;
  /** The λ that was used or chosen, or the τ values. Undefined for an estimator that has none. */
  lambda: number | number[] | undefined;
  epsilon: number | Float64Array | undefined;
  warnings: Warning[];
}

export function estimate(evidence: Evidence, settings: Pi0Settings): Pi0Estimate {
  const { method } = settings;
  const raw: RawEstimate = evidence.size === 0 ? { pi0: 1 } : ESTIMATOR_TABLE[method](evidence, settings);
  const warnings = [...(raw.warnings ?? []), ...fewRowsWarnings(evidence.size)];
  return { pi0: clampShare(raw.pi0), method, lambda: raw.lambda, epsilon: raw.epsilon, warnings };
}

/**
 * Estimates π0, the share of rows whose null is true. The default is Storey's count of p-values above λ, less what the
 * discrete nulls add to it. In R, `fdrDiscreteNull::GenEstProp` or `qvalue::pi0est`.
 *
 * @example estimatePi0(fisherTest({ a, b, c, d }), { epsilon: 0.8 }).pi0;
 */
export function estimatePi0(input: Input, options: Pi0Options = {}): Pi0Estimate {
  const settings = checkPi0Options(options);
  const result = withEvidence(input, (evidence) => estimate(evidence, settings));
  return typeof result.epsilon === "object" ? { ...result, epsilon: result.epsilon.slice() } : result;
}
