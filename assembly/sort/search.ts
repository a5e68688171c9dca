import { Span } from "../memory/span";

/** The first index in [from, to) of ascending `values` whose value is at least `bound`, or `to`. */
export function firstAtLeast(values: Span<f64>, from: i32, to: i32, bound: f64): i32 {
  let length = to - from;
  while (length > 0) {
    const half = length >> 1;
    const isBelow = values[from + half] < bound;
    from = select<i32>(from + half + 1, from, isBelow);
    length = select<i32>(length - half - 1, half, isBelow);
  }
  return from;
}

/** The first index in [from, to) of ascending, non-negative `values` whose value is above `bound`, or `to`. */
export function firstAbove(values: Span<f64>, from: i32, to: i32, bound: f64): i32 {
  return firstAtLeast(values, from, to, justAbove(bound));
}

/** The next double after a non-negative finite one. */
export function justAbove(value: f64): f64 {
  return reinterpret<f64>(reinterpret<u64>(value) + 1);
}
