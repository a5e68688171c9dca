// Arithmetic on T, which is v128 for two sites at a time or f64 for one. A kernel written with it is its own plain twin.
import { Span } from "../memory/span";

export function lanes<T>(): i32 {
  return sizeof<T>() >> 3;
}

export function all<T>(value: f64): T {
  if (isVector<T>()) return f64x2.splat(value) as T;
  else return value as T;
}

export function read<T>(values: Span<f64>, index: i32): T {
  return load<T>(values.address(index));
}

export function write<T>(values: Span<f64>, index: i32, value: T): void {
  store<T>(values.address(index), value);
}

export function plus<T>(first: T, second: T): T {
  if (isVector<T>()) return f64x2.add(first as v128, second as v128) as T;
  else return ((first as f64) + (second as f64)) as T;
}

export function minus<T>(first: T, second: T): T {
  if (isVector<T>()) return f64x2.sub(first as v128, second as v128) as T;
  else return ((first as f64) - (second as f64)) as T;
}

export function times<T>(first: T, second: T): T {
  if (isVector<T>()) return f64x2.mul(first as v128, second as v128) as T;
  else return ((first as f64) * (second as f64)) as T;
}

export function over<T>(first: T, second: T): T {
  if (isVector<T>()) return f64x2.div(first as v128, second as v128) as T;
  else return ((first as f64) / (second as f64)) as T;
}

/** `first`, unless `second` is less. */
export function lesser<T>(first: T, second: T): T {
  if (isVector<T>()) return f64x2.pmin(first as v128, second as v128) as T;
  else return (second as f64) < (first as f64) ? second : first;
}

/** `first`, unless `second` is greater. */
export function greater<T>(first: T, second: T): T {
  if (isVector<T>()) return f64x2.pmax(first as v128, second as v128) as T;
  else return (second as f64) > (first as f64) ? second : first;
}

export function roundedDown<T>(value: T): T {
  if (isVector<T>()) return f64x2.floor(value as v128) as T;
  else return floor<f64>(value as f64) as T;
}

/** `value` where `condition` is above 0, and `otherwise` elsewhere. */
export function ifPositive<T>(condition: T, value: T, otherwise: T): T {
  if (isVector<T>())
    return v128.bitselect(value as v128, otherwise as v128, f64x2.gt(condition as v128, f64x2.splat(0.0))) as T;
  else return (condition as f64) > 0.0 ? value : otherwise;
}

/** `value` where `first` is at most `second`, and 0 elsewhere. */
export function ifAtMost<T>(first: T, second: T, value: T): T {
  if (isVector<T>()) return v128.and(value as v128, f64x2.le(first as v128, second as v128)) as T;
  else return (first as f64) <= (second as f64) ? value : all<T>(0.0);
}

export function sumOfLanes<T>(value: T): f64 {
  if (isVector<T>()) return f64x2.extract_lane(value as v128, 0) + f64x2.extract_lane(value as v128, 1);
  else return value as f64;
}

export function addInto(sums: Span<f64>, values: Span<f64>, length: i32): void {
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    for (; i + 2 <= length; i += 2) write<v128>(sums, i, f64x2.add(read<v128>(sums, i), read<v128>(values, i)));
  }
  for (; i < length; i++) sums[i] += values[i];
}

/** A lane from each address. One lane reads only the first. */
export function readApart<T>(first: usize, second: usize): T {
  if (isVector<T>()) return v128.load64_lane(second, v128.load64_zero(first), 1) as T;
  else return load<f64>(first) as T;
}

export function greatestLane<T>(value: T): f64 {
  if (isVector<T>())
    return f64x2.extract_lane(greater<T>(value, f64x2.shuffle(value as v128, value as v128, 1, 0) as T) as v128, 0);
  else return value as f64;
}

/** A bit for each lane in which `first` is at most `second`. */
export function lanesAtMost<T>(first: T, second: T): i32 {
  if (isVector<T>()) return i64x2.bitmask(f64x2.le(first as v128, second as v128));
  else return i32((first as f64) <= (second as f64));
}

/**
 * Rounds a term to the last place of `bound`. While their sizes add up to at most half of that bound, such terms have
 * an exact sum, which is the same in any order.
 */
export function summable<T>(term: T, bound: T): T {
  return minus<T>(plus<T>(term, bound), bound);
}
