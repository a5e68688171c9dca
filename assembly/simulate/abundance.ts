import { normalDraw } from "../math/random/continuous";

/**
 * A gene's mean count in a library of 1.3 million reads. Two log-normal halves follow the quantiles of the Arabidopsis
 * data of Di et al. (2011): 10% of genes below 0.5, half below 10, 90% below 100.
 */
export function abundanceDraw(): f64 {
  const z = normalDraw();
  return Math.min(25000.0, Math.exp(2.35 + z * (z < 0.0 ? 2.3 : 1.75)));
}
