import type { ProcedureInput } from "../classes/procedure-input.js";
import type { Warning } from "../errors.js";
import { estimate } from "../pi0/estimate.js";
import { ESTIMATOR_TABLE, type EstimatorName } from "../pi0/estimators.js";
import type { Pi0Settings } from "../pi0/options.js";
import { floorEstimate } from "../pi0/safeguards.js";
import { plainRule, type Rule } from "./one-threshold.js";
import type { ProcedureSettings } from "./settings.js";

const EULER_GAMMA = 0.5772156649015329;

/** 1 + 1/2 + … + 1/m. From 1,000 on, the expansion is exact to the last bit. */
export function harmonic(m: number): number {
  if (m >= 1000) return Math.log(m) + EULER_GAMMA + 1 / (2 * m) - 1 / (12 * m ** 2) + 1 / (120 * m ** 4);
  let sum = 0;
  for (let k = m; k >= 1; k--) sum += 1 / k;
  return sum;
}

/** The π0 that the caller gave or asked for; failing that, the procedure's own estimator, or 1 if it has none. */
export const pi0Source = (settings: ProcedureSettings, estimator?: EstimatorName): number | Pi0Settings =>
  settings.pi0 ?? (estimator ? { ...settings, method: estimator } : 1);

export function pi0For(
  pValues: ProcedureInput,
  settings: ProcedureSettings,
  estimator?: EstimatorName,
): { pi0: number; warnings: Warning[]; limit: number } {
  const source = pi0Source(settings, estimator);
  if (typeof source === "number") return { pi0: source, warnings: [], limit: 1 };
  const { pi0, lambda, warnings } = estimate(pValues, source);
  // Storey's finite-sample proof needs the threshold to stay at or below λ.
  const isLimited = estimator && source.finiteSample && !ESTIMATOR_TABLE[estimator].isProvenWithBh;
  const limit = isLimited && typeof lambda === "number" ? lambda : 1;
  return { pi0: floorEstimate(pi0, pValues.size, settings.alpha, warnings), warnings, limit };
}

export const adaptiveRule =
  (estimator?: EstimatorName) =>
  (pValues: ProcedureInput, settings: ProcedureSettings): Rule => {
    const chosen = pi0For(pValues, settings, estimator);
    return { ...chosen, scale: chosen.pi0 * pValues.size, rows: pValues.size, positive: settings.positive };
  };

export const anyDependenceRule = ({ size }: ProcedureInput): Rule => plainRule(size, harmonic(size) * size);
