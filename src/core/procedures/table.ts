import type { EstimatorName } from "../pi0/estimators.js";
import { TUNING_KEYS } from "../pi0/options.js";
import { gilbert } from "./discrete/gilbert.js";
import { discreteBhDown, discreteBhUp, discreteBr, discreteBy, heyse } from "./discrete/methods.js";
import { exceedance } from "./exceedance.js";
import {
  ANY_DEPENDENCE,
  ESTIMATED_PI0,
  INDEPENDENCE,
  POSITIVE_DEPENDENCE,
  provenUnder,
  UNPROVEN,
} from "./guarantees.js";
import { applyRule, stepUpLogs } from "./one-threshold.js";
import type { ErrorRate, Procedure } from "./procedure.js";
import { relabel } from "./relabel.js";
import { adaptiveRule, anyDependenceRule, harmonic } from "./rules.js";
import { twoStage } from "./two-stage.js";
import { weighted } from "./weighted/weighted.js";

type Parts = Omit<Procedure, "label" | "guarantee" | "controls"> & { controls: "FDR" };

const FDR = { controls: "FDR", options: [] } as const;
const DISCRETE_FDR = { ...FDR, sumsNullLaws: true, guarantee: INDEPENDENCE };

const NULLS_APART = provenUnder("independence of the true nulls from the false ones");

const oneThreshold = (rule: NonNullable<Procedure["rule"]>, scaleOf: NonNullable<Procedure["scaleOf"]>): Parts => ({
  ...FDR,
  rule,
  scaleOf,
  adjustLogs: (logs, cumulative, summary) => stepUpLogs(logs, cumulative, scaleOf(summary)),
  decide: (tested, settings) => ({
    ...applyRule(tested, rule(tested, settings), settings.alpha),
    layout: tested.layout,
  }),
});

const adaptiveBh = (estimator?: EstimatorName, ...tuning: Procedure["options"]): Parts => ({
  ...oneThreshold(adaptiveRule(estimator), ({ pi0, m, tests = m }) => pi0 * tests),
  estimator,
  options: ["pi0", "positive", ...tuning],
});

