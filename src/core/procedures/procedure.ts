import type { ProcedureInput } from "../classes/procedure-input.js";
import type { TestedClasses } from "../classes/tested-classes.js";
import type { EstimatorName } from "../pi0/estimators.js";
import type { ClassResults } from "./class-results.js";
import type { Guarantee } from "./guarantees.js";
import type { Rule } from "./one-threshold.js";
import type { ProcedureSettings } from "./settings.js";

/** What a procedure can control, with the function that offers it and that function's default method. */
export const ERROR_RATES = {
  FDR: {
    name: "false discovery rate",
    meaning: "the expected share of discoveries that are false",
    call: "fdr",
    method: "chen-doerge",
  },
  FWER: {
    name: "family-wise error rate",
    meaning: "the chance of any false discovery",
    call: "fwer",
    method: "discrete-holm",
  },
  FDX: {
    name: "false discovery exceedance",
    meaning: "the chance that more than γ of the discoveries are false",
    call: "fdx",
    method: "dgr",
  },
} as const;

export type ErrorRate = keyof typeof ERROR_RATES;

/** The share of true nulls that a result assumed, its rows, and the options that adjusted values depend on. */
type RowTotals = { pi0: number; m: number; tests?: number; proportion?: number };

/** All that other code may know of a procedure. What also depends on the settings is in traits.ts. */
export interface Procedure {
  /** A plain name, for people. */
  label: string;
  controls: ErrorRate;
  /** With its default options and an exact test. */
  guarantee: Guarantee;
  /** The options that it uses, beside `alpha` and those that only shape the result. */
  options: readonly (keyof ProcedureSettings)[];
  /** Call it through `runProcedure`. */
  decide(tested: TestedClasses, settings: ProcedureSettings): ClassResults;
  /** Present if the procedure is the one-threshold rule, which plain p-values have a faster path for. */
  rule?(pValues: ProcedureInput, settings: ProcedureSettings): Rule;
  /** The rule's FDR(t) is this times t / R(t). */
  scaleOf?(summary: RowTotals): number;
  /** Turns the logarithms of the smallest p-values, ascending, into those of their adjusted values. */
  adjustLogs?(logs: Float64Array, cumulative: Float64Array, summary: RowTotals): void;
  lacksCriticalValues?: boolean;
  /** How it estimates π0 unless told otherwise. */
  estimator?: EstimatorName;
  /** It estimates π0 in a way of its own, from its first stage. */
  hasFirstStage?: boolean;
  /** It holds each p-value to its row's null law, and so does not assume F(t) ≤ t, which mid-p values break. */
  sumsNullLaws?: boolean;
  /** It sets aside the rows whose laws cannot reach significance. */
  filtersByLaw?: boolean;
  /** Then it has no adjusted values. */
  dependsOnAlpha?: boolean;
  /** Its λ is no cut for an estimate of π0, and is α by default. */
  hasOwnLambda?: boolean;
  /** It weights rows by group: it needs the rows of each orientation counted, and its threshold is on p × weight. */
  needsOrientations?: boolean;
  /** For a step-down procedure, which stops at once if no p-value can be small enough: the one to try then. */
  stepUpForm?: string;
  /** It decides contests between labellings, and nothing else. No list of methods for p-values has it. */
  isForContests?: boolean;
  /** `compare` runs it only when it is named. */
  isComparedOnRequest?: boolean;
}
