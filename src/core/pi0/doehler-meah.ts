import { invalidOption } from "../check/options.js";
import { type ProcedureInput, testedClassesOf } from "../classes/procedure-input.js";
import { withNulls } from "../laws/nulls.js";
import type { EstimatorSettings, RawEstimate } from "./estimator.js";
import { DEFAULT_LAMBDA } from "./share.js";

/**
 * Döhler and Meah (2023): (1/min ν + Σ g(p)/ν) / m, where g(p) = p²·1{p > λ} and ν is the mean of g under the row's
 * null. The proof for BH with it covers neither a cap at 1 nor a λ that is tuned on the data.
 */
export function doehlerMeah(pValues: ProcedureInput, { lambda = DEFAULT_LAMBDA }: EstimatorSettings): RawEstimate {
  if (typeof lambda !== "number") throw invalidOption("lambda", "one number for doehler-meah", lambda);
  const { nulls, laws, lawCount, classes, p, counts, size } = testedClassesOf(pValues);
  const sum = withNulls(nulls, ({ call }) =>
    call.doehlerMeahNulls(laws, classes.lawStart, lawCount, p, counts, lambda),
  );
  return { pi0: sum / size, lambda };
}
