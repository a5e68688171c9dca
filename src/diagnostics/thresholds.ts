import type { Warning } from "../errors.js";
import { asDoubles, badValue, type Column, checkColumn } from "../input/columns.js";
import { checkKeys, choice } from "../input/options.js";
import { TUNING_KEYS, type TuningOptions } from "../pi0/options.js";
import { sumTerms } from "../procedures/discrete/sums.js";
import { estimatedFdr, type Rule } from "../procedures/one-threshold.js";
import { checkFdrOptions, type FdrOptions } from "../procedures/options.js";
import { METHODS, PROCEDURES } from "../procedures/table.js";
import { censusOf, type Input, withEvidence } from "../tally/evidence.js";
import { rank, rowsUpTo } from "../tally/ranking.js";
import { pick } from "../tally/spread.js";
import { core } from "../wasm/generated/core.js";

export interface FdrAtOptions extends TuningOptions, Pick<FdrOptions, "pi0"> {
  method?: "bh" | "by" | "storey" | "chen-doerge";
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
  const values = asDoubles("thresholds", checkColumn("thresholds", thresholds));
  const bad = core.run(({ call }) => call.firstOutsideUnit(values, values.length, false));
  if (bad >= 0)
    throw badValue("invalid-p-value", "thresholds", bad, values[bad], "a threshold must be between 0 and 1");
  return values.map(Math.abs);
}

/**
 * The estimated FDR and positive FDR of rejecting every p-value up to each threshold t:
 * min(1, π0·m·t / max(R(t), 1)), and that over 1 − (1 − t)^m.
 *
 * @example fdrAt(tests, [0.001, 0.01]).fdr;
 */
export function fdrAt(input: Input, thresholds: Column, options: FdrAtOptions = {}): FdrAtResult {
  checkKeys(options, ["method", ...TUNING_KEYS, "pi0"]);
  const method = choice(
    "method",
    options.method,
    METHODS.filter((name) => PROCEDURES[name].rule),
    "chen-doerge",
  );
  const settings = checkFdrOptions(options);
  const grid = checkThresholds(thresholds);
  return withEvidence(input, (evidence) => {
    const rule = PROCEDURES[method].rule?.(evidence, settings) as Rule;
    const { ranking } = censusOf(evidence);
    const discoveries = grid.map((t) => rowsUpTo(ranking, t));
    const estimates = (positive: boolean): Float64Array =>
      grid.map((t, i) =>
        t > rule.limit ? 1 : Math.min(1, rule.rows && estimatedFdr({ ...rule, positive }, t, discoveries[i])),
      );
    return { pi0: rule.pi0, discoveries, fdr: estimates(false), pfdr: estimates(true), warnings: rule.warnings };
  });
}

/**
 * At each threshold t: the rows with p ≤ t, and how many the null laws predict, Σ F(t), if every null is true.
 *
 * @example pValueCdf(tests, [0.05, 0.5, 1]).expected;
 */
export function pValueCdf(input: Input, thresholds: Column): { observed: Float64Array; expected: Float64Array } {
  const grid = checkThresholds(thresholds);
  return withEvidence(input, (evidence) => {
    const census = censusOf(evidence);
    const { values, rankOf } = rank(grid, grid);
    const expected = pick(sumTerms(census, { isOdds: false }, values), rankOf);
    return { observed: grid.map((t) => rowsUpTo(census.ranking, t)), expected };
  });
}
