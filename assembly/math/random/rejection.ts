// The ratio-of-uniforms method for binomial, Poisson and hypergeometric laws (Stadlober 1990). A candidate k, made
// from two uniforms u and v, is kept when u² ≤ f(k) / f(mode). It takes fewer than two tries on average.
import { uniform } from "./source";

/** Below this mean, adding up probabilities from 0 is faster. */
export const LEAST_MEAN: f64 = 12.0;

/** ln Γ(z) less Stirling's formula, for z = 1, ..., 15. */
const SMALL_REMAINDERS = memory.data<f64>([
  0.08106146679532726, 0.0413406959554093, 0.02767792568499834, 0.020790672103765093, 0.016644691189821193,
  0.013876128823070748, 0.01189670994589177, 0.010411265261972096, 0.009255462182712733, 0.00833056343336287,
  0.007573675487951841, 0.00694284010720953, 0.006408994188004207, 0.0059513701127588475, 0.005554733551962801,
]);

function stirlingRemainder(z: f64): f64 {
  if (z < 16.0) return load<f64>(SMALL_REMAINDERS + (usize(z - 1.0) << 3));
  const w = 1.0 / (z * z);
  return (1.0 / 12.0 - w * (1.0 / 360.0 - w * (1.0 / 1260.0 - w / 1680.0))) / z;
}

/** ln((x + step)! / x!) − step·ln(x + 1). Leaving out the linear part keeps the precision at huge x. */
export function factorialCurvature(x: f64, step: f64): f64 {
  const z = x + 1.0;
  return (z + step - 0.5) * Math.log1p(step / z) - step + stirlingRemainder(z + step) - stirlingRemainder(z);
}

/** The width of a hat that covers any of these laws: 2√(2/e)·√(variance + 1/2) + 3 − 2√(3/e). */
export function hatWidth(variance: f64): f64 {
  return 1.7155277699214135 * Math.sqrt(variance + 0.5) + 0.8989161620588988;
}

/** A candidate's distance from the mode. `skew` is the mean less the mode. */
export function candidateStep(skew: f64, width: f64, u: f64): f64 {
  return Math.floor(skew + 0.5 + (width * (uniform() - 0.5)) / u);
}
