import { type ProcedureInput, testedClassesOf } from "../classes/procedure-input.js";
import { core } from "../wasm/generated/core.js";
import type { RawEstimate } from "./estimator.js";

/** Benjamini and Hochberg (2000): (m − k + 1) / (1 − p_(k)), at the first k where that grows. */
export function lowestSlope(pValues: ProcedureInput): RawEstimate {
  const { values, cumulative } = testedClassesOf(pValues).ranking;
  return { pi0: core.run(({ call }) => call.lowestSlope(values, cumulative, values.length)) / pValues.size };
}