const table = {
  bh: { ...adaptiveBh(), label: "Benjamini-Hochberg", guarantee: POSITIVE_DEPENDENCE },
  by: {
    ...oneThreshold(anyDependenceRule, ({ m, tests = m }) => harmonic(tests) * tests),
    label: "Benjamini-Yekutieli",
    guarantee: ANY_DEPENDENCE,
  },
  storey: {
    ...adaptiveBh("storey", "lambda", "finiteSample", "seed"),
    label: "Storey's q-values",
    guarantee: { group: "asymptotic", text: "Asymptotic; proven under independence with finiteSample" },
  },
  "chen-doerge": {
    ...adaptiveBh("chen-doerge", ...TUNING_KEYS),
    label: "Chen-Doerge q-values for counts",
    guarantee: ESTIMATED_PI0,
  },
  "two-stage": {
    ...FDR,
    label: "Two-stage Benjamini-Hochberg",
    guarantee: INDEPENDENCE,
    decide: twoStage,
    hasFirstStage: true,
    dependsOnAlpha: true,
  },
  weighted: {
    ...FDR,
    label: "Weighted by groups of rows",
    guarantee: UNPROVEN,
    options: [...TUNING_KEYS, "groups", "grouping", "mergeSize", "weights", "largeSupport"],
    decide: weighted,
    estimator: "chen-doerge",
    needsOrientations: true,
  },
  gilbert: {
    ...FDR,
    label: "Gilbert: BH on the rows that can be significant",
    guarantee: POSITIVE_DEPENDENCE,
    decide: gilbert,
    filtersByLaw: true,
    dependsOnAlpha: true,
  },
  heyse: { ...DISCRETE_FDR, label: "Heyse's discrete BH", guarantee: UNPROVEN, options: ["pi0"], decide: heyse },
  "dbh-up": { ...DISCRETE_FDR, label: "Discrete BH, step-up", decide: discreteBhUp(false), dependsOnAlpha: true },
  "dbh-down": { ...DISCRETE_FDR, label: "Discrete BH, step-down", decide: discreteBhDown(false), stepUpForm: "dbh-up" },
  "adbh-up": {
    ...DISCRETE_FDR,
    label: "Adaptive discrete BH, step-up",
    decide: discreteBhUp(true),
    dependsOnAlpha: true,
  },
  "adbh-down": {
    ...DISCRETE_FDR,
    label: "Adaptive discrete BH, step-down",
    decide: discreteBhDown(true),
    stepUpForm: "adbh-up",
  },
  dbr: {
    ...DISCRETE_FDR,
    label: "Discrete Blanchard-Roquain",
    options: ["lambda"],
    decide: discreteBr,
    hasOwnLambda: true,
  },
  dby: { ...DISCRETE_FDR, label: "Discrete Benjamini-Yekutieli", guarantee: ANY_DEPENDENCE, decide: discreteBy },
  "doehler-meah": {
    ...adaptiveBh("doehler-meah"),
    label: "Döhler-Meah: BH with a discrete estimate of π₀",
    guarantee: INDEPENDENCE,
    options: ["lambda"],
    isComparedOnRequest: true,
  },
  relabel: {
    ...FDR,
    label: "Relabelling the samples",
    guarantee: {
      group: "independence",
      text: "Proven if an unchanged row's samples are exchangeable within strata, and rows are independent and have the same samples; measured otherwise",
    },
    options: ["seed"],
    decide: relabel,
    isForContests: true,
    lacksCriticalValues: true,
    isComparedOnRequest: true,
  },

  bonferroni: { ...exceedance("FWER", { isSingleStep: true }), label: "Bonferroni", guarantee: ANY_DEPENDENCE },
  holm: { ...exceedance("FWER", {}), label: "Holm", guarantee: ANY_DEPENDENCE },
  "discrete-bonferroni": {
    ...exceedance("FWER", { sums: "all", isSingleStep: true }),
    label: "Discrete Bonferroni",
    guarantee: ANY_DEPENDENCE,
  },
  "discrete-sidak": {
    ...exceedance("FWER", { sums: "all", isSingleStep: true, isBinomial: true }),
    label: "Discrete Šidák",
    guarantee: INDEPENDENCE,
  },
  "discrete-holm": { ...exceedance("FWER", { sums: "remaining" }), label: "Discrete Holm", guarantee: ANY_DEPENDENCE },

  "lehmann-romano": { ...exceedance("FDX", {}), label: "Lehmann-Romano", guarantee: NULLS_APART },
  "guo-romano": { ...exceedance("FDX", { isBinomial: true }), label: "Guo-Romano", guarantee: INDEPENDENCE },
  dlr: { ...exceedance("FDX", { sums: "largest" }), label: "Discrete Lehmann-Romano", guarantee: NULLS_APART },
  dgr: {
    ...exceedance("FDX", { sums: "largest", isBinomial: true }),
    label: "Discrete Guo-Romano",
    guarantee: INDEPENDENCE,
  },
} satisfies Record<string, Procedure>;

export type ProcedureName = keyof typeof table;
/** The procedures that control one error rate. */
export type MethodFor<Rate extends ErrorRate> = {
  [Name in ProcedureName]: (typeof table)[Name]["controls"] extends Rate ? Name : never;
}[ProcedureName];
export type MethodName = ProcedureName;

export const PROCEDURES: Record<ProcedureName, Procedure> = table;
export const PROCEDURE_NAMES = Object.keys(PROCEDURES) as readonly ProcedureName[];

export const methodsFor = <Rate extends ErrorRate>(rate: Rate): readonly MethodFor<Rate>[] =>
  PROCEDURE_NAMES.filter(
    (name) => PROCEDURES[name].controls === rate && !PROCEDURES[name].isForContests,
  ) as MethodFor<Rate>[];

export const METHODS: readonly MethodName[] = methodsFor("FDR");
export const FWER_METHODS: readonly MethodFor<"FWER">[] = methodsFor("FWER");
export const FDX_METHODS: readonly MethodFor<"FDX">[] = methodsFor("FDX");

/** What to offer first for exact tests on counts: the most powerful procedure with a proof and adjusted values. */
export const RECOMMENDED_FOR_COUNTS: MethodName = "adbh-down";
