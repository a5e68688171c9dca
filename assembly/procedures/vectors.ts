// Plain loops over columns, for the host to compose.
import { tiedAbove, tiedBelow } from "../math/ties";
import { addresses, fetchDoubles, listAddresses, MOST_ADDRESSES, prefetch } from "../memory/fetch";
import { opaque } from "../memory/opaque";
import { Span } from "../memory/span";

const STORED_AT_ONCE: i32 = 256;

/** picked[i] = values[index[i] >> shift] */
export function gather(values: Span<f64>, index: Span<u32>, shift: i32, length: i32, picked: Span<f64>): void {
  for (let start = 0; start < length; start += MOST_ADDRESSES) {
    const listed = min(MOST_ADDRESSES, length - start);
    listAddresses(values, index.from(start), shift, listed);
    fetchDoubles(listed, picked.from(start));
  }
}

/** table[index[i]] = values[i], and NaN elsewhere. */
export function scatter(values: Span<f64>, index: Span<u32>, length: i32, table: Span<f64>, tableLength: i32): void {
  let slot = 0;
  if (ASC_FEATURE_SIMD) for (; slot + 2 <= tableLength; slot += 2) v128.store(table.address(slot), f64x2.splat(NaN));
  for (; slot < tableLength; slot++) table[slot] = NaN;
  for (let i = 0; i < length; i++) table[index[i]] = values[i];
}

/** table[index[i]] = values[i], for a table that is not in cache. Loads overlap their cache misses better than stores do. */
export function scatterInto(values: Span<f64>, index: Span<u32>, length: i32, table: Span<f64>): void {
  for (let start = 0; start < length; start += STORED_AT_ONCE) {
    const listed = min(STORED_AT_ONCE, length - start);
    listAddresses(table, index.from(start), 0, listed);
    prefetch(listed);
    for (let i = 0; i < listed; i++) store<f64>(addresses[i], values[start + i]);
  }
}

/** sums[index[i] >> shift] += values[i], or 1 if there are no values. */
export function addByIndex(values: Span<f64>, index: Span<u32>, shift: i32, length: i32, sums: Span<f64>): void {
  const hasValues = changetype<usize>(values) !== 0;
  for (let i = 0; i < length; i++) sums[index[i] >> shift] += hasValues ? values[i] : 1.0;
}

/** 0, 1, 2, … */
export function countUp(length: i32, numbers: Span<u32>): void {
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const step = opaque(4);
    for (let four = i32x4(0, 1, 2, 3); i + 4 <= length; i += 4, four = i32x4.add(four, step)) {
      v128.store(numbers.address(i), four);
    }
  }
  for (; i < length; i++) numbers[i] = i;
}

export function addOffset(index: Span<u32>, length: i32, offset: u32): void {
  for (let i = 0; i < length; i++) index[i] += offset;
}

export function shiftAll(index: Span<u32>, length: i32, bits: i32): void {
  for (let i = 0; i < length; i++) index[i] = bits < 0 ? index[i] >> -bits : index[i] << bits;
}

/** The sum of each run [starts[run], starts[run + 1]). */
export function sumRuns(values: Span<f64>, starts: Span<u32>, runs: i32, sums: Span<f64>): void {
  for (let run = 0; run < runs; run++) {
    let sum = 0.0;
    for (let i = i32(starts[run]); i < i32(starts[run + 1]); i++) sum += values[i];
    sums[run] = sum;
  }
}

/** The weight of the values that are above `bound` and not tied with it. Without weights, their number. */
export function weightAbove(values: Span<f64>, weights: Span<f64>, length: i32, bound: f64): f64 {
  const tied = tiedAbove(bound);
  if (changetype<usize>(weights) === 0) {
    let count = 0;
    for (let i = 0; i < length; i++) count += i32(values[i] > tied);
    return f64(count);
  }
  let sum = 0.0;
  for (let i = 0; i < length; i++) sum += weights[i] * f64(i32(values[i] > tied));
  return sum;
}

/** The weight of the values that are below `bound` and not tied with it. */
export function weightBelow(values: Span<f64>, weights: Span<f64>, length: i32, bound: f64): f64 {
  let sum = 0.0;
  for (let i = 0; i < length; i++) sum += weights[i] * f64(i32(values[i] < tiedBelow(bound)));
  return sum;
}

/** The first value outside [0, 1], or −1. */
export function firstOutsideUnit(values: Span<f64>, length: i32, allowsNaN: bool): i32 {
  let i = 0;
  if (ASC_FEATURE_SIMD && allowsNaN) {
    for (; i + 4 <= length; i += 4) {
      const first = v128.load(values.address(i));
      const second = v128.load(values.address(i), 16);
      const below = v128.or(f64x2.lt(first, f64x2.splat(0.0)), f64x2.lt(second, f64x2.splat(0.0)));
      const above = v128.or(f64x2.gt(first, f64x2.splat(1.0)), f64x2.gt(second, f64x2.splat(1.0)));
      if (v128.any_true(v128.or(below, above))) break;
    }
  }
  for (; i < length; i++) if (values[i] < 0.0 || values[i] > 1.0 || (!allowsNaN && isNaN(values[i]))) return i;
  return -1;
}

/** Replaces each count by the total of the others. Returns the first value that is neither a count nor NaN, or −1. */
export function restOfColumn(counts: Span<f64>, length: i32): i32 {
  let total = 0.0;
  for (let i = 0; i < length; i++) {
    if (isNaN(counts[i])) continue;
    if (counts[i] < 0.0 || Math.floor(counts[i]) < counts[i] || counts[i] === Infinity) return i;
    total += counts[i];
  }
  for (let i = 0; i < length; i++) counts[i] = total - counts[i];
  return -1;
}

/** inverse[index[i]] = i, and −1 elsewhere. */
export function invertIndex(index: Span<u32>, length: i32, inverse: Span<i32>, inverseLength: i32): void {
  for (let slot = 0; slot < inverseLength; slot++) inverse[slot] = -1;
  for (let i = 0; i < length; i++) inverse[index[i]] = i;
}
