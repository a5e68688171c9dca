import { Span } from "../memory/span";

export function log10Cells(logP: Span<f64>, length: i32, cells: Span<f64>): void {
  // Adding 0 turns -0 into 0.
  for (let i = 0; i < length; i++) cells[i] = logP[i] / Math.LN10 + 0.0;
}

/** 1 or 0, and NaN for a row without a p-value. */
export function decisionCells(rejected: Span<u8>, p: Span<f64>, length: i32, cells: Span<f64>): void {
  for (let i = 0; i < length; i++) cells[i] = isNaN(p[i]) ? NaN : f64(rejected[i]);
}
