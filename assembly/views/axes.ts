import { Span } from "../memory/span";

/** −log10 p from the natural logarithm. NaN stays NaN. */
export function significances(logP: Span<f64>, length: i32, heights: Span<f64>): void {
  for (let i = 0; i < length; i++) heights[i] = Math.max(0.0, -logP[i] / Math.LN10);
}

export function log2Values(values: Span<f64>, length: i32, logs: Span<f64>): void {
  for (let i = 0; i < length; i++) logs[i] = Math.log2(values[i]);
}
