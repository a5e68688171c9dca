// From the pages of a flat Parquet column to its values. A page's rows first become indexes of its source: the values
// that it lists, or its dictionary.
import { Span } from "../memory/span";

/** A reader of Parquet's runs, each of one repeated value or of bit-packed ones. */
@unmanaged
class Runs {
  at: usize;
  end: usize;
  width: i32;
  left: i32;
  /** Of a repeated run; −1 in a packed one. */
  value: i64;
  bit: u64;
}

export function openRuns(state: Span<u8>, page: Span<u8>, start: i32, end: i32, width: i32): void {
  const runs = changetype<Runs>(state);
  runs.at = page.address(start);
  runs.end = page.address(end);
  runs.width = width;
  runs.left = 0;
}

/** False at the end. Some writers cut the last packed run short. */
function nextRun(runs: Runs): bool {
  let header: u64 = 0;
  for (let shift: u64 = 0, byte: u8 = 128; byte >= 128; shift += 7) {
    if (runs.at >= runs.end || shift > 28) return false;
    byte = load<u8>(runs.at++);
    header |= u64(byte & 127) << shift;
  }
  const width = u64(runs.width);
  const isPacked = (header & 1) !== 0;
  const bytes = min(isPacked ? (header >> 1) * width : (width + 7) >> 3, u64(runs.end - runs.at));
  const values = !isPacked ? header >> 1 : width > 0 ? (8 * bytes) / width : 8 * (header >> 1);
  runs.left = i32(min(values, u64(i32.MAX_VALUE)));
  runs.value = isPacked ? -1 : load<u64>(runs.at) & ((u64(1) << (8 * bytes)) - 1);
  runs.bit = 8 * u64(runs.at);
  runs.at += usize(bytes);
  return true;
}

/** Returns the greatest of the next `count` values, or infinity if there are too few. */
export function readRuns(state: Span<u8>, count: i32, values: Span<f64>): f64 {
  const runs = changetype<Runs>(state);
  const width = u64(runs.width);
  const mask = (u64(1) << width) - 1;
  let greatest: i64 = -1;
  for (let i = 0; i < count; ) {
    while (runs.left === 0) if (!nextRun(runs)) return Infinity;
    const end = i + min(runs.left, count - i);
    runs.left -= end - i;
    greatest = max(greatest, runs.value);
    if (runs.value >= 0) for (const value = f64(runs.value); i < end; i++) values[i] = value;
    let bit = runs.bit;
    for (; i < end; i++, bit += width) {
      const value = i64((load<u64>(usize(bit >> 3)) >> (bit & 7)) & mask);
      greatest = max(greatest, value);
      values[i] = f64(value);
    }
    runs.bit = bit;
  }
  return f64(greatest);
}

export function countPresent(levels: Span<f64>, rows: i32): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) count += i32(levels[row] !== 0.0);
  return count;
}

export function countFrom(first: i32, count: i32, values: Span<f64>): void {
  for (let i = 0; i < count; i++) values[i] = f64(first + i);
}

/** Moves the `present` leading values to their rows. The others get NaN. */
export function spreadPresent(levels: Span<f64>, rows: i32, present: i32, values: Span<f64>): void {
  for (let row = rows - 1; row >= 0; row--) values[row] = levels[row] !== 0.0 ? values[--present] : NaN;
}

function lookUpAs<T>(source: Span<T>, indexes: Span<f64>, rows: i32, values: Span<f64>): bool {
  let isExact = true;
  for (let row = 0; row < rows; row++) {
    const value = isNaN(indexes[row]) ? NaN : f64(source[i32(indexes[row])]);
    values[row] = value;
    if (isInteger<T>() && sizeof<T>() === 8 && abs(value) > f64.MAX_SAFE_INTEGER) isExact = false;
  }
  return isExact;
}

/** Gives each index's number. False if a double cannot hold one. */
export function lookUp(
  source: Span<u8>,
  bytes: i32,
  isWhole: bool,
  indexes: Span<f64>,
  rows: i32,
  values: Span<f64>,
): bool {
  if (isWhole && bytes === 4) return lookUpAs<i32>(changetype<Span<i32>>(source), indexes, rows, values);
  if (isWhole) return lookUpAs<i64>(changetype<Span<i64>>(source), indexes, rows, values);
  if (bytes === 4) return lookUpAs<f32>(changetype<Span<f32>>(source), indexes, rows, values);
  return lookUpAs<f64>(changetype<Span<f64>>(source), indexes, rows, values);
}
