import { all, greater, minus, over, read, write } from "../math/lanes";
import { Span } from "../memory/span";

function significanceOf<T>(logP: T): T {
  return greater(over(minus(all<T>(0.0), logP), all<T>(Math.LN10)), all<T>(0.0));
}

/** −log10 p from the natural logarithm. NaN stays NaN. */
export function significances(logP: Span<f64>, length: i32, heights: Span<f64>): void {
  let i = 0;
  if (ASC_FEATURE_SIMD)
    for (; i + 2 <= length; i += 2) write(heights, i, inline.always(significanceOf(read<v128>(logP, i))));
  for (; i < length; i++) heights[i] = significanceOf(logP[i]);
}

export function log2Values(values: Span<f64>, length: i32, logs: Span<f64>): void {
  for (let i = 0; i < length; i++) logs[i] = Math.log2(values[i]);
}

/** Adds a share of each value to the means. */
export function addToMeans(values: Span<f64>, length: i32, share: f64, means: Span<f64>): void {
  for (let i = 0; i < length; i++) means[i] += share * values[i];
}
