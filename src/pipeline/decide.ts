// The decide stage. It reads no file, so trying another level or method is quick.
import { control, decideClasses } from "../api/fdr.js";
import type { FdrOptions, FdrSummary } from "../api/index.js";
import { Tests } from "../api/tests/tests.js";
import type { ResultTable, RowResults } from "../core/classes/results.js";
import { TestedClasses } from "../core/classes/tested-classes.js";
import { checkFdrOptions } from "../core/procedures/options.js";
import { logAdjustedValues, type TinyValues } from "../core/procedures/underflow.js";
import type { CountedInput } from "./count.js";
import { asStage } from "./run.js";

export type Decision = { summary: FdrSummary; criticalValues?: Float64Array; tiny?: TinyValues } & (
  | { byClass: ResultTable }
  | { byRow: RowResults }
);

function decideInput({ input, groups }: CountedInput, options: FdrOptions): Decision {
  if (input instanceof TestedClasses) {
    const { results, ...others } = decideClasses(input, checkFdrOptions(options));
    return { ...others, byClass: results };
  }
  const { rejected, adjusted, criticalValues, ...summary } = control(
    undefined,
    input,
    groups ? { ...options, groups } : options,
  );
  // Plain p-values have their logs in the file.
  const { p, logP } = input instanceof Float64Array ? { p: input, logP: input } : input;
  return { summary, criticalValues, byRow: { p, logP, adjusted, rejected } };
}

export function decide(counted: CountedInput, options: FdrOptions = {}): Decision {
  const { job, input, tinyLogs } = counted;
  return asStage(job.run, "Fitting", () => {
    const decision = decideInput(counted, options);
    const tested = input instanceof Tests ? Tests.testedClassesOf(input) : input;
    const source = tested instanceof TestedClasses && !tested.isUniform ? tested : tinyLogs;
    return { ...decision, tiny: logAdjustedValues(decision.summary, source) };
  });
}
