import { DiscreteFdrError } from "../errors.js";
import { censusOf, type Evidence, type RowInput, withRowEvidence } from "../tally/evidence.js";
import { PlainColumn } from "../tally/plain-column.js";
import { type RowDecisions, spreadLevels } from "../tally/spread.js";
import { checkFdrOptions, type FdrOptions, type FdrSettings } from "./options.js";
import { applyRuleToColumn } from "./plain.js";
import { type FdrSummary, summarize } from "./summary.js";
import { PROCEDURES } from "./table.js";
import type { Finding } from "./verdict.js";

export interface FdrResult extends FdrSummary {
  /** 1 for each discovery, in the order of the input. */
  rejected: Uint8Array;
  /** The least α that rejects each row: its q-value. NaN for a missing row. Absent where the method has none. */
  adjusted?: Float64Array;
  criticalValues?: Float64Array;
}

export const hasAdjusted = ({ adjusted, method }: FdrSettings): boolean =>
  adjusted && !PROCEDURES[method].dependsOnAlpha;

function decideRows(evidence: Evidence, settings: FdrSettings): [Finding, RowDecisions] {
  const { rule, decide } = PROCEDURES[settings.method];
  if (evidence instanceof PlainColumn && rule) {
    return applyRuleToColumn(evidence, rule(evidence, settings), settings.alpha, hasAdjusted(settings));
  }
  const verdict = decide(censusOf(evidence), settings);
  return [verdict, spreadLevels(verdict.layout, verdict.levels(), settings.alpha, hasAdjusted(settings))];
}

export function requestedCriticalValues(finding: Finding, settings: FdrSettings): Pick<FdrResult, "criticalValues"> {
  if (!settings.criticalValues) return {};
  if (finding.criticalValues) return { criticalValues: finding.criticalValues() };
  throw new DiscreteFdrError(
    "invalid-option",
    "There are no critical values with the options positive or largeSupport.",
  );
}

/**
 * Controls the false discovery rate. The default is Chen and Doerge's generalized procedure: Storey's q-values with an
 * estimate of π0 that allows for discrete nulls. In R, `p.adjust`, `qvalue`, `DiscreteFDR::discrete.BH` and others.
 *
 * @example fdr(fisherTest({ a, b, c, d }), { alpha: 0.05 }).discoveries;
 * @example fdr([0.001, 0.02, 0.9], { method: "bh" }).adjusted; // 0.003, 0.03, 0.9
 */
export function fdr(input: RowInput, options: FdrOptions = {}): FdrResult {
  const settings = checkFdrOptions(options);
  return withRowEvidence(input, (evidence) => {
    const [finding, decisions] = decideRows(evidence, settings);
    return { ...summarize(evidence, settings, finding), ...decisions, ...requestedCriticalValues(finding, settings) };
  });
}
