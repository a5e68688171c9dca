/**
 * Two probabilities this close, relatively, are one. It is well above the rounding error of the kernels and well
 * below 1e-10, the least difference that must be told apart.
 */
export const TIE: f64 = 2e-11;

/** The largest value that still counts as at most `bound`. */
export function tiedAbove(bound: f64): f64 {
  return bound * (1.0 + TIE);
}

/** The smallest value that still counts as at least `bound`. */
export function tiedBelow(bound: f64): f64 {
  return bound * (1.0 - TIE);
}
