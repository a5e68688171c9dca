import { Span } from "../memory/span";

/** −log10 p from the natural logarithm. NaN stays NaN. */
export function significances(logP: Span<f64>, length: i32, heights: Span<f64>): void {
  const zeros = f64x2.splat(0.0);
  let i = 0;
  for (; i + 1 < length; i += 2) {
    const pair = f64x2.div(f64x2.sub(zeros, v128.load(logP.address(i))), f64x2.splat(Math.LN10));
    v128.store(heights.address(i), f64x2.pmax(pair, zeros));
  }
  if (i < length) heights[i] = Math.max(0.0, -logP[i] / Math.LN10);
}

export function log2Values(values: Span<f64>, length: i32, logs: Span<f64>): void {
  for (let i = 0; i < length; i++) logs[i] = Math.log2(values[i]);
}

/** Adds a share of each value to the means. */
export function addToMeans(values: Span<f64>, length: i32, share: f64, means: Span<f64>): void {
  for (let i = 0; i < length; i++) means[i] += share * values[i];
}
