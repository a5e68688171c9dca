import { type ProcedureInput, testedClassesOf } from "../classes/procedure-input.js";
import { core } from "../wasm/generated/core.js";
import { output } from "../wasm/workspace.js";
import type { EstimatorSettings, RawEstimate } from "./estimator.js";

/** Twice the mean p-value. One-sided p-values are folded first, and discrete ones then need a factor of 8. */
export function poundsCheng(pValues: ProcedureInput, settings: EstimatorSettings): RawEstimate {
  const { nulls, p, counts, size, isUniform } = testedClassesOf(pValues);
  const oneSided = settings.oneSided ?? (nulls.alternative === "less" || nulls.alternative === "greater");
  const mean = core.run(({ call }) => call.sumOfP(p, counts, p.length, oneSided)) / size;
  return { pi0: (oneSided && !isUniform ? 8 : 2) * mean };
}

/** The mean of each p-value over its expectation under the null. */
export function poundsChengExpected(pValues: ProcedureInput): RawEstimate {
  const tested = testedClassesOf(pValues);
  const { laws, lawCount, p, counts } = tested;
  const means = tested.perLaw((call, values) => call.meanOfLaws(laws, lawCount, output(values)));
  return {
    pi0: core.run(({ call }) => call.sumRelativeP(p, counts, tested.classes.lawStart, means, lawCount)) / tested.size,
  };
}
