import { type ArrowVector, isArrowVector } from "../check/arrow.js";
import { isColumn } from "../check/columns.js";
import { checkOption, type Options } from "../check/option.js";
import { checkKeys, choice, invalidOption, numberIn } from "../check/options.js";
import { DiscreteFdrError, refuse } from "../errors.js";
import type { Tuning } from "../pi0/estimator.js";
import { ESTIMATORS, type EstimatorName } from "../pi0/estimators.js";
import { checkPi0Options, checkTuning, type Pi0Options, TUNING_OPTIONS, type TuningOptions } from "../pi0/options.js";
import { ERROR_RATES, type ErrorRate } from "./procedure.js";
import { GROUPINGS, type GroupLabels, type ProcedureSettings, WEIGHTS } from "./settings.js";
import { methodsFor, PROCEDURE_NAMES, PROCEDURES, type ProcedureName } from "./table.js";

export interface FdrOptions extends TuningOptions {
  /** The default is "chen-doerge". */
  method?: ProcedureName;
  /** The level at which to control the error rate, in (0, 1]. The default is 0.05. */
  alpha?: number;
  /** For exceedance: the share of false discoveries to stay within, in [0, 1). The default is 0.05. */
  proportion?: number;
  /** The number of tests in all, if only some are given. The others count as p = 1, as with `n` in R's `p.adjust`. */
  tests?: number;
  /** Controls the positive FDR, which is conditional on at least one discovery. */
  positive?: boolean;
  /** π0 itself, or how to estimate it, for "bh", "storey", "chen-doerge" and "heyse". */
  pi0?: number | EstimatorName | Pi0Options;
  /** For "weighted": how many groups to form (3 by default), or each row's label. */
  groups?: number | GroupLabels | ArrowVector;
  grouping?: (typeof GROUPINGS)[number];
  /** For "divergence" and "parameter" grouping: how many rows may be left to join the last group. */
  mergeSize?: number;
  weights?: (typeof WEIGHTS)[number];
  /** For "weighted": rows with more support points than this go to "storey" instead. */
  largeSupport?: number;
  /** False gives decisions only, which is faster. */
  adjusted?: boolean;
  /** Adds the bound that the k-th smallest p-value is held to, for each k. */
  criticalValues?: boolean;
}

export interface FdrSettings extends ProcedureSettings {
  method: ProcedureName;
}

/** Every option of the procedures. A procedure's descriptor names those that it uses. */
export const PROCEDURE_OPTIONS = {
  method: {
    label: "Method",
    help: "the procedure",
    kind: "choice",
    choices: PROCEDURE_NAMES,
    fallback: ERROR_RATES.FDR.method,
  },
  alpha: {
    label: "Level α",
    help: "the level at which to control the error rate",
    kind: "number",
    placeholder: "level",
    interval: "(0, 1]",
    fallback: 0.05,
  },
  proportion: {
    label: "Share of false discoveries γ",
    help: "exceedance methods: the share of false discoveries to stay within",
    kind: "number",
    placeholder: "share",
    interval: "[0, 1)",
    fallback: 0.05,
  },
  tests: {
    label: "Tests in all",
    help: "the number of tests in all, if the input lists only some; the others count as p = 1",
    kind: "count",
  },
  pi0: {
    label: "Share of true nulls π₀",
    help: "the share of true nulls: a number, or an estimator",
    kind: "number-or-name",
    interval: "(0, 1]",
    choices: ESTIMATORS,
  },
  ...TUNING_OPTIONS,
  positive: { label: "Positive FDR", help: "control the positive FDR (pFDR)", kind: "flag", fallback: false },
  groups: { label: "Groups", help: "weighted: the number of groups", kind: "count", least: 1, most: 1e5, fallback: 3 },
  grouping: {
    label: "Grouping",
    help: "weighted: how to form the groups",
    kind: "choice",
    choices: GROUPINGS,
    fallback: "quantile",
  },
  mergeSize: {
    label: "Rows left to merge",
    help: "weighted: how many rows may be left to join the last group",
    kind: "count",
    placeholder: "rows",
  },
  weights: { label: "Weights", help: "weighted: the weights", kind: "choice", choices: WEIGHTS, fallback: "plug-in" },
  largeSupport: {
    label: "Large support",
    help: "weighted: send rows with more support points to storey",
    kind: "count",
    placeholder: "points",
  },
  adjusted: { label: "Adjusted values", help: "decisions only, with NA for p_adjusted", kind: "flag", fallback: true },
  criticalValues: {
    label: "Critical values",
    help: "give the bound that the k-th smallest p-value is held to",
    kind: "flag",
    fallback: false,
  },
} satisfies Options;

