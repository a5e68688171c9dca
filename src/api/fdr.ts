import { bySlot, emptyDecisions, expandDecisions, type RowDecisions } from "../core/classes/expand.js";
import { PlainColumn } from "../core/classes/plain-column.js";
import { type ProcedureInput, rowCount, testedClassesOf } from "../core/classes/procedure-input.js";
import type { ResultTable } from "../core/classes/results.js";
import type { TestedClasses } from "../core/classes/tested-classes.js";
import { refuse } from "../core/errors.js";
import { type LawName, lawOf } from "../core/laws/table.js";
import type { ProcedureSummary } from "../core/procedures/class-results.js";
import { checkFdrOptions, type FdrOptions, type FdrSettings } from "../core/procedures/options.js";
import { applyRuleToColumn } from "../core/procedures/plain.js";
import type { ErrorRate } from "../core/procedures/procedure.js";
import { ruleForColumn, runProcedure } from "../core/procedures/run.js";
import { type FdrSummary, summarize } from "../core/procedures/summary.js";
import { PROCEDURES } from "../core/procedures/table.js";
import type { TestTraits } from "../core/procedures/traits.js";
import { core } from "../core/wasm/generated/core.js";
import { type RowInput, withRowInput } from "./input.js";
import { checkInto, type RowOptions } from "./into.js";
import { Tests } from "./tests/tests.js";

export interface FdrResult extends FdrSummary {
  /** 1 for each discovery, in the order of the input. */
  rejected: Uint8Array;
  /** The least α that rejects each row: its q-value. NaN for a missing row. Absent where the method has none. */
  adjusted?: Float64Array;
  criticalValues?: Float64Array;
  /** The test's null laws were estimated, so the error rate is approximate under every method. */
  isApproximate?: true;
}

export const hasAdjusted = ({ adjusted, method }: FdrSettings): boolean =>
  adjusted && !PROCEDURES[method].dependsOnAlpha;

function decideRows(pValues: ProcedureInput, settings: FdrSettings, decisions: RowDecisions): ProcedureSummary {
  const { alpha } = settings;
  if (pValues instanceof PlainColumn) {
    const rule = ruleForColumn(pValues, settings);
    if (rule) return applyRuleToColumn(pValues, rule, alpha, decisions);
  }
  const results = runProcedure(testedClassesOf(pValues), settings);
  expandDecisions(results.layout, results.adjustedValues(), alpha, decisions);
  return results;
}

function requestedCriticalValues(summary: ProcedureSummary, settings: FdrSettings): Pick<FdrResult, "criticalValues"> {
  if (!settings.criticalValues) return {};
  if (summary.criticalValues) return { criticalValues: summary.criticalValues() };
  refuse("There are no critical values with the options positive or largeSupport.");
}

export interface ClassDecision extends Pick<FdrResult, "criticalValues"> {
  summary: FdrSummary;
  /** By the ids of the tested classes. */
  results: ResultTable;
}

/** @internal The decide stage, for classes that were only counted. */
export function decideClasses(tested: TestedClasses, settings: FdrSettings): ClassDecision {
  return core.run(() => {
    const found = runProcedure(tested, settings);
    const results = {
      encodedP: bySlot(tested.layout, tested.classes.encodedP),
      adjustedValues: bySlot(found.layout, found.adjustedValues()),
      idShift: tested.orientationBits,
      shift: found.layout.shift,
      alpha: settings.alpha,
      hasAdjusted: hasAdjusted(settings),
    };
    return { summary: summarize(tested, settings, found), results, ...requestedCriticalValues(found, settings) };
  });
}

/** @internal A law that only one procedure decides has that as its default. */
export function withOwnMethod(law: LawName, options: FdrOptions): FdrOptions {
  const { procedure } = lawOf(law);
  return procedure && options?.method === undefined ? { ...options, method: procedure } : options;
}

/** @internal `fdr` and its siblings. Without an error rate, it takes every procedure. */
export function control(controls: ErrorRate | undefined, input: RowInput, options: FdrOptions & RowOptions): FdrResult {
  const hasInto = typeof options === "object" && options !== null && "into" in options;
  const { into, ...others }: FdrOptions & RowOptions = hasInto ? options : {};
  const law = input instanceof Tests ? Tests.testedClassesOf(input).nulls.test : "p-values";
  const settings = checkFdrOptions(withOwnMethod(law, hasInto ? others : options), controls);
  return withRowInput(input, (pValues) => {
    const rows = rowCount(pValues);
    if (into !== undefined) {
      const inputs = [pValues instanceof PlainColumn ? pValues.p : undefined, others];
      checkInto(into, ["adjusted", "rejected"], rows, hasAdjusted(settings), inputs);
    }
    const decisions = emptyDecisions(rows, hasAdjusted(settings), into);
    const summary = decideRows(pValues, settings, decisions);
    const approximate = (input as TestTraits).isApproximate && { isApproximate: true as const };
    return {
      ...summarize(pValues, settings, summary),
      ...approximate,
      ...decisions,
      ...requestedCriticalValues(summary, settings),
    };
  });
}

/**
 * Controls the false discovery rate. The default is Chen and Doerge's generalized procedure: Storey's q-values with an
 * estimate of π0 that allows for discrete nulls. In R, `p.adjust`, `qvalue`, `DiscreteFDR::discrete.BH` and others.
 *
 * @example fdr(fisherTest({ a, b, c, d }), { alpha: 0.05 }).discoveries;
 * @example fdr([0.001, 0.02, 0.9], { method: "bh" }).adjusted; // 0.003, 0.03, 0.9
 */
export function fdr(input: RowInput, options: FdrOptions & RowOptions = {}): FdrResult {
  return control("FDR", input, options);
}
