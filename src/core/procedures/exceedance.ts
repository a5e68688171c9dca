// The procedures for the family-wise error rate and for exceedance. assembly/procedures/exceedance.ts has their common form.
import type { TestedClasses } from "../classes/tested-classes.js";
import type { Core } from "../laws/nulls.js";
import { core } from "../wasm/generated/core.js";
import { output, updated } from "../wasm/workspace.js";
import { type ClassResults, type Steps, stepsOf } from "./class-results.js";
import { lazyResults, type Stepper } from "./discrete/lazy-steps.js";
import { remainingSums, sumsOf, upperSums } from "./discrete/sums.js";
import type { Procedure } from "./procedure.js";
import type { ProcedureSettings } from "./settings.js";

interface Form {
  /** Which rows' null laws are summed: all, those not yet rejected, or the n largest. Without it, nulls are uniform. */
  sums?: "all" | "remaining" | "largest";
  isSingleStep?: boolean;
  /** A binomial tail, for independent nulls, in place of Markov's bound. */
  isBinomial?: boolean;
}

/** Laws are first swept only as far as the bound would take to reach 1 with F(t) = share·t. Few are further from uniform. */
const LIKELY_SHARE = 1 / 8;

function withForm<T>(form: Form, rows: number, proportion: number, work: (call: Core["call"]) => T): T {
  return core.run(({ call }) => {
    call.useExceedance(rows, proportion, form.isSingleStep ?? false, form.isBinomial ?? false);
    return work(call);
  });
}

function decide(tested: TestedClasses, form: Form, settings: ProcedureSettings): ClassResults {
  const { alpha, proportion = 0 } = settings;
  const { ranking, size } = tested;
  const { values, cumulative } = ranking;
  const ranks = values.length;
  const run = <T>(work: (call: Core["call"]) => T): T => withForm(form, size, proportion, work);
  const isUniform = !form.sums || tested.isUniform || size === 0;
  const term = { kind: form.isBinomial ? "hazard" : "cdf" } as const;
  const positions = form.sums === "largest" ? new Float64Array(ranks) : null;
  if (positions) run((call) => call.firstOfLargest(cumulative, ranks, output(positions)));

  const exactSums = (from: number, to: number): Float64Array => {
    const grid = values.subarray(from, to);
    if (form.sums === "remaining") return remainingSums(tested, grid);
    return sumsOf(tested, term, grid, positions?.subarray(from, to) ?? null);
  };
  const step = (sums: Float64Array | null): Steps & { isComplete: boolean } => {
    const adjustedValues = new Float64Array(ranks);
    const isComplete = run((call) =>
      call.stepDownTails(values, cumulative, sums, sums?.length ?? ranks, ranks, alpha, output(adjustedValues)),
    );
    return { ...stepsOf(ranking, adjustedValues, alpha), isComplete: Boolean(isComplete) };
  };
  const stepAll = (): Steps => {
    if (isUniform) return step(null);
    const likely = run((call) => call.ranksToSaturate(values, cumulative, ranks, LIKELY_SHARE));
    const steps = step(exactSums(0, likely));
    return steps.isComplete ? steps : step(exactSums(0, ranks));
  };
  const criticalValues = (): Float64Array => {
    const critical = new Float64Array(size);
    run((call) => call.markovCriticalValues(alpha, output(critical)));
    return critical;
  };
  const others = { pi0: 1, warnings: [], criticalValues };
  if (isUniform) {
    const steps = stepAll();
    return { ...steps, ...others, threshold: steps.largestRejected, layout: tested.layout };
  }
  const upper = (): Float64Array => upperSums(tested, term, values, positions);
  const stepper: Stepper = { usable: ranks, isStepUp: false, exactSums, upperSums: upper, step, stepAll };
  return lazyResults(tested, stepper, settings, others);
}

/** The parts of a descriptor that follow from the procedure's form. */
export function exceedance<Rate extends "FWER" | "FDX">(
  controls: Rate,
  form: Form,
): Omit<Procedure, "label" | "guarantee" | "controls"> & { controls: Rate } {
  const isClosedForm = !form.sums && !form.isBinomial;
  return {
    controls,
    options: controls === "FDX" ? ["proportion"] : [],
    decide: (tested, settings) => decide(tested, form, settings),
    sumsNullLaws: form.sums !== undefined,
    lacksCriticalValues: !isClosedForm,
    isComparedOnRequest: true,
    adjustLogs: !isClosedForm
      ? undefined
      : (logs, cumulative, { m, tests = m, proportion = 0 }) =>
          withForm(form, tests, proportion, (call) => call.stepDownLogs(updated(logs), cumulative, logs.length)),
  };
}
