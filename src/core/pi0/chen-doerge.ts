import { badValue, sameLength } from "../check/columns.js";
import { pick, type RowSlots, sumBySlot } from "../classes/expand.js";
import { type ProcedureInput, rowCount, rowsAbove, testedClassesOf } from "../classes/procedure-input.js";
import { TestedClasses } from "../classes/tested-classes.js";
import { refuse } from "../errors.js";
import { core } from "../wasm/generated/core.js";
import { bootstrap } from "./bootstrap.js";
import type { RawEstimate, Tuning } from "./estimator.js";
import { brief, clampShare } from "./safeguards.js";
import { DEFAULT_LAMBDA, shareOfNulls } from "./share.js";
import { smoother } from "./smoother.js";

const SUSPICIOUS_DROP = 0.8;

/** The sum of ε over the rows of each item. `chenDoerge` has checked that there is one ε a row. */
export function sumEpsilon(tested: TestedClasses, layout: RowSlots, epsilon: Float64Array): Float64Array {
  const sums = pick(sumBySlot(layout, epsilon), layout.slots);
  if (!sums.includes(Number.NaN)) return sums;
  const row = epsilon.findIndex((value, i) => Number.isNaN(value) && tested.lawOfRow(i) >= 0);
  throw badValue("invalid-option", "epsilon", row, Number.NaN, "it may be missing only where the row is");
}

/** Σ ε(λ − F(λ)). */
function correction(pValues: ProcedureInput, lambda: number, epsilon: number | Float64Array): number {
  if (typeof epsilon !== "number") sameLength({ p: { length: rowCount(pValues) }, epsilon });
  if (epsilon === 0 || !(pValues instanceof TestedClasses)) return 0;
  const isCommon = typeof epsilon === "number";
  const weights = isCommon ? pValues.lawRows : pValues.sumByLaw(sumEpsilon(pValues, pValues.layout, epsilon));
  const shortfall = core.run(({ call }) => call.sumShortfall(pValues.cdfAt(lambda), weights, weights.length, lambda));
  return isCommon ? epsilon * shortfall : shortfall;
}

export function chenDoerge(pValues: ProcedureInput, tuning: Tuning): RawEstimate {
  const { lambda, epsilon, finiteSample } = tuning;
  if (Array.isArray(lambda)) {
    const message =
      'Only chen-doerge-heyse and biswas-chattopadhyay take a list as lambda. Give one number, "bootstrap" or "smoother".';
    refuse(message);
  }
  if (lambda === "bootstrap" || epsilon === "bootstrap") {
    if (lambda === "smoother" || typeof epsilon === "object") {
      refuse("The bootstrap goes with neither the smoother nor an epsilon for each row.");
    }
    return checked(bootstrap(testedClassesOf(pValues), lambda ?? "bootstrap", epsilon, tuning), pValues, tuning);
  }
  const at = (cut: number): number =>
    shareOfNulls(rowsAbove(pValues, cut), correction(pValues, cut, epsilon), pValues.size, cut, finiteSample);
  if (lambda === "smoother") return checked({ ...smoother(pValues, at), epsilon }, pValues, tuning);
  return { pi0: at(lambda ?? DEFAULT_LAMBDA), lambda: lambda ?? DEFAULT_LAMBDA, epsilon };
}

/**
 * The correction is charged to false nulls too, and near λ = 1 it is divided by almost nothing. With low counts a tuned
 * λ can therefore take the estimate far below the truth.
 */
function checked(tuned: RawEstimate, pValues: ProcedureInput, tuning: Tuning): RawEstimate {
  const { epsilon = 0 } = tuned;
  if (epsilon === 0 || !(pValues instanceof TestedClasses) || pValues.isUniform) return tuned;
  const usual = clampShare(chenDoerge(pValues, { ...tuning, lambda: DEFAULT_LAMBDA, epsilon }).pi0);
  if (tuned.pi0 >= SUSPICIOUS_DROP * usual) return tuned;
  const message = `Tuning λ took π0 from ${brief(usual)} down to ${brief(clampShare(tuned.pi0))}, which with low counts is an overcorrection. Keep λ = ${DEFAULT_LAMBDA}, or tune it with storey.`;
  return { ...tuned, warnings: [...(tuned.warnings ?? []), { code: "tuning-overcorrects", message }] };
}

export const storey = (pValues: ProcedureInput, tuning: Tuning): RawEstimate =>
  chenDoerge(pValues, { ...tuning, epsilon: 0 });
