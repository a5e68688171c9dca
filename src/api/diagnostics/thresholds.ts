import { asDoubles, badValue, type Column } from "../../core/check/columns.js";
import { checkKeys, choice } from "../../core/check/options.js";
import { pick } from "../../core/classes/expand.js";
import { type ProcedureInput, testedClassesOf } from "../../core/classes/procedure-input.js";
import { rank, rowsUpTo } from "../../core/classes/ranking.js";
import type { Warning } from "../../core/errors.js";
import { withUnlisted } from "../../core/pi0/as-uniform.js";
import { TUNING_KEYS, type TuningOptions } from "../../core/pi0/options.js";
import { brief, floorEstimate } from "../../core/pi0/safeguards.js";
import { sumTerms } from "../../core/procedures/discrete/sums.js";
import { estimatedFdr, plainRule, type Rule } from "../../core/procedures/one-threshold.js";
import { checkFdrOptions, type FdrOptions } from "../../core/procedures/options.js";
import type { FdrSummary } from "../../core/procedures/summary.js";
import { METHODS, PROCEDURES } from "../../core/procedures/table.js";
import { core } from "../../core/wasm/generated/core.js";
import { type Input, withProcedureInput } from "../input.js";

export interface FdrAtOptions extends TuningOptions, Pick<FdrOptions, "pi0" | "tests"> {
  method?: "bh" | "by" | "storey" | "chen-doerge" | "doehler-meah";
}

/** Each column has a value for each threshold. */
export interface FdrAtResult {
  pi0: number;
  discoveries: Float64Array;
  fdr: Float64Array;
  pfdr: Float64Array;
  warnings: Warning[];
}

function checkThresholds(thresholds: Column): Float64Array {
  const values = asDoubles("thresholds", thresholds);
  const bad = core.run(({ call }) => call.firstOutsideUnit(values, values.length, false));
  if (bad >= 0)
    throw badValue("invalid-p-value", "thresholds", bad, values[bad], "a threshold must be between 0 and 1");
  return values.map(Math.abs);
}

function estimatesAt(input: Input, thresholds: Column, ruleOf: (pValues: ProcedureInput) => Rule): FdrAtResult {
  const grid = checkThresholds(thresholds);
  return withProcedureInput(input, (pValues) => {
    const rule = ruleOf(pValues);
    const { ranking } = testedClassesOf(pValues);
    const discoveries = grid.map((t) => rowsUpTo(ranking, t));
    const estimates = (positive: boolean): Float64Array =>
      grid.map((t, i) =>
        t > rule.limit ? 1 : Math.min(1, rule.rows && estimatedFdr({ ...rule, positive }, t, discoveries[i])),
      );
    return { pi0: rule.pi0, discoveries, fdr: estimates(false), pfdr: estimates(true), warnings: rule.warnings };
  });
}

/**
 * The estimated FDR and positive FDR of rejecting every p-value up to each threshold t:
 * min(1, π0·m·t / max(R(t), 1)), and that over 1 − (1 − t)^m.
 *
 * @example fdrAt(tests, [0.001, 0.01]).fdr;
 */
export function fdrAt(input: Input, thresholds: Column, options: FdrAtOptions = {}): FdrAtResult {
  checkKeys(options, ["method", ...TUNING_KEYS, "pi0", "tests"]);
  const withRules = METHODS.filter((name) => PROCEDURES[name].rule);
  const { rule } = PROCEDURES[choice("method", options.method, withRules, "chen-doerge")];
  const settings = checkFdrOptions(options);
  return estimatesAt(input, thresholds, (pValues) => rule?.(withUnlisted(pValues, settings.tests), settings) as Rule);
}

/**
 * The same, beside a procedure's result. Only the one-threshold rules estimate the FDR at a threshold, so for the others
 * it is BH's estimate with their π0. `by` says whose it is.
 */
export function estimateFdrAt(input: Input, thresholds: Column, summary: FdrSummary): FdrAtResult & { by: string } {
  const { method, m, tests = m } = summary;
  const { scaleOf } = PROCEDURES[method];
  // A first stage that rejects every row leaves an estimate of 0.
  const pi0 = summary.pi0 || floorEstimate(0, tests, 0, []);
  const rule = { ...plainRule(tests, scaleOf?.(summary) ?? pi0 * tests), pi0 };
  const by = scaleOf ? method : `bh${pi0 === 1 ? "" : ` with pi0 ${brief(pi0)}`}, not ${method}`;
  return { ...estimatesAt(input, thresholds, () => rule), by };
}

/**
 * At each threshold t: the rows with p ≤ t, and how many the null laws predict, Σ F(t), if every null is true.
 *
 * @example pValueCdf(tests, [0.05, 0.5, 1]).expected;
 */
export function pValueCdf(input: Input, thresholds: Column): { observed: Float64Array; expected: Float64Array } {
  const grid = checkThresholds(thresholds);
  return withProcedureInput(input, (pValues) => {
    const tested = testedClassesOf(pValues);
    const { values, rankOf } = rank(grid, grid);
    const expected = pick(sumTerms(tested, { kind: "cdf" }, values), rankOf);
    return { observed: grid.map((t) => rowsUpTo(tested.ranking, t)), expected };
  });
}
