import { type ProcedureInput, testedClassesOf } from "../classes/procedure-input.js";
import type { Warning } from "../errors.js";
import { CUT, cutWarning } from "../pi0/cut.js";
import type { ContestSummary, GroupSummary, ProcedureSummary } from "./class-results.js";
import type { FdrSettings } from "./options.js";
import type { ErrorRate } from "./procedure.js";
import { runProcedure } from "./run.js";
import { PROCEDURES, type ProcedureName } from "./table.js";
import { isRunForEachAlpha } from "./traits.js";

export interface FdrSummary {
  method: ProcedureName;
  /** The error rate that the method holds to α. */
  controls: ErrorRate;
  alpha: number;
  /** For exceedance: the share of false discoveries that is exceeded with a chance of at most α. */
  proportion?: number;
  /** The number of tests in all, if it was given. */
  tests?: number;
  /** The rows that are not missing. */
  m: number;
  /** The share of true nulls that the method assumed: 1 unless it estimates it. */
  pi0: number;
  /** The largest p-value that is or would be rejected. For "weighted" it bounds p times the weight. */
  threshold: number;
  discoveries: number;
  warnings: Warning[];
  /** For "weighted". */
  groups?: GroupSummary[];
  /** For "relabel". */
  relabelling?: ContestSummary;
}

/** Running a procedure again is slow, so the search stops at this relative width. */
const SEARCH_PRECISION = 0.002;

function searchLeastAlpha(pValues: ProcedureInput, settings: FdrSettings): number {
  const rejectsAt = (alpha: number): boolean =>
    runProcedure(testedClassesOf(pValues), { ...settings, alpha }).discoveries > 0;
  // With λ = α, the bound of "dbr" is α(1 − α)k, which falls again above 0.5.
  const starts = PROCEDURES[settings.method].hasOwnLambda ? [0.5, 0.75, 0.9, 0.99] : [1];
  const start = starts.find((alpha) => alpha > settings.alpha && rejectsAt(alpha));
  if (start === undefined) return Number.POSITIVE_INFINITY;
  let [low, high] = [settings.alpha, start];
  while (high > low * (1 + SEARCH_PRECISION)) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (rejectsAt(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** Three digits, never below the adjusted value, so that the printed α does reject. */
function roundUp(level: number): number {
  const nearest = Number(level.toPrecision(3));
  return nearest >= level * (1 - 1e-12)
    ? nearest
    : Number((nearest + 10 ** (Math.floor(Math.log10(level)) - 2)).toPrecision(3));
}

function nothingRejected(pValues: ProcedureInput, settings: FdrSettings, summary: ProcedureSummary): Warning {
  const isSearched = isRunForEachAlpha(settings);
  const level = Math.min(1, isSearched ? searchLeastAlpha(pValues, settings) : summary.leastAlpha);
  const advice =
    level < 1
      ? `The smallest α that rejects a row is ${isSearched ? "about " : ""}${roundUp(level)}.`
      : "No α below 1 would reject a row.";
  return { code: "no-discoveries", message: `Nothing is rejected at α = ${settings.alpha}. ${advice}`, level };
}

export function summarize(pValues: ProcedureInput, settings: FdrSettings, summary: ProcedureSummary): FdrSummary {
  const { pi0, threshold, discoveries, groups, relabelling, rows: m = pValues.size } = summary;
  const { method, alpha, proportion, tests } = settings;
  const warnings = [...summary.warnings];
  const cut =
    !relabelling && (tests ?? 0) <= m && !warnings.some(({ code }) => code === CUT) && cutWarning(pValues, "");
  if (cut) warnings.push(cut);
  if (discoveries === 0 && m > 0) warnings.push(nothingRejected(pValues, settings, summary));
  return {
    method,
    controls: PROCEDURES[method].controls,
    alpha,
    ...(proportion !== undefined && { proportion }),
    ...(tests !== undefined && { tests }),
    m,
    pi0,
    threshold,
    discoveries,
    warnings,
    ...(groups && { groups }),
    ...(relabelling && { relabelling }),
  };
}
