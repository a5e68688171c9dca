import { Span } from "../memory/span";

export function addColumns(x: Span<f64>, y: Span<f64>, length: i32, sums: Span<f64>): void {
  for (let i = 0; i < length; i++) sums[i] = x[i] + y[i];
}

/** The sum of the counts that are not missing. */
export function columnTotal(x: Span<f64>, length: i32): f64 {
  let total = 0.0;
  for (let i = 0; i < length; i++) if (!isNaN(x[i])) total += x[i];
  return total;
}

/** Writes total - x. Returns the first row whose count is above the total, or -1. */
export function restOfTotal(x: Span<f64>, length: i32, total: f64, rest: Span<f64>): i32 {
  for (let i = 0; i < length; i++) {
    if (x[i] > total) return i;
    rest[i] = total - x[i];
  }
  return -1;
}

/** Copies x, with NaN where `other` has it. */
export function missingWith(x: Span<f64>, other: Span<f64>, length: i32, result: Span<f64>): void {
  for (let i = 0; i < length; i++) result[i] = isNaN(other[i]) ? NaN : x[i];
}
