import { binomialDraw } from "./binomial";
import { factorialCurvature } from "./rejection";
import { uniform } from "./source";

/**
 * Fisher's noncentral hypergeometric law, for far fewer draws than there are successes or failures. The law is then
 * a binomial one times a nearly flat factor, which serves as the chance of keeping a binomial candidate.
 */
export function noncentralDraw(successes: f64, failures: f64, draws: f64, oddsRatio: f64): f64 {
  const centre = Math.round((draws * oddsRatio * successes) / (oddsRatio * successes + failures));
  const successesLeft = successes - centre;
  const failuresLeft = failures - (draws - centre);
  const odds = (oddsRatio * (successesLeft + 1.0)) / (failuresLeft + 1.0);
  while (true) {
    const step = binomialDraw(draws, odds / (1.0 + odds)) - centre;
    const logChance = -factorialCurvature(successesLeft, -step) - factorialCurvature(failuresLeft, step);
    if (Math.log(uniform()) <= logChance) return centre + step;
  }
}
