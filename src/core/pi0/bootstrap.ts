import type { TestedClasses } from "../classes/tested-classes.js";
import { withNulls } from "../laws/nulls.js";
import { output } from "../wasm/workspace.js";
import type { RawEstimate, Tuning } from "./estimator.js";
import { clampShare } from "./safeguards.js";
import { LAMBDA_GRID, shareOfNulls } from "./share.js";

const RESAMPLES = 100;
const EPSILON_GRID: readonly number[] = Array.from({ length: 11 }, (_, step) => step / 10);

type Tunable = number | "bootstrap";

/** Picks the (λ, ε) whose resampled estimates lie closest, in mean square, to the smallest estimate on the grid. */
export function bootstrap(
  tested: TestedClasses,
  lambda: Tunable,
  epsilon: Tunable,
  { finiteSample, seed }: Tuning,
): RawEstimate {
  const lambdas = Float64Array.from(lambda === "bootstrap" ? LAMBDA_GRID : [lambda]);
  const epsilons = epsilon === "bootstrap" ? EPSILON_GRID : [epsilon];
  const above = new Float64Array((RESAMPLES + 1) * lambdas.length);
  const shortfall = new Float64Array(above.length);
  const { laws, lawCount, p, counts, size } = tested;
  withNulls(tested.nulls, ({ call }) =>
    call.resampleSums(
      laws,
      tested.classes.lawStart,
      lawCount,
      p,
      counts,
      size,
      lambdas,
      lambdas.length,
      RESAMPLES + 1,
      seed,
      output(above),
      output(shortfall),
    ),
  );

  const candidates = [...lambdas].flatMap((cut, column) =>
    epsilons.map((share) => {
      const [pi0, ...resampled] = Array.from({ length: RESAMPLES + 1 }, (_, sample) => {
        const at = sample * lambdas.length + column;
        return clampShare(shareOfNulls(above[at], share * shortfall[at], size, cut, finiteSample));
      });
      return { estimate: { pi0, lambda: cut, epsilon: share }, resampled };
    }),
  );
  const smallest = Math.min(...candidates.map(({ estimate }) => estimate.pi0));
  const errors = candidates.map(({ resampled }) => resampled.reduce((sum, pi0) => sum + (pi0 - smallest) ** 2, 0));
  return candidates[errors.indexOf(Math.min(...errors))].estimate;
}
