import type { FdrOptions, Input, MethodName } from "../../api/index.js";
import { withProcedureInput } from "../../api/input.js";
import { testedClassesOf } from "../../core/classes/procedure-input.js";
import { checkFdrOptions } from "../../core/procedures/options.js";
import type { ErrorRate } from "../../core/procedures/procedure.js";
import { PROCEDURES, RECOMMENDED_FOR_COUNTS } from "../../core/procedures/table.js";
import { guaranteeOf, type TestTraits, usesPi0 } from "../../core/procedures/traits.js";
import type { CountedInput } from "../../pipeline/index.js";
import { curveEnd, discoveryCurve } from "../discovery-curve.js";
import { nullCdfs, pi0Curves, pValueHistogram } from "../index.js";
import type { Diagnostics, LabelledCurve } from "./types.js";

/** Beside the method in use: the classical one for its error rate, and what one would otherwise choose. */
const COMPARED: Record<ErrorRate, Record<"discrete" | "uniform", MethodName[]>> = {
  FDR: { discrete: [RECOMMENDED_FOR_COUNTS, "bh", "by"], uniform: ["storey", "bh", "by"] },
  FWER: { discrete: ["discrete-holm", "holm"], uniform: ["holm"] },
  FDX: { discrete: ["dgr", "guo-romano"], uniform: ["guo-romano"] },
};

/** Gives the diagnostics of counted rows for one procedure after another. What they have in common is computed once. */
export function diagnoser(
  { input, groups }: Pick<CountedInput, "groups"> & { input: Input },
  traits: TestTraits,
): (options: FdrOptions) => Diagnostics {
  const known = new Map<string, unknown>();
  function once<View>(name: string, settings: object, compute: () => View): View {
    const given = Object.entries(settings).filter(([, value]) => value !== undefined);
    const key = JSON.stringify([name, given.sort()]);
    if (!known.has(key)) known.set(key, compute());
    return known.get(key) as View;
  }

  return (options) => {
    // A plain column would be sorted anew for each view.
    const tested = once("tested", {}, () => withProcedureInput(input, testedClassesOf));
    const settings = checkFdrOptions(options);
    const nulls = once("nulls", {}, () => nullCdfs(tested));
    const compared = PROCEDURES[settings.method].isForContests
      ? []
      : COMPARED[PROCEDURES[settings.method].controls][nulls.isDiscrete ? "discrete" : "uniform"];
    const curves = [...new Set([settings.method, ...compared])].flatMap((method, i): LabelledCurve[] => {
      const { label, sumsNullLaws } = PROCEDURES[method];
      const { tests, proportion } = options;
      // Without every row's law, such a method gains nothing, or cannot run.
      if (i > 0 && sumsNullLaws && tests !== undefined) return [];
      const own = { ...(i === 0 ? options : { tests, proportion }), method, alpha: curveEnd(settings.alpha) };
      const curve = once("curve", own, () => discoveryCurve(tested, groups && i === 0 ? { ...own, groups } : own));
      const isRecommended = nulls.isDiscrete && method === RECOMMENDED_FOR_COUNTS;
      return [{ ...curve, label, isRecommended, guarantee: guaranteeOf(checkFdrOptions(own), traits).group }];
    });
    const epsilon = typeof options.epsilon === "number" ? options.epsilon : 1;
    return {
      histogram: once("histogram", {}, () => pValueHistogram(tested)),
      nulls,
      pi0: usesPi0(settings) ? once("pi0", { epsilon }, () => pi0Curves(tested, epsilon)) : undefined,
      curves,
    };
  };
}
