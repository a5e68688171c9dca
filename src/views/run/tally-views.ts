import { compare, type FdrOptions, type FdrSummary, type MethodName } from "../../index.js";
import type { Study } from "../../jobs/index.js";
import { curveEnd, discoveryCurve } from "../discovery-curve.js";
import { nullCdfs, pi0Curves, pValueHistogram } from "../index.js";
import type { TallyViews } from "./types.js";

const DISCRETE_METHODS: MethodName[] = ["bh", "storey", "chen-doerge", "heyse", "weighted"];
const UNIFORM_METHODS: MethodName[] = ["bh", "by", "storey"];

/** The tuning that means the same to every method. */
function sharedOptions({ method, lambda, epsilon, groups, grouping, weights }: FdrOptions): FdrOptions {
  return {
    lambda: typeof lambda === "number" && method !== "dbr" ? lambda : undefined,
    epsilon,
    groups,
    grouping,
    weights,
  };
}

/** Gives the views of a study for one procedure after another. What they have in common is computed once. */
export function tallyViewer({
  input,
  groups: labels,
}: Pick<Study, "input" | "groups">): (options: FdrOptions, summary: FdrSummary) => TallyViews {
  const known = new Map<string, unknown>();
  function once<View>(name: string, settings: object, compute: () => View): View {
    const key = JSON.stringify([
      name,
      Object.entries(settings)
        .filter(([, value]) => value !== undefined)
        .sort(),
    ]);
    if (!known.has(key)) known.set(key, compute());
    return known.get(key) as View;
  }

  return (options, summary) => {
    const nulls = once("nulls", {}, () => nullCdfs(input));
    const { isDiscrete } = nulls;
    const epsilon = typeof options.epsilon === "number" ? options.epsilon : 1;
    const shared = sharedOptions(options);
    const methods = new Set([...(isDiscrete ? DISCRETE_METHODS : UNIFORM_METHODS), summary.method]);
    // For uniform nulls the two are one procedure.
    if (!isDiscrete && summary.method === "chen-doerge") methods.delete("storey");
    const curves = [...methods].map((method) => {
      const own = { ...(method === summary.method ? options : shared), method, alpha: curveEnd(summary.alpha) };
      return once("curve", own, () => discoveryCurve(input, labels ? { ...own, groups: labels } : own));
    });
    const weightedGroups = (): TallyViews["groups"] =>
      once("groups", shared, () => compare(input, { ...shared, methods: ["weighted"] })[0].groups);
    return {
      histogram: once("histogram", {}, () => pValueHistogram(input)),
      nulls,
      pi0: once("pi0", { epsilon }, () => pi0Curves(input, epsilon)),
      curves,
      groups: summary.groups ?? (isDiscrete ? weightedGroups() : undefined),
    };
  };
}
