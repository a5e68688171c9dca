import { asDoubles, badValue, type Column, isColumn } from "../check/columns.js";
import { checkOption, type Options } from "../check/option.js";
import { checkKeys, choice, flag, invalidOption, numberIn } from "../check/options.js";
import { core } from "../wasm/generated/core.js";
import type { EstimatorSettings, Tuning } from "./estimator.js";
import { ESTIMATORS, type EstimatorName } from "./estimators.js";

/** The options that estimators and procedures share. */
export interface TuningOptions {
  /** In [0, 1); 0.5 by default. For the two estimators that average over τ, one τ or a list. */
  lambda?: number | ArrayLike<number> | "bootstrap" | "smoother";
  /** How much of the discrete nulls' shortfall to correct for, from 0 to 1 (the default). One number or one a row. */
  epsilon?: number | Column | "bootstrap";
  /** Adds 1 to the count above λ. */
  finiteSample?: boolean;
  /** For the bootstrap. The default is 1. */
  seed?: number;
}

export interface Pi0Options extends TuningOptions {
  /** The default is "chen-doerge". */
  method?: EstimatorName;
  /** For "pounds-cheng". By default, whether the alternative is "less" or "greater". */
  oneSided?: boolean;
}

export interface Pi0Settings extends EstimatorSettings {
  method: EstimatorName;
}

export const TUNING_OPTIONS = {
  lambda: {
    label: "Cut λ for π₀",
    help: "where estimates of pi0 cut the p-values: a number (0.5 by default), a list, or a way to choose it",
    kind: "number-or-name",
    interval: "[0, 1)",
    choices: ["bootstrap", "smoother"],
  },
  epsilon: {
    label: "Correction ε",
    help: "how much of the discreteness to correct pi0 for, from 0 to 1 (0.8 is cautious), or a way to choose it",
    kind: "number-or-name",
    interval: "[0, 1]",
    choices: ["bootstrap"],
    fallback: 1,
  },
  finiteSample: {
    label: "Finite-sample form",
    help: "the finite-sample form of Storey's estimate",
    kind: "flag",
    fallback: false,
  },
  seed: { label: "Seed", help: "for drawn labellings, the bootstrap and thinning", kind: "count", fallback: 1 },
} satisfies Options;

export const TUNING_KEYS = Object.keys(TUNING_OPTIONS) as readonly (keyof Tuning)[];
export const PI0_KEYS = ["method", ...TUNING_KEYS, "oneSided"];
const MOST_TAUS = 10_000;

function checkLambda(lambda: unknown): Tuning["lambda"] {
  if (typeof lambda === "number") return numberIn("lambda", lambda, TUNING_OPTIONS.lambda.interval);
  if (lambda === "bootstrap" || lambda === "smoother") return lambda;
  if (!isColumn(lambda) || lambda.length === 0 || lambda.length > MOST_TAUS) {
    throw invalidOption(
      "lambda",
      `a number in [0, 1), a list of 1 to ${MOST_TAUS} such, "bootstrap" or "smoother"`,
      lambda,
    );
  }
  const taus = Array.from(lambda, (tau) => numberIn("lambda", tau, TUNING_OPTIONS.lambda.interval)).sort(
    (first, second) => first - second,
  );
  return taus.length === 1 ? taus[0] : taus;
}

function checkEpsilon(epsilon: unknown): Tuning["epsilon"] {
  if (typeof epsilon === "number") return numberIn("epsilon", epsilon, TUNING_OPTIONS.epsilon.interval);
  if (epsilon === "bootstrap") return epsilon;
  if (!isColumn(epsilon)) throw invalidOption("epsilon", 'a number in [0, 1], one a row, or "bootstrap"', epsilon);
  const values = asDoubles("epsilon", epsilon);
  const bad = core.run(({ call }) => call.firstOutsideUnit(values, values.length, true));
  if (bad >= 0) throw badValue("invalid-option", "epsilon", bad, values[bad], "it must be between 0 and 1");
  return values;
}

/** What the options leave out comes from `defaults`. */
export function checkTuning(options: TuningOptions, defaults?: Tuning): Tuning {
  const { lambda, epsilon, finiteSample = defaults?.finiteSample, seed = defaults?.seed } = options;
  return {
    lambda: lambda === undefined ? defaults?.lambda : checkLambda(lambda),
    epsilon: epsilon === undefined ? (defaults?.epsilon ?? TUNING_OPTIONS.epsilon.fallback) : checkEpsilon(epsilon),
    finiteSample: checkOption("finiteSample", TUNING_OPTIONS.finiteSample, finiteSample) as boolean,
    seed: checkOption("seed", TUNING_OPTIONS.seed, seed) as number,
  };
}

export function checkPi0Options(
  options: Pi0Options,
  method: EstimatorName = "chen-doerge",
  defaults?: Tuning,
): Pi0Settings {
  checkKeys(options, PI0_KEYS);
  return {
    ...checkTuning(options, defaults),
    method: choice("method", options.method, ESTIMATORS, method),
    oneSided: options.oneSided === undefined ? undefined : flag("oneSided", options.oneSided),
  };
}
