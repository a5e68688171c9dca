import { deviance } from "./deviance";
import { productDifference } from "./exact-product";
import { stirlingError, stirlingFactor } from "./stirling";

/**
 * ln[(a+b)! (c+d)! (a+c)! (b+d)! / (a! b! c! d! n!)] for real cells with a positive total n, in saddle-point form:
 * no term is much larger than the result.
 */
export function logTableProbability(a: f64, b: f64, c: f64, d: f64): f64 {
  const top = a + b;
  const bottom = c + d;
  const left = a + c;
  const right = b + d;
  const total = top + bottom;
  const excess = productDifference(a, d, b, c) / total;
  const topShare = top / total;
  const bottomShare = bottom / total;
  const distance =
    deviance(a, topShare * left, excess) +
    deviance(d, bottomShare * right, excess) +
    (deviance(b, topShare * right, -excess) + deviance(c, bottomShare * left, -excess));
  const marginError = stirlingError(top) + stirlingError(bottom) + stirlingError(left) + stirlingError(right);
  const cellError = stirlingError(a) + stirlingError(b) + stirlingError(c) + stirlingError(d) + stirlingError(total);
  // Paired so that cells as far apart as 1e-100 and 1e100 do not overflow the product.
  const factor =
    (stirlingFactor(bottom) / stirlingFactor(total)) *
    (stirlingFactor(left) / stirlingFactor(c)) *
    (stirlingFactor(right) / stirlingFactor(d)) *
    (stirlingFactor(top) / (stirlingFactor(a) * stirlingFactor(b)));
  return 0.5 * Math.log(factor) + (marginError - cellError) - distance;
}
