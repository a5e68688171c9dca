import { type ProcedureInput, rowsAbove } from "../classes/procedure-input.js";
import { TIE } from "../ties.js";
import type { RawEstimate } from "./estimator.js";
import { LAMBDA_GRID } from "./share.js";
import { smoothingWeights } from "./spline.js";

const DEGREES_OF_FREEDOM = 3;
let lastPointWeights: number[] | undefined;

/** A smoothing spline through the estimates at λ = 0.05, …, 0.95, read at the last. */
export function smoother(pValues: ProcedureInput, estimateAt: (lambda: number) => number): RawEstimate {
  const lambdas = LAMBDA_GRID.slice(1);
  const lambda = lambdas[lambdas.length - 1];
  if (rowsAbove(pValues, lambda * (1 - 2 * TIE)) === 0) {
    const message = `No p-value reaches ${lambda}, so the smoother has nothing to fit and π0 is taken as 1. Were the p-values filtered?`;
    return { pi0: 1, lambda, warnings: [{ code: "no-large-p", message }] };
  }
  lastPointWeights ??= smoothingWeights(lambdas.length, DEGREES_OF_FREEDOM)[lambdas.length - 1];
  return { pi0: lastPointWeights.reduce((sum, weight, i) => sum + weight * estimateAt(lambdas[i]), 0), lambda };
}
