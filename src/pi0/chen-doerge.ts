import { DiscreteFdrError } from "../errors.js";
import { badValue, commonLength } from "../input/columns.js";
import { Census } from "../tally/census.js";
import { censusOf, type Evidence, rowCount, rowsAbove } from "../tally/evidence.js";
import { type Layout, pick, sumBySlot } from "../tally/spread.js";
import { core } from "../wasm/generated/core.js";
import { bootstrap } from "./bootstrap.js";
import type { RawEstimate } from "./estimators.js";
import type { Tuning } from "./options.js";
import { brief, clampShare } from "./safeguards.js";
import { DEFAULT_LAMBDA, shareOfNulls } from "./share.js";
import { smoother } from "./smoother.js";

const SUSPICIOUS_DROP = 0.8;

/** The sum of ε over the rows of each item. */
export function sumEpsilon(census: Census, layout: Layout, epsilon: Float64Array): Float64Array {
  commonLength([
    ["p", census.rowCells()],
    ["epsilon", epsilon],
  ]);
  const sums = pick(sumBySlot(layout, epsilon), layout.slots);
  if (!sums.includes(Number.NaN)) return sums;
  const row = epsilon.findIndex((value, i) => Number.isNaN(value) && census.lawOfRow(i) >= 0);
  throw badValue("invalid-option", "epsilon", row, Number.NaN, "it may be missing only where the row is");
}

/** Σ ε(λ − F(λ)). */
function correction(evidence: Evidence, lambda: number, epsilon: number | Float64Array): number {
  if (typeof epsilon !== "number")
    commonLength([
      ["p", { length: rowCount(evidence) }],
      ["epsilon", epsilon],
    ]);
  if (epsilon === 0 || !(evidence instanceof Census)) return 0;
  const isCommon = typeof epsilon === "number";
  const weights = isCommon ? evidence.lawRows : evidence.sumByLaw(sumEpsilon(evidence, evidence.layout, epsilon));
  const shortfall = core.run(({ call }) => call.sumShortfall(evidence.cdfAt(lambda), weights, weights.length, lambda));
  return isCommon ? epsilon * shortfall : shortfall;
}

export function chenDoerge(evidence: Evidence, tuning: Tuning): RawEstimate {
  const { lambda, epsilon, finiteSample } = tuning;
  if (Array.isArray(lambda)) {
    const message =
      'Only chen-doerge-heyse and biswas-chattopadhyay take a list as lambda. Give one number, "bootstrap" or "smoother".';
    throw new DiscreteFdrError("invalid-option", message);
  }
  if (lambda === "bootstrap" || epsilon === "bootstrap") {
    if (lambda === "smoother" || typeof epsilon === "object") {
      throw new DiscreteFdrError(
        "invalid-option",
        "The bootstrap goes with neither the smoother nor an epsilon for each row.",
      );
    }
    return checked(bootstrap(censusOf(evidence), lambda ?? "bootstrap", epsilon, tuning), evidence, tuning);
  }
  const at = (cut: number): number =>
    shareOfNulls(rowsAbove(evidence, cut), correction(evidence, cut, epsilon), evidence.size, cut, finiteSample);
  if (lambda === "smoother") return checked({ ...smoother(evidence, at), epsilon }, evidence, tuning);
  return { pi0: at(lambda ?? DEFAULT_LAMBDA), lambda: lambda ?? DEFAULT_LAMBDA, epsilon };
}

/**
 * The correction is charged to false nulls too, and near λ = 1 it is divided by almost nothing. With low counts a tuned
 * λ can therefore take the estimate far below the truth.
 */
function checked(tuned: RawEstimate, evidence: Evidence, tuning: Tuning): RawEstimate {
  const { epsilon = 0 } = tuned;
  if (epsilon === 0 || !(evidence instanceof Census) || evidence.isUniform) return tuned;
  const usual = clampShare(chenDoerge(evidence, { ...tuning, lambda: DEFAULT_LAMBDA, epsilon }).pi0);
  if (tuned.pi0 >= SUSPICIOUS_DROP * usual) return tuned;
  const message = `Tuning λ took π0 from ${brief(usual)} down to ${brief(clampShare(tuned.pi0))}, which with low counts is an overcorrection. Keep λ = ${DEFAULT_LAMBDA}, or tune it with storey.`;
  return { ...tuned, warnings: [...(tuned.warnings ?? []), { code: "tuning-overcorrects", message }] };
}

export const storey = (evidence: Evidence, tuning: Tuning): RawEstimate =>
  chenDoerge(evidence, { ...tuning, epsilon: 0 });
