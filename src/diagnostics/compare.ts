import { type Column, checkColumn } from "../input/columns.js";
import { checkKeys, choice, invalidOption } from "../input/options.js";
import { checkFdrOptions, FDR_KEYS, type FdrOptions, type FdrSettings } from "../procedures/options.js";
import { type FdrSummary, isRunForEachAlpha, summarize } from "../procedures/summary.js";
import { METHODS, type MethodName, PROCEDURES } from "../procedures/table.js";
import type { Verdict } from "../procedures/verdict.js";
import type { Census } from "../tally/census.js";
import { censusOf, type Input, withEvidence } from "../tally/evidence.js";

export interface CompareOptions extends Omit<FdrOptions, "method"> {
  /** The default is all of them. */
  methods?: readonly MethodName[];
}

export interface Comparison extends FdrSummary {
  /** When the method is known to control the FDR. */
  guarantee: string;
}

/** Each method gets the options that it takes. The λ of "dbr" is a different quantity, and keeps its default. */
function settingsFor(name: unknown, options: FdrOptions): FdrSettings {
  const method = choice("method", name, METHODS, "chen-doerge");
  const { takesPi0, takesPositive } = PROCEDURES[method];
  const keepsLambda = method !== "dbr" && !(method === "weighted" && options.lambda === "smoother");
  return checkFdrOptions({
    ...options,
    method,
    pi0: takesPi0 ? options.pi0 : undefined,
    positive: takesPositive ? options.positive : undefined,
    lambda: keepsLambda ? options.lambda : undefined,
  });
}

function guaranteeOf({ nulls }: Census, { method, pi0 }: FdrSettings): string {
  const { guarantee, rule } = PROCEDURES[method];
  // These take F(t) ≤ t for granted, which mid-p values break.
  if (nulls.midP && (rule || method === "two-stage" || method === "gilbert")) return "Not proven for mid-p values";
  if (pi0 === undefined || !rule) return guarantee;
  if (typeof pi0 === "number") return "As bh, if the given π0 is at least the true one";
  return pi0.method === "biswas-chattopadhyay" ? "Proven under independence" : PROCEDURES["chen-doerge"].guarantee;
}

/**
 * Runs several methods on one tally of the input.
 *
 * @example console.table(compare(tests, { methods: ["bh", "chen-doerge", "adbh-down"] }));
 */
export function compare(input: Input, options: CompareOptions = {}): Comparison[] {
  checkKeys(options, ["methods", ...FDR_KEYS.filter((key) => key !== "method")]);
  const { methods = METHODS, ...shared } = options;
  if (!Array.isArray(methods)) throw invalidOption("methods", "a list of methods", methods);
  const runs = methods.map((method) => settingsFor(method, shared));
  return withEvidence(input, (evidence) => {
    const census = censusOf(evidence);
    return runs.map((settings) => ({
      ...summarize(census, settings, PROCEDURES[settings.method].decide(census, settings)),
      guarantee: guaranteeOf(census, settings),
    }));
  });
}

/**
 * The number of discoveries of one method at each α.
 *
 * @example discoveriesAt(tests, [0.01, 0.05, 0.1], { method: "heyse" });
 */
export function discoveriesAt(input: Input, alphas: Column, options: FdrOptions = {}): Float64Array {
  checkFdrOptions(options);
  const runs = Array.from(checkColumn("alphas", alphas), (alpha) =>
    checkFdrOptions({ ...options, alpha: (alpha ?? Number.NaN) as number }),
  );
  return withEvidence(input, (evidence) => {
    const census = censusOf(evidence);
    let verdict: Verdict | undefined;
    return Float64Array.from(runs, (settings) => {
      const { decide } = PROCEDURES[settings.method];
      if (isRunForEachAlpha(settings)) return decide(census, settings).discoveries;
      verdict ??= decide(census, settings);
      return verdict.discoveriesAt(settings.alpha);
    });
  });
}
