// Adjusted values need the exact sum at every rank. Decisions need few: F(t) ≤ t settles the ranks below the crossing,
// and exact sums are computed from there on, in growing windows, until no later rank can matter.
import type { TestedClasses } from "../../classes/tested-classes.js";
import { countAtMost } from "../../ties.js";
import type { ClassResults, Steps } from "../class-results.js";
import type { ProcedureSettings } from "../settings.js";

/** A procedure that holds a sum over the null laws, at each rank's p-value, against α. */
export interface Stepper {
  /** Later ranks are never rejected. */
  usable: number;
  isStepUp: boolean;
  exactSums(from: number, to: number): Float64Array;
  /** Upper bounds for all usable ranks, which need no law. */
  upperSums(): Float64Array;
  /** Steps through as many ranks as there are sums. */
  step(sums: Float64Array): Steps;
  /** With the exact sums at all ranks. */
  stepAll(): Steps;
  /** For a step-up procedure whose sums ascend: no rank passes with a sum above this. */
  largestSum?(alpha: number): number;
}

/** The first window reaches this many times as far as the crossing would be for uniform nulls. */
const FIRST_REACH = 1.4;

class Window {
  /** Exact from `from` up to `to`, and upper bounds elsewhere. */
  private readonly sums: Float64Array;
  private from = 0;
  private to = 0;
  /** By the upper bounds alone, and by the sums up to `to`. */
  private readonly sure: Steps;
  private steps: Steps | undefined;

  constructor(
    private readonly tested: TestedClasses,
    private readonly stepper: Stepper,
  ) {
    this.sums = stepper.upperSums();
    this.sure = stepper.step(this.sums);
  }

  /** Steps that are right about which rows are rejected at α. */
  decide(alpha: number): Steps {
    const { usable, isStepUp, largestSum } = this.stepper;
    const { values: p, cumulative } = this.tested.ranking;
    const ranksRejected = (steps: Steps): number => countAtMost(cumulative, steps.discoveriesAt(alpha));
    const first = ranksRejected(this.sure);
    if (first === usable) return this.sure;
    const largest = largestSum?.(alpha) ?? Number.POSITIVE_INFINITY;
    const isSettled = (steps: Steps): boolean =>
      this.to === usable || (isStepUp ? this.sums[this.to - 1] > largest : ranksRejected(steps) < this.to);

    // Who asks about a second α draws a curve, and will ask about more.
    let reach = this.steps ? 1 : FIRST_REACH * Math.max(p[first], isStepUp ? largest / this.tested.size : 0);
    if (!this.steps) [this.from, this.to] = [first, first];
    if (first < this.from) this.fill(0, this.from);
    while (!this.steps || !isSettled(this.steps)) {
      const to = Math.max(this.to + 1, Math.min(usable, countAtMost(p, reach)));
      const upper = this.sums[to - 1];
      this.fill(this.to, to);
      reach = 2 * p[to - 1] * (upper / this.sums[to - 1] || 1);
    }
    return this.steps;
  }

  private fill(from: number, to: number): void {
    this.sums.set(this.stepper.exactSums(from, to), from);
    this.from = Math.min(this.from, from);
    this.to = Math.max(this.to, to);
    this.steps = this.stepper.step(this.sums.subarray(0, this.to));
  }
}

/**
 * Each result is computed when it is first read. Unless `adjusted` is set, the adjusted values only tell whether they are
 * above α.
 */
export function lazyResults(
  tested: TestedClasses,
  stepper: Stepper,
  { alpha, adjusted }: Pick<ProcedureSettings, "alpha" | "adjusted">,
  others: Pick<ClassResults, "pi0" | "warnings" | "criticalValues">,
): ClassResults {
  let all: Steps | undefined;
  let window: Window | undefined;
  const exact = (): Steps => {
    all ??= stepper.stepAll();
    return all;
  };
  const deciding = (level: number): Steps => {
    if (all || tested.isUniform) return exact();
    window ??= new Window(tested, stepper);
    return window.decide(level);
  };
  return {
    ...others,
    layout: tested.layout,
    get discoveries(): number {
      return deciding(alpha).discoveries;
    },
    get threshold(): number {
      return deciding(alpha).largestRejected;
    },
    get leastAlpha(): number {
      const { isStepUp, usable, step, exactSums } = stepper;
      return (all || isStepUp ? exact() : step(exactSums(0, Math.min(1, usable)))).leastAlpha;
    },
    adjustedValues: () => (adjusted ? exact() : deciding(alpha)).adjustedValues(),
    discoveriesAt: (level) => deciding(level).discoveriesAt(level),
  };
}
