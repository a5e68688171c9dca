import type { ProcedureInput } from "../classes/procedure-input.js";
import { TestedClasses } from "../classes/tested-classes.js";
import type { Warning } from "../errors.js";
import { isBound } from "../laws/nulls.js";
import { asUniform } from "./as-uniform.js";
import { cutWarning } from "./cut.js";
import type { RawEstimate } from "./estimator.js";
import { ESTIMATOR_TABLE, type EstimatorName } from "./estimators.js";
import type { Pi0Settings } from "./options.js";
import { clampShare, fewRowsWarnings } from "./safeguards.js";

export interface Pi0Estimate {
  /** In [0, 1], but for "doehler-meah", which has no cap. */
  pi0: number;
  method: EstimatorName;
  /** The λ that was used or chosen, or the τ values. Undefined for an estimator that has none. */
  lambda: number | number[] | undefined;
  epsilon: number | Float64Array | undefined;
  warnings: Warning[];
}

/** An F that is only a bound says nothing about where a true null's p-value falls. */
export const hasOnlyBounds = (pValues: ProcedureInput): pValues is TestedClasses =>
  pValues instanceof TestedClasses && isBound(pValues.nulls);

function rawEstimate(pValues: ProcedureInput, settings: Pi0Settings): RawEstimate {
  const estimator = ESTIMATOR_TABLE[settings.method];
  if (pValues.size === 0) return { pi0: 1 };
  if (!hasOnlyBounds(pValues)) return estimator.estimate(pValues, settings);
  return estimator.estimate(
    asUniform(pValues),
    typeof settings.epsilon === "object" ? { ...settings, epsilon: 0 } : settings,
  );
}

export function estimate(pValues: ProcedureInput, settings: Pi0Settings): Pi0Estimate {
  const { method } = settings;
  const { isUncapped } = ESTIMATOR_TABLE[method];
  const { pi0: raw, lambda, epsilon, warnings = [] } = rawEstimate(pValues, settings);
  const pi0 = isUncapped ? raw : clampShare(raw);
  const cut = cutWarning(pValues, " and π0 is taken as 1");
  if (cut) return { pi0: Math.max(pi0, 1), method, lambda, epsilon, warnings: [cut] };
  const fewRows = isUncapped ? [] : fewRowsWarnings(pValues.size);
  return { pi0, method, lambda, epsilon, warnings: [...warnings, ...fewRows] };
}
