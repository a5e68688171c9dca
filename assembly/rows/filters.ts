import { Span } from "../memory/span";

/** Copies x, with NaN (a missing row) where x + y is outside [least, most] or either is below `leastEach`. */
export function keepTotals(
  x: Span<f64>,
  y: Span<f64>,
  length: i32,
  least: f64,
  most: f64,
  leastEach: f64,
  kept: Span<f64>,
): void {
  for (let i = 0; i < length; i++) {
    const total = x[i] + y[i];
    const passes = total >= least && total <= most && x[i] >= leastEach && y[i] >= leastEach;
    kept[i] = passes ? x[i] : NaN;
  }
}
