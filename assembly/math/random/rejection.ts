// The ratio-of-uniforms method for binomial, Poisson and hypergeometric laws (Stadlober 1990). A candidate k, made
// from two uniforms u and v, is kept when u² ≤ f(k) / f(mode). It takes fewer than two tries on average.
import { stirlingError } from "../stirling";
import { uniform } from "./source";

/** Below this mean, adding up probabilities from 0 is faster. */
export const LEAST_MEAN: f64 = 12.0;

/** ln((x + step)! / x!) − step·ln(x + 1). Leaving out the linear part keeps the precision at huge x. */
export function factorialCurvature(x: f64, step: f64): f64 {
  const z = x + 1.0;
  return (z + step - 0.5) * Math.log1p(step / z) - step + stirlingError(z + step) - stirlingError(z);
}

/** The width of a hat that covers any of these laws: 2√(2/e)·√(variance + 1/2) + 3 − 2√(3/e). */
export function hatWidth(variance: f64): f64 {
  return 1.7155277699214135 * Math.sqrt(variance + 0.5) + 0.8989161620588988;
}

/** A candidate's distance from the mode. `skew` is the mean less the mode. */
export function candidateStep(skew: f64, width: f64, u: f64): f64 {
  return Math.floor(skew + 0.5 + (width * (uniform() - 0.5)) / u);
}
