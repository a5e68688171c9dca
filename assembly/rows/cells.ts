import { Span } from "../memory/span";
import { firstAtLeast } from "../sort/search";

export function log10Cells(logP: Span<f64>, length: i32, cells: Span<f64>): void {
  // Adding 0 turns -0 into 0.
  for (let i = 0; i < length; i++) cells[i] = logP[i] / Math.LN10 + 0.0;
}

/** 1 or 0, and NaN for a row without a p-value. */
export function decisionCells(rejected: Span<u8>, p: Span<f64>, length: i32, cells: Span<f64>): void {
  for (let i = 0; i < length; i++) cells[i] = isNaN(p[i]) ? NaN : f64(rejected[i]);
}

export function hasBelow(values: Span<f64>, length: i32, bound: f64): bool {
  for (let i = 0; i < length; i++) if (values[i] < bound) return true;
  return false;
}

/**
 * An adjusted value that has underflowed gets its logarithm from the table, and a cell above 0. Failing that, the least
 * normal double bounds it from above, and its logarithm is NaN.
 */
export function tinyAdjustedCells(
  adjusted: Span<f64>,
  logP: Span<f64>,
  length: i32,
  knownLogP: Span<f64>,
  knownLogAdjusted: Span<f64>,
  known: i32,
  cells: Span<f64>,
  logs: Span<f64>,
): void {
  for (let i = 0; i < length; i++) {
    cells[i] = adjusted[i];
    logs[i] = NaN;
    if (!(adjusted[i] < f64.MIN_NORMAL_VALUE && logP[i] > -Infinity)) continue;
    const at = firstAtLeast(knownLogP, 0, known, logP[i]);
    if (at < known && knownLogP[at] === logP[i]) {
      logs[i] = knownLogAdjusted[at];
      cells[i] = max(Math.exp(logs[i]), f64.MIN_VALUE);
    } else if (adjusted[i] === 0.0) cells[i] = f64.MIN_NORMAL_VALUE;
  }
}
