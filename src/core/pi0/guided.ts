import { invalidOption } from "../check/options.js";
import { type ProcedureInput, testedClassesOf } from "../classes/procedure-input.js";
import type { TestedClasses } from "../classes/tested-classes.js";
import { refuse, type Warning } from "../errors.js";
import { withNulls } from "../laws/nulls.js";
import { TIE } from "../ties.js";
import { core } from "../wasm/generated/core.js";
import { output } from "../wasm/workspace.js";
import type { EstimatorSettings, RawEstimate } from "./estimator.js";

const DEFAULT_STEPS = 100;

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** ν: the least τ that reaches a support point of every law that has one below 1. */
const largestMinimum = ({ minima }: TestedClasses): number =>
  core.run(({ call }) => call.largestMinimum(minima, minima.length));

function tausOf(tested: TestedClasses, { lambda, method }: EstimatorSettings): number[] {
  if (typeof lambda === "string") throw invalidOption("lambda", `a number or a list of numbers for ${method}`, lambda);
  if (lambda !== undefined) return [lambda].flat();
  const nu = largestMinimum(tested);
  if (nu >= 0.5 * (1 - TIE)) return [nu];
  const first = (nu + 0.5) / 2;
  return Array.from({ length: DEFAULT_STEPS }, (_, step) => first + ((0.5 - first) * step) / (DEFAULT_STEPS - 1));
}

function guidedSums(
  tested: TestedClasses,
  taus: number[],
  roundsUp: boolean,
): { sums: Float64Array; largest: Float64Array } {
  const { laws, lawCount, p, counts } = tested;
  const minima = roundsUp ? tested.minima : null;
  const sums = new Float64Array(taus.length);
  const largest = new Float64Array(taus.length);
  withNulls(tested.nulls, ({ call }) =>
    call.guidedSums(
      laws,
      tested.classes.lawStart,
      lawCount,
      p,
      counts,
      minima,
      Float64Array.from(taus),
      taus.length,
      roundsUp,
      output(sums),
      output(largest),
    ),
  );
  return { sums, largest };
}

/** Chen, Doerge and Heyse (2018): each row is compared with its largest support point up to τ. */
export function chenDoergeHeyse(pValues: ProcedureInput, settings: EstimatorSettings): RawEstimate {
  const tested = testedClassesOf(pValues);
  const taus = tausOf(tested, settings);
  const { sums } = guidedSums(tested, taus, false);
  return { pi0: mean(taus.map((tau, j) => Math.min(1, (1 / (1 - tau) + sums[j]) / tested.size))), lambda: taus };
}

/** Biswas and Chattopadhyay: each row is compared with its smallest support point from τ on. */
export function biswasChattopadhyay(pValues: ProcedureInput, settings: EstimatorSettings): RawEstimate {
  const tested = testedClassesOf(pValues);
  const taus = tausOf(tested, settings);
  const nu = largestMinimum(tested);
  if (taus[0] < nu * (1 - TIE)) {
    const message = `biswas-chattopadhyay needs lambda of at least ${nu}, the largest of the smallest attainable p-values, but it is ${taus[0]}.`;
    refuse(message);
  }
  const testable = core.run(({ call }) => call.weightBelow(tested.minima, tested.lawRows, tested.lawCount, 1));
  if (testable === 0) return { pi0: 1, lambda: taus };
  const { sums, largest } = guidedSums(tested, taus, true);
  const share = mean(taus.map((tau, j) => Math.min(1, (1 + (1 - tau) * sums[j]) / (testable * (1 - largest[j])))));
  const warnings: Warning[] = [];
  if (largest[taus.length - 1] >= 1 - TIE) {
    const message =
      "Some rows have no support point between τ and 1, so η = 1 and the estimate at that τ is 1. Dropping the lowest-count rows restores it.";
    warnings.push({ code: "eta-is-one", message });
  }
  return { pi0: (tested.size - testable + share * testable) / tested.size, lambda: taus, warnings };
}