export const FDR_KEYS = Object.keys(PROCEDURE_OPTIONS) as readonly (keyof FdrOptions)[];

/** These change what is controlled, so a procedure that does not use one refuses it. It ignores the others. */
export const BINDING_OPTIONS = ["positive", "pi0", "proportion"] as const;

function checkMethod(given: unknown, controls: ErrorRate | undefined): ProcedureName {
  if (!controls) return checkOption("method", PROCEDURE_OPTIONS.method, given) as ProcedureName;
  const valid = methodsFor(controls);
  const known = PROCEDURE_NAMES.find((name) => typeof given === "string" && name === given.toLowerCase());
  if (!known || PROCEDURES[known].controls === controls) {
    return known ?? choice("method", given, valid, ERROR_RATES[controls].method as ProcedureName);
  }
  const { name, call } = ERROR_RATES[PROCEDURES[known].controls];
  const message = `Method ${known} controls the ${name}: call ${call}. The methods of ${ERROR_RATES[controls].call} are ${valid.join(", ")}.`;
  throw new DiscreteFdrError("unknown-method", message, { value: given });
}

function checkPi0(pi0: FdrOptions["pi0"], method: ProcedureName, tuning: Tuning): FdrSettings["pi0"] {
  if (pi0 === undefined) return undefined;
  if (typeof pi0 === "string") return checkPi0Options({ method: pi0 }, undefined, tuning);
  if (typeof pi0 !== "object" || pi0 === null) return numberIn("pi0", pi0, PROCEDURE_OPTIONS.pi0.interval);
  return checkPi0Options(pi0, PROCEDURES[method].estimator, tuning);
}

function checkGroups(groups: unknown): FdrSettings["groups"] {
  if (isColumn(groups)) return isArrowVector(groups) ? (Array.from(groups) as GroupLabels) : groups;
  return checkOption("groups", PROCEDURE_OPTIONS.groups, groups) as number;
}

function refuseUnused(options: FdrOptions, method: ProcedureName): void {
  for (const option of BINDING_OPTIONS) {
    const takes = (name: ProcedureName): boolean => PROCEDURES[name].options.includes(option);
    if (options[option] === undefined || options[option] === false || takes(method)) continue;
    const message = `Method ${method} does not take the option ‹${option}›. These do: ${PROCEDURE_NAMES.filter(takes).join(", ")}.`;
    refuse(message);
  }
}

function checkTogether(settings: FdrSettings): FdrSettings {
  const { method, tests, criticalValues, epsilon, pi0 } = settings;
  const { lacksCriticalValues, needsOrientations, isForContests } = PROCEDURES[method];
  if (criticalValues && lacksCriticalValues) {
    refuse(`Method ${method} gives adjusted values, but no critical values.`);
  }
  if (tests === undefined) return settings;
  if (isForContests) throw invalidOption("tests", `left out for ${method}, which needs the rows that lose`, tests);
  if (needsOrientations)
    throw invalidOption("tests", `left out for ${method}, which needs the group of every row`, tests);
  if (criticalValues) throw invalidOption("criticalValues", "false with the option ‹tests›", true);
  if (isColumn(typeof pi0 === "object" ? pi0.epsilon : epsilon))
    throw invalidOption("epsilon", "one number with the option ‹tests›", epsilon);
  return settings;
}

/** With `controls`, only the procedures for that error rate are taken, and the default is theirs. */
export function checkFdrOptions(options: FdrOptions, controls?: ErrorRate): FdrSettings {
  checkKeys(options, FDR_KEYS);
  const method = checkMethod(options.method, controls);
  const tuning = checkTuning(options);
  refuseUnused(options, method);
  const settings: Record<string, unknown> = {
    ...tuning,
    method,
    pi0: checkPi0(options.pi0, method, tuning),
    groups: checkGroups(options.groups),
  };
  for (const name of FDR_KEYS) {
    if (!(name in settings)) settings[name] = checkOption(name, PROCEDURE_OPTIONS[name], options[name]);
  }
  if (!PROCEDURES[method].options.includes("proportion")) settings.proportion = undefined;
  return checkTogether(settings as unknown as FdrSettings);
}
